//! Goes through the rows of a table.

use super::headings::{ROLES, Role};
use super::layout::{self, Layout};
use crate::FileError;
use crate::text::Text;
use csv::StringRecord;

/// The cells of a row, by role.
pub(super) struct Cells<'a> {
    by_role: [&'a str; ROLES],
    /// Whether it ends within the columns that are read, and earlier than the rows above it.
    pub is_cut_short: bool,
}

impl<'a> Cells<'a> {
    /// Empty if no column has `role`.
    pub fn get(&self, role: Role) -> &'a str {
        self.by_role[role as usize]
    }
}

/// Passes on each row but for comments and repeated headers. `roles` has one entry for each column.
pub(super) fn for_each(
    text: &mut Text,
    layout: &Layout,
    roles: &[Option<Role>],
    mut visit: impl FnMut(&Cells) -> Result<(), String>,
) -> Result<(), FileError> {
    let needed = roles
        .iter()
        .rposition(Option::is_some)
        .map_or(0, |it| it + 1);
    let mut longest = 0;
    for_each_record(text, layout, |record| {
        let mut by_role = [""; ROLES];
        let count = cells(record, layout, |index, cell| {
            if let Some(&Some(role)) = roles.get(index) {
                by_role[role as usize] = cell;
            }
        })?;
        let Some(count) = count else { return Ok(()) };
        let is_cut_short = count < longest && count <= needed;
        longest = longest.max(count.min(layout.width));
        visit(&Cells {
            by_role,
            is_cut_short,
        })
    })
}

pub(super) fn for_each_record(
    text: &mut Text,
    layout: &Layout,
    mut visit: impl FnMut(&StringRecord) -> Result<(), String>,
) -> Result<(), FileError> {
    for _ in 0..layout.lines_above {
        text.advance()?;
    }
    let mut splitter = layout::splitter(layout.delimiter);
    let mut rows = splitter
        .quoting(layout.message.is_none())
        .from_reader(&mut *text);
    let mut record = StringRecord::new();
    let outcome = loop {
        let read = rows
            .read_record(&mut record)
            .map_err(|error| error.to_string());
        match read.and_then(|more| more.then(|| visit(&record)).transpose()) {
            Ok(Some(())) => {}
            end => break end,
        }
    };
    outcome.map(drop).map_err(|message| text.error(message))
}

/// Passes on the cells with their columns, and counts them. `None` if `record` is no row of data.
pub(super) fn cells<'a>(
    record: &'a StringRecord,
    layout: &Layout,
    mut visit: impl FnMut(usize, &'a str),
) -> Result<Option<usize>, String> {
    let Layout {
        delimiter,
        width,
        header,
        message,
        ..
    } = layout;
    if message.is_some_and(|name| record.get(0) != Some(name)) {
        return Ok(None);
    }
    let text = record.as_slice();
    if text.ends_with('\n') || layout::is_comment(text) && text.contains('\n') {
        return Err("a quotation mark above this line is never closed".into());
    }
    let (mut first, mut count, mut filled, mut is_header) = ("", 0, 0, true);
    layout::for_each_cell(record, *delimiter, |cell| {
        visit(count, cell);
        is_header = is_header && header.get(count).map_or("", String::as_str) == cell;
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
    Ok(Some(count))
}
