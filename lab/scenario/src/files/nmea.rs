//! NMEA 0183, as GPS receivers write it. RMC gives the date and GGA the height.

use super::globe;
use super::recording::{Counts, DAY, Heights, NO_FIX, Recording};
use super::samples::Samples;
use crate::text::Text;
use crate::{FileError, Place};
use jiff::civil::Date;
use std::collections::BTreeSet;

const DAMAGED: &str = "that are damaged";

/// Whether `line` holds a sentence of a satellite receiver, such as `$GPGGA,`.
pub(super) fn has_sentence(line: &str) -> bool {
    let is_address =
        |bytes: &[u8]| bytes[..5].iter().all(u8::is_ascii_uppercase) && bytes[5] == b',';
    let mut starts = line.split('$').skip(1);
    starts.any(|it| it.as_bytes().get(..6).is_some_and(is_address))
}

pub(super) fn read(text: &mut Text) -> Result<Recording, FileError> {
    let mut reader = Reader::default();
    // Loggers put their own words around a sentence, and a lost line end joins two.
    text.for_each_line(|_, line| {
        line.split('$')
            .skip(1)
            .try_for_each(|it| reader.sentence(it))
    })?;
    let mut recording = reader.samples.finish();
    recording.in_degrees = true;
    recording.is_one_track = true;
    recording.heights = Heights::AboveSea;
    let kinds: Vec<&str> = reader.used.into_iter().collect();
    recording.understood.push(format!(
        "NMEA, read from its sentences {}",
        kinds.join(", ")
    ));
    recording.leave_out_unset_clocks(1.0);
    recording.fill_in_heights();
    recording.count_from_first(
        if reader.is_dated {
            Counts::Calendar
        } else {
            Counts::TimeOfDay
        },
        1.0,
    );
    Ok(recording)
}

#[derive(Default)]
struct Reader {
    samples: Samples,
    /// The time of the last sentence: a Unix time if `is_dated`, and else from the first midnight.
    now: Option<f64>,
    is_dated: bool,
    has_checksums: bool,
    used: BTreeSet<&'static str>,
}

/// What one sentence says.
struct Fix {
    time_of_day: f64,
    midnight: Option<f64>,
    place: Option<Place>,
}

impl Reader {
    fn sentence(&mut self, text: &str) -> Result<(), String> {
        let (body, checksum) = text
            .split_once('*')
            .map_or((text, None), |it| (it.0, Some(it.1)));
        let Some(kind) = ["RMC", "GGA", "GNS", "GLL", "ZDA"]
            .into_iter()
            .find(|it| body.get(2..5) == Some(it))
        else {
            return Ok(());
        };
        // A maker's own sentences begin with P, as Garmin's PGRMC does.
        if body.starts_with('P') {
            return Ok(());
        }
        let sum = body.bytes().fold(0, |sum, byte| sum ^ byte);
        let is_sound = checksum.map_or(!self.has_checksums, |it| {
            it.get(..2).and_then(|it| u8::from_str_radix(it, 16).ok()) == Some(sum)
        });
        self.has_checksums |= checksum.is_some();
        let fields: Vec<&str> = body.trim_ascii_end().split(',').collect();
        let field = |index: usize| fields.get(index).copied().unwrap_or_default();
        let has_fix = match kind {
            "RMC" => field(2) == "A",
            "GGA" => !matches!(field(6), "" | "0"),
            "GNS" => field(6).contains(|mode| mode != 'N'),
            "GLL" => field(6) != "V",
            _ => !field(4).is_empty() && self.now.is_some(),
        };
        match is_sound.then(|| Fix::of(kind, field)).flatten() {
            _ if is_sound && !has_fix => self.samples.leave_out(NO_FIX, usize::from(kind != "ZDA")),
            Some(fix) if fix.place.is_some_and(|it| [it.x, it.y] == [0.0; 2]) => {
                self.samples.leave_out(NO_FIX, 1)
            }
            Some(fix) => {
                self.used.insert(kind);
                self.add(&fix)?;
            }
            None => self.samples.leave_out(
                if is_sound {
                    DAMAGED
                } else {
                    "with a wrong checksum"
                },
                1,
            ),
        }
        Ok(())
    }

    fn add(&mut self, fix: &Fix) -> Result<(), String> {
        let days = self
            .now
            .map_or(0.0, |now| ((now - fix.time_of_day) / DAY).round());
        let mut time = days * DAY + fix.time_of_day;
        if let Some(midnight) = fix.midnight {
            if !std::mem::replace(&mut self.is_dated, true) {
                let earlier = self
                    .samples
                    .trails
                    .iter_mut()
                    .flat_map(|it| &mut it.samples);
                earlier.for_each(|it| it.time += midnight - days * DAY);
            }
            time = midnight + fix.time_of_day;
        }
        self.now = Some(time);
        let Some(place) = fix.place else {
            return Ok(());
        };
        let trail = self.samples.find("0")?;
        // Several sentences tell of one fix, and only some of them have its height.
        match self.samples.trails[trail].samples.last_mut() {
            Some(last)
                if ((last.time - time + DAY / 2.0).rem_euclid(DAY) - DAY / 2.0).abs() < 1e-4 =>
            {
                last.time = time;
                if !place.z.is_nan() {
                    last.place = place;
                }
                Ok(())
            }
            _ => self.samples.add(trail, time, place),
        }
    }
}

impl Fix {
    fn of<'a>(kind: &str, field: impl Fn(usize) -> &'a str) -> Option<Self> {
        let (time, latitude) = match kind {
            "RMC" => (1, 3),
            "GLL" => (5, 1),
            _ => (1, 2),
        };
        let pairs = |text: &str| {
            let two = |at: usize| text.get(at..at + 2)?.parse::<u8>().ok();
            Some([two(0)?, two(2)?, two(4)?])
        };
        let [hours, minutes, _] = pairs(field(time)).filter(|it| it[0] < 24 && it[1] < 60)?;
        let seconds = number(&field(time)[4..]).filter(|it| (0.0..61.0).contains(it))?;
        let midnight = match kind {
            "RMC" if !field(9).is_empty() => {
                let [day, month, year] = pairs(field(9))?.map(i16::from);
                Some(start_of(
                    year + if year < 80 { 2000 } else { 1900 },
                    month,
                    day,
                )?)
            }
            "ZDA" => Some(start_of(
                field(4).parse().ok()?,
                field(3).parse().ok()?,
                field(2).parse().ok()?,
            )?),
            _ => None,
        };
        let angle = |at: usize, [positive, negative]: [&str; 2]| {
            let size = globe::from_ddmm(number(field(at)).filter(|it| it % 100.0 < 60.0)?);
            (field(at + 1) == positive)
                .then_some(size)
                .or((field(at + 1) == negative).then_some(-size))
        };
        let place = match kind {
            "ZDA" => None,
            _ => {
                let [x, y] = [
                    angle(latitude + 2, ["E", "W"])?,
                    angle(latitude, ["N", "S"])?,
                ];
                globe::check([x, y]).ok()?;
                let height =
                    number(field(9)).filter(|it| matches!(kind, "GGA" | "GNS") && it.abs() < 1e6);
                Some(Place::from([x, y, height.unwrap_or(f64::NAN)]))
            }
        };
        Some(Self {
            time_of_day: f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + seconds,
            midnight,
            place,
        })
    }
}

fn number(field: &str) -> Option<f64> {
    field.parse().ok().filter(|it: &f64| it.is_finite())
}

/// The Unix time at which a day begins.
fn start_of(year: i16, month: i16, day: i16) -> Option<f64> {
    let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(
        date.duration_since(Date::constant(1970, 1, 1))
            .as_secs_f64(),
    )
}
