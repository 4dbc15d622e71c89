//! Checks that the first rows make likely tracks, and no better ones by other columns.

use super::columns::{Columns, GEOGRAPHIC, METRIC};
use super::headings::{Rank, Role};
use super::layout::plain_number;
use crate::files::globe::Plane;
use crate::files::values::median;
use crate::text::some_of;
use std::collections::{BTreeMap, BTreeSet};

impl Columns<'_> {
    pub(super) fn check_tracks(&mut self) -> Result<(), String> {
        if self.naming.is_in_order {
            return self.check_ids();
        }
        if self.get(Role::Time).or(self.get(Role::Id)).is_none() && !self.naming.has(Role::Time) {
            self.check_nodes_at_rest()?;
        }
        self.check_ids()?;
        self.check_spare_degrees()
    }

    /// Without times and ids, each row is a node. That is doubtful if the rows could be a track.
    fn check_nodes_at_rest(&mut self) -> Result<(), String> {
        let at_rest = self.naming.advice(&[("time", None)]);
        let counters: Vec<usize> = self.free().filter(|&it| self.advances(it)).collect();
        if let Some(&first) = counters.first() {
            return Err(format!(
                "no column is known to hold the time, but that could be {}. Name it as in {}. If \
                 each row is a node at rest, set {at_rest}",
                some_of(counters.iter().map(|&it| self.heading(it))),
                self.advice("time", first)
            ));
        }
        let places: Vec<[f64; 2]> = self.first_places().map(|it| it.1).collect();
        let steps: Vec<f64> = places.windows(2).map(|it| distance(it[0], it[1])).collect();
        let reach = places
            .iter()
            .map(|it| distance(places[0], *it))
            .fold(0.0, f64::max);
        // A chain or a grid has few different steps.
        let different: BTreeSet<u32> = steps.iter().map(|it| (*it as f32).to_bits()).collect();
        if different.len() >= 20 && median(steps) < reach / 10.0 {
            self.warnings.push(format!(
                "each row is read as a node at rest, but the rows follow each other like a track \
                 that lacks its times. If they are nodes, set {at_rest}"
            ));
        }
        Ok(())
    }

    /// Whether its numbers mostly rise, or are evenly spaced, and do more than number the rows.
    fn advances(&self, index: usize) -> bool {
        let steps = |of: &[f64]| of.windows(2).map(|it| it[1] - it[0]).collect::<Vec<f64>>();
        let mut numbers: Vec<f64> = self.layout.numbers_in(index).collect();
        let (count, falls) = (
            numbers.len(),
            steps(&numbers).into_iter().filter(|it| *it < 0.0).count(),
        );
        numbers.sort_by(f64::total_cmp);
        numbers.dedup();
        let gaps = steps(&numbers);
        let is_even = gaps.iter().all(|it| (it - gaps[0]).abs() < it / 10.0);
        let numbers_rows = numbers.len() == count && gaps.iter().all(|it| *it == 1.0);
        let least = if falls == 0 { 4 } else { 10 };
        numbers.len() >= least && !numbers_rows && (is_even || count >= 10 && falls * 10 < count)
    }

    /// The first rows that have a place.
    fn first_places(&self) -> impl Iterator<Item = Row<'_>> {
        const ROWS: usize = 300;
        let columns = self
            .place()
            .map(|role| self.get(role).map_or(0, |it| it.index));
        let placed = self.layout.first_rows.iter().filter_map(move |row| {
            let number =
                |cell: &String| plain_number(cell.trim_end_matches(|c: char| !c.is_ascii_digit()));
            let [x, y] = columns.map(|it| row.get(it).and_then(number));
            Some((row, [x?, y?])).filter(|it| it.1 != [0.0; 2] || self.place()[0] == Role::X)
        });
        placed.take(ROWS)
    }

    /// Metres beside degrees may count from each node's own start, or be no place at all.
    fn check_spare_degrees(&self) -> Result<(), String> {
        let spare = GEOGRAPHIC.map(|role| self.candidates(role).first().map(|it| it.index));
        let ours = METRIC.map(|role| self.get(role).filter(|it| !it.is_named));
        let ([Some(lon), Some(lat)], [Some(x), Some(y)]) = (spare, ours) else {
            return Ok(());
        };
        let size = x.meaning.unit.map_or(1.0, |it| it.size);
        let both = self.first_places().filter_map(|(row, metres)| {
            let angles = [plain_number(row.get(lon)?)?, plain_number(row.get(lat)?)?];
            let scale = if angles[0].abs().max(angles[1].abs()) > 1e5 {
                1e-7
            } else {
                1.0
            };
            (angles != [0.0; 2]).then(|| (metres.map(|it| it * size), angles.map(|it| it * scale)))
        });
        let both: Vec<_> = both.collect();
        let plane = Plane::under(both.iter().map(|it| it.1));
        let differs = |(metres, degrees): &&([f64; 2], [f64; 2])| {
            let on_earth = distance(plane.project(both[0].1), plane.project(*degrees));
            (distance(both[0].0, *metres) - on_earth).abs() > 5.0 + on_earth / 10.0
        };
        if both.iter().filter(differs).count() * 4 <= both.len() {
            return Ok(());
        }
        let named =
            |names: [&str; 2], indices: [usize; 2]| self.advice_for(names.into_iter().zip(indices));
        Err(format!(
            "{} and {} give other distances than {} and {}. For the degrees set {}. For the metres set {}",
            self.label(lat),
            self.label(lon),
            self.label(x.index),
            self.label(y.index),
            named(["lat", "lon"], [lat, lon]),
            named(["x", "y"], [x.index, y.index])
        ))
    }

    /// Refuses ids that number the rows, and rows of several nodes that would become one.
    fn check_ids(&self) -> Result<(), String> {
        let Some(time) = self.get(Role::Time) else {
            return Ok(());
        };
        let id = self.get(Role::Id);
        if id.is_some_and(|it| it.is_named) || id.is_none() && self.naming.has(Role::Id) {
            return Ok(());
        }
        let rows = self.layout.first_rows.len();
        let times: BTreeSet<&str> = self.layout.cells_in(time.index).collect();
        // A large network may fill the first rows with a single time or two.
        let id_of_rows = id
            .filter(|it| self.layout.never_repeats(it.index))
            .filter(|_| times.len() > 1 && (self.layout.is_whole || times.len() > rows / 10));
        if let Some(id) = id_of_rows {
            let repeats = |it: &usize| self.varies(*it) && !self.layout.never_repeats(*it);
            let is_named_so = |it: &usize| self.resembles(*it, &[Role::Id]);
            let is_text = |it: &usize| self.layout.numbers_in(*it).next().is_none();
            let others = || self.free().filter(repeats);
            let other = self
                .separating_column(None)
                .or_else(|| others().find(is_named_so));
            let better = match other.or_else(|| others().find(is_text)) {
                Some(other) => format!(
                    "If {} names the nodes, set {}",
                    self.label(other),
                    self.advice("id", other)
                ),
                None => {
                    "If the rows are one node's track, give the file in mobility.files".to_owned()
                }
            };
            return Err(format!(
                "no two rows have the same {}, so each would be a node at rest. {better}. If they \
                 are such nodes, set {}",
                self.label(id.index),
                self.advice("id", id.index)
            ));
        }
        let Some(other) = self.separating_column(id.map(|it| it.index)) else {
            return Ok(());
        };
        let (label, named) = (self.label(other), self.advice("id", other));
        Err(match id {
            _ if self.is_log => format!(
                "{label} seems to tell several nodes apart, but a log is one node; give the table \
                 as mobility.file, with {named}"
            ),
            None => format!("{label} looks like an id, but is not read as one; set {named}"),
            Some(id) => {
                let tracks = |id| Legs::of(&self.in_order_of_time(), [id, Some(other)]).tracks;
                let remedy = match tracks(None) == tracks(Some(id.index)) {
                    true => format!("Set {named}"),
                    false => "Join the two columns into one id, or split the file".to_owned(),
                };
                format!(
                    "rows with the same {} seem to be of several nodes, which {label} tells apart. {remedy}",
                    self.label(id.index)
                )
            }
        })
    }

    /// A free column that, taken as a part of the id, turns zigzags into far shorter tracks.
    fn separating_column(&self, id: Option<usize>) -> Option<usize> {
        let rows = self.in_order_of_time();
        let joined = Legs::of(&rows, [id, None]);
        let is_text_or_whole =
            |index: &usize| self.layout.numbers_in(*index).all(|it| it.fract() == 0.0);
        let separates = |index: &usize| {
            let apart = Legs::of(&rows, [id, Some(*index)]);
            let meaning = self.meanings.get(*index).copied().flatten();
            let is_named_so =
                meaning.is_some_and(|it| it.role == Role::Id && it.rank < Rank::Resembling);
            let least = if is_named_so { 1 } else { 3 };
            apart.tracks > joined.tracks
                && rows.len() >= (least + 1) * apart.tracks
                && apart.usual_length < joined.usual_length / 2.0
        };
        self.free().filter(is_text_or_whole).find(separates)
    }

    fn in_order_of_time(&self) -> Vec<Row<'_>> {
        let time = self.get(Role::Time).map_or(0, |it| it.index);
        let mut rows: Vec<_> = self.first_places().collect();
        rows.sort_by_cached_key(|(row, _)| {
            let cell = row.get(time).map_or("", String::as_str);
            (plain_number(cell).map(f64::to_bits), cell)
        });
        rows
    }
}

/// Its cells, and its place in the file's units.
type Row<'a> = (&'a Vec<String>, [f64; 2]);

/// From row to row of each node.
struct Legs {
    usual_length: f64,
    tracks: usize,
}

impl Legs {
    /// A node is told by the columns `ids` together.
    fn of(rows: &[Row], ids: [Option<usize>; 2]) -> Self {
        let (mut last, mut lengths) = (BTreeMap::new(), Vec::new());
        for &(row, place) in rows {
            let id = ids.map(|index| index.and_then(|it| row.get(it)));
            lengths.extend(last.insert(id, place).map(|from| distance(from, place)));
        }
        Self {
            usual_length: median(lengths),
            tracks: last.len(),
        }
    }
}

fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    libm::hypot(to[0] - from[0], to[1] - from[1])
}
