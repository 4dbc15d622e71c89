//! Movement as a table: a row for each place of a node.

mod columns;
mod layout;
mod numbers;
mod times;

pub(super) use layout::{Layout, has_several_cells};

use super::movements::Movements;
use super::recognise::NAME_COLUMNS;
use super::samples::{Sample, Samples, Trail};
use crate::limits::{MAX_COORDINATE, MAX_DURATION};
use crate::model::{Coordinates, Presence, Reading};
use crate::text::{Text, quote};
use crate::{FileError, Place};
use columns::{Naming, ROLES, Role};
use csv::StringRecord;
use numbers::Numbers;
use std::ops::Range;
use times::{Kind, Times};

/// The years 1970 to 2100, as spreadsheets count.
const SPREADSHEET_DAYS: Range<f64> = 25_569.0..73_051.0;

/// The error says what is allowed.
pub(crate) fn check_table_columns(entries: &[String]) -> Result<(), String> {
    Naming::read(entries).map(drop)
}

pub(super) fn read(
    text: &mut Text,
    layout: Layout,
    reading: &Reading,
) -> Result<Movements, FileError> {
    let has = |role| layout.columns.get(role).is_some();
    if has(Role::Time) && !has(Role::Id) {
        return Err(text.refusal(format!(
            "this table has no column of ids, so it is the track of one node, and a network needs \
             2 nodes; add such a column, or {NAME_COLUMNS}"
        )));
    }
    for _ in 0..layout.lines_above {
        text.advance()?;
    }
    let mut table = Table::new(layout, reading);
    let mut rows = layout::splitter(table.layout.delimiter).from_reader(&mut *text);
    let mut record = StringRecord::new();
    let outcome = loop {
        let read = rows
            .read_record(&mut record)
            .map_err(|error| error.to_string());
        match read.and_then(|more| more.then(|| table.read_row(&record)).transpose()) {
            Ok(Some(())) => {}
            end => break end,
        }
    };
    outcome.map_err(|message| text.error(message))?;
    table
        .finish(reading)
        .map_err(|message| text.refusal(message))
}

struct Table {
    layout: Layout,
    /// By column.
    roles: Vec<Option<Role>>,
    place: [Role; 3],
    numbers: Numbers,
    times: Times,
    samples: Samples,
}

impl Table {
    fn new(layout: Layout, reading: &Reading) -> Self {
        let [x, y] = layout.columns.place().expect("a layout has a place");
        let rows = &layout.first_rows;
        let cells = |roles: Vec<Role>| {
            let of_row = move |row| roles.clone().into_iter().map(move |role| (row, role));
            rows.iter()
                .flat_map(of_row)
                .filter_map(|(row, role)| layout.cell(row, role))
        };
        // Spreadsheets that write decimal commas put semicolons or tabs between the cells.
        let doubts_points = match layout.delimiter {
            b'\t' => cells(vec![x, y]).any(|cell| !cell.contains('.')),
            delimiter => delimiter == b';',
        };
        let numeric = cells(vec![x, y, Role::Z, Role::Time]);
        let mut samples = Samples::default();
        let headed = (x == Role::Longitude).then_some(Coordinates::Degrees);
        samples.in_degrees = reading.coordinates.or(headed) == Some(Coordinates::Degrees);
        Self {
            roles: (0..layout.width)
                .map(|index| layout.columns.role_at(index))
                .collect(),
            place: [x, y, Role::Z],
            numbers: Numbers::new(reading.decimal_mark, doubts_points, numeric),
            times: Times::new(reading.day_first, cells(vec![Role::Date, Role::Time])),
            samples,
            layout,
        }
    }

    fn read_row(&mut self, record: &StringRecord) -> Result<(), String> {
        let Some(cells) = self.cells(record)? else {
            return Ok(());
        };
        let columns = &self.layout.columns;
        let mut place = [0.0; 3];
        for (metres, role) in place.iter_mut().zip(self.place) {
            let Some(column) = columns.get(role) else {
                continue;
            };
            *metres =
                self.numbers.read(cells[role as usize], role.name())? * column.unit.unwrap_or(1.0);
            if metres.abs() > MAX_COORDINATE {
                let (shown, name) = (quote(cells[role as usize]), role.name());
                return Err(format!(
                    "{shown} is no valid {name}; it must be within {MAX_COORDINATE} m of 0"
                ));
            }
        }
        let time = match (cells[Role::Date as usize], cells[Role::Time as usize]) {
            _ if columns.get(Role::Time).is_none() => 0.0,
            (date, time) if !date.is_empty() && time.contains(':') && !time.contains(date) => self
                .times
                .read(&format!("{date} {time}"), &mut self.numbers)?,
            (_, time) => self.times.read(time, &mut self.numbers)?,
        };
        let trail = match cells[Role::Id as usize] {
            _ if columns.get(Role::Id).is_none() => {
                self.samples.find(&self.samples.trails.len().to_string())?
            }
            id if id.is_empty() || layout::is_spreadsheet_error(id) => {
                return Err("this row has no id; fill it in, or remove the row".into());
            }
            id => self.samples.find(id)?,
        };
        if columns.get(Role::Time).is_none() && !self.samples.trails[trail].samples.is_empty() {
            let id = quote(cells[Role::Id as usize]);
            return Err(format!(
                "{id} has a second place, but no column is known to hold the time; {NAME_COLUMNS}"
            ));
        }
        self.samples.add(trail, time, Place::from(place))
    }

    /// The cells by role. `None` for a comment, a repeated header, or a row that lists nobody.
    fn cells<'a>(&self, record: &'a StringRecord) -> Result<Option<[&'a str; ROLES]>, String> {
        let Layout {
            delimiter,
            width,
            header,
            ..
        } = &self.layout;
        let text = record.as_slice();
        if text.ends_with('\n') || layout::is_comment(text) && text.contains('\n') {
            return Err("a quotation mark above this line is never closed".into());
        }
        let (mut cells, mut first, mut count, mut filled) = ([""; ROLES], "", 0, 0);
        let mut is_header = !header.is_empty();
        layout::for_each_cell(record, *delimiter, |cell| {
            if let Some(&Some(role)) = self.roles.get(count) {
                cells[role as usize] = cell;
                is_header = is_header && header[count] == cell;
            }
            first = if count == 0 { cell } else { first };
            count += 1;
            filled = if cell.is_empty() { filled } else { count };
        });
        if filled == 0 || layout::is_comment(first) || is_header && filled == *width {
            return Ok(None);
        }
        if filled > *width || *delimiter == b' ' && count < *width {
            let advice = match delimiter {
                b',' => "numbers need a decimal point here, and a cell with a comma needs quotes",
                b' ' => "no cell may be empty here, and a cell with a space needs quotes",
                _ => "give every row the same columns",
            };
            return Err(format!(
                "this row has {filled} cells, but the table has {width} columns; {advice}"
            ));
        }
        let [x, y, _] = self.place;
        let is_nobody = [Role::Id, x, y]
            .iter()
            .all(|&role| cells[role as usize].is_empty());
        Ok((!is_nobody).then_some(cells))
    }

    fn finish(mut self, reading: &Reading) -> Result<Movements, String> {
        let mut understood = vec![self.describe_columns()];
        let mut warnings = Vec::new();
        let (clock, end) = self.settle_times(reading)?;
        understood.extend(clock);
        if self.times.kind == Some(Kind::TimeOfDay) && end > 12.0 * 3600.0 {
            warnings.push(
                "the times have no dates, so rows after midnight count as the earliest".to_owned(),
            );
        }
        let trails = &mut self.samples.trails;
        let is_jump =
            |pair: &&[Sample]| pair[0].time == pair[1].time && pair[0].place != pair[1].place;
        let jumps = trails
            .iter()
            .flat_map(|trail| trail.samples.windows(2))
            .filter(is_jump)
            .count();
        if jumps > 0 {
            warnings.push(format!(
                "{jumps} rows give a node a second place at the same time, and it jumps there; check \
                 the columns of id and time, and that the times have not lost digits"
            ));
        }
        let stay =
            |trail: &Trail| [0, trail.samples.len() - 1].map(|index| trail.samples[index].time);
        let is_partial = |trail: &&Trail| stay(trail)[0] > 0.1 * end || stay(trail)[1] < 0.9 * end;
        let partial = trails.iter().filter(is_partial).count();
        if partial > 0 && reading.presence.is_none() {
            warnings.push(format!(
                "the rows of {partial} of the {} nodes begin late or end early. They rest and relay \
                 meanwhile (mobility.presence = \"always\"), but could also be away (\"listed\")",
                trails.len()
            ));
        }
        for trail in trails {
            let last = stay(trail)[1];
            trail
                .absences
                .extend((last < end).then_some([last, f64::INFINITY]));
        }
        let mut movements = self
            .samples
            .finish(reading.presence == Some(Presence::Listed), understood);
        movements.warnings = warnings;
        Ok(movements)
    }

    /// Turns the times into seconds of the run, in order. Returns what was done, and the last time.
    fn settle_times(&mut self, reading: &Reading) -> Result<(Option<String>, f64), String> {
        let times = self
            .samples
            .trails
            .iter()
            .flat_map(|trail| &trail.samples)
            .map(|s| s.time);
        let (first, last) = times.fold((f64::MAX, f64::MIN), |(low, high), t| {
            (low.min(t), high.max(t))
        });
        let is_number = self.times.kind.is_none_or(|kind| kind == Kind::Number);
        let headed = self
            .layout
            .columns
            .get(Role::Time)
            .and_then(|column| column.unit);
        let unit = match reading.time_unit.or(headed) {
            _ if !is_number => 1.0,
            Some(unit) => unit,
            None if SPREADSHEET_DAYS.contains(&first) && first < last && last < first + 2.0 => {
                return Err(format!(
                    "the times from {first} to {last} could be seconds, or a spreadsheet's count of \
                     days; set mobility.time_unit to \"1s\" or \"24h\""
                ));
            }
            // In any larger unit, a Unix time would be after the year 5000.
            None => [1.0, 1e-3, 1e-6]
                .into_iter()
                .find(|unit| first * unit < 1e11)
                .unwrap_or(1e-9),
        };
        let is_clock = !is_number || !(0.0..=MAX_DURATION).contains(&(first * unit));
        // A Unix time in 64 bits has no digits for less than a microsecond.
        let (origin, steps) = if is_clock { (first, 1e6) } else { (0.0, 1e9) };
        let seconds = |time: f64| ((time - origin) * unit * steps).round() / steps;
        if last >= first && seconds(last) > 1e12 {
            return Err(format!(
                "the times span from {first} to {last}; set mobility.time_unit"
            ));
        }
        for trail in &mut self.samples.trails {
            trail
                .samples
                .iter_mut()
                .for_each(|sample| sample.time = seconds(sample.time));
            trail.samples.sort_by(|a, b| a.time.total_cmp(&b.time));
        }
        let scaled = (unit != 1.0).then(|| format!("A time of 1 is {unit} s"));
        let shifted = is_clock.then(|| "The earliest time becomes 0 s".to_owned());
        let done = scaled
            .into_iter()
            .chain(shifted)
            .reduce(|a, b| format!("{a}. {b}"));
        Ok((done, seconds(last)))
    }

    fn describe_columns(&self) -> String {
        let heading = |index: usize| match self.layout.header.get(index) {
            Some(heading) => quote(heading),
            None => format!("column {}", index + 1),
        };
        let columns = || self.roles.iter().enumerate();
        let used = columns().filter_map(|(index, role)| {
            Some(format!("{} from {}", (*role)?.name(), heading(index)))
        });
        let unused: Vec<_> = columns()
            .filter(|(_, role)| role.is_none())
            .map(|(index, _)| heading(index))
            .collect();
        let used = used.collect::<Vec<_>>().join(", ");
        match unused.len() {
            0 => format!("A table, with {used}"),
            1..=8 => format!("A table, with {used}. Not used: {}", unused.join(", ")),
            count => format!("A table, with {used}. {count} other columns are not used"),
        }
    }
}
