//! `report.html`: one file with no script and nothing to fetch.

pub mod papers;
pub mod study;

use std::io::{self, Write};

use crate::csv_files;
use crate::draw::svg::Svg;
use crate::figure_files::{EXTENSIONS, FOLDER};
use crate::figures::Figure;
use crate::study::Study;
use crate::text::markup;
use crate::warnings::warnings;

/// An anchor, a heading and a body of HTML. One without a body is left out.
type Part = (String, String, String);

fn part(id: &str, heading: &str, body: String) -> Part {
    (id.to_owned(), markup(heading), body)
}

/// `note` and `preface` are HTML, and stand above and below the links to the parts.
fn write_page(
    title: &str,
    note: &str,
    preface: &str,
    mut parts: Vec<Part>,
    out: &mut dyn Write,
) -> io::Result<()> {
    parts.retain(|(_, _, body)| !body.is_empty());
    let title = markup(title);
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n\
         <p class=\"note\">{note}</p>\n<nav>",
        include_str!("report.css"),
    )?;
    for (id, heading, _) in &parts {
        writeln!(out, "<a href=\"#{id}\">{heading}</a>")?;
    }
    write!(out, "</nav>\n{preface}")?;
    for (id, heading, body) in &parts {
        writeln!(
            out,
            "<section id=\"{id}\">\n<h2>{heading}</h2>\n{body}</section>"
        )?;
    }
    writeln!(out, "</body>\n</html>")
}

fn warning_boxes(study: &Study) -> String {
    let element = |warning: &String| {
        let text = markup(warning);
        format!("<p class=\"warning\"><strong>Warning.</strong> {text}</p>\n")
    };
    warnings(study).iter().map(element).collect()
}

fn gallery<'a>(figures: impl IntoIterator<Item = &'a Figure>) -> String {
    let element = |figure: &Figure| {
        let Figure { name, canvas, .. } = figure;
        let link = |e: &str| format!("<a href=\"{FOLDER}/{name}.{e}\">{}</a>", e.to_uppercase());
        format!(
            "<figure style=\"width:{:.0}px\">\n{}<figcaption>{} {}</figcaption>\n</figure>\n",
            canvas.width * 1.85,
            Svg {
                canvas,
                description: name
            },
            markup(&figure.caption),
            EXTENSIONS.map(link).join(" "),
        )
    };
    let html: String = figures.into_iter().map(element).collect();
    if html.is_empty() {
        html
    } else {
        format!("<div class=\"figures\">\n{html}</div>\n")
    }
}

/// Links to the CSV files of `studies`, and to `others`, each with what it holds.
fn file_list(studies: &[Study], others: &[(&'static str, &'static str)]) -> String {
    let files = csv_files::listed(studies).chain(others.iter().copied());
    let item = |(name, content)| format!("<li><a href=\"{name}\">{name}</a>: {content}</li>\n");
    format!("<ul>\n{}</ul>\n", files.map(item).collect::<String>())
}
