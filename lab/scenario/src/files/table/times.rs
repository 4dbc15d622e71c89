//! Times as numbers, dates or readings of a clock.

use super::numbers::Numbers;
use super::units::Unit;
use crate::text::quote;
use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    TimeOfDay,
    Local,
    Zoned,
}

pub(super) struct Times {
    /// That of the first row. All must be alike.
    pub kind: Option<Kind>,
    day_first: Option<bool>,
    /// The last row's date, and its start in seconds.
    day: Option<(String, f64)>,
}

impl Times {
    pub fn new<'a>(
        day_first: Option<bool>,
        mut first_cells: impl Iterator<Item = &'a str>,
    ) -> Self {
        let day_first =
            day_first.or_else(|| first_cells.find_map(|cell| order_shown_by(split(cell).0)));
        Self {
            kind: None,
            day_first,
            day: None,
        }
    }

    /// Seconds, or for a plain number its value.
    pub fn read(&mut self, cell: &str, numbers: &mut Numbers) -> Result<f64, String> {
        let (kind, time) = match self.kind {
            kind if kind == Some(Kind::Number) || cell.is_empty() => {
                (Kind::Number, numbers.read(cell, "time")?)
            }
            _ => self.read_any(
                with_month_as_number(cell).as_deref().unwrap_or(cell),
                numbers,
            )?,
        };
        if *self.kind.get_or_insert(kind) != kind {
            return Err(format!(
                "{} is not written like the first row's time; give every row a date and a time zone, or none",
                quote(cell)
            ));
        }
        Ok(time)
    }

    fn read_any(&mut self, cell: &str, numbers: &mut Numbers) -> Result<(Kind, f64), String> {
        let invalid = || {
            format!(
                "{} is no valid time; write seconds, 10:30:00.5 or 2024-02-01T10:30:00.5",
                quote(cell)
            )
        };
        if let Some(time) = without_separators(cell) {
            return Ok((Kind::Local, time));
        }
        let (day, clock) = split(cell.trim_end_matches("UTC").trim_ascii_end());
        if clock.contains(['Z', 'z', '+', '-']) && !day.is_empty() {
            let instant = cell.parse::<Timestamp>();
            let instant = instant.or_else(|_| format!("{day}T{}", clock.replace(' ', "")).parse());
            return Ok((Kind::Zoned, seconds(instant.map_err(|_| invalid())?)));
        }
        if day.is_empty() {
            let clock = clock.trim_end_matches('Z');
            // Two parts alone could be hours and minutes, unless they end in a fraction.
            let has_seconds = clock.matches(':').count() == 2 || clock.contains(['.', ',']);
            let time = time_of_day(clock)
                .filter(|_| has_seconds)
                .ok_or_else(invalid)?;
            return Ok((Kind::TimeOfDay, time));
        }
        if date_parts(day).is_some() {
            let time = if clock.is_empty() {
                Some(0.0)
            } else {
                time_of_day(clock)
            };
            let start = self.start_of(day)?;
            return Ok((
                Kind::Local,
                start.zip(time).map(|(a, b)| a + b).ok_or_else(invalid)?,
            ));
        }
        match cell.parse::<DateTime>().ok().filter(|_| !clock.is_empty()) {
            Some(compact) => Ok((Kind::Local, local_seconds(compact).ok_or_else(invalid)?)),
            None if cell.contains(':') => Err(invalid()),
            None => Ok((Kind::Number, numbers.read(cell, "time")?)),
        }
    }

    /// While all rows have one date, it does not matter which number is the month.
    fn start_of(&mut self, day: &str) -> Result<Option<f64>, String> {
        match &self.day {
            Some((known, start)) if known == day => return Ok(Some(*start)),
            Some(_) if self.day_first.is_none() && !begins_with_year(day) => {
                return Err(format!(
                    "{} could begin with the day or with the month; set mobility.day_first to true or false",
                    quote(day)
                ));
            }
            _ => {}
        }
        let start = date_parts(day).and_then(|[a, b, c]| {
            let (year, month, day) = match self.day_first {
                _ if begins_with_year(day) => (a, b, c),
                Some(false) => (c, a, b),
                _ => (c, b, a),
            };
            let year = if year < 100 { year + 2000 } else { year };
            let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
            local_seconds(date.into())
        });
        self.day = start.map(|start| (day.to_owned(), start));
        Ok(start)
    }
}

/// In any larger unit, a Unix time would be after the year 5000.
pub(super) fn unix_unit(time: f64) -> f64 {
    let mut units = [1.0, 1e-3, 1e-6].into_iter();
    units.find(|unit| time * unit < 1e11).unwrap_or(1e-9)
}

/// The Unix time of a second of a GPS week. GPS counts the leap seconds, of which those since 2012
/// are listed here.
pub(super) fn from_gps(week: f64, seconds: f64) -> f64 {
    let time = 315_964_800.0 + week * 604_800.0 + seconds;
    let leaps = [1_341_100_800.0, 1_435_708_800.0, 1_483_228_800.0];
    time - 15.0 - leaps.iter().filter(|&&leap| leap <= time).count() as f64
}

/// The Unix time of an ISO 8601 text, which is in UTC unless it says otherwise.
pub(in crate::files) fn read_instant(text: &str) -> Option<f64> {
    let zoned = text.parse().ok().map(seconds);
    zoned.or_else(|| local_seconds(text.parse().ok()?))
}

/// Whether `cell` is a date or a time of day, and no plain number.
pub(super) fn is_written(cell: &str) -> bool {
    let mut times = Times::new(None, std::iter::once(cell));
    let read = times.read(cell, &mut Numbers::new(None, false, std::iter::empty()));
    read.is_ok() && times.kind != Some(Kind::Number)
}

/// Whether `cell` holds more than digits, so that it can be joined to a time of day.
pub(super) fn is_date(cell: &str) -> bool {
    !cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the time in `cell` lies between two whole seconds.
pub(super) fn has_fraction(cell: &str, unit: Option<Unit>) -> bool {
    match cell.parse::<f64>() {
        Ok(time) => time % (1.0 / unit.map_or(unix_unit(time), |it| it.size)).round() != 0.0,
        Err(_) => {
            let seconds = cell.splitn(3, ':').nth(2).unwrap_or_default();
            let digits = seconds.split_once(['.', ',']).map_or("", |it| it.1).chars();
            digits.take_while(char::is_ascii_digit).any(|it| it != '0')
        }
    }
}

/// Turns `93005.5` into `09:30:05.5`.
pub(super) fn with_colons(cell: &str) -> String {
    let (whole, fraction) = cell.split_at(cell.find(['.', ',']).unwrap_or(cell.len()));
    match whole.parse::<u32>() {
        Ok(it) => format!(
            "{:02}:{:02}:{:02}{fraction}",
            it / 10_000,
            it / 100 % 100,
            it % 100
        ),
        Err(_) => cell.to_owned(),
    }
}

/// A time such as `20240301103000`, which as a Unix time would lie centuries ahead.
fn without_separators(cell: &str) -> Option<f64> {
    let digits = cell.bytes().take_while(u8::is_ascii_digit).count();
    if digits != 14 || !(cell.starts_with("19") || cell.starts_with("20")) {
        return None;
    }
    local_seconds(format!("{}T{}", &cell[..8], &cell[8..]).parse().ok()?)
}

/// Rewrites a time such as `4 Mar 2024 10:00:00`.
fn with_month_as_number(cell: &str) -> Option<String> {
    let is_name = |pair: &[u8]| pair[0].is_ascii_uppercase() && pair[1].is_ascii_lowercase();
    if !cell.as_bytes().windows(2).any(is_name) {
        return None;
    }
    let (day, clock) = cell.split_at(cell[..cell.find(':')?].rfind(' ')?);
    let forms = [
        "%d %b %Y",
        "%d-%b-%y",
        "%d-%b-%Y",
        "%b %d, %Y",
        "%d %B %Y",
        "%B %d, %Y",
    ];
    let date = forms
        .iter()
        .find_map(|form| Date::strptime(form, day).ok())?;
    Some(format!("{date}{clock}"))
}

/// The date and the time of day, either of which may be empty.
fn split(cell: &str) -> (&str, &str) {
    match cell.split_once([' ', 'T']) {
        Some((day, clock)) if !day.contains(':') => (day.trim_end_matches(','), clock.trim_ascii()),
        _ if cell.contains(':') => ("", cell),
        _ => (cell, ""),
    }
}

fn date_parts(day: &str) -> Option<[i16; 3]> {
    let mut parts = day.split(['-', '/', '.']).map(|part| part.parse().ok());
    let three = [parts.next()??, parts.next()??, parts.next()??];
    // 1.234.567 is a number.
    let has_short_middle = day.split(['-', '/', '.']).nth(1)?.len() <= 2;
    (parts.next().is_none() && has_short_middle).then_some(three)
}

fn begins_with_year(day: &str) -> bool {
    day.find(['-', '/', '.']) == Some(4)
}

/// Whether the day comes first, if `day` can be read in only one way.
fn order_shown_by(day: &str) -> Option<bool> {
    match date_parts(day).filter(|_| !begins_with_year(day))? {
        [(13..), ..] => Some(true),
        [_, (13..), _] => Some(false),
        _ => day.contains('.').then_some(true),
    }
}

fn time_of_day(clock: &str) -> Option<f64> {
    let digits = clock.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == ' ');
    let parts = digits.split(':').map(|part| match part.contains(',') {
        true => part.replace(',', ".").parse::<f64>().ok(),
        false => part.parse().ok(),
    });
    let mut parts = parts.map(|part| part.filter(|value| (0.0..1e6).contains(value)));
    let [hours, minutes, seconds] = match (parts.next()??, parts.next()??, parts.next()) {
        (minutes, seconds, None) if digits.contains(['.', ',']) => [0.0, minutes, seconds],
        (hours, minutes, seconds) => [hours, minutes, seconds.unwrap_or(Some(0.0))?],
    };
    let hours = match clock[digits.len()..].trim_ascii() {
        "" => hours,
        "AM" | "am" => hours % 12.0,
        "PM" | "pm" => hours % 12.0 + 12.0,
        _ => return None,
    };
    let is_sound = parts.next().is_none() && minutes < 60.0 && seconds < 61.0;
    is_sound.then_some(hours * 3600.0 + minutes * 60.0 + seconds)
}

fn seconds(instant: Timestamp) -> f64 {
    instant.as_duration().as_secs_f64()
}

fn local_seconds(time: DateTime) -> Option<f64> {
    Offset::UTC.to_timestamp(time).ok().map(seconds)
}
