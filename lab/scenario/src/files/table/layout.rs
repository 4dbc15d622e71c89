//! Finds a table's delimiter, its header and its first row.

use super::columns::place_in;
use super::headings::{Meaning, Role, is_other_quantity, words};
use super::naming::Naming;
use super::units::Unit;
use crate::files::movements::Request;
use csv::{ReaderBuilder, StringRecord};
use std::collections::BTreeSet;

/// A space stands for any run of spaces and tabs.
const DELIMITERS: [u8; 5] = *b"\t;|, ";
/// The header is among this many lines.
const SEARCHED_LINES: usize = 100;
/// Longer lines are no headers, and not worth splitting.
const LONGEST_HEADER: usize = 10_000;
/// So many rows show how numbers and dates are written, and what the columns hold.
const FIRST_ROWS: usize = 5000;

#[derive(Default)]
pub(in crate::files) struct Layout {
    pub(super) delimiter: u8,
    /// Empty if the table has none.
    pub(super) header: Vec<String>,
    pub(super) header_line: Option<u64>,
    /// The row of units above or below the header, if there is one.
    pub(super) units: Vec<String>,
    pub(super) width: usize,
    /// The lines above the header.
    pub(super) title: String,
    /// Lines of title and header.
    pub(super) lines_above: usize,
    /// In ArduPilot's logs as text, the first cell of the rows that belong to the table.
    pub(super) message: Option<&'static str>,
    pub(super) first_rows: Vec<Vec<String>>,
    /// Whether there are no other rows.
    pub(super) is_whole: bool,
}

pub(super) fn splitter(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    builder
}

/// Passes on the cells of a record, without the spaces and quotes around them.
pub(super) fn for_each_cell<'a>(
    record: &'a StringRecord,
    delimiter: u8,
    mut visit: impl FnMut(&'a str),
) {
    let bare = |cell: &'a str| match cell.trim_ascii() {
        quoted if quoted.starts_with(['"', '\'']) => quoted.trim_matches(['"', '\'']).trim_ascii(),
        plain => plain,
    };
    for field in record {
        match delimiter {
            b' ' => field
                .split('\t')
                .filter(|cell| !cell.is_empty())
                .map(bare)
                .for_each(&mut visit),
            _ => visit(bare(field)),
        }
    }
}

pub(super) fn is_comment(first_cell: &str) -> bool {
    first_cell.starts_with(['#', '%']) && !is_spreadsheet_error(first_cell)
}

pub(super) fn is_spreadsheet_error(cell: &str) -> bool {
    [
        "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
    ]
    .contains(&cell)
}

/// Up to `most` rows that are neither empty nor comments, without their empty cells at the end.
fn rows(lines: &[impl AsRef<str>], delimiter: u8, most: usize) -> Vec<Vec<String>> {
    let lines = lines.iter().take(most + SEARCHED_LINES);
    let text: String = lines.flat_map(|line| [line.as_ref(), "\n"]).collect();
    // Setting up the full reader takes far longer than splitting a line.
    let records: Vec<StringRecord> = match text.contains('"') {
        true => splitter(delimiter)
            .from_reader(text.as_bytes())
            .into_records()
            .flatten()
            .collect(),
        false => text
            .lines()
            .map(|line| line.split(char::from(delimiter)).collect())
            .collect(),
    };
    let rows = records.into_iter().map(|record| {
        let mut cells = Vec::new();
        for_each_cell(&record, delimiter, |cell| cells.push(cell.to_owned()));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        cells
    });
    rows.filter(|cells| cells.first().is_some_and(|first| !is_comment(first)))
        .take(most)
        .collect()
}

/// Whether some delimiter splits the last of the first lines into columns, alike.
pub(in crate::files) fn has_several_cells(lines: &[&str]) -> bool {
    DELIMITERS
        .into_iter()
        .any(|delimiter| match &rows(lines, delimiter, 10)[..] {
            [.., one, other] => one.len() > 1 && one.len() == other.len(),
            _ => false,
        })
}

/// The key that names two headings which differ as x and y do, or as latitude and longitude.
pub(in crate::files) fn likely_place(head: &[String]) -> Option<String> {
    #[rustfmt::skip]
    const PAIRS: [[&str; 4]; 6] = [["latitude", "longitude", "lat", "lon"], ["lat", "lon", "lat", "lon"],
        ["lat", "lng", "lat", "lon"], ["lat", "long", "lat", "lon"], ["x", "y", "x", "y"], ["tx", "ty", "x", "y"]];
    let lines = head
        .iter()
        .take(SEARCHED_LINES)
        .filter(|it| it.len() < LONGEST_HEADER && it.contains(char::is_alphabetic));
    let mut headers =
        lines.flat_map(|line| DELIMITERS.into_iter().map(move |it| headings(line, it)));
    headers.find_map(|header| {
        let all: Vec<Vec<String>> = header.iter().map(|it| words(it)).collect();
        PAIRS.iter().find_map(|[one, other, first, second]| {
            let has_it = |it: &usize| {
                all[*it].iter().any(|it| it == one) && !is_other_quantity(&header[*it])
            };
            let index = (0..all.len()).find(has_it)?;
            let sibling = all[index]
                .iter()
                .map(|it| if it == one { other } else { it.as_str() });
            let next = all
                .iter()
                .position(|it| it.iter().map(String::as_str).eq(sibling.clone()))?;
            let names = [
                format!("{first}={}", header[index]),
                format!("{second}={}", header[next]),
            ];
            Some(format!("mobility.table_columns = {names:?}"))
        })
    })
}

/// For a guess at what a column holds. `Numbers` reads the values that are used.
pub(super) fn plain_number(cell: &str) -> Option<f64> {
    let with_point = || {
        cell.contains(',')
            .then(|| cell.replace(',', ".").parse().ok())?
    };
    let value: Option<f64> = cell.parse().ok().or_else(with_point);
    value.filter(|it| it.is_finite())
}

impl Layout {
    /// `None` if the lines are no table with known columns.
    pub fn find(head: &[String], request: Request) -> Option<Self> {
        let naming = Naming::read(&request.reading.table_columns).ok()?;
        let layout = match naming.is_in_order {
            true => Self::in_order(head, &naming)?,
            false => Self::headed(head, &naming, request.node.is_some())?,
        };
        let below = &head[layout.lines_above..];
        let first_rows = rows(below, layout.delimiter, FIRST_ROWS);
        Some(Self {
            is_whole: first_rows.len() < FIRST_ROWS
                && below.iter().map(String::len).sum::<usize>() < 1 << 19,
            first_rows,
            ..layout
        })
    }

    /// The places in a log of ArduPilot as text, where a line `FMT` names each message's fields.
    pub fn of_ardupilot(head: &[String]) -> Option<Self> {
        let cells = |line: &String| {
            line.split(',')
                .map(|it| it.trim().to_owned())
                .collect::<Vec<_>>()
        };
        let starting = |name: &'static str| {
            let lines = head
                .iter()
                .filter(move |it| it.strip_prefix(name).is_some_and(|it| it.starts_with(',')));
            lines.map(cells)
        };
        ["GPS", "POS"].into_iter().find_map(|message| {
            let format = starting("FMT").find(|it| it.len() > 5 && it[3] == message)?;
            let header: Vec<String> = format[3..4].iter().chain(&format[5..]).cloned().collect();
            Some(Self {
                delimiter: b',',
                width: header.len(),
                header,
                message: Some(message),
                first_rows: starting(message).take(FIRST_ROWS).collect(),
                ..Self::default()
            })
        })
    }

    fn headed(head: &[String], naming: &Naming, is_log: bool) -> Option<Self> {
        // A header whose rows do not fit is taken last, so that the first bad row is named.
        let mut misfit = None;
        let lines = head.iter().take(SEARCHED_LINES).enumerate();
        let may_be_header =
            |line: &str| line.len() < LONGEST_HEADER && line.contains(char::is_alphabetic);
        for (index, line) in lines.filter(|(_, line)| may_be_header(line)) {
            let in_comment = is_comment(line.trim_ascii_start());
            for delimiter in DELIMITERS {
                let header = headings(line, delimiter);
                let Some(place) = place_in(&header, naming) else {
                    continue;
                };
                let units_at = |index: usize| {
                    Some(headings(head.get(index)?, delimiter)).filter(|it| are_units(it))
                };
                let (above, below) = (index.checked_sub(1).and_then(units_at), units_at(index + 1));
                let above = above.filter(|it| it.len() == header.len());
                let layout = Self {
                    delimiter,
                    header_line: Some(index as u64 + 1),
                    width: header.len(),
                    title: head[..index - usize::from(above.is_some())].join("\n"),
                    lines_above: index + 1 + usize::from(below.is_some()),
                    units: below.or(above).unwrap_or_default(),
                    header,
                    ..Self::default()
                };
                let below = rows(&head[layout.lines_above..], delimiter, 50);
                // BonnMotion's files have comments that name their numbers, too.
                let is_taken = match in_comment {
                    true => {
                        let fits = |row: &Vec<String>| {
                            row.len() == layout.width && layout.has_place(row, place)
                        };
                        (is_log
                            || delimiter != b' '
                            || naming.has(Role::Id)
                            || names_ids(&layout.header))
                            && below.iter().all(fits)
                    }
                    false => below.first().is_some_and(|row| layout.fits(row, place)),
                };
                if is_taken {
                    return Some(layout);
                }
                misfit = misfit.or(Some(layout).filter(|_| !in_comment));
            }
        }
        misfit
    }

    fn in_order(head: &[String], naming: &Naming) -> Option<Self> {
        let place = place_in(&[], naming)?;
        let lines = head.iter().take(SEARCHED_LINES).enumerate();
        let mut candidates = lines.flat_map(|line| DELIMITERS.map(|delimiter| (line, delimiter)));
        let mut layout = candidates.find_map(|((index, line), delimiter)| {
            let row = rows(&[line], delimiter, 1).pop()?;
            let cells = [row.get(place[0])?, row.get(place[1])?];
            let mut layout = Self {
                delimiter,
                lines_above: index,
                ..Self::default()
            };
            // One number is enough, so that a damaged first row is not taken for a title.
            cells.iter().find(|cell| layout.is_numeric(cell))?;
            layout.width = match delimiter {
                b' ' => row.len(),
                _ => rows(&head[index..], delimiter, 50)
                    .iter()
                    .map(Vec::len)
                    .max()?,
            };
            Some(layout)
        })?;
        // The lines above may still give units.
        let above = head[..layout.lines_above]
            .iter()
            .rev()
            .map(|it| headings(it, layout.delimiter));
        let mut above = above
            .filter(|it| it.len() > place[0].max(place[1]))
            .filter(|it| layout.delimiter != b' ' || it.len() == layout.width)
            .peekable();
        let units = above.next_if(|it| are_units(it)).unwrap_or_default();
        let header = above.next().unwrap_or_default();
        layout.width = layout.width.max(header.len());
        Some(Self {
            header,
            units,
            ..layout
        })
    }

    /// The cells of a column in the first rows, but for empty ones.
    pub(super) fn cells_in(&self, index: usize) -> impl Iterator<Item = &str> {
        let cells = self.first_rows.iter().filter_map(move |row| row.get(index));
        cells.map(String::as_str).filter(|cell| !cell.is_empty())
    }

    pub(super) fn numbers_in(&self, index: usize) -> impl Iterator<Item = f64> {
        self.cells_in(index).filter_map(plain_number)
    }

    pub(super) fn never_repeats(&self, index: usize) -> bool {
        let mut seen = BTreeSet::new();
        self.cells_in(index).all(|cell| seen.insert(cell))
    }

    fn fits(&self, row: &[String], place: [usize; 2]) -> bool {
        let is_short = self.delimiter == b' ' && row.len() < self.width;
        row.len() <= self.width && !is_short && self.has_place(row, place)
    }

    fn has_place(&self, row: &[String], place: [usize; 2]) -> bool {
        let is_numeric = |index: &usize| row.get(*index).is_some_and(|it| self.is_numeric(it));
        place.iter().all(is_numeric)
    }

    fn is_numeric(&self, cell: &str) -> bool {
        let marks = if self.delimiter == b',' {
            "+-.,eE'"
        } else {
            "+-.,eE' "
        };
        let with_unit = [Role::X, Role::Latitude]
            .iter()
            .find_map(|&it| Unit::in_cell(cell, it));
        let number = with_unit.map_or(cell.trim_end_matches(['N', 'S', 'W']), |it| it.0);
        number.contains(|c: char| c.is_ascii_digit())
            && number
                .chars()
                .all(|c| c.is_ascii_digit() || marks.contains(c))
    }
}

/// Whether a row holds units and no values.
fn are_units(cells: &[String]) -> bool {
    let is_value = |cell: &String| {
        cell.starts_with(|c: char| c.is_ascii_digit()) || plain_number(cell).is_some()
    };
    let is_unit =
        |cell: &String| cell == "°" || words(cell).first().is_some_and(|it| Unit::is_any(it));
    let is_heading = |cell: &String| {
        Meaning::of(cell).is_some_and(|it| matches!(it.role, Role::X | Role::Y | Role::Latitude))
    };
    cells.iter().any(is_unit) && !cells.iter().any(|it| is_value(it) || is_heading(it))
}

fn names_ids(header: &[String]) -> bool {
    let is_id = |heading: &String| {
        Meaning::of(heading).is_some_and(|it| it.role == Role::Id)
            || words(heading)
                .pop()
                .is_some_and(|it| it == "id" || it == "name")
    };
    header.iter().any(is_id)
}

/// They may stand in a comment. Between spaces, a unit in brackets belongs to the heading before it.
fn headings(line: &str, delimiter: u8) -> Vec<String> {
    let in_comment = is_comment(line.trim_ascii_start());
    let line = line.trim_start_matches(|c| in_comment && "#% ".contains(c));
    let mut headings: Vec<String> = Vec::new();
    for cell in rows(&[line], delimiter, 1).pop().unwrap_or_default() {
        match headings.last_mut() {
            Some(last)
                if delimiter == b' '
                    && cell.starts_with(['(', '['])
                    && !last.starts_with(['(', '[']) =>
            {
                *last += &format!(" {cell}")
            }
            _ => headings.push(cell),
        }
    }
    headings
}
