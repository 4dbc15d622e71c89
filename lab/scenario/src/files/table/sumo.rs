//! SUMO's floating car data as CSV, written by SUMO itself or by its `xml2csv.py`.

use super::headings::folded;
use super::layout::Layout;
use super::numbers::Numbers;
use super::rows;
use crate::files::fcd::seconds;
use crate::files::recording::Recording;
use crate::files::steps::Steps;
use crate::limits::MAX_COORDINATE;
use crate::model::{Coordinates, Reading};
use crate::text::{Text, quote};
use crate::{FileError, Place};

const ATTRIBUTES: [&str; 7] = ["id", "x", "y", "z", "lane", "edge", "type"];

pub(super) struct Columns {
    time: usize,
    /// Those of the attributes, for vehicles and for persons. SUMO itself writes both into one set.
    kinds: [[Option<usize>; ATTRIBUTES.len()]; 2],
}

impl Columns {
    pub fn of(layout: &Layout) -> Option<Self> {
        let names: Vec<String> = layout.header.iter().map(|it| folded(it)).collect();
        let find = |name: &str| names.iter().position(|it| it == name);
        let of = |kind: &str| ATTRIBUTES.map(|name| find(&format!("{kind}{name}")));
        let is_plain = ["time", "angle", "pos", "slope"]
            .iter()
            .all(|it| find(it).is_some());
        let columns = match find("timesteptime") {
            Some(time) => Self {
                time,
                kinds: [of("vehicle"), of("person")],
            },
            None => Self {
                time: find("time").filter(|_| is_plain)?,
                kinds: [of(""), of("person")],
            },
        };
        let is_whole = |kind: &[Option<usize>; 7]| kind[..3].iter().all(Option::is_some);
        columns.kinds.iter().any(is_whole).then_some(columns)
    }

    pub fn read(
        &self,
        text: &mut Text,
        layout: &Layout,
        reading: &Reading,
    ) -> Result<Recording, FileError> {
        let mut steps = Steps::default();
        steps.samples.in_degrees = reading.coordinates == Some(Coordinates::Degrees);
        let places = self
            .kinds
            .iter()
            .flat_map(|kind| kind[1..4].iter().flatten());
        let mut numbers = Numbers::new(
            reading.decimal_mark,
            false,
            places.flat_map(|&it| layout.cells_in(it)),
        );
        // In a mesoscopic run vehicles have no lanes, and are on edges as persons are.
        let mut has_lanes = self
            .kinds
            .iter()
            .flat_map(|it| it[4])
            .any(|it| layout.cells_in(it).next().is_some());
        rows::for_each_record(text, layout, |record| {
            let mut cells = Vec::with_capacity(layout.width);
            if rows::cells(record, layout, |_, cell| cells.push(cell))?.is_none() {
                return Ok(());
            }
            let cell =
                |index: Option<usize>| index.and_then(|it| cells.get(it).copied()).unwrap_or("");
            let time = seconds(&cell(Some(self.time)).replace(',', "."))?;
            steps.begin(time);
            for (kind, in_persons_columns) in self.kinds.iter().zip([false, true]) {
                let [id, x, y, z, lane, edge, class] = kind.map(cell);
                if id.is_empty() && x.is_empty() {
                    continue;
                } else if id.is_empty() {
                    return Err("this row has no id; fill it in, or remove the row".to_owned());
                }
                has_lanes |= !lane.is_empty();
                let is_person = lane.is_empty()
                    && (in_persons_columns
                        || class == "DEFAULT_PEDTYPE"
                        || has_lanes && !edge.is_empty());
                let mut read = |cell: &str, name| match numbers.read(cell, name)? {
                    metres if metres.abs() <= MAX_COORDINATE => Ok(metres),
                    _ => Err(format!(
                        "{} is no valid {name}; it must be within {MAX_COORDINATE} m of 0",
                        quote(cell)
                    )),
                };
                let height = if z.is_empty() { 0.0 } else { read(z, "z")? };
                steps.add(
                    id,
                    is_person,
                    Place::from([read(x, "x")?, read(y, "y")?, height]),
                )?;
            }
            Ok(())
        })?;
        let used = self
            .kinds
            .iter()
            .flatten()
            .flatten()
            .copied()
            .chain([self.time]);
        let used: Vec<usize> = used.collect();
        let list = |is_used: bool| {
            let headings = layout
                .header
                .iter()
                .enumerate()
                .filter(|it| used.contains(&it.0) == is_used);
            headings
                .map(|it| quote(it.1))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let mut recording = steps.finish(reading);
        recording.understood.push(match list(false) {
            unused if unused.is_empty() => format!("It is read from {}", list(true)),
            unused => format!("It is read from {}. Not used: {unused}", list(true)),
        });
        Ok(recording)
    }
}
