//! Which columns give the time of a row, and what their numbers stand for.

use super::columns::{Column, Columns};
use super::headings::{self, Meaning, Rank, Role};
use super::numbers::Numbers;
use super::rows::Cells;
use super::times::{self, Kind, Times};
use super::units::{HHMMSS, Unit};
use super::writers::Writer;
use crate::files::recording::{Clock, Counts, DAY, Recording, is_on_calendar};
use crate::limits::MAX_DURATION;
use crate::model::Reading;
use crate::text::quote;
use std::collections::BTreeSet;
use std::ops::Range;

/// The years 1970 to 2100, as spreadsheets count.
const SPREADSHEET_DAYS: Range<f64> = 25_569.0..73_051.0;

impl Columns<'_> {
    /// A table may have a counter and a clock. The counter is the finer, and the clock places it.
    pub(super) fn choose_time(&mut self) -> Result<(), String> {
        let mut all = self.candidates(Role::Time);
        let is_readable = |it: &Column| {
            let mut cells = self.layout.cells_in(it.index);
            it.meaning.rank <= Rank::Usual
                || self.layout.numbers_in(it.index).next().is_some()
                || cells.any(|cell| {
                    times::is_written(cell) || Unit::in_cell(cell, Role::Time).is_some()
                })
        };
        all.retain(is_readable);
        all.sort_by_key(|it| (it.meaning.rank, !self.says_utc(it.index)));
        if all.len() > 1 {
            all.retain(|it| self.unit_of_fraction(it.index).is_none());
        }
        let (clocks, counters): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|it| self.is_clock(it));
        if !self.naming.has(Role::Time) {
            self.set(Role::Time, self.main_time(&clocks, &counters)?);
        }
        let time = self.get(Role::Time);
        let is_counter = time.is_some_and(|it| !self.is_clock(&it));
        let is_plain = |it: Column| {
            it.is_named
                || it.meaning.rank == Rank::Usual
                    && clocks.iter().all(|it| it.meaning.rank > Rank::Usual)
        };
        if is_counter && (self.is_flight() || !time.is_some_and(is_plain)) {
            let stated = self.candidates(Role::Clock).first().copied();
            let week = self.candidates(Role::Week).first().copied();
            let stated = stated.filter(|_| week.is_some() || self.writer != Writer::ArduPilot);
            self.set(Role::Clock, stated.or(clocks.first().copied()));
            self.set(Role::Week, week.filter(|_| stated.is_some()));
        }
        if !self.naming.has(Role::Date) {
            let of = self.get(Role::Clock).or(time);
            let mut dates = self.candidates(Role::Date);
            dates.sort_by_key(|it| {
                of.is_some_and(|of| self.says_utc(of.index) != self.says_utc(it.index))
            });
            self.set(Role::Date, dates.first().copied());
        }
        Ok(())
    }

    /// Whole seconds may have the rest in a column of its own, such as `nanosec` or `ms`.
    pub(super) fn choose_fraction(&mut self) {
        let Some(time) = self.get(Role::Time) else {
            return;
        };
        let unit = time.meaning.unit;
        let is_whole = unit.is_none_or(|it| it.size == 1.0)
            && !self
                .layout
                .cells_in(time.index)
                .any(|it| times::has_fraction(it, unit));
        let column = |index| {
            let meaning = Meaning::stated(Role::Fraction, Some(self.unit_of_fraction(index)?));
            Some(Column {
                index,
                meaning,
                is_named: false,
            })
        };
        let found = self.free().find_map(column);
        self.set(Role::Fraction, found.filter(|_| is_whole));
    }

    fn unit_of_fraction(&self, index: usize) -> Option<Unit> {
        let mut words = headings::words(self.heading(index));
        let unit = Unit::named(&words.pop()?, Role::Time).filter(|it| it.size < 1.0)?;
        let is_bare = words.last().is_none_or(|it| it == "stamp");
        let values: Vec<f64> = self.layout.numbers_in(index).collect();
        let is_part = !values.is_empty()
            && values
                .iter()
                .all(|it| (0.0..1.0).contains(&(it * unit.size)));
        (is_bare && is_part).then_some(unit)
    }

    fn main_time(&self, clocks: &[Column], counters: &[Column]) -> Result<Option<Column>, String> {
        let is_fine = |it: &Column| {
            self.layout.never_repeats(it.index) || {
                let mut cells = self.layout.cells_in(it.index);
                cells.any(|cell| times::has_fraction(cell, it.meaning.unit))
            }
        };
        let with_unit = |it: &&Column| {
            it.meaning
                .unit
                .or(self.unit_below(it.index, Role::Time))
                .is_some()
        };
        let is_full =
            |it: &Column| self.layout.cells_in(it.index).count() == self.layout.first_rows.len();
        match (clocks.first(), counters.first()) {
            (Some(clock), Some(counter)) => {
                let is_surer =
                    clock.meaning.rank <= Rank::Usual || counter.meaning.rank > Rank::Usual;
                let finer = counters.iter().find(with_unit);
                match finer {
                    _ if !is_surer => self.surest(counters),
                    Some(&finer)
                        if self.writer == Writer::Airdata || !is_fine(clock) || !is_full(clock) =>
                    {
                        Ok(Some(finer))
                    }
                    _ => Ok(Some(*clock)),
                }
            }
            // Two clocks in one row mostly show the same instant, in two ways.
            (Some(_), None) => Ok(clocks
                .iter()
                .find(|it| it.meaning.rank == clocks[0].meaning.rank && is_fine(it))
                .or(clocks.first())
                .copied()),
            (None, _) => self.surest(counters),
        }
    }

    fn says_utc(&self, index: usize) -> bool {
        headings::has(&headings::words(self.heading(index)), &["utc", "gmt"])
    }

    /// Whether its first rows hold dates, times of day or Unix times.
    fn is_clock(&self, column: &Column) -> bool {
        let unit = column
            .meaning
            .unit
            .or(self.unit_below(column.index, Role::Time));
        let is_unix =
            |it: f64| is_on_calendar(it * unit.map_or(times::unix_unit(it), |it| it.size));
        self.layout.cells_in(column.index).any(times::is_written)
            || self.layout.numbers_in(column.index).any(is_unix)
            || unit == Some(HHMMSS)
    }
}

/// Reads the time of each row.
pub(super) struct Timing {
    main: Source,
    clock: Option<Source>,
    has_weeks: bool,
    /// The seconds that a 1 in the column of the fraction is.
    fraction: f64,
    /// For each trail, some rows' times with what their clocks showed.
    readings: Vec<Vec<[f64; 2]>>,
}

struct Source {
    role: Role,
    unit: Option<Unit>,
    times: Times,
}

impl Source {
    fn of(role: Role, columns: &Columns, reading: &Reading) -> Self {
        let indices = [Role::Date, role]
            .into_iter()
            .filter_map(|it| columns.get(it));
        let cells = indices.flat_map(|it| columns.layout.cells_in(it.index));
        Self {
            role,
            unit: columns.unit(role),
            times: Times::new(reading.day_first, cells),
        }
    }

    /// Seconds, or for a plain number its value.
    fn read(&mut self, cells: &Cells, numbers: &mut Numbers) -> Result<f64, String> {
        let (date, mut time) = (cells.get(Role::Date), cells.get(self.role));
        let with_colons;
        if self.unit == Some(HHMMSS) && !time.contains(':') {
            with_colons = times::with_colons(time);
            time = &with_colons;
        } else if !time.ends_with(|c: char| c.is_ascii_digit())
            && let Some((number, unit)) = Unit::in_cell(time, Role::Time)
        {
            let value = self.times.read(number, numbers)?;
            return Ok(value * (unit.size / self.unit.map_or(1.0, |it| it.size)));
        }
        match times::is_date(date) && time.contains(':') && !time.contains(date) {
            true => self.times.read(&format!("{date} {time}"), numbers),
            false => self.times.read(time, numbers),
        }
    }
}

impl Timing {
    pub fn new(columns: &Columns, reading: &Reading) -> Result<Self, String> {
        if let Some(time) = columns
            .get(Role::Time)
            .filter(|_| reading.time_unit.is_none())
        {
            check_unit(columns, time)?;
        }
        let source = |role| Source::of(role, columns, reading);
        Ok(Self {
            main: source(Role::Time),
            clock: columns.get(Role::Clock).map(|_| source(Role::Clock)),
            has_weeks: columns.get(Role::Week).is_some(),
            fraction: columns.unit(Role::Fraction).map_or(0.0, |it| it.size),
            readings: Vec::new(),
        })
    }

    /// Forgets the rows so far.
    pub fn restart(&mut self) {
        self.main.times.kind = None;
        self.readings.clear();
    }

    pub fn read(&mut self, cells: &Cells, numbers: &mut Numbers) -> Result<f64, String> {
        let time = self.main.read(cells, numbers)?;
        match cells.get(Role::Fraction) {
            "" => Ok(time),
            fraction => Ok(time + numbers.read(fraction, "time")? * self.fraction),
        }
    }

    /// Notes what the clock shows in a row of `trail`, if it has been set by then.
    pub fn read_clock(&mut self, trail: usize, time: f64, cells: &Cells, numbers: &mut Numbers) {
        const ENOUGH: usize = 256;
        let Some(clock) = &mut self.clock else { return };
        if self.readings.len() <= trail {
            self.readings.resize(trail + 1, Vec::new());
        }
        if self.readings[trail].len() == ENOUGH {
            return;
        }
        let Ok(mut shown) = clock.read(cells, numbers) else {
            return;
        };
        if clock.times.kind == Some(Kind::Number) {
            shown *= clock.unit.map_or(times::unix_unit(shown), |it| it.size);
        }
        if self.has_weeks {
            let week = numbers.read(cells.get(Role::Week), "week").unwrap_or(0.0);
            shown = times::from_gps(week, shown);
        }
        if is_on_calendar(shown) || clock.times.kind == Some(Kind::TimeOfDay) {
            self.readings[trail].push([time, shown]);
        }
    }

    /// Turns the times of `recording` into seconds, and says what they count.
    pub fn settle(
        self,
        recording: &mut Recording,
        columns: &Columns,
        reading: &Reading,
    ) -> Result<(), String> {
        let Some(column) = columns.get(Role::Time) else {
            return Ok(());
        };
        let kind = self.main.times.kind.unwrap_or(Kind::Number);
        let unit = match kind {
            Kind::Number => self.unit(recording, columns, reading)?,
            _ => {
                let idle = reading
                    .time_unit
                    .map(|_| "mobility.time_unit has no effect on dates and times of day");
                recording.warnings.extend(idle.map(str::to_owned));
                1.0
            }
        };
        let is_assumed = column.meaning.rank == Rank::Stated && columns.writer == Writer::Px4;
        let is_given = reading.time_unit.is_some() || self.main.unit.is_some() && !is_assumed;
        recording.assumed_time_unit = (kind == Kind::Number && !is_given).then_some(unit);
        if kind == Kind::TimeOfDay {
            recording.pass_midnight();
        } else {
            recording.leave_out_unset_clocks(unit);
        }
        let [first, last] = recording.span();
        if (last - first) * unit > 1e12 {
            return Err(format!(
                "the times span from {first} to {last}; set mobility.time_unit"
            ));
        }
        let is_boot =
            column.meaning.rank == Rank::Stated && !column.is_named && reading.time_unit.is_none();
        let counts = match kind {
            Kind::TimeOfDay => Counts::TimeOfDay,
            Kind::Local | Kind::Zoned => Counts::Calendar,
            Kind::Number if is_on_calendar(first * unit) => Counts::Calendar,
            Kind::Number if is_boot => Counts::SinceBoot,
            Kind::Number if (0.0..=MAX_DURATION).contains(&(first * unit)) => Counts::RunTime,
            Kind::Number => Counts::Unknown,
        };
        if self.clock.is_some() && self.place_on_clock(recording, unit, columns) {
            return Ok(());
        }
        recording.count_from_first(counts, unit);
        Ok(())
    }

    fn unit(
        &self,
        recording: &mut Recording,
        columns: &Columns,
        reading: &Reading,
    ) -> Result<f64, String> {
        let [first, last] = recording.span();
        let unit = match (reading.time_unit, self.main.unit) {
            (Some(ours), Some(theirs)) if (ours / theirs.size - 1.0).abs() > 1e-9 => {
                let label = columns.label(columns.get(Role::Time).map_or(0, |it| it.index));
                recording.warnings.push(format!(
                    "{label} is read as mobility.time_unit says, and not in {}",
                    theirs.name
                ));
                ours
            }
            (Some(ours), _) => ours,
            (None, Some(theirs)) => return Ok(theirs.size),
            _ if SPREADSHEET_DAYS.contains(&first) && first < last && last < first + 2.0 => {
                return Err(format!(
                    "the times from {first} to {last} could be seconds, or a spreadsheet's count of \
                     days; set mobility.time_unit to \"1s\" or \"24h\""
                ));
            }
            _ => times::unix_unit(recording.typical_time()),
        };
        let scaled = (unit != 1.0).then(|| format!("A time of 1 is {unit} s"));
        recording.understood.extend(scaled);
        Ok(unit)
    }

    /// Moves each trail to where its clock says. False if some clock does not keep pace.
    fn place_on_clock(&self, recording: &mut Recording, unit: f64, columns: &Columns) -> bool {
        let offsets = self.readings.iter().map(|readings| offset(readings, unit));
        let offsets = offsets.collect::<Option<Vec<f64>>>();
        let Some(offsets) = offsets.filter(|it| it.len() == recording.trails.len()) else {
            let label = columns.label(columns.get(Role::Clock).map_or(0, |it| it.index));
            match self.readings.iter().all(Vec::is_empty) {
                true => recording
                    .understood
                    .push(format!("The clock in {label} is never set")),
                false => recording.warnings.push(format!(
                    "the clock in {label} does not keep pace with the times, and is not used; \
                     check the unit of the times"
                )),
            }
            return false;
        };
        // Large numbers have no digits left for fractions of a microsecond.
        let base = offsets[0].floor();
        for (trail, offset) in recording.trails.iter_mut().zip(offsets) {
            for sample in &mut trail.samples {
                sample.time = sample.time * unit + (offset - base);
            }
        }
        let is_dated = self
            .clock
            .iter()
            .all(|it| it.times.kind != Some(Kind::TimeOfDay));
        recording.count_from_first(
            if is_dated {
                Counts::Calendar
            } else {
                Counts::TimeOfDay
            },
            1.0,
        );
        recording.clock = Clock {
            start: recording.clock.start + base,
            ..recording.clock
        };
        recording.assumed_time_unit = None;
        true
    }
}

/// What the clock shows at time 0, if most `readings` agree on it.
fn offset(readings: &[[f64; 2]], unit: f64) -> Option<f64> {
    let offsets = readings.iter().map(|[time, shown]| shown - time * unit);
    let first = offsets.clone().next()?;
    // A time of day starts again at midnight.
    let same_day = |it: f64| {
        if ((first - it) - DAY).abs() < 2.0 {
            it + DAY
        } else {
            it
        }
    };
    let mut offsets: Vec<f64> = offsets.map(same_day).collect();
    offsets.sort_by(f64::total_cmp);
    let (count, middle) = (offsets.len(), offsets[offsets.len() / 2]);
    offsets.retain(|it| (it - middle).abs() < 1.5);
    // A clock that shows whole seconds is right just when it has ticked.
    let is_coarse = readings.iter().all(|[_, shown]| shown.fract() == 0.0);
    let ticked = offsets.iter().copied().rfind(|it| *it < middle + 1.0);
    let agree = offsets.len() * 4 >= count * 3;
    if is_coarse { ticked } else { Some(middle) }.filter(|_| agree)
}

/// Refuses numbers that seem to be in another unit than seconds.
fn check_unit(columns: &Columns, time: Column) -> Result<(), String> {
    let (index, layout) = (time.index, columns.layout);
    if time.meaning.unit.is_some() || layout.numbers_in(index).next().is_none() {
        return Ok(());
    }
    let in_row = layout.units.get(index).map(String::as_str);
    let unknown = headings::unknown_unit(columns.heading(index), Role::Time)
        .or(in_row.filter(|it| headings::is_unknown_unit(it, Role::Time)));
    let label = columns.label(index);
    if let Some(unknown) = unknown {
        let unknown = quote(unknown);
        return Err(format!(
            "the unit {unknown} of {label} is not known; say how long it is with mobility.time_unit"
        ));
    }
    let counts_steps = headings::has(
        &headings::words(columns.heading(index)),
        &["frame", "frames", "tick", "ticks"],
    );
    if counts_steps
        && Meaning::of(columns.heading(index)).is_none_or(|it| it.rank == Rank::Resembling)
    {
        return Err(format!(
            "{label} counts steps; say how long one is with mobility.time_unit, such as \"40ms\" or \"1s\""
        ));
    }
    let whole = |cell: &str| cell.split('.').next().map_or(0, str::len);
    let values: BTreeSet<u32> = layout.numbers_in(index).map(|it| it as u32).collect();
    let could_be_clock = layout
        .cells_in(index)
        .all(|it| (5..=6).contains(&whole(it)))
        && values
            .iter()
            .all(|it| it % 100 < 60 && it / 100 % 100 < 60 && *it < 240_000);
    let turns_a_minute = values.first().map(|it| it / 100) != values.last().map(|it| it / 100);
    let is_likely = layout.cells_in(index).any(|it| it.starts_with('0'))
        || columns.get(Role::Date).is_some()
        || turns_a_minute && values.len() >= 10 && values.iter().any(|it| it % 50 != 0);
    if could_be_clock && is_likely {
        return Err(format!(
            "{label} could be times of day without colons, or seconds. For times of day set {}. \
             For seconds set mobility.time_unit = \"1s\"",
            columns.advice("time_hhmmss", index)
        ));
    }
    Ok(())
}
