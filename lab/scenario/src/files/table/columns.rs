//! Chooses the column of each role: from the study, the writer of the table, its headings and its
//! first rows.

use super::headings::{self, Meaning, ROLES, Rank, Role};
use super::layout::Layout;
use super::naming::Naming;
use super::units::Unit;
use super::writers::Writer;
use crate::files::recording::Heights;
use crate::text::quote;

#[derive(Debug, Clone, Copy)]
pub(super) struct Column {
    pub index: usize,
    pub meaning: Meaning,
    /// Whether the study chose it.
    pub is_named: bool,
}

pub(super) struct Columns<'a> {
    pub layout: &'a Layout,
    pub naming: Naming<'a>,
    pub writer: Writer,
    /// Whether the file is the log of one node, given in `mobility.files`.
    pub is_log: bool,
    /// What each heading says.
    pub meanings: Vec<Option<Meaning>>,
    pub warnings: Vec<String>,
    chosen: [Option<Column>; ROLES],
}

pub(super) const METRIC: [Role; 2] = [Role::X, Role::Y];
pub(super) const GEOGRAPHIC: [Role; 2] = [Role::Longitude, Role::Latitude];

/// The columns of some place, if `header` has one and all that `naming` asks for.
pub(super) fn place_in(header: &[String], naming: &Naming) -> Option<[usize; 2]> {
    let named = naming.columns(header)?;
    // Only a writer's own fields are missing from the usual words.
    let meaning = |(index, heading): (usize, &String)| {
        Some((index, Writer::ArduPilot.meaning(heading, false)?))
    };
    let headed = header.iter().enumerate().filter_map(meaning);
    let headed = headed.filter(|it| it.1.rank < Rank::Resembling && !naming.has(it.1.role));
    let known: Vec<_> = named.iter().copied().chain(headed).collect();
    let find = |role| Some(known.iter().find(|it| it.1.role == role)?.0);
    let pair = |[x, y]: [Role; 2]| Some([find(x)?, find(y)?]);
    pair(METRIC).or_else(|| pair(GEOGRAPHIC))
}

impl<'a> Columns<'a> {
    /// `name` is that of the node, if the file is a log. The error says which key settles a doubt.
    pub fn choose(
        layout: &'a Layout,
        naming: Naming<'a>,
        name: Option<&str>,
    ) -> Result<Self, String> {
        let writer = Writer::of(layout, name);
        let is_latitude = |it: &String| Meaning::of(it).is_some_and(|it| it.role == Role::Latitude);
        let in_degrees = layout.header.iter().any(is_latitude);
        let meanings = layout
            .header
            .iter()
            .map(|it| writer.meaning(it, in_degrees));
        let mut columns = Self {
            layout,
            naming,
            writer,
            is_log: name.is_some(),
            meanings: meanings.collect(),
            warnings: Vec::new(),
            chosen: [None; ROLES],
        };
        columns.take_named();
        if !columns.naming.is_in_order {
            columns.choose_place()?;
            columns.choose_height()?;
            columns.choose_time()?;
            columns.choose_id()?;
        }
        columns.keep_one_place();
        columns.choose_companions();
        columns.settle_units()?;
        columns.check_leftovers()?;
        columns.check_tracks()?;
        Ok(columns)
    }

    pub fn get(&self, role: Role) -> Option<Column> {
        self.chosen[role as usize]
    }

    pub fn unit(&self, role: Role) -> Option<Unit> {
        self.get(role)?.meaning.unit
    }

    pub fn role_at(&self, index: usize) -> Option<Role> {
        let mut columns = self.chosen.iter().flatten();
        Some(columns.find(|it| it.index == index)?.meaning.role)
    }

    /// The roles that give x and y.
    pub fn place(&self) -> [Role; 2] {
        match METRIC.iter().all(|&role| self.get(role).is_some()) {
            true => METRIC,
            false => GEOGRAPHIC,
        }
    }

    /// The heading, or else the number, for a message.
    pub fn label(&self, index: usize) -> String {
        match self.heading(index) {
            "" => format!("column {}", index + 1),
            heading => quote(heading),
        }
    }

    pub fn heading(&self, index: usize) -> &'a str {
        self.layout.header.get(index).map_or("", String::as_str)
    }

    /// The key that gives the column `index` the name `name`.
    pub fn advice(&self, name: &str, index: usize) -> String {
        self.advice_for([(name, index)])
    }

    /// The same for several columns.
    pub fn advice_for<'n>(&self, names: impl IntoIterator<Item = (&'n str, usize)>) -> String {
        let changes = names
            .into_iter()
            .map(|(name, index)| (name, Some((index, self.heading(index)))));
        self.naming.advice(&changes.collect::<Vec<_>>())
    }

    /// Whether the table is a flight log, of which more is known than its headings say.
    pub fn is_flight(&self) -> bool {
        self.is_log || self.writer != Writer::Unknown
    }

    pub fn set(&mut self, role: Role, column: Option<Column>) {
        self.chosen[role as usize] = column.map(|mut column| {
            column.meaning.role = role;
            column
        });
    }

    /// The columns that no role has, and of which the study says nothing.
    pub fn free(&self) -> impl Iterator<Item = usize> + Clone {
        (self.naming.listed()..self.layout.width).filter(|&index| self.role_at(index).is_none())
    }

    /// The free columns that could have `role`, the surest first.
    pub fn candidates(&self, role: Role) -> Vec<Column> {
        let column = |index: usize| {
            let meaning = (*self.meanings.get(index)?)?;
            (meaning.role == role && meaning.rank < Rank::Resembling).then_some(Column {
                index,
                meaning,
                is_named: false,
            })
        };
        let mut columns: Vec<Column> = self.free().filter_map(column).collect();
        let is_filled = |it: &Column| self.layout.cells_in(it.index).next().is_some();
        if columns.iter().any(is_filled) {
            columns.retain(is_filled);
        }
        columns.sort_by_key(|it| it.meaning.rank);
        columns
    }

    /// The first of `columns`, unless the second is as sure.
    pub fn surest(&self, columns: &[Column]) -> Result<Option<Column>, String> {
        match columns {
            [one, other, ..] if one.meaning.rank == other.meaning.rank => {
                let name = one.meaning.role.name();
                Err(format!(
                    "both {} and {} could be the column of {name}; choose as in {}",
                    self.label(one.index),
                    self.label(other.index),
                    self.advice(name, one.index)
                ))
            }
            _ => Ok(columns.first().copied()),
        }
    }

    /// The study's word holds. Where it is silent, that of the heading does.
    fn take_named(&mut self) {
        for (index, named) in self.naming.columns(&self.layout.header).unwrap_or_default() {
            let known = self.meanings.get(index).copied().flatten();
            let headed = known.filter(|it| it.role == named.role);
            let headed = headed.unwrap_or(Meaning::given(named.role, self.heading(index)));
            if let (Some(ours), Some(theirs)) = (named.unit, headed.unit)
                && ours != theirs
            {
                self.warnings.push(format!(
                    "{} is read in {}, as mobility.table_columns says, and not in {}",
                    self.label(index),
                    ours.name,
                    theirs.name
                ));
            }
            let meaning = Meaning {
                unit: named.unit.or(headed.unit),
                points_down: named.points_down.or(headed.points_down),
                is_west_or_south: named.is_west_or_south || headed.is_west_or_south,
                ..headed
            };
            let is_named = true;
            let column = Column {
                index,
                meaning,
                is_named,
            };
            self.set(named.role, Some(column));
        }
    }

    fn choose_place(&mut self) -> Result<(), String> {
        // The rank of a pair, and whether the study has no part in it.
        let doubt = |pair: [Role; 2]| {
            let rank = |role| match self.naming.has(role) {
                true => self.get(role).map(|_| Rank::Stated),
                false => Some(self.candidates(role).first()?.meaning.rank),
            };
            let is_unnamed = pair.iter().all(|&role| self.get(role).is_none());
            Some((is_unnamed, rank(pair[0])?.max(rank(pair[1])?)))
        };
        // The metres of several logs may each have an origin of their own, and degrees never do.
        let pair = match (doubt(METRIC), doubt(GEOGRAPHIC)) {
            (Some((true, _)), Some(_)) if self.is_log => GEOGRAPHIC,
            (Some(metres), Some(degrees)) if degrees < metres => GEOGRAPHIC,
            (Some(_), _) => METRIC,
            (None, Some(_)) => GEOGRAPHIC,
            (None, None) => return Err("no two columns are left for the place".to_owned()),
        };
        for role in pair {
            if !self.naming.has(role) {
                self.set(role, self.surest(&self.candidates(role))?);
            }
        }
        Ok(())
    }

    /// Keeps one pair of coordinates. A date alone is the time.
    fn keep_one_place(&mut self) {
        let spare = [METRIC, GEOGRAPHIC]
            .into_iter()
            .find(|it| *it != self.place());
        spare
            .into_iter()
            .flatten()
            .for_each(|it| self.set(it, None));
        if self.get(Role::Time).is_none() {
            self.set(Role::Time, self.get(Role::Date));
            self.set(Role::Date, None);
        }
    }

    fn choose_height(&mut self) -> Result<(), String> {
        if self.naming.has(Role::Z) {
            return Ok(());
        }
        let mut columns = self.candidates(Role::Z);
        let mut prefer = |test: &dyn Fn(&Column) -> bool| {
            if columns.iter().any(test) {
                columns.retain(test);
            }
        };
        let is_axis = |it: &Column| headings::has(&headings::words(self.heading(it.index)), &["z"]);
        let is_metric = self.place() == METRIC;
        // Heights above the sea can be compared from log to log.
        if self.is_flight() && !is_metric {
            prefer(&|it| it.meaning.heights == Heights::AboveSea);
            prefer(&|it| !is_axis(it));
        }
        prefer(&|it| it.meaning.rank <= Rank::Usual);
        prefer(&|it| is_axis(it) == is_metric);
        prefer(&|it| it.meaning.heights == Heights::AboveSea);
        self.set(Role::Z, self.surest(&columns)?);
        Ok(())
    }

    fn choose_id(&mut self) -> Result<(), String> {
        if self.naming.has(Role::Id) {
            return Ok(());
        }
        let ends_like_one = |index: &usize| {
            let last = headings::words(self.heading(*index))
                .pop()
                .unwrap_or_default();
            let is_sensor = self.writer == Writer::Px4 && self.heading(*index) == "device_id";
            ["id", "name"].contains(&last.as_str()) && !is_sensor
        };
        let column = |index| Column {
            index,
            meaning: Meaning {
                rank: Rank::Qualified,
                ..Meaning::stated(Role::Id, None)
            },
            is_named: false,
        };
        let mut columns = self.candidates(Role::Id);
        if columns
            .first()
            .is_none_or(|it| it.meaning.rank > Rank::Usual)
        {
            let others: Vec<Column> = self.free().filter(ends_like_one).map(column).collect();
            if others.len() == 1 || columns.is_empty() {
                columns = others;
            }
        }
        let has_times = self.get(Role::Time).is_some();
        if self.is_log {
            // A log needs none. One that repeats is kept, to find out if the log has several nodes.
            columns.retain(|it| !self.layout.never_repeats(it.index));
            columns
                .retain(|it| it.meaning.rank == Rank::Usual || self.heading(it.index) == "SysID");
            columns.truncate(1);
        } else if !has_times && columns.len() > 1 && columns[0].meaning.rank > Rank::Usual {
            columns.clear();
        }
        // The advice must not name a column that numbers the rows.
        columns.sort_by_key(|it| {
            let is_of_rows = self.layout.never_repeats(it.index);
            (it.meaning.rank, is_of_rows == has_times)
        });
        self.set(Role::Id, self.surest(&columns)?);
        Ok(())
    }

    /// The columns that say more about the place.
    fn choose_companions(&mut self) {
        let is_local = self.place() == METRIC;
        let is_ours = self
            .place()
            .iter()
            .all(|&it| self.get(it).is_some_and(|it| !it.is_named));
        self.choose_fraction();
        let mut roles = vec![Role::Receiver];
        let says_valid = |it: &Column| headings::folded(self.heading(it.index)).ends_with("valid");
        if !self.naming.has(Role::Fix)
            && (!is_local || self.candidates(Role::Fix).first().is_some_and(says_valid))
        {
            roles.push(Role::Fix);
        }
        if is_local && is_ours {
            roles.extend([
                Role::OriginLongitude,
                Role::OriginLatitude,
                Role::OriginHeight,
            ]);
        }
        for role in roles {
            self.set(role, self.candidates(role).first().copied());
        }
        let sides = [
            (Role::EastOrWest, ["E", "W", "EAST", "WEST"]),
            (Role::NorthOrSouth, ["N", "S", "NORTH", "SOUTH"]),
        ];
        for ((role, letters), of) in sides.into_iter().zip(GEOGRAPHIC) {
            let Some(angle) = self.get(of) else { continue };
            let holds_them = |index: &usize| {
                let mut cells = self.layout.cells_in(*index).peekable();
                cells.peek().is_some()
                    && cells.all(|it| letters.contains(&it.to_uppercase().as_str()))
            };
            let free = (0..self.layout.width).filter(|&it| self.role_at(it).is_none());
            let nearest = free
                .filter(holds_them)
                .min_by_key(|it| it.abs_diff(angle.index));
            let column = nearest.map(|index| Column {
                index,
                meaning: Meaning::stated(role, None),
                is_named: false,
            });
            self.set(role, column);
        }
    }

    /// The unit that the row of units, or else the first cells, give a column.
    pub fn unit_below(&self, index: usize, role: Role) -> Option<Unit> {
        let row = self.layout.units.get(index).filter(|it| !it.contains(':'));
        let in_row = row.and_then(|cell| Unit::among(&headings::words(cell), role));
        let first = self.layout.cells_in(index).next();
        in_row.or_else(|| Some(Unit::in_cell(first?, role)?.1))
    }

    fn settle_units(&mut self) -> Result<(), String> {
        for role in [Role::Time, Role::Z].into_iter().chain(self.place()) {
            let Some(mut column) = self.get(role) else {
                continue;
            };
            let index = column.index;
            let mut entries = self.naming.entries.iter();
            let is_given = entries.any(|it| it.meaning.role == role && it.meaning.unit.is_some());
            if !is_given {
                column.meaning.unit = self.unit_below(index, role).or(column.meaning.unit);
            }
            self.set(role, Some(column));
            let in_row = self.layout.units.get(index).map(String::as_str);
            let unknown = headings::unknown_unit(self.heading(index), role)
                .or(in_row.filter(|it| headings::is_unknown_unit(it, role)));
            // The clock checks the unit of times, since mobility.time_unit may give it.
            if let Some(unknown) = unknown.filter(|_| !is_given && role != Role::Time)
                && !headings::has(&headings::words(unknown), &["deg", "degrees"])
            {
                let usual = if METRIC.contains(&role) || role == Role::Z {
                    "m"
                } else {
                    "deg"
                };
                return Err(format!(
                    "the unit {} of {} is not known; convert the column, and say so with {}",
                    quote(unknown),
                    self.label(index),
                    self.advice(&format!("{}_{usual}", role.name()), index)
                ));
            }
        }
        Ok(())
    }
}
