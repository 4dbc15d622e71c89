//! `report.html`: one file with no script and nothing to fetch.

mod claims;
mod downloads;
mod opening;
pub mod papers;
pub mod study;
mod tables;

use std::io::{self, Write};

use crate::text::markup;

/// `body` is HTML.
fn write_page(title: &str, body: &str, out: &mut dyn Write) -> io::Result<()> {
    let title = markup(title);
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" \
         content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n\
         {body}</body>\n</html>",
        include_str!("report.css"),
    )
}

/// What becomes of a part that is folded away when the page is printed.
#[derive(Clone, Copy)]
enum OnPaper {
    Always,
    IfUnfolded,
}

/// `body` under a heading that unfolds it; nothing without a body. `heading` is HTML.
///
/// The body follows the `details` element, because browsers do not print what a closed one holds.
fn fold(heading: &str, on_paper: OnPaper, body: &str) -> String {
    if body.is_empty() {
        return String::new();
    }
    let class = match on_paper {
        OnPaper::Always => "fold",
        OnPaper::IfUnfolded => "fold optional",
    };
    format!(
        "<section class=\"{class}\"><details><summary>{heading}</summary></details>\n\
         <div>\n{body}</div></section>\n"
    )
}

/// `text` in an element, such as `p` or `p class="note"`; nothing without a text.
fn element(tag: &str, text: &str) -> String {
    around(tag, &markup(text))
}

/// The same for HTML.
fn around(tag: &str, html: &str) -> String {
    match (html, tag.split(' ').next()) {
        ("", _) | (_, None) => String::new(),
        (_, Some(name)) => format!("<{tag}>{html}</{name}>\n"),
    }
}

/// A list of terms, each with what is said of it.
fn definitions<T: AsRef<str>, D: AsRef<str>>(entries: impl IntoIterator<Item = (T, D)>) -> String {
    let entry = |(term, text): (T, D)| {
        let (term, text) = (markup(term.as_ref()), markup(text.as_ref()));
        format!("<li><b>{term}:</b> {text}</li>\n")
    };
    let items: String = entries.into_iter().map(entry).collect();
    around("ul class=\"terms\"", &items)
}

fn warning_list(warnings: &[String]) -> String {
    let item = |text: &String| format!("<li><b>Warning:</b> {}</li>\n", markup(text));
    let items: String = warnings.iter().map(item).collect();
    around("ul class=\"warnings\"", &items)
}

fn preformatted(text: &str) -> String {
    around(
        "pre",
        &text.lines().map(markup).collect::<Vec<_>>().join("\n"),
    )
}
