//! Agents and applications, with their variables as ns-2 reads them.

use crate::Switch;
use crate::files::values;
use crate::limits::{MAX_PACKET_SIZE, MIN_PACKET_SIZE};
use crate::text::quote;

const CBR_PACKET_SIZE: u32 = 210;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Class {
    Udp,
    Tcp,
    #[default]
    Sink,
    Cbr,
    /// The old `Agent/CBR`, which is an application and its own UDP agent.
    CbrAgent,
    Ftp,
}

impl Class {
    /// All flavours of TCP are run as the scenario's transport.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.strip_prefix("Agent/").unwrap_or(name);
        match name.strip_prefix("Application/").unwrap_or(name) {
            "Traffic/CBR" => Some(Class::Cbr),
            "CBR" => Some(Class::CbrAgent),
            "FTP" => Some(Class::Ftp),
            "UDP" => Some(Class::Udp),
            "Null" | "LossMonitor" => Some(Class::Sink),
            name if name.split('/').next() == Some("TCPSink") => Some(Class::Sink),
            name if name.split('/').next() == Some("TCP") => Some(Class::Tcp),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
enum Pace {
    /// ns-2 turns an interval into a rate at once, by the packet size then in force.
    Interval {
        seconds: f64,
        size: u32,
    },
    BitsPerSecond(f64),
    /// Seconds, whatever the size.
    Fixed(f64),
}

/// An agent or an application.
#[derive(Clone, Default)]
pub(super) struct Object {
    pub class: Class,
    pub line: u64,
    pub node: Option<u32>,
    /// An application's agent, or the agent that an agent is connected to.
    pub link: Option<usize>,
    packet_size: Option<u32>,
    pace: Option<Pace>,
    pub random: bool,
    pub max_packets: Option<u64>,
    pub window: Option<u32>,
    pub switches: Vec<Switch>,
}

impl Object {
    pub fn new(class: Class) -> Self {
        Self {
            class,
            ..Self::default()
        }
    }

    /// Sets a variable, and says whether the object has it. Surprises go to `warn`.
    pub fn set(
        &mut self,
        name: &str,
        value: &str,
        mut warn: impl FnMut(String),
    ) -> Result<bool, String> {
        let mut whole = |low, high| whole_number(value, name, [low, high], &mut warn);
        match (self.class, name) {
            (Class::Cbr | Class::Tcp | Class::Udp, "packetSize_") => {
                self.packet_size = Some(whole(MIN_PACKET_SIZE, MAX_PACKET_SIZE)?);
            }
            (Class::CbrAgent, "packetSize_") => {
                self.packet_size = Some(whole(MIN_PACKET_SIZE, MAX_PACKET_SIZE)?)
            }
            (Class::CbrAgent, "interval_") => self.pace = Some(Pace::Fixed(interval(value)?)),
            (Class::Cbr, "packet_size_") => {
                self.packet_size = Some(whole(MIN_PACKET_SIZE, MAX_PACKET_SIZE)?)
            }
            (Class::Cbr, "interval_") => {
                let (seconds, size) = (interval(value)?, self.packet_size());
                self.pace = Some(Pace::Interval { seconds, size });
            }
            (Class::Cbr, "rate_") => self.pace = Some(Pace::BitsPerSecond(bit_rate(value, warn)?)),
            (Class::Cbr | Class::CbrAgent, "random_") => self.random = whole(0, u32::MAX)? > 0,
            (Class::Cbr | Class::CbrAgent | Class::Ftp, "maxpkts_") => {
                self.max_packets = Some(whole(0, u32::MAX)?.into())
            }
            (Class::Tcp, "window_") => self.window = Some(whole(1, 1_000_000)?),
            // Labels for ns-2's traces, and a size that shapes no flow.
            (_, "class_" | "fid_" | "type_") | (Class::Sink, "packetSize_") => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn packet_size(&self) -> u32 {
        let default = if matches!(self.class, Class::Cbr | Class::CbrAgent) {
            CBR_PACKET_SIZE
        } else {
            1000
        };
        self.packet_size.unwrap_or(default)
    }

    /// Seconds between a CBR application's packets, and the `interval_` if that says otherwise.
    pub fn interval(&self) -> (f64, Option<f64>) {
        let bytes = self.packet_size();
        let usual = match self.class {
            Class::CbrAgent => Pace::Fixed(0.00375),
            _ => Pace::BitsPerSecond(448e3),
        };
        match self.pace.unwrap_or(usual) {
            Pace::Fixed(seconds) => (seconds, None),
            Pace::Interval { seconds, size } if size == bytes => (seconds, None),
            Pace::Interval { seconds, size } => {
                (seconds * f64::from(bytes) / f64::from(size), Some(seconds))
            }
            Pace::BitsPerSecond(rate) => (f64::from(bytes * 8) / rate, None),
        }
    }

    /// From each start to the next stop.
    pub fn periods(&self) -> Vec<(f64, f64)> {
        let mut switches = self.switches.clone();
        switches.sort_by(|a, b| a.time.total_cmp(&b.time));
        switches.dedup_by_key(|switch| switch.on);
        let stop = |index: usize| switches.get(index + 1).map_or(f64::INFINITY, |s| s.time);
        let starts = switches.iter().enumerate().filter(|(_, switch)| switch.on);
        starts
            .map(|(index, switch)| (switch.time, stop(index)))
            .collect()
    }
}

/// ns-2 reads these as C does: it stops at the first character that is no digit, and a leading 0
/// means octal.
fn whole_number(
    word: &str,
    name: &str,
    [low, high]: [u32; 2],
    mut warn: impl FnMut(String),
) -> Result<u32, String> {
    let (digits, radix) = match word.strip_prefix("0x") {
        Some(digits) => (digits, 16),
        None => (word, if word.starts_with('0') { 8 } else { 10 }),
    };
    let digits = &digits[..digits
        .find(|c: char| !c.is_digit(radix))
        .unwrap_or(digits.len())];
    let value = match (u64::from_str_radix(digits, radix), word) {
        (Ok(value), _) => value as f64,
        (_, "true" | "false") => 0.0,
        _ if name == "random_" && word.bytes().all(|it| it.is_ascii_alphabetic()) => 0.0,
        _ => values::number(word, name, low.into()..=high.into())?.floor(),
    };
    let reading = format!("ns-2 reads `{name} {word}` as {value}");
    if !(low.into()..=high.into()).contains(&value) {
        return Err(format!(
            "{reading}, but it must be a whole number from {low} to {high}"
        ));
    }
    if radix != 16 && word != "false" && word.parse() != Ok(value) {
        warn(format!("{reading}, and so it is here"));
    }
    Ok(value as u32)
}

fn split_unit(word: &str) -> (&str, &str) {
    word.split_at(
        word.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '/')
            .len(),
    )
}

fn interval(word: &str) -> Result<f64, String> {
    let (digits, unit) = split_unit(word);
    let per_second = match unit.strip_suffix("ec").unwrap_or(unit) {
        _ if word.contains('$') => return values::number(word, "interval_", 0.0..=0.0),
        "" | "s" => 1.0,
        "ms" => 1e3,
        "us" => 1e6,
        "ns" => 1e9,
        "ps" => 1e12,
        _ => {
            return Err(format!(
                "{} is no valid interval_; write one as `0.25` or `250ms`",
                quote(word)
            ));
        }
    };
    Ok(values::number(digits, "interval_", 1e-5 * per_second..=1e6 * per_second)? / per_second)
}

/// ns-2's notation: `k`, `M` or `G` in either case, then `b` for bits or `B` for bytes.
fn bit_rate(word: &str, mut warn: impl FnMut(String)) -> Result<f64, String> {
    let (digits, unit) = split_unit(word);
    let (prefix, unit) = match unit.as_bytes().first() {
        Some(b'k' | b'K') => (1e3, &unit[1..]),
        Some(b'm' | b'M') => (1e6, &unit[1..]),
        Some(b'g' | b'G') => (1e9, &unit[1..]),
        _ => (1.0, unit),
    };
    let bits = match unit {
        _ if word.contains('$') => return values::number(word, "rate_", 0.0..=0.0),
        "" | "b" | "bps" | "b/s" | "bit" | "bit/s" => 1.0,
        "B" | "Bps" | "B/s" if prefix > 1.0 => 8.0,
        "B" | "Bps" | "B/s" => {
            warn(format!(
                "ns-2 reads `rate_ {word}` as bits, not bytes, and so it is here"
            ));
            1.0
        }
        _ => {
            return Err(format!(
                "{} is no valid rate_; write one as `64kb`",
                quote(word)
            ));
        }
    };
    Ok(values::number(digits, "rate_", 1e-6..=1e9)? * prefix * bits)
}
