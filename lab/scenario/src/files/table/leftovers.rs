//! Checks that no column is left out which the reading needs.

use super::columns::Columns;
use super::headings::{self, Meaning, Rank, Role};
use super::layout::plain_number;
use super::times;
use super::units::Unit;
use crate::files::recording::is_on_calendar;
use crate::files::values::median;
use crate::text::some_of;
use std::collections::{BTreeMap, BTreeSet};

impl Columns<'_> {
    pub(super) fn check_leftovers(&mut self) -> Result<(), String> {
        let is_open = |role| self.get(role).is_none() && !self.naming.has(role);
        let lacks_time = is_open(Role::Time);
        let time = self
            .free()
            .find(|&it| lacks_time && self.looks_like_time(it));
        let height = self
            .free()
            .find(|&it| is_open(Role::Z) && self.looks_like_height(it));
        for (index, role, what) in [(time, Role::Time, "a time"), (height, Role::Z, "a height")] {
            let Some(index) = index else { continue };
            let is_down = Meaning::given(role, self.heading(index)).points_down == Some(true);
            let name = if role == Role::Z && is_down {
                "down"
            } else {
                role.name()
            };
            let doubt = format!(
                "{} looks like {what}, but is not read as one. If it is, set {}",
                self.label(index),
                self.advice(name, index)
            );
            // Who lists the columns in order has seen them all.
            match self.naming.is_in_order {
                true => self.warnings.push(doubt),
                false => {
                    let without = self.naming.advice(&[(role.name(), None)]);
                    return Err(format!("{doubt}. If not, set {without}"));
                }
            }
        }
        if lacks_time && self.get(Role::Id).is_none() && !self.naming.is_in_order {
            self.check_nodes_at_rest()?;
        }
        self.warn_of_lengths_without_unit();
        self.check_ids()
    }

    fn resembles(&self, index: usize, roles: &[Role]) -> bool {
        let meaning = self.meanings.get(index).copied().flatten();
        meaning.is_some_and(|it| roles.contains(&it.role))
    }

    fn varies(&self, index: usize) -> bool {
        let mut cells = self.layout.cells_in(index);
        cells
            .next()
            .is_some_and(|first| cells.any(|it| it != first))
    }

    fn looks_like_time(&self, index: usize) -> bool {
        let cells = || self.layout.cells_in(index);
        let numbers: Vec<f64> = self.layout.numbers_in(index).collect();
        let are_unix_times = !numbers.is_empty()
            && numbers
                .iter()
                .all(|&it| is_on_calendar(it * times::unix_unit(it)));
        self.varies(index)
            && (self.resembles(index, &[Role::Time, Role::Date])
                || cells()
                    .all(|it| times::is_written(it) || Unit::in_cell(it, Role::Time).is_some())
                || are_unix_times)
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

    /// The first rows that have a place, with that place in the file's units.
    fn first_places(&self) -> impl Iterator<Item = (&Vec<String>, [f64; 2])> {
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

    fn looks_like_height(&self, index: usize) -> bool {
        let with_z = |word: String| if word == "x" { "z".to_owned() } else { word };
        let is_third_axis = self.get(Role::X).is_some_and(|x| {
            let sibling = headings::words(self.heading(x.index))
                .into_iter()
                .map(with_z);
            let words = headings::words(self.heading(index));
            headings::has(&words, &["z"]) && sibling.eq(words)
        });
        let first = self.layout.cells_in(index).next().unwrap_or_default();
        (self.resembles(index, &[Role::Z]) || is_third_axis)
            && self.varies(index)
            && first.contains(|c: char| c.is_ascii_digit())
    }

    fn warn_of_lengths_without_unit(&mut self) {
        let lengths = [Role::X, Role::Y, Role::Z].map(|role| self.get(role));
        let lengths = || lengths.iter().flatten();
        let other =
            lengths().find_map(|it| Some((it, it.meaning.unit.filter(|it| it.size != 1.0)?)));
        let bare = lengths().find(|it| it.meaning.unit.is_none());
        if let (Some((other, unit)), Some(bare)) = (other, bare) {
            self.warnings.push(format!(
                "{} is in {}, but {} has no unit and is read in metres; give it one as in {}",
                self.label(other.index),
                unit.name,
                self.label(bare.index),
                self.advice(&format!("{}_m", bare.meaning.role.name()), bare.index)
            ));
        }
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
            Some(id) => format!(
                "rows with the same {} seem to be of several nodes, which {label} tells apart. Set \
                 {named}, or join the two columns into one",
                self.label(id.index)
            ),
        })
    }

    /// A free column that, taken as a part of the id, turns zigzags into far shorter tracks.
    fn separating_column(&self, id: Option<usize>) -> Option<usize> {
        let time = self.get(Role::Time)?.index;
        let cell = |row: &'_ Vec<String>, index: usize| row.get(index).cloned().unwrap_or_default();
        let mut rows: Vec<_> = self.first_places().collect();
        let order = |row: &Vec<String>| {
            (
                plain_number(&cell(row, time)).map(f64::to_bits),
                cell(row, time),
            )
        };
        rows.sort_by_cached_key(|it| order(it.0));
        // The usual length of a leg, the number of legs, and that of the tracks.
        let legs = |extra: Option<usize>| {
            let (mut last, mut lengths) = (BTreeMap::new(), Vec::new());
            for &(row, place) in &rows {
                let key = [id, extra].map(|index| index.and_then(|it| row.get(it)));
                lengths.extend(last.insert(key, place).map(|from| distance(from, place)));
            }
            (median(lengths), rows.len() - last.len(), last.len())
        };
        let (joined, _, tracks) = legs(None);
        let is_text_or_whole =
            |index: &usize| self.layout.numbers_in(*index).all(|it| it.fract() == 0.0);
        let separates = |index: &usize| {
            let (length, count, more_tracks) = legs(Some(*index));
            let is_named_so = self
                .meanings
                .get(*index)
                .copied()
                .flatten()
                .is_some_and(|it| it.role == Role::Id && it.rank < Rank::Resembling);
            let least = if is_named_so { 1 } else { 3 };
            more_tracks > tracks && count >= least * more_tracks && length < joined / 2.0
        };
        self.free().filter(is_text_or_whole).find(separates)
    }
}

fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    libm::hypot(to[0] - from[0], to[1] - from[1])
}
