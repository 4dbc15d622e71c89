//! What a heading says about its column.

use super::units::Unit;
use crate::files::recording::Heights;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Time,
    /// The day, where the time has a column of its own.
    Date,
    Id,
    X,
    Y,
    Z,
    Longitude,
    Latitude,
    /// Whether the receiver knew its place.
    Fix,
    /// The time on the calendar, where `Time` counts from some start.
    Clock,
    /// The GPS week, of which `Clock` then counts the time.
    Week,
    /// The part of a second that `Time` lacks.
    Fraction,
    EastOrWest,
    NorthOrSouth,
    /// Which of a vehicle's receivers wrote the row.
    Receiver,
    /// Where on Earth x, y and z are 0.
    OriginLongitude,
    OriginLatitude,
    OriginHeight,
}

pub(super) const ROLES: usize = Role::OriginHeight as usize + 1;

impl Role {
    /// Up to `Fix`, this is also its name in a study.
    pub fn name(self) -> &'static str {
        #[rustfmt::skip]
        const NAMES: [&str; ROLES] = ["time", "date", "id", "x", "y", "z", "lon", "lat", "fix",
            "the clock", "the GPS week", "its fraction", "east or west", "north or south",
            "the receiver", "the origin's lon", "the origin's lat", "the origin's height"];
        NAMES[self as usize]
    }
}

/// How sure a heading is. Of several columns for one role, the surest is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The study, or the program that wrote the table, says so.
    Stated,
    /// Such as `altitude` or `pos_x (km)`.
    Usual,
    /// Such as `gps_altitude_msl`: the other words change nothing.
    Qualified,
    /// Such as `terrain_altitude`. It is never used, but may be a reason to refuse the table.
    Resembling,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Meaning {
    pub role: Role,
    pub rank: Rank,
    pub unit: Option<Unit>,
    /// Of z: whether it grows downwards, if that is known, and where it is 0.
    pub points_down: Option<bool>,
    pub heights: Heights,
    /// Of the other axes: whether they grow against the usual direction.
    pub is_west_or_south: bool,
}

struct Vocabulary {
    role: Role,
    /// Whole headings, in lower case without separators or unit.
    usual: &'static [&'static str],
    /// Words that name the role.
    cores: &'static [&'static str],
    /// Words that may stand beside them.
    harmless: &'static [&'static str],
}

#[rustfmt::skip]
const OF_TIME: &[&str] = &["gps", "gnss", "utc", "gmt", "iso", "iso8601", "local", "lcl", "global",
    "unix", "posix", "boot", "since", "start", "sim", "simulation", "system", "sys", "field",
    "header", "flight", "fly", "update", "log", "base", "at", "in", "of", "day", "z", "fix", "yyyy",
    "mm", "dd", "hh", "ss", "sss", "position"];
#[rustfmt::skip]
const OF_PLACE: &[&str] = &["pos", "position", "pose", "coord", "coordinate", "location", "loc",
    "field", "translation", "transform", "vehicle", "person", "node", "uav", "drone", "aircraft",
    "gps", "gnss", "wgs", "wgs84", "84", "utm", "enu", "ned", "decimal", "dd", "in"];
pub(super) const SATELLITES: &[&str] = &["satellites", "sats", "nsats", "numsats"];
const ABOVE_SEA: &[&str] = &["msl", "amsl", "asl", "sea", "sealevel"];
#[rustfmt::skip]
const ABOVE_START: &[&str] = &["rel", "relative", "agl", "takeoff", "home", "ground", "ascent"];
#[rustfmt::skip]
const OF_HEIGHT: &[&str] = &["above", "mean", "level", "abs", "absolute", "baro", "barometric", "geo",
    "ellipsoid", "ellipsoidal", "hae", "enhanced", "h"];
/// Words that make a heading that of another quantity.
#[rustfmt::skip]
const OTHER_QUANTITIES: &[&str] = &["vel", "velocity", "speed", "rate", "acc", "accel", "accuracy",
    "acceleration", "err", "error", "std", "sigma", "var", "variance", "max", "delta", "valid",
    "counter", "ref", "target", "setpoint", "desired", "terrain", "geoid", "zone", "timezone"];

#[rustfmt::skip]
const VOCABULARIES: [Vocabulary; 9] = [
    Vocabulary { role: Role::Time,
        usual: &["time", "t", "times", "timestamp", "ts", "timestep", "timesteptime", "datetime",
            "simtime", "simulationtime", "unixtime", "unixtimestamp", "epoch", "seconds", "gpstime"],
        cores: &["time", "t", "timestamp", "timestamps", "stamp", "datetime", "utc", "epoch",
            "elapsed", "uptime", "clock", "millis", "micros", "milliseconds", "microseconds",
            "recorded", "utctime", "localtime"],
        harmless: OF_TIME },
    Vocabulary { role: Role::Date, usual: &["date"], cores: &["date"], harmless: OF_TIME },
    Vocabulary { role: Role::Id,
        usual: &["id", "node", "nodeid", "vehicle", "vehicleid", "vehid", "car", "carid", "uav",
            "uavid", "drone", "droneid", "user", "userid", "agent", "agentid", "taxiid", "trackid"],
        cores: &["sysid", "mmsi", "icao", "icao24", "callsign", "robot", "aircraft", "device",
            "node", "vehicle", "uav", "drone"],
        harmless: &["no", "nr", "num", "number", "index"] },
    Vocabulary { role: Role::X,
        usual: &["x", "posx", "xpos", "positionx", "xposition", "xcoord", "xcoordinate", "coordx",
            "locationx", "vehiclex", "xcenter", "east", "easting"],
        cores: &["x", "east", "easting"], harmless: OF_PLACE },
    Vocabulary { role: Role::Y,
        usual: &["y", "posy", "ypos", "positiony", "yposition", "ycoord", "ycoordinate", "coordy",
            "locationy", "vehicley", "ycenter", "north", "northing"],
        cores: &["y", "north", "northing"], harmless: OF_PLACE },
    Vocabulary { role: Role::Z,
        usual: &["z", "posz", "zpos", "positionz", "zposition", "zcoord", "zcoordinate", "coordz",
            "locationz", "vehiclez", "alt", "altitude", "height", "elevation", "ele"],
        cores: &["z", "alt", "altitude", "height", "elevation", "elev", "ele", "up", "down", "depth",
            "ascent", "amsl", "msl", "asl", "agl"],
        harmless: OF_PLACE },
    Vocabulary { role: Role::Longitude,
        usual: &["lon", "long", "lng", "longitude", "locationlong"],
        cores: &["lon", "long", "lng", "longitude", "longtitude"],
        harmless: &["gps", "gnss", "pos", "position", "location", "field", "wgs", "wgs84", "84", "dd",
            "decimal", "vehicle", "uav", "drone", "aircraft", "in", "e", "w", "east", "west"] },
    Vocabulary { role: Role::Latitude,
        usual: &["lat", "latitude", "locationlat"],
        cores: &["lat", "latitude"],
        harmless: &["gps", "gnss", "pos", "position", "location", "field", "wgs", "wgs84", "84", "dd",
            "decimal", "vehicle", "uav", "drone", "aircraft", "in", "n", "s", "north", "south"] },
    Vocabulary { role: Role::Fix, 
        usual: &["fix", "fixtype", "gpsfix", "fixquality", "gpsfixtype", "valid", "isvalid",
            "gpsvalid", "fixvalid", "posvalid", "positionvalid"],
        cores: SATELLITES, harmless: &["n", "num", "number", "of", "gps", "used", "count"] },
];

impl Meaning {
    pub const fn stated(role: Role, unit: Option<Unit>) -> Self {
        Self {
            role,
            rank: Rank::Stated,
            unit,
            points_down: None,
            heights: Heights::Unspecified,
            is_west_or_south: false,
        }
    }

    pub fn of(heading: &str) -> Option<Self> {
        let (plain, words) = (parts(heading), words(without_source(heading)));
        let found = |test: &dyn Fn(&Vocabulary) -> bool| VOCABULARIES.iter().find(|it| test(it));
        let usual = found(&|it| it.is_usual(&plain)).map(|it| (it.role, Rank::Usual));
        let qualified =
            || found(&|it| it.is_qualified(&words)).map(|it| (it.role, Rank::Qualified));
        let resembling = || resembled(&words).map(|role| (role, Rank::Resembling));
        let (role, rank) = usual.or_else(qualified).or_else(resembling)?;
        // North, east, down: x is our y.
        let role = match role {
            Role::X if is_ned(heading) && has(&words, &["x"]) => Role::Y,
            Role::Y if is_ned(heading) && has(&words, &["y"]) => Role::X,
            role => role,
        };
        Some(Self {
            rank,
            ..Self::given(role, heading)
        })
    }

    /// What `heading` adds, once it is known to be that of `role`.
    pub fn given(role: Role, heading: &str) -> Self {
        let words = words(heading);
        let is_down = has(&words, &["down", "depth"]) || is_ned(heading);
        // `t` and `h` alone are a time and a height, and no units.
        let is_letter = matches!(&words[..], [only] if only.len() == 1);
        let only = |one: &[&str], other: &[&str]| has(&words, one) && !has(&words, other);
        Self {
            is_west_or_south: match role {
                Role::X | Role::Longitude => {
                    only(&["west"], &["east"]) || role != Role::X && only(&["w"], &["e"])
                }
                Role::Y | Role::Latitude => {
                    only(&["south"], &["north"]) || role != Role::Y && only(&["s"], &["n"])
                }
                _ => false,
            },
            unit: Unit::among(&words, role).filter(|_| !is_letter),
            points_down: (is_down || has(&words, &["up"])).then_some(is_down),
            heights: match (has(&words, ABOVE_SEA), has(&words, ABOVE_START)) {
                (true, _) => Heights::AboveSea,
                (_, true) => Heights::AboveStart,
                _ => Heights::Unspecified,
            },
            ..Self::stated(role, None)
        }
    }
}

impl Vocabulary {
    fn is_usual(&self, parts: &[String]) -> bool {
        let name = match parts {
            [name @ .., last] if !name.is_empty() && self.is_suffix(last) => name,
            whole => whole,
        };
        self.usual.contains(&name.concat().as_str())
    }

    fn is_suffix(&self, word: &str) -> bool {
        Unit::named(word, self.role).is_some()
            || word == "utc" && matches!(self.role, Role::Time | Role::Date)
    }

    fn is_qualified(&self, words: &[String]) -> bool {
        let further: &[&[&str]] = match self.role {
            Role::Z => &[ABOVE_SEA, ABOVE_START, OF_HEIGHT],
            Role::Time => &[&["date"]],
            _ => &[],
        };
        let fits = |word: &String| {
            let mut lists = [self.cores, self.harmless]
                .into_iter()
                .chain(further.iter().copied());
            lists.any(|list| list.contains(&word.as_str())) || self.is_suffix(word)
        };
        // `utc_date` is a date; `ground_elevation` and `start_time` are not those of the row.
        let is_another = match (self.role, words.first().map(String::as_str)) {
            (Role::Time, Some("start")) | (Role::Z, Some("ground" | "home" | "takeoff")) => true,
            (Role::Time, _) => has(words, &["date"]) && !has(words, &["time"]),
            _ => false,
        };
        has(words, self.cores) && words.iter().all(fits) && !is_another
    }
}

fn resembled(words: &[String]) -> Option<Role> {
    let whole = words.concat();
    let holds = |pieces: &[&str]| pieces.iter().any(|piece| whole.contains(piece));
    #[rustfmt::skip]
    let counts_time = ["t", "ts", "frame", "step", "tick", "ticks", "sec", "secs", "second", "ms",
        "msec", "usec", "tow", "itow", "date", "zeit", "temps", "tiempo", "tempo"];
    let is_height = holds(&[
        "altitud",
        "height",
        "elevation",
        "höhe",
        "hoehe",
        "altura",
        "hauteur",
        "flightlevel",
        "msl",
    ]) || whole.starts_with("alt")
        || whole.ends_with("alt")
        || has(words, &["alt", "elev", "depth", "hgt", "agl", "vertical"])
        || ["h", "hm", "hft"].contains(&whole.as_str());
    if has(words, OTHER_QUANTITIES) {
        None
    } else if holds(&["time", "stamp"]) || has(words, &counts_time) {
        Some(Role::Time)
    } else {
        is_height.then_some(Role::Z)
    }
}

/// What stands in brackets in `heading`, if it is neither a unit of `role` nor harmless.
pub(super) fn unknown_unit(heading: &str, role: Role) -> Option<&str> {
    let heading = without_source(heading);
    let inside = heading
        .split_once(['(', '['])
        .and_then(|it| it.1.split([')', ']']).next());
    let last = heading
        .rsplit(['_', ' ', '/'])
        .next()
        .filter(|it| ["px", "pixel", "pixels"].contains(it) && *it != heading);
    inside.filter(|it| is_unknown_unit(it, role)).or(last)
}

pub(super) fn is_unknown_unit(text: &str, role: Role) -> bool {
    let lists = [OF_TIME, OF_PLACE, OF_HEIGHT, ABOVE_SEA, ABOVE_START];
    let is_harmless = |word: &String| {
        lists
            .iter()
            .any(|list| list.contains(&word.as_str()) && word != "in")
            || [
                "up", "down", "north", "east", "south", "west", "n", "e", "s", "w",
            ]
            .contains(&word.as_str())
            || word.bytes().all(|byte| byte.is_ascii_digit())
    };
    let words = words(text);
    // Such as the 100 in `100 ft`.
    let is_factor = |word: &String| word.bytes().all(|byte| byte.is_ascii_digit()) && word != "84";
    match Unit::among(&words, role) {
        Some(_) => words.iter().any(is_factor),
        None => !words.iter().all(is_harmless),
    }
}

/// Whether `heading` is known to be that of something else than a place or a time.
pub(super) fn is_other_quantity(heading: &str) -> bool {
    #[rustfmt::skip]
    const FURTHER: &[&str] = &["v", "vx", "vy", "spd", "sog", "cog", "heading", "hdg", "course",
        "bearing", "direction", "angle", "yaw", "roll", "pitch", "theta", "lane", "type", "class",
        "status", "battery", "energy", "power", "rssi", "hdop", "range", "distance",
        "width", "length", "occupancy", "temperature", "row", "index", "id", "radius", "dist",
        "odometer", "gap", "headway", "size", "offset", "eph", "epv", "hacc", "vacc"];
    let words = words(heading);
    has(&words, OTHER_QUANTITIES) || has(&words, FURTHER)
}

fn is_ned(heading: &str) -> bool {
    has(&words(heading), &["ned"])
}

pub(super) fn has(words: &[String], any: &[&str]) -> bool {
    words.iter().any(|word| any.contains(&word.as_str()))
}

/// Without the name of the message before it, as in `GLOBAL_POSITION_INT.lat`, if that message is
/// about the vehicle itself.
pub(super) fn without_source(heading: &str) -> &str {
    #[rustfmt::skip]
    const SOURCES: [&str; 9] = ["GLOBAL_POSITION_INT", "GPS_RAW_INT", "GPS2_RAW", "LOCAL_POSITION_NED",
        "GPS", "POS", "AHR2", "OSD", "CUSTOM"];
    match heading.split_once('.') {
        Some((source, rest)) if SOURCES.contains(&source.trim_end_matches("[0]")) => rest,
        _ => heading,
    }
}

/// In lower case, without separators.
pub(super) fn folded(heading: &str) -> String {
    parts(without_source(heading)).concat()
}

fn parts(heading: &str) -> Vec<String> {
    let parts = heading.split(|c: char| !c.is_alphanumeric());
    parts
        .filter(|part| !part.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// Also splits `GPSTimeUS` into `gps`, `time` and `us`.
pub(super) fn words(heading: &str) -> Vec<String> {
    let chars: Vec<char> = heading.chars().collect();
    let mut spaced = String::new();
    for (index, &letter) in chars.iter().enumerate() {
        let after_lower = index > 0 && chars[index - 1].is_lowercase();
        let before_lower = chars.get(index + 1).is_some_and(|it| it.is_lowercase());
        if letter.is_uppercase() && (after_lower || before_lower) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    parts(&spaced).into_iter().flat_map(unglued).collect()
}

/// Splits `gpsaltft` into `gps`, `alt` and `ft`.
fn unglued(word: String) -> Vec<String> {
    #[rustfmt::skip]
    const CORES: [(&str, Role); 9] = [("time", Role::Time), ("timestamp", Role::Time),
        ("alt", Role::Z), ("altitude", Role::Z), ("height", Role::Z), ("elevation", Role::Z),
        ("x", Role::X), ("y", Role::Y), ("z", Role::Z)];
    let rest = word.strip_prefix("gps").unwrap_or(&word);
    let split = CORES.iter().find_map(|(core, role)| {
        let unit = rest.strip_prefix(core)?;
        // A letter alone may begin any word, and `times` has no unit.
        let is_clear = unit.len() > 1 || unit == "m" && core.len() > 1;
        (unit.is_empty() || is_clear && Unit::named(unit, *role).is_some()).then_some([*core, unit])
    });
    let source = &word[..word.len() - rest.len()];
    match split {
        Some([core, unit]) => [source, core, unit]
            .into_iter()
            .filter(|it| !it.is_empty())
            .map(str::to_owned)
            .collect(),
        None => vec![word],
    }
}
