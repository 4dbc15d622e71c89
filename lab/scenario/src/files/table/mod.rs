//! Movement as a table: a row for each place of a node.
//!
//! `layout` finds the header, `columns` chooses what each column is, and `leftovers` and `tracks`
//! check that choice. Then `rows` goes through the file, with `places` and `clock` reading its cells.

mod clock;
mod columns;
mod headings;
mod layout;
mod leftovers;
mod naming;
mod numbers;
mod places;
mod rows;
mod sumo;
mod times;
mod tracks;
mod units;
mod writers;

pub(super) use layout::{Layout, has_several_cells, likely_place};
pub(super) use times::read_instant;

use super::movements::Request;
use super::recording::{NO_FIX, Recording};
use super::samples::Samples;
use crate::FileError;
use crate::model::Reading;
use crate::text::{Text, quote, some_of};
use clock::Timing;
use columns::Columns;
use headings::Role;
use naming::Naming;
use numbers::Numbers;
use places::{Places, Worth};
use rows::Cells;
use std::cmp::Ordering;
use std::collections::BTreeSet;

const OTHER_RECEIVER: &str = "of a second receiver";

/// The error says what is allowed.
pub(crate) fn check_table_columns(entries: &[String]) -> Result<(), String> {
    Naming::read(entries).map(drop)
}

pub(super) fn read(
    text: &mut Text,
    layout: &Layout,
    request: Request,
) -> Result<Recording, FileError> {
    let reading = request.reading;
    let naming = Naming::read(&reading.table_columns).map_err(|it| text.refusal(it))?;
    let is_settled = [Role::X, Role::Y, Role::Longitude]
        .iter()
        .any(|&it| naming.has(it))
        || reading.time_unit.is_some();
    if let Some(columns) = sumo::Columns::of(layout).filter(|_| !is_settled) {
        return columns.read(text, layout, reading);
    }
    let path = text.path().to_owned();
    let of_header = |message| FileError::new(&path, layout.header_line, message);
    let columns = Columns::choose(layout, naming, request.node).map_err(of_header)?;
    let mut table = Table::new(&columns, reading).map_err(of_header)?;
    let roles: Vec<_> = (0..layout.width).map(|it| columns.role_at(it)).collect();
    rows::for_each(text, layout, &roles, |cells| table.read_row(cells))?;
    table.finish(reading).map_err(|it| text.refusal(it))
}

struct Table<'a> {
    columns: &'a Columns<'a>,
    numbers: Numbers,
    places: Places<'a>,
    timing: Timing,
    samples: Samples,
    /// That of the rows in `samples`.
    worth: Worth,
    /// The ids of rows that were left out.
    passed_over: BTreeSet<String>,
}

impl<'a> Table<'a> {
    fn new(columns: &'a Columns<'a>, reading: &Reading) -> Result<Self, String> {
        let [x, y] = columns.place();
        let cells = |roles: Vec<Role>| {
            let columns_of_roles = roles.into_iter().filter_map(|role| columns.get(role));
            let cells = columns_of_roles.flat_map(|it| columns.layout.cells_in(it.index));
            cells.map(|it| it.trim_end_matches(|c: char| !c.is_ascii_digit()))
        };
        // Spreadsheets that write decimal commas put semicolons or tabs between the cells.
        let doubts_points = match columns.layout.delimiter {
            b'\t' => cells(vec![x, y]).any(|cell| !cell.contains('.')),
            delimiter => delimiter == b';',
        };
        let numeric = cells(vec![x, y, Role::Z, Role::Time]);
        Ok(Self {
            columns,
            numbers: Numbers::new(reading.decimal_mark, doubts_points, numeric),
            places: Places::new(columns, reading),
            timing: Timing::new(columns, reading)?,
            samples: Samples::default(),
            worth: Worth::default(),
            passed_over: BTreeSet::new(),
        })
    }

    fn read_row(&mut self, cells: &Cells) -> Result<(), String> {
        let (columns, id) = (self.columns, cells.get(Role::Id));
        let (has_ids, has_times) = (
            columns.get(Role::Id).is_some(),
            columns.get(Role::Time).is_some(),
        );
        if cells.is_cut_short && columns.is_flight() {
            self.pass_over("", "that are cut short");
            return Ok(());
        }
        let Some((place, worth)) = self.places.read(cells, &mut self.numbers)? else {
            self.pass_over(id, NO_FIX);
            return Ok(());
        };
        let reason = |low: Worth, high: Worth| match (low.has_fix, low.in_degrees)
            == (high.has_fix, high.in_degrees)
        {
            true => OTHER_RECEIVER,
            false => NO_FIX,
        };
        match worth.cmp(&self.worth) {
            Ordering::Less => {
                self.pass_over(id, reason(worth, self.worth));
                return Ok(());
            }
            Ordering::Greater => {
                let forgotten = self.samples.restart(reason(self.worth, worth));
                self.passed_over.extend(forgotten.filter(|_| has_ids));
                self.timing.restart();
                self.worth = worth;
            }
            Ordering::Equal => {}
        }
        let time = match has_times.then(|| self.timing.read(cells, &mut self.numbers)) {
            None => 0.0,
            Some(Err(_))
                if !worth.has_fix || columns.is_flight() && cells.get(Role::Time).is_empty() =>
            {
                self.pass_over(id, "without a time");
                return Ok(());
            }
            Some(time) => time?,
        };
        let trail = match id {
            _ if !has_ids && has_times => self.samples.find("0")?,
            _ if !has_ids => self.samples.find(&self.samples.trails.len().to_string())?,
            _ if id.is_empty() && !columns.is_log || layout::is_spreadsheet_error(id) => {
                return Err("this row has no id; fill it in, or remove the row".into());
            }
            _ => self.samples.find(id)?,
        };
        if !has_times && !self.samples.trails[trail].samples.is_empty() {
            return Err(format!(
                "{} has a second place, but no column is known to hold the time; name it as in \
                 mobility.table_columns = [\"time=HEADING\"]",
                quote(id)
            ));
        }
        self.timing
            .read_clock(trail, time, cells, &mut self.numbers);
        self.samples.add(trail, time, place)
    }

    fn pass_over(&mut self, id: &str, reason: &'static str) {
        self.samples.leave_out(reason, 1);
        if !id.is_empty() && !self.passed_over.contains(id) && self.passed_over.len() < 10_000 {
            self.passed_over.insert(id.to_owned());
        }
    }

    fn finish(mut self, reading: &Reading) -> Result<Recording, String> {
        let columns = self.columns;
        self.samples.in_degrees = self.worth.in_degrees;
        let mut recording = std::mem::take(&mut self.samples).finish();
        if recording.trails.is_empty() {
            return Ok(recording);
        }
        if let (true, Some(id), [_, _, ..]) =
            (columns.is_log, columns.get(Role::Id), &recording.trails[..])
        {
            return Err(format!(
                "{} has several values, but a log is one node. If they are nodes, give the table \
                 as mobility.file. If not, set {}",
                columns.label(id.index),
                columns.naming.advice(&[("id", None)])
            ));
        }
        recording.warnings.clone_from(&columns.warnings);
        recording.is_one_track =
            columns.get(Role::Id).is_none() && columns.get(Role::Time).is_some();
        recording.has_own_origin =
            !recording.in_degrees && columns.writer != writers::Writer::Unknown;
        for trail in &recording.trails {
            self.passed_over.remove(&trail.id);
        }
        if !self.passed_over.is_empty() && !columns.is_log {
            let names = some_of(self.passed_over.iter());
            recording.warnings.push(format!(
                "these ids never have a fix, and are left out: {names}"
            ));
        }
        if let Some(fix) = columns.get(Role::Fix).filter(|_| !self.worth.has_fix) {
            let label = columns.label(fix.index);
            recording.warnings.push(format!(
                "{label} says that no row has a valid place, so all are used; check them"
            ));
        }
        self.places.finish(&mut recording, reading)?;
        recording.understood.insert(0, self.description(&recording));
        self.timing.settle(&mut recording, columns, reading)?;
        Ok(recording)
    }

    /// How each column is read, and which are not.
    fn description(&self, recording: &Recording) -> String {
        let columns = self.columns;
        let [x, y] = columns.place();
        let describe = |index: usize| {
            let role = columns.role_at(index)?;
            let meaning = columns.get(role)?.meaning;
            let axis = [x, y, Role::Z].iter().position(|it| *it == role);
            let unit = axis.map_or(meaning.unit, |axis| self.places.units[axis]);
            let unit = unit.map(|it| format!("in {}", it.name));
            let direction = match role {
                Role::Z => meaning
                    .points_down
                    .filter(|it| *it)
                    .map(|_| "pointing down"),
                Role::X | Role::Longitude => meaning.is_west_or_south.then_some("pointing west"),
                Role::Y | Role::Latitude => meaning.is_west_or_south.then_some("pointing south"),
                _ => None,
            };
            let notes: Vec<String> = unit
                .into_iter()
                .chain(direction.map(str::to_owned))
                .collect();
            let source = format!("{} from {}", role.name(), columns.label(index));
            Some(if notes.is_empty() {
                source
            } else {
                format!("{source} ({})", notes.join(", "))
            })
        };
        let indices = usize::from(columns.layout.message.is_some())..columns.layout.width;
        let used: Vec<String> = indices.clone().filter_map(describe).collect();
        let mut text = format!("{}, with {}", columns.writer.description(), used.join(", "));
        if let Some(heights) = recording.heights.description() {
            text += &format!(". Heights are {heights}");
        }
        let unused = indices.filter(|&it| columns.role_at(it).is_none());
        let unused: Vec<String> = unused.map(|it| columns.label(it)).collect();
        if !unused.is_empty() {
            text += &format!(". Not used: {}", unused.join(", "));
        }
        text
    }
}
