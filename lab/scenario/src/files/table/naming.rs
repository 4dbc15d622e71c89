//! What `mobility.table_columns` says, and advice on what it should say.

use super::headings::{Meaning, Rank, Role};

/// Stands for a column that is not used, or for a role that no column has.
const NONE: &str = "-";

pub(super) struct Naming<'a> {
    written: &'a [String],
    /// Whether it lists the columns in their order. Else it gives the headings of some roles, and
    /// the other roles go by their usual ones.
    pub is_in_order: bool,
    pub entries: Vec<Entry<'a>>,
}

pub(super) struct Entry<'a> {
    pub meaning: Meaning,
    /// Its place in the list.
    pub position: usize,
    heading: &'a str,
}

impl<'a> Naming<'a> {
    /// The error says what is allowed.
    pub fn read(written: &'a [String]) -> Result<Self, String> {
        let allowed = || {
            "a list of time, date, id, x, y, z, down, lat, lon, fix and \"-\" in the order of the \
             columns, or of pairs such as \"time=Frame\", with no name twice. A name may end in \
             a unit, as x_ft does"
                .to_owned()
        };
        let mut naming = Self {
            written,
            is_in_order: !written.iter().all(|entry| entry.contains('=')),
            entries: Vec::new(),
        };
        for (position, entry) in written.iter().enumerate().filter(|it| it.1 != NONE) {
            let (name, heading) = entry.split_once('=').unwrap_or((entry, ""));
            let meaning = Meaning::of(name).filter(|it| it.rank < Rank::Resembling);
            let meaning = meaning.ok_or_else(allowed)?;
            if naming.has(meaning.role) || naming.is_in_order && entry.contains('=') {
                return Err(allowed());
            }
            naming.entries.push(Entry {
                meaning,
                position,
                heading: heading.trim(),
            });
        }
        let pairs = [[Role::X, Role::Y], [Role::Longitude, Role::Latitude]];
        if naming.is_in_order && !pairs.iter().any(|it| it.iter().all(|&it| naming.has(it))) {
            return Err("a list with x and y, or with lat and lon".to_owned());
        }
        Ok(naming)
    }

    /// Whether it settles `role`, if only by saying that no column has it.
    pub fn has(&self, role: Role) -> bool {
        self.entries.iter().any(|it| it.meaning.role == role)
    }

    /// How many columns it lists in their order.
    pub fn listed(&self) -> usize {
        self.written.len() * usize::from(self.is_in_order)
    }

    /// Each entry that has a column, with that column. `None` if `header` lacks one.
    pub fn columns(&self, header: &[String]) -> Option<Vec<(usize, Meaning)>> {
        let find = |entry: &Entry| match self.is_in_order {
            true => Some(entry.position),
            false => {
                let (heading, cells) = (entry.heading, || header.iter());
                let exact = cells().position(|cell| cell == heading);
                exact.or_else(|| cells().position(|cell| cell.eq_ignore_ascii_case(heading)))
            }
        };
        let entries = self.entries.iter().filter(|it| it.heading != NONE);
        entries.map(|it| Some((find(it)?, it.meaning))).collect()
    }

    /// The key as it should be written: as it is, but with each of `changes`. A change is a name
    /// such as `z_mm`, and its column and that column's heading, if it is to have one.
    pub fn advice(&self, changes: &[(&str, Option<(usize, &str)>)]) -> String {
        let mut list = self.written.to_vec();
        for &(name, column) in changes {
            let role = |entry: &str| Meaning::of(entry.split('=').next()?).map(|it| it.role);
            let is_replaced = |entry: &String| role(entry) == role(name);
            if self.is_in_order {
                let replaced = list.iter_mut().filter(|entry| is_replaced(entry));
                replaced.for_each(|entry| *entry = NONE.to_owned());
                if let Some((index, _)) = column {
                    list.resize(list.len().max(index + 1), NONE.to_owned());
                    list[index] = name.to_owned();
                }
            } else {
                list.retain(|entry| !is_replaced(entry));
                list.push(format!("{name}={}", column.map_or(NONE, |it| it.1)));
            }
        }
        format!("mobility.table_columns = {list:?}")
    }
}
