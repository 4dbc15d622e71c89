//! The types of parameters, their values, and the text form of those.

use std::fmt;
use std::time::Duration;

/// The type and range of a parameter. Ranges include both ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Kind {
    /// On or off.
    Flag,
    /// A whole number.
    Count { min: u32, max: u32 },
    /// A real number.
    Real { min: f64, max: f64 },
    /// A length of time.
    Span { min: Duration, max: Duration },
    /// One of some words.
    Choice(&'static [&'static str]),
}

impl Kind {
    const LONGEST: Duration = Duration::from_secs(1_000_000);

    /// A timer: zero would make it fire without end.
    pub(crate) const TIMER: Self = Self::Span {
        min: Duration::from_millis(1),
        max: Self::LONGEST,
    };

    /// A delay, which zero switches off.
    pub(crate) const DELAY: Self = Self::Span {
        min: Duration::ZERO,
        max: Self::LONGEST,
    };

    pub(crate) const SHARE: Self = Self::Real { min: 0.0, max: 1.0 };

    pub(crate) const fn count(min: u32, max: u32) -> Self {
        Self::Count { min, max }
    }
}

/// The value of a parameter. It displays as text that [`Config::set`](crate::Config::set) reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// On or off.
    Flag(bool),
    /// A whole number.
    Count(u32),
    /// A real number.
    Real(f64),
    /// A length of time.
    Span(Duration),
    /// One of some words.
    Choice(&'static str),
}

/// Nanoseconds per unit. A unit that ends another stands after it.
const UNITS: [(&str, f64); 6] = [
    ("min", 60e9),
    ("ns", 1.0),
    ("us", 1e3),
    ("ms", 1e6),
    ("s", 1e9),
    ("h", 3600e9),
];

impl Value {
    pub(crate) const fn millis(millis: u64) -> Self {
        Self::Span(Duration::from_millis(millis))
    }

    /// Reads `text`; `None` if it is of another type or out of range.
    pub(super) fn parse(kind: Kind, text: &str) -> Option<Self> {
        let text = text.trim();
        match kind {
            Kind::Flag => match text.to_ascii_lowercase().as_str() {
                "true" | "1" => Some(Self::Flag(true)),
                "false" | "0" => Some(Self::Flag(false)),
                _ => None,
            },
            Kind::Count { min, max } => within(text.parse().ok()?, min, max).map(Self::Count),
            Kind::Real { min, max } => within(text.parse().ok()?, min, max).map(Self::Real),
            Kind::Span { min, max } => within(parse_span(text)?, min, max).map(Self::Span),
            Kind::Choice(words) => {
                let word = words.iter().find(|word| word.eq_ignore_ascii_case(text))?;
                Some(Self::Choice(word))
            }
        }
    }
}

fn within<T: PartialOrd>(value: T, min: T, max: T) -> Option<T> {
    (min <= value && value <= max).then_some(value)
}

fn parse_span(text: &str) -> Option<Duration> {
    let (number, scale) = UNITS
        .iter()
        .find_map(|&(unit, scale)| Some((text.strip_suffix(unit)?, scale)))
        .or((text == "0").then_some((text, 1.0)))?;
    let nanos = (number.trim_end().parse::<f64>().ok()? * scale).round();
    (nanos >= 0.0).then(|| Duration::from_nanos(nanos as u64))
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Flag(on) => on.fmt(f),
            Self::Count(count) => count.fmt(f),
            Self::Real(real) => real.fmt(f),
            Self::Span(span) if span.as_secs() == 0 && !span.is_zero() => {
                f.pad(&format!("{}ms", span.as_nanos() as f64 / 1e6))
            }
            Self::Span(span) => f.pad(&format!("{}s", span.as_nanos() as f64 / 1e9)),
            Self::Choice(word) => word.fmt(f),
        }
    }
}
