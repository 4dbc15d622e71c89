//! The programs whose tables leave out what their readers are meant to know: that PX4 counts
//! microseconds, for instance, and that its z points down.

use super::headings::{Meaning, Role, folded};
use super::layout::Layout;
use super::units::{FEET, METRES, MICROSECONDS, MILLISECONDS};
use crate::files::recording::Heights;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Writer {
    Px4,
    ArduPilot,
    Mavlink,
    Airdata,
    Garmin,
    Unknown,
}

/// Fields of PX4's topics of position, beside which `timestamp` is in microseconds.
#[rustfmt::skip]
const PX4_FIELDS: [&str; 14] = ["timestampsample", "timeutcusec", "reftimestamp", "reflat", "xyvalid",
    "zvalid", "altellipsoid", "altitudeellipsoidm", "altitudemslm", "satellitesused", "eph",
    "velnms", "distbottom", "deadreckoning"];
const PX4_TOPICS: [&str; 4] = [
    "vehicle_local_position",
    "vehicle_global_position",
    "vehicle_gps_position",
    "sensor_gps",
];

impl Writer {
    /// `name` is that of the node, if the file is a log.
    pub fn of(layout: &Layout, name: Option<&str>) -> Self {
        let names: Vec<String> = layout.header.iter().map(|it| folded(it)).collect();
        let find = |name: &str| names.iter().position(|it| it == name);
        let has = |name: &str| find(name).is_some();
        let is_scaled = |index| layout.numbers_in(index).any(|value| value.abs() > 1e6);
        let could_be_px4 = PX4_FIELDS.iter().any(|field| has(field))
            || name.is_some_and(|name| PX4_TOPICS.iter().any(|topic| name.contains(topic)))
            || find("lat").is_some_and(is_scaled) && has("lon");
        if layout.header.iter().any(|it| it.ends_with("TimeUS")) || has("gms") && has("gwk") {
            Self::ArduPilot
        } else if has("timebootms") || has("timeusec") && has("lat") {
            Self::Mavlink
        } else if could_be_px4
            && find("timestamp").is_some_and(|it| counts_microseconds(layout, it))
        {
            Self::Px4
        } else if has("timemillisecond") && has("datetimeutc") {
            Self::Airdata
        } else if has("lcldate") && has("utcofst") {
            Self::Garmin
        } else {
            Self::Unknown
        }
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Px4 => "A table of PX4",
            Self::ArduPilot => "A table of ArduPilot",
            Self::Mavlink => "A table of MAVLink messages",
            Self::Airdata => "A table of Airdata",
            Self::Garmin => "A table of Garmin's avionics",
            Self::Unknown => "A table",
        }
    }

    /// What `heading` means in its tables. `in_degrees` is whether the table has a latitude.
    pub fn meaning(self, heading: &str, in_degrees: bool) -> Option<Meaning> {
        use Writer::{ArduPilot, Garmin, Mavlink, Px4};
        let stated = |role, unit| Some(Meaning::stated(role, unit));
        let height = |unit, heights, is_down| {
            Some(Meaning {
                heights,
                points_down: Some(is_down),
                ..Meaning::stated(Role::Z, unit)
            })
        };
        let is_local = !in_degrees;
        match (self, folded(heading).as_str()) {
            (Px4, "timestamp") | (ArduPilot, "timeus") | (Mavlink, "timeusec") => {
                stated(Role::Time, Some(MICROSECONDS))
            }
            (Mavlink, "timebootms") => stated(Role::Time, Some(MILLISECONDS)),
            (Px4, "timeutcusec") => stated(Role::Clock, Some(MICROSECONDS)),
            (ArduPilot, "gms") => stated(Role::Clock, Some(MILLISECONDS)),
            (ArduPilot, "gwk") => stated(Role::Week, None),
            (Px4, "xyvalid") | (ArduPilot, "status") => stated(Role::Fix, None),
            (ArduPilot, "i" | "instance" | "c") => stated(Role::Receiver, None),
            (Px4 | Mavlink, "x") | (ArduPilot, "pn") if is_local => stated(Role::Y, Some(METRES)),
            (Px4 | Mavlink, "y") | (ArduPilot, "pe") if is_local => stated(Role::X, Some(METRES)),
            (Px4 | Mavlink, "z") | (ArduPilot, "pd") if is_local => {
                height(Some(METRES), Heights::AboveStart, true)
            }
            (Px4, "reflon") => stated(Role::OriginLongitude, None),
            (Px4, "reflat") => stated(Role::OriginLatitude, None),
            (Px4, "refalt") => stated(Role::OriginHeight, None),
            (Px4 | Mavlink | ArduPilot, "alt") => height(None, Heights::AboveSea, false),
            (Garmin, "altmsl") => height(Some(FEET), Heights::AboveSea, false),
            // These number the sensors and the messages.
            (Px4, "deviceid") | (ArduPilot, "id") if heading != "id" => None,
            _ => Meaning::of(heading),
        }
    }
}

/// Whether its whole numbers are too far apart for milliseconds, and are no Unix time in those.
fn counts_microseconds(layout: &Layout, index: usize) -> bool {
    let mut times: Vec<f64> = layout.numbers_in(index).collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    let are_whole = times.iter().all(|time| time.fract() == 0.0);
    match times[..] {
        [first, .., last] => {
            let step = (last - first) / (times.len() - 1) as f64;
            are_whole && step >= 1500.0 && !(1e11..1e14).contains(&last) && last < 1e17
        }
        _ => false,
    }
}
