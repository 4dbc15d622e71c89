//! Quantities with units.

/// A unit's symbol, and its size in SI units as a fraction: `36km/h` is exactly 10 m/s.
type Unit = (&'static str, f64, f64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Time,
    Length,
    Speed,
    Rate,
    Energy,
    Power,
    /// Radio power on the logarithmic scale.
    Level,
    /// A ratio on that scale.
    Gain,
    /// Decibels for each metre.
    Attenuation,
    Frequency,
}

impl Dimension {
    /// The first unit is the one in which results are shown, and bare numbers in flags are read.
    fn units(self) -> &'static [Unit] {
        match self {
            Self::Time => &[
                ("s", 1.0, 1.0),
                ("ns", 1.0, 1e9),
                ("us", 1.0, 1e6),
                ("ms", 1.0, 1e3),
                ("min", 60.0, 1.0),
                ("h", 3600.0, 1.0),
            ],
            Self::Length => &[("m", 1.0, 1.0), ("km", 1e3, 1.0)],
            Self::Speed => &[("m/s", 1.0, 1.0), ("km/h", 1e3, 3600.0)],
            Self::Rate => &[("Mbps", 1e6, 1.0), ("kbps", 1e3, 1.0), ("bps", 1.0, 1.0)],
            Self::Energy => &[
                ("J", 1.0, 1.0),
                ("mJ", 1.0, 1e3),
                ("kJ", 1e3, 1.0),
                ("Wh", 3600.0, 1.0),
            ],
            Self::Power => &[("W", 1.0, 1.0), ("mW", 1.0, 1e3)],
            Self::Level => &[("dBm", 1.0, 1.0)],
            Self::Gain => &[("dB", 1.0, 1.0), ("dBi", 1.0, 1.0)],
            Self::Attenuation => &[("dB/m", 1.0, 1.0), ("dB", 1.0, 1.0)],
            Self::Frequency => &[("MHz", 1e6, 1.0), ("GHz", 1e9, 1.0), ("Hz", 1.0, 1.0)],
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Time => "a time",
            Self::Length => "a length",
            Self::Speed => "a speed",
            Self::Rate => "a bit rate",
            Self::Energy => "an energy",
            Self::Power | Self::Level => "a power",
            Self::Gain | Self::Attenuation => "a number of decibels",
            Self::Frequency => "a frequency",
        }
    }

    pub fn symbol(self) -> &'static str {
        self.units()[0].0
    }

    /// An SI value in the unit of [`Dimension::symbol`].
    pub fn shown(self, value: f64) -> f64 {
        value / self.units()[0].1
    }

    /// The SI value of text such as `1.5 km`.
    pub fn parse(self, text: &str) -> Option<f64> {
        if let Some(watts) = Self::Power.in_units(text).filter(|_| self == Self::Level) {
            return Some(10.0 * (1e3 * watts).log10()).filter(|dbm| dbm.is_finite());
        }
        self.in_units(text)
    }

    fn in_units(self, text: &str) -> Option<f64> {
        let (number, symbol) = split_number(text)?;
        let symbol = symbol.replace(['µ', 'μ'], "u");
        let symbol = symbol.replace("bit/s", "bps").replace("b/s", "bps");
        let (_, times, over) = self.units().iter().find(|unit| unit.0 == symbol)?;
        Some(number * times / over + 0.0).filter(|value| value.is_finite())
    }

    /// The symbols of its units.
    pub fn symbols(self) -> impl Iterator<Item = &'static str> {
        self.units().iter().map(|unit| unit.0)
    }

    /// The longest symbol with which `typed` begins, as `min` for `minutes`.
    pub fn likely_unit(self, typed: &str) -> &'static str {
        let typed = typed.to_lowercase().replace('/', "");
        let begins = |symbol: &&str| typed.starts_with(&symbol.to_lowercase().replace('/', ""));
        let longest = self
            .symbols()
            .filter(begins)
            .max_by_key(|symbol| symbol.len());
        longest.unwrap_or(self.symbol())
    }
}

/// The number with which `text` begins, and the rest.
pub fn split_number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let is_numeric = |c: char| c.is_ascii_digit() || "+-.eE".contains(c);
    let (number, unit) = text.split_at(text.find(|c| !is_numeric(c)).unwrap_or(text.len()));
    Some((number.parse().ok()?, unit.trim()))
}
