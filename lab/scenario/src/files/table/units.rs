//! The units that a heading, a cell or the study may give.

use super::headings::Role;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Unit {
    /// In seconds, metres or degrees.
    pub size: f64,
    pub name: &'static str,
}

const fn unit(size: f64, name: &'static str) -> Unit {
    Unit { size, name }
}

pub(super) const MILLISECONDS: Unit = unit(1e-3, "ms");
pub(super) const MICROSECONDS: Unit = unit(1e-6, "µs");
/// A time of day without its colons.
pub(super) const HHMMSS: Unit = unit(1.0, "hhmmss");
pub(super) const METRES: Unit = unit(1.0, "m");
pub(super) const MILLIMETRES: Unit = unit(1e-3, "mm");
pub(super) const FEET: Unit = unit(0.3048, "ft");
pub(super) const DEGREES: Unit = unit(1.0, "degrees");
pub(super) const DEGREES_E7: Unit = unit(1e-7, "degrees × 10⁷");
/// Degrees times 100 plus minutes, as in NMEA.
pub(super) const DDMM: Unit = unit(1.0, "degrees and minutes");

/// Each with its spellings, in lower case.
type Units = &'static [(Unit, &'static [&'static str])];

#[rustfmt::skip]
const TIMES: Units = &[
    (unit(1.0, "s"), &["s", "sec", "secs", "second", "seconds"]),
    (unit(1e-2, "cs"), &["cs", "centiseconds"]),
    (MILLISECONDS, &["ms", "msec", "msecs", "millis", "millisec", "millisecond", "milliseconds"]),
    (MICROSECONDS, &["us", "µs", "μs", "usec", "usecs", "micros", "microsec", "microsecond",
        "microseconds"]),
    (unit(1e-9, "ns"), &["ns", "nsec", "nsecs", "nanos", "nanosec", "nanosecond", "nanoseconds"]),
    (unit(60.0, "min"), &["min", "mins", "minute", "minutes"]),
    (unit(3600.0, "h"), &["h", "hr", "hrs", "hour", "hours"]),
    (unit(86_400.0, "days"), &["days"]),
    (HHMMSS, &["hhmmss"]),
];
#[rustfmt::skip]
const LENGTHS: Units = &[
    (METRES, &["m", "metre", "metres", "meter", "meters"]),
    (unit(1e3, "km"), &["km", "kilometre", "kilometres", "kilometer", "kilometers"]),
    (unit(0.1, "dm"), &["dm", "decimetres", "decimeters"]),
    (unit(1e-2, "cm"), &["cm", "centimetre", "centimetres", "centimeter", "centimeters"]),
    (MILLIMETRES, &["mm", "millimetre", "millimetres", "millimeter", "millimeters"]),
    (FEET, &["ft", "foot", "feet"]),
    (unit(0.0254, "inches"), &["inch", "inches"]),
    (unit(0.9144, "yards"), &["yd", "yard", "yards"]),
    (unit(1609.344, "miles"), &["mi", "mile", "miles"]),
    (unit(1852.0, "nautical miles"), &["nmi"]),
];
#[rustfmt::skip]
const ANGLES: Units = &[
    (DEGREES, &["deg", "degree", "degrees", "°"]),
    (DEGREES_E7, &["e7", "1e7", "dege7"]),
    (unit(1e-5, "degrees × 10⁵"), &["e5", "1e5", "dege5"]),
    (unit(1e-6, "degrees × 10⁶"), &["e6", "1e6", "dege6", "microdegrees"]),
    (unit(180.0 / std::f64::consts::PI, "radians"), &["rad", "radian", "radians"]),
    (unit(180.0 / 2_147_483_648.0, "semicircles"), &["semicircles"]),
    (DDMM, &["ddmm", "dddmm"]),
];

impl Unit {
    /// The unit that `word`, in lower case, stands for in a column of `role`.
    pub fn named(word: &str, role: Role) -> Option<Self> {
        let units = match role {
            Role::Time | Role::Date | Role::Clock | Role::Fraction => TIMES,
            Role::X | Role::Y | Role::Z => LENGTHS,
            Role::Longitude | Role::Latitude => ANGLES,
            _ => &[],
        };
        let found = units.iter().find(|(_, words)| words.contains(&word));
        found.map(|entry| entry.0)
    }

    /// The unit among `words`. In `deg_e7`, the last one counts.
    pub fn among(words: &[String], role: Role) -> Option<Self> {
        // Only at the end is `in` a unit.
        let is_inch = words.last().is_some_and(|it| it == "in");
        let words = words
            .iter()
            .map(String::as_str)
            .chain(is_inch.then_some("inch"));
        words.rev().find_map(|word| Self::named(word, role))
    }

    /// How a study writes this length.
    pub fn spelling(self) -> &'static str {
        LENGTHS
            .iter()
            .find(|it| it.0 == self)
            .map_or("m", |it| it.1[0])
    }

    pub fn is_any(word: &str) -> bool {
        let roles = [Role::Time, Role::X, Role::Latitude];
        roles.iter().any(|&role| Self::named(word, role).is_some())
    }

    /// The number and the unit of a cell such as `500.5 m`.
    pub fn in_cell(cell: &str, role: Role) -> Option<(&str, Self)> {
        let number = cell.trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
        let unit = Self::named(&cell[number.len()..].to_lowercase(), role)?;
        let number = number.trim_ascii_end();
        let is_number = |c: char| c.is_ascii_digit() || "+-.,eE' ".contains(c);
        (!number.is_empty() && number.chars().all(is_number)).then_some((number, unit))
    }
}
