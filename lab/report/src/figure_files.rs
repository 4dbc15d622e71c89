//! Keeps `figures/` in step with the report without touching what others put there.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use crate::draw::svg::Svg;
use crate::draw::{pdf, png};
use crate::figures::Figure;
use crate::text::file_name;
use crate::{Error, folder};

pub const FOLDER: &str = "figures";
pub const EXTENSIONS: [&str; 3] = ["svg", "pdf", "png"];
/// Names the figures that a report wrote, one a line, after [`INDEX_HEADER`].
const INDEX: &str = ".index";
const INDEX_HEADER: &str = "# manet figures, format 1";
/// Each holds an image of some ten megabytes.
const MOST_WORKERS: usize = 8;

pub fn write_all(figures: &[&Figure], dir: &Path) -> Result<(), Error> {
    let dir = dir.join(FOLDER);
    folder::prepare(&dir)?;
    let listed = fs::read_to_string(dir.join(INDEX)).unwrap_or_default();
    // Only a name that a report could have chosen, so that no line leads out of the folder.
    let old: BTreeSet<&str> = listed.lines().filter(|line| is_figure_name(line)).collect();
    let new: BTreeSet<&str> = figures.iter().map(|figure| figure.name.as_str()).collect();
    // Listed before they exist, so that a report that is killed leaves no orphans.
    write_index(&dir, old.union(&new))?;
    let workers = thread::available_parallelism()
        .map_or(1, usize::from)
        .min(MOST_WORKERS);
    thread::scope(|scope| {
        let dir = dir.as_path();
        let share = |first| figures.iter().skip(first).step_by(workers);
        let work = move |first| {
            let mut pixels = Vec::new();
            share(first).try_for_each(|figure| write(figure, &mut pixels, dir))
        };
        let start = |first| scope.spawn(move || work(first));
        let running: Vec<_> = (0..workers).map(start).collect();
        running.into_iter().try_for_each(crate::joined)
    })?;
    for path in old.difference(&new).flat_map(|name| paths(&dir, name)) {
        folder::remove(path)?;
    }
    write_index(&dir, new.iter())
}

fn write(
    Figure {
        name,
        caption,
        canvas,
        ..
    }: &Figure,
    pixels: &mut Vec<u8>,
    dir: &Path,
) -> Result<(), Error> {
    let [svg_path, pdf_path, png_path] = paths(dir, name);
    folder::replace(&svg_path, |out| {
        write!(
            out,
            "{}",
            Svg {
                canvas,
                description: caption
            }
        )
    })?;
    folder::replace(&pdf_path, |out| pdf::write(canvas, out))?;
    folder::replace(&png_path, |out| png::write(canvas, pixels, out))
}

fn paths(dir: &Path, name: &str) -> [PathBuf; 3] {
    EXTENSIONS.map(|extension| dir.join(name).with_extension(extension))
}

fn is_figure_name(line: &str) -> bool {
    !line.is_empty() && line.split('-').all(|word| file_name(word) == word)
}

fn write_index<'a>(dir: &Path, mut names: impl Iterator<Item = &'a &'a str>) -> Result<(), Error> {
    folder::replace(&dir.join(INDEX), |out| {
        writeln!(out, "{INDEX_HEADER}")?;
        names.try_for_each(|name| writeln!(out, "{name}"))
    })
}
