//! Tables that fit a sheet of paper, and become cards on a phone.

use super::element;
use crate::table::{Cell, Finding, Table};
use crate::text::markup;

/// Further columns go on in a table below.
const MOST_COLUMNS: usize = 10;

pub fn table(caption: &str, table: &Table) -> String {
    let mut html = String::new();
    for columns in table.blocks_of_columns(MOST_COLUMNS) {
        let headings: Vec<String> = columns.iter().map(|it| markup(&it.heading)).collect();
        html += &format!("<table>\n{}<thead><tr>", element("caption", caption));
        for labels in &table.labels {
            html += &format!("<th class=\"label\">{}</th>", labels.heading);
        }
        html.extend(headings.iter().map(|it| format!("<th>{it}</th>")));
        html += "</tr></thead>\n";
        for row in 0..table.rows() {
            html += "<tr>";
            for labels in &table.labels {
                html += &format!("<th class=\"label\">{}</th>", markup(&labels.cells[row]));
            }
            for (column, heading) in columns.iter().zip(&headings) {
                let content = column.cells[row].as_ref().map_or("–".to_owned(), cell);
                html += &format!("<td data-column=\"{heading}\">{content}</td>");
            }
            html += "</tr>\n";
        }
        html += "</table>\n";
    }
    html
}

fn cell(cell: &Cell) -> String {
    let mut html = format!("<b>{}</b>", markup(&cell.value).replace('-', "−"));
    html.extend(cell.margin.iter().map(|it| format!(" <span>± {it}</span>")));
    let word = match cell.finding {
        None => return html,
        Some(Finding::Better) => "better",
        Some(Finding::Worse) => "worse",
        Some(Finding::Different) => "differs",
    };
    format!("<em class=\"{word}\">{word}</em> {html}")
}
