//! Checks that no column is left out which the reading needs: a time, a height, a unit or a sign.

use super::columns::{Column, Columns, METRIC};
use super::headings::{self, Meaning, Role};
use super::times;
use super::units::Unit;
use crate::files::recording::is_on_calendar;

impl Columns<'_> {
    pub(super) fn check_leftovers(&mut self) -> Result<(), String> {
        self.check_parts_of_time()?;
        let is_open = |role| self.get(role).is_none() && !self.naming.has(role);
        let (lacks_time, lacks_height) = (is_open(Role::Time), is_open(Role::Z));
        let time = self
            .free()
            .find(|&it| lacks_time && self.looks_like_time(it));
        let height = self
            .free()
            .find(|&it| lacks_height && self.looks_like_height(it));
        for (index, role, what) in [(time, Role::Time, "a time"), (height, Role::Z, "a height")] {
            let Some(index) = index else { continue };
            let is_down = role == Role::Z && self.points_down(index);
            let doubt = format!(
                "{} looks like {what}, but is not read as one. If it is, set {}",
                self.label(index),
                self.advice(if is_down { "down" } else { role.name() }, index)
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
        self.check_columns_of_units()?;
        let unknown = self
            .unknown_after_place()
            .filter(|_| lacks_height && height.is_none());
        let doubts = [
            unknown,
            self.lengths_without_unit(),
            self.unit_in_title(),
            self.sign(),
        ];
        self.warnings.extend(doubts.into_iter().flatten());
        Ok(())
    }

    pub(super) fn resembles(&self, index: usize, roles: &[Role]) -> bool {
        let meaning = self.meanings.get(index).copied().flatten();
        meaning.is_some_and(|it| roles.contains(&it.role))
    }

    pub(super) fn varies(&self, index: usize) -> bool {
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

    fn is_unknown(&self, index: usize) -> bool {
        matches!(self.meanings.get(index), Some(None))
            && !headings::is_other_quantity(self.heading(index))
    }

    fn is_headed(&self, index: usize, any: &[&str]) -> bool {
        headings::has(&headings::words(self.heading(index)), any)
    }

    /// Seconds beside hours and minutes start again in each minute.
    fn check_parts_of_time(&self) -> Result<(), String> {
        let find = |names: &[&str]| {
            self.free()
                .find(|&it| names.contains(&headings::folded(self.heading(it)).as_str()))
        };
        let are_seconds = |it: Column| {
            let mut numbers = self.layout.numbers_in(it.index).peekable();
            numbers.peek().is_some() && numbers.all(|it| it < 61.0)
        };
        let is_open = self
            .get(Role::Time)
            .map_or(!self.naming.has(Role::Time), are_seconds);
        match find(&["hour", "hours", "hr", "hh"]).zip(find(&["min", "minute", "minutes", "mm"])) {
            Some((hours, minutes)) if is_open => Err(format!(
                "the time is split over {}, {} and more; join them into one column such as 10:30:00.5",
                self.label(hours),
                self.label(minutes)
            )),
            _ => Ok(()),
        }
    }

    fn looks_like_height(&self, index: usize) -> bool {
        let words = headings::words(self.heading(index));
        let with_z = |word: String| if word == "x" { "z".to_owned() } else { word };
        let is_third_axis = self.get(Role::X).is_some_and(|x| {
            let sibling = headings::words(self.heading(x.index))
                .into_iter()
                .map(with_z);
            headings::has(&words, &["z"]) && sibling.eq(words.clone())
                || self.is_headed(x.index, &["east", "e"])
                    && words.first().is_some_and(|it| it == "d" || it == "u")
        });
        let is_length = self.is_unknown(index)
            && words.len() > 1
            && Unit::among(&words[words.len() - 1..], Role::Z).is_some();
        let first = self.layout.cells_in(index).next().unwrap_or_default();
        (self.resembles(index, &[Role::Z]) || is_third_axis || is_length)
            && self.varies(index)
            && first.contains(|c: char| c.is_ascii_digit())
    }

    fn points_down(&self, index: usize) -> bool {
        Meaning::given(Role::Z, self.heading(index)).points_down == Some(true)
            || self.is_headed(index, &["d"])
    }

    /// Whatever its language, a height mostly comes right after the place.
    fn unknown_after_place(&self) -> Option<String> {
        let [x, y] = self
            .place()
            .map(|role| self.get(role).map_or(0, |it| it.index));
        let index = self.free().find(|&it| it == x.max(y) + 1)?;
        let is_numeric =
            self.layout.numbers_in(index).count() == self.layout.cells_in(index).count();
        let is_doubtful =
            self.is_unknown(index) && is_numeric && self.varies(index) && !self.naming.is_in_order;
        is_doubtful.then(|| format!(
            "no heights are read, and {} is not known. If it is the height, set {}. If not, set {}",
            self.label(index),
            self.advice("z", index),
            self.naming.advice(&[("z", None)])
        ))
    }

    /// The columns of times and lengths that have no unit.
    fn without_unit(&self) -> impl Iterator<Item = Column> + Clone {
        let columns = [Role::Time, METRIC[0], METRIC[1], Role::Z]
            .into_iter()
            .filter_map(|role| self.get(role));
        columns.filter(|it| {
            it.meaning.unit.is_none() && self.layout.numbers_in(it.index).next().is_some()
        })
    }

    /// The key that gives `columns` the units among `words`, if one is no metre or second.
    fn advice_of_units(
        &self,
        columns: impl Iterator<Item = Column>,
        words: &[String],
    ) -> Option<String> {
        let with_unit = |Column { index, meaning, .. }| {
            let is_unusual =
                |word: &&String| Unit::named(word, meaning.role).is_some_and(|it| it.size != 1.0);
            Some((
                format!("{}_{}", meaning.role.name(), words.iter().find(is_unusual)?),
                index,
            ))
        };
        let names: Vec<(String, usize)> = columns.filter_map(with_unit).collect();
        (!names.is_empty()).then(|| self.advice_for(names.iter().map(|it| (it.0.as_str(), it.1))))
    }

    /// Such as `alt_unit`, with `ft` in each row.
    fn check_columns_of_units(&self) -> Result<(), String> {
        let unused = (0..self.layout.width).filter(|&it| self.role_at(it).is_none());
        for index in unused.filter(|&it| self.is_headed(it, &["unit", "units", "uom"])) {
            let mut subject = headings::words(self.heading(index));
            subject.retain(|it| !["unit", "units", "uom"].contains(&it.as_str()));
            let is_general = subject.is_empty()
                || headings::has(&subject, &["length", "pos", "position", "coord"]);
            let is_meant = |it: &Column| {
                is_general
                    || headings::words(self.heading(it.index))
                        .iter()
                        .any(|it| subject.contains(it))
            };
            let units: Vec<String> = self.layout.cells_in(index).map(str::to_lowercase).collect();
            let Some(advice) = self.advice_of_units(self.without_unit().filter(is_meant), &units)
            else {
                continue;
            };
            return Err(match self.varies(index) {
                true => format!(
                    "{} changes from row to row; convert them to one unit",
                    self.label(index)
                ),
                false => format!(
                    "{} gives a unit that is not yet used; set {advice}",
                    self.label(index)
                ),
            });
        }
        Ok(())
    }

    fn unit_in_title(&self) -> Option<String> {
        let words = headings::words(&self.layout.title);
        // The 5 km of a walk are no unit, and nor is the hh:mm of a clock.
        let is_unit = |pair: &&[String]| {
            !pair[0].ends_with(|c: char| c.is_ascii_digit()) && !pair[0].ends_with(['h', 'y'])
        };
        let units: Vec<String> = words
            .windows(2)
            .filter(is_unit)
            .map(|it| it[1].clone())
            .collect();
        let advice = self.advice_of_units(self.without_unit(), &units)?;
        headings::has(&words, &["unit", "units", "in"])
            .then(|| format!("the lines above the header name a unit, which is not used. If it holds, set {advice}"))
    }

    fn lengths_without_unit(&self) -> Option<String> {
        let mut lengths = [Role::X, Role::Y, Role::Z]
            .into_iter()
            .filter_map(|role| self.get(role));
        let (other, unit) =
            lengths.find_map(|it| Some((it, it.meaning.unit.filter(|it| it.size != 1.0)?)))?;
        let bare = self
            .without_unit()
            .find(|it| it.meaning.role != Role::Time)?;
        Some(format!(
            "{} is in {}, but {} has no unit and is read in metres; give it one as in {}",
            self.label(other.index),
            unit.name,
            self.label(bare.index),
            self.advice(
                &format!("{}_{}", bare.meaning.role.name(), unit.spelling()),
                bare.index
            )
        ))
    }

    fn sign(&self) -> Option<String> {
        let is_negative = |cell: &str| cell.starts_with(['-', 'S', 'W', 's', 'w']);
        let index = self.free().find(|&it| {
            self.is_headed(it, &["sign", "hemisphere", "hemi"])
                && !self.is_headed(it, &["call"])
                && self.layout.cells_in(it).any(is_negative)
        })?;
        Some(format!(
            "{} looks like a sign, but is not used; write the sign into the numbers",
            self.label(index)
        ))
    }
}
