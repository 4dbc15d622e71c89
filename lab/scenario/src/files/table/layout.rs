//! Finds a table's delimiter, its header and its first row.

use super::columns::{Columns, Naming, Role};
use crate::files::recognise::Refusal;
use crate::model::Reading;
use csv::{ReaderBuilder, StringRecord};

/// A space stands for any run of spaces and tabs.
const DELIMITERS: [u8; 5] = *b"\t;|, ";
/// The header is among this many lines.
const SEARCHED_LINES: usize = 100;
/// Longer lines are no headers, and not worth splitting.
const LONGEST_HEADER: usize = 10_000;

pub(in crate::files) struct Layout {
    pub(super) delimiter: u8,
    pub(super) columns: Columns,
    /// Empty if the study gives the columns in order.
    pub(super) header: Vec<String>,
    pub(super) width: usize,
    /// Lines of title and header.
    pub(super) lines_above: usize,
    /// The first rows, which show how numbers and dates are written.
    pub(super) first_rows: Vec<Vec<String>>,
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
    let records = splitter(delimiter)
        .from_reader(text.as_bytes())
        .into_records();
    let rows = records.flatten().map(|record| {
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

impl Layout {
    /// `None` if the lines are no table with known columns.
    pub fn find(head: &[String], reading: &Reading) -> Result<Option<Self>, Refusal> {
        let found = match Naming::read(&reading.table_columns).map_err(|text| (None, text))? {
            Naming::InOrder(columns) => Self::in_order(head, &columns),
            Naming::Headings(given) => Self::headed(head, &given)?,
        };
        Ok(found.map(|layout| Self {
            first_rows: rows(&head[layout.lines_above..], layout.delimiter, 5000),
            ..layout
        }))
    }

    fn headed(head: &[String], given: &[(Role, &str)]) -> Result<Option<Self>, Refusal> {
        // A header whose rows do not fit is taken last, so that the first bad row is named.
        let mut misfit = None;
        let lines = head.iter().take(SEARCHED_LINES).enumerate();
        let may_be_header =
            |line: &str| line.len() < LONGEST_HEADER && line.contains(char::is_alphabetic);
        for (index, line) in lines.filter(|(_, line)| may_be_header(line)) {
            let in_comment = is_comment(line.trim_ascii_start());
            let line = line.trim_start_matches(|c| in_comment && "#% ".contains(c));
            for delimiter in DELIMITERS {
                let header = headings(line, delimiter);
                let columns = match Columns::headed(&header, given) {
                    Some(Ok(columns)) => columns,
                    Some(Err(message)) if !in_comment => {
                        return Err((Some(index as u64 + 1), message));
                    }
                    _ => continue,
                };
                let units = head
                    .get(index + 1)
                    .and_then(|line| rows(&[line], delimiter, 1).pop());
                let with_units = units.and_then(|units| columns.with_units(&units));
                let lines_above = index + 1 + usize::from(with_units.is_some());
                let below = rows(&head[lines_above..], delimiter, 50);
                let layout = Self {
                    delimiter,
                    columns: with_units.unwrap_or(columns),
                    width: header.len(),
                    header,
                    lines_above,
                    first_rows: Vec::new(),
                };
                // BonnMotion's files have comments that name their numbers, too.
                let is_taken = match in_comment {
                    true => {
                        layout.columns.get(Role::Id).is_some()
                            && below
                                .iter()
                                .all(|row| row.len() == layout.width && layout.has_place(row))
                    }
                    false => below.first().is_some_and(|row| layout.fits(row)),
                };
                if is_taken {
                    return Ok(Some(layout));
                }
                misfit = misfit.or(Some(layout).filter(|_| !in_comment));
            }
        }
        Ok(misfit)
    }

    fn in_order(head: &[String], columns: &Columns) -> Option<Self> {
        let lines = head.iter().take(SEARCHED_LINES).enumerate();
        let mut candidates = lines.flat_map(|line| DELIMITERS.map(|delimiter| (line, delimiter)));
        candidates.find_map(|((index, line), delimiter)| {
            let row = rows(&[line], delimiter, 1).pop()?;
            let below = rows(&head[index..], delimiter, 50);
            let layout = Self {
                delimiter,
                columns: columns.clone(),
                header: Vec::new(),
                width: match delimiter {
                    b' ' => row.len(),
                    _ => below.iter().map(Vec::len).max()?,
                },
                lines_above: index,
                first_rows: Vec::new(),
            };
            // One number is enough, so that a damaged first row is not taken for a title.
            let numbers = layout.place_in(&row)?.map(|cell| layout.is_numeric(cell));
            numbers.contains(&true).then_some(layout)
        })
    }

    fn fits(&self, row: &[String]) -> bool {
        let is_short = self.delimiter == b' ' && row.len() < self.width;
        row.len() <= self.width && !is_short && self.has_place(row)
    }

    fn has_place(&self, row: &[String]) -> bool {
        self.place_in(row)
            .is_some_and(|cells| cells.iter().all(|cell| self.is_numeric(cell)))
    }

    pub(super) fn place_in<'a>(&self, row: &'a [String]) -> Option<[&'a str; 2]> {
        let [x, y] = self.columns.place()?.map(|role| self.cell(row, role));
        Some([x?, y?])
    }

    pub(super) fn cell<'a>(&self, row: &'a [String], role: Role) -> Option<&'a str> {
        row.get(self.columns.get(role)?.index).map(String::as_str)
    }

    fn is_numeric(&self, cell: &str) -> bool {
        let marks = if self.delimiter == b',' {
            "+-.,eE'"
        } else {
            "+-.,eE' "
        };
        cell.contains(|c: char| c.is_ascii_digit())
            && cell
                .chars()
                .all(|c| c.is_ascii_digit() || marks.contains(c))
    }
}

/// Between spaces, a unit in brackets belongs to the heading before it.
fn headings(line: &str, delimiter: u8) -> Vec<String> {
    let mut headings: Vec<String> = Vec::new();
    for cell in rows(&[line], delimiter, 1).pop().unwrap_or_default() {
        match headings.last_mut() {
            Some(last) if delimiter == b' ' && cell.starts_with(['(', '[']) => {
                *last += &format!(" {cell}")
            }
            _ => headings.push(cell),
        }
    }
    headings
}
