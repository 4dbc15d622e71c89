//! Figures and files inside the page, so that it can be sent without its folder.

use std::fs;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{around, element};
use crate::draw::svg::Svg;
use crate::figure_files::{EXTENSIONS, FOLDER};
use crate::figures::{Figure, Section};
use crate::text::{grouped, markup};

/// Files are added until the page has this size, which a mail can carry.
const MOST_PAGE_BYTES: usize = 2_950_000;
/// A page that its figures have filled still holds the smaller files.
const LEAST_ROOM: usize = 300_000;

/// The files of a report that has been written, all but its page.
#[derive(Clone, Copy)]
pub struct Downloads<'a>(pub &'a Path);

impl Downloads<'_> {
    /// `None` if the file cannot be read.
    fn link(self, path: &str, text: &str) -> Option<String> {
        let name = path.rsplit('/').next()?;
        let kind = match name.rsplit('.').next()? {
            "csv" => "text/csv",
            "pdf" => "application/pdf",
            "png" => "image/png",
            "svg" => "image/svg+xml",
            _ => "application/octet-stream",
        };
        let data = BASE64_STANDARD.encode(fs::read(self.0.join(path)).ok()?);
        Some(format!(
            "<a download=\"{name}\" href=\"data:{kind};base64,{data}\">{text}</a>"
        ))
    }

    /// Each figure with its caption and its PDF. The main ones come in every format.
    pub fn gallery<'a>(self, figures: impl IntoIterator<Item = &'a Figure>) -> String {
        let element = |figure: &Figure| {
            let Figure { name, canvas, .. } = figure;
            let formats = EXTENSIONS.iter();
            let links = formats
                .filter(|&&it| it == "pdf" || figure.section == Section::Main)
                .filter_map(|it| self.link(&format!("{FOLDER}/{name}.{it}"), &it.to_uppercase()));
            let description = &figure.caption;
            format!(
                "<figure style=\"--width:{:.0}\"><div>{}</div>\n\
                 <figcaption>{} {}</figcaption></figure>\n",
                canvas.width,
                Svg {
                    canvas,
                    description
                },
                markup(description),
                links.collect::<Vec<_>>().join(" "),
            )
        };
        let html: String = figures.into_iter().map(element).collect();
        around("div class=\"figures\"", &html)
    }

    /// A list of `files`, each with what it holds. The earlier ones get the room that is left in a
    /// page of `page_bytes`.
    pub fn list(
        self,
        files: impl IntoIterator<Item = (&'static str, &'static str)>,
        page_bytes: usize,
    ) -> String {
        // Base64 takes four bytes for three.
        let mut room = (MOST_PAGE_BYTES.saturating_sub(page_bytes) / 4 * 3).max(LEAST_ROOM) as u64;
        let mut item = |(name, content): (&str, &str)| {
            let bytes = fs::metadata(self.0.join(name)).map_or(0, |it| it.len());
            let fits = bytes <= room;
            room -= if fits { bytes } else { 0 };
            match fits.then(|| self.link(name, name)).flatten() {
                Some(link) => format!("<li>{link}: {content}</li>\n"),
                None => format!(
                    "<li>{name}: {content}. At {} kB, it is only in the result folder</li>\n",
                    grouped(bytes as f64 / 1e3, 0)
                ),
            }
        };
        let items: String = files.into_iter().map(&mut item).collect();
        let note = "The result folder also has every figure as SVG, PDF and PNG, under figures/.";
        around("ul", &items) + &element("p", note)
    }
}
