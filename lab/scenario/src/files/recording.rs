//! What a table, an FCD file or a log says: places at times, still on its own clock and perhaps in
//! degrees.

use super::sense::Slowness;
use crate::Place;
use crate::text::some_of;
use std::collections::BTreeMap;

pub(super) const NO_FIX: &str = "without a fix";
pub(super) const DAY: f64 = 86_400.0;
/// The start of 1990. A clock that has not been set shows 1970 or 1980.
const FIRST_SET_CLOCK: f64 = 631_152_000.0;

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub time: f64,
    pub place: Place,
}

/// All that a file says of one id.
#[derive(Default)]
pub(super) struct Trail {
    pub id: String,
    /// At least one, in order of time.
    pub samples: Vec<Sample>,
    /// From when until when it is away, after it has entered.
    pub absences: Vec<[f64; 2]>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Counts {
    /// There are no times.
    #[default]
    Nothing,
    /// Small plain numbers, which are the times of the run as they stand.
    RunTime,
    SinceBoot,
    Unknown,
    TimeOfDay,
    Calendar,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Clock {
    pub counts: Counts,
    /// What it shows, in seconds, at the recording's time 0.
    pub start: f64,
}

/// Where heights are 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Heights {
    #[default]
    Absent,
    Unspecified,
    AboveSea,
    AboveStart,
}

/// How many rows are not used, by the reason.
#[derive(Default)]
pub(super) struct LeftOut(pub BTreeMap<&'static str, usize>);

#[derive(Default)]
pub(super) struct Recording {
    pub trails: Vec<Trail>,
    /// Whether x is a longitude and y a latitude.
    pub in_degrees: bool,
    /// Whether the file or the study says that they are not.
    pub states_metres: bool,
    /// Whether its metres count from wherever the vehicle was switched on.
    pub has_own_origin: bool,
    pub heights: Heights,
    pub clock: Clock,
    /// The seconds that a time of 1 is taken for, where nothing says so.
    pub assumed_time_unit: Option<f64>,
    pub slowness: Option<Slowness>,
    /// Whether it lists at each time step all who are there, as SUMO does.
    pub has_steps: bool,
    /// Whether it has times and no ids.
    pub is_one_track: bool,
    /// Whether each trail is a file of `mobility.files`, and named after it.
    pub is_of_logs: bool,
    pub left_out: LeftOut,
    /// How it was read, in sentences.
    pub understood: Vec<String>,
    pub warnings: Vec<String>,
}

impl Counts {
    /// Whether it shows the same on all nodes.
    pub fn is_shared(self) -> bool {
        matches!(self, Self::TimeOfDay | Self::Calendar)
    }
}

impl Heights {
    pub fn description(self) -> Option<&'static str> {
        match self {
            Self::AboveSea => Some("above sea level"),
            Self::AboveStart => Some("above the ground or the place of take-off"),
            Self::Absent | Self::Unspecified => None,
        }
    }
}

impl LeftOut {
    pub fn add(&mut self, reason: &'static str, count: usize) {
        if count > 0 {
            *self.0.entry(reason).or_default() += count;
        }
    }

    pub fn total(&self) -> usize {
        self.0.values().sum()
    }

    /// Such as `3 without a fix, 1 of a second receiver`.
    pub fn list(&self) -> String {
        let counts = self
            .0
            .iter()
            .map(|(reason, count)| format!("{count} {reason}"));
        counts.collect::<Vec<_>>().join(", ")
    }
}

impl Trail {
    /// Its first time and its last.
    pub fn span(&self) -> [f64; 2] {
        [0, self.samples.len() - 1].map(|index| self.samples[index].time)
    }

    /// Makes it later by `seconds`.
    pub fn delay(&mut self, seconds: f64) {
        let absences = self.absences.iter_mut().flatten();
        let times = self.samples.iter_mut().map(|it| &mut it.time);
        times
            .chain(absences)
            .for_each(|time| *time = rounded(*time + seconds, 1e9));
    }

    /// Gives each sample that has no height that of the line between its neighbours.
    fn fill_in_heights(&mut self) {
        let mut known: Option<usize> = None;
        for next in 0..self.samples.len() {
            let to = self.samples[next];
            if to.place.z.is_nan() {
                continue;
            }
            let from = known.map_or(to, |index| self.samples[index]);
            for sample in &mut self.samples[known.map_or(0, |index| index + 1)..next] {
                let share = if to.time > from.time {
                    (sample.time - from.time) / (to.time - from.time)
                } else {
                    0.0
                };
                sample.place.z = from.place.towards(to.place, share).z;
            }
            known = Some(next);
        }
        if let Some(last) = known {
            let height = self.samples[last].place.z;
            self.samples[last..]
                .iter_mut()
                .for_each(|it| it.place.z = height);
        }
    }
}

impl Recording {
    pub fn samples(&self) -> impl Iterator<Item = &Sample> + Clone {
        self.trails.iter().flat_map(|trail| &trail.samples)
    }

    pub fn samples_mut(&mut self) -> impl Iterator<Item = &mut Sample> {
        self.trails.iter_mut().flat_map(|trail| &mut trail.samples)
    }

    pub fn count(&self) -> usize {
        self.trails.iter().map(|trail| trail.samples.len()).sum()
    }

    pub fn sort(&mut self) {
        for trail in &mut self.trails {
            trail.samples.sort_by(|a, b| a.time.total_cmp(&b.time));
        }
    }

    /// Its first time and its last.
    pub fn span(&self) -> [f64; 2] {
        let widen = |[first, last]: [f64; 2], [from, to]: [f64; 2]| [first.min(from), last.max(to)];
        self.trails
            .iter()
            .map(Trail::span)
            .reduce(widen)
            .unwrap_or_default()
    }

    /// The middle time of the longest trail, which a few wrong times do not change.
    pub fn typical_time(&self) -> f64 {
        let longest = self.trails.iter().max_by_key(|trail| trail.samples.len());
        longest.map_or(0.0, |trail| trail.samples[trail.samples.len() / 2].time)
    }

    pub fn lowest(&self) -> f64 {
        self.samples()
            .map(|it| it.place.z)
            .fold(f64::INFINITY, f64::min)
    }

    /// Among Unix times of which 1 is `unit`, leaves out those of a clock that is not yet set.
    pub fn leave_out_unset_clocks(&mut self, unit: f64) {
        if !is_on_calendar(self.typical_time() * unit) {
            return;
        }
        let (before, is_set) = (self.count(), |it: &Sample| {
            it.time * unit >= FIRST_SET_CLOCK
        });
        self.trails
            .iter_mut()
            .for_each(|trail| trail.samples.retain(is_set));
        self.trails.retain(|trail| !trail.samples.is_empty());
        self.left_out
            .add("whose clock is not yet set", before - self.count());
    }

    /// For times of day: if they lie on both sides of midnight, the early ones are of the next day.
    pub fn pass_midnight(&mut self) {
        let [first, last] = self.span();
        if last - first <= DAY / 2.0 {
            return;
        }
        let is_near_midnight = |it: &Sample| (it.time - DAY / 2.0).abs() > DAY / 4.0;
        if self.samples().all(is_near_midnight) && last < DAY + 1.0 {
            self.samples_mut()
                .filter(|it| it.time < DAY / 2.0)
                .for_each(|it| it.time += DAY);
            self.sort();
            self.understood
                .push("The times of day pass midnight".to_owned());
        } else {
            self.warnings.push(
                "the times have no dates, so rows after midnight count as the earliest".to_owned(),
            );
        }
    }

    /// Turns the times, of which 1 is `unit`, into seconds from the first. The times of a run stay
    /// where they are.
    pub fn count_from_first(&mut self, counts: Counts, unit: f64) {
        // A Unix time in 64 bits has no digits for less than a microsecond.
        let (origin, steps) = match counts {
            Counts::RunTime => (0.0, 1e9),
            _ => (self.span()[0], 1e6),
        };
        self.samples_mut()
            .for_each(|it| it.time = rounded((it.time - origin) * unit, steps));
        let start = origin * unit;
        self.clock = Clock { counts, start };
    }

    /// A logger that is faster than its clock writes several rows with the same whole second.
    pub fn spread_over_seconds(&mut self) {
        let [trail] = &mut self.trails[..] else {
            return;
        };
        let seconds = trail.samples.chunk_by(|a, b| a.time == b.time);
        let counts: Vec<usize> = seconds.map(<[Sample]>::len).collect();
        let are_whole = trail.samples.iter().all(|it| it.time.fract() == 0.0);
        if !are_whole || 2 * trail.samples.len() < 3 * counts.len() {
            return;
        }
        let mut samples = trail.samples.iter_mut();
        for (index, &count) in counts.iter().enumerate() {
            // The log may begin late in its first second, and end early in its last.
            let neighbour = if index == 0 {
                counts.get(1)
            } else {
                counts.get(index - 1).filter(|_| index + 1 == counts.len())
            };
            let rate = neighbour.map_or(count, |it| count.max(*it));
            let first = if index == 0 { rate - count } else { 0 };
            for (step, sample) in (first..first + count).zip(&mut samples) {
                sample.time += step as f64 / rate as f64;
            }
        }
        self.understood
            .push("Rows of the same whole second are spread evenly over it".to_owned());
    }

    /// Replaces the heights that are NaN. A trail without any is put at the lowest of the others.
    pub fn fill_in_heights(&mut self) {
        let missing = self.samples().filter(|it| it.place.z.is_nan()).count();
        if missing == 0 {
            return;
        }
        self.trails.iter_mut().for_each(Trail::fill_in_heights);
        let mut lowest = self.lowest();
        if lowest.is_finite() {
            self.understood
                .push("Rows without a height take it from their neighbours".to_owned());
        } else {
            (self.heights, lowest) = (Heights::Absent, 0.0);
        }
        let without = self
            .trails
            .iter()
            .filter(|it| it.samples[0].place.z.is_nan());
        if self.heights != Heights::Absent && without.clone().next().is_some() {
            let names = some_of(without.map(|it| &it.id));
            self.warnings.push(format!("these have no heights, and are put at the lowest of the others, {lowest:.1} m: {names}"));
        }
        self.samples_mut()
            .filter(|it| it.place.z.is_nan())
            .for_each(|it| it.place.z = lowest);
    }
}

/// Whether `seconds` are a Unix time from 1990 to 2100.
pub(super) fn is_on_calendar(seconds: f64) -> bool {
    (FIRST_SET_CLOCK..4.1e9).contains(&seconds)
}

/// To one of `steps` parts of a second.
pub(super) fn rounded(seconds: f64, steps: f64) -> f64 {
    (seconds * steps).round() / steps + 0.0
}
