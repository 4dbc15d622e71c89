//! Statistics, tables, figures and the report of a study.
//!
//! Fill a [`Results`], then [`write`] its files or print its [`terminal_table`].
//! [`write_collection`] reports on several studies at once.
//! `docs/reference/report.md` describes the files and the statistics.

#![forbid(unsafe_code)]

mod answer;
mod causes;
mod claims;
mod consistency;
mod csv_files;
mod draw;
mod figure_files;
mod figures;
mod findings;
mod folder;
mod html;
mod latex;
mod looks;
mod names;
mod plot;
mod quantity;
mod results;
mod stats;
mod study;
mod table;
mod terminal;
mod text;
mod warnings;

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::{io, panic, slice, thread};

pub use causes::explain_cause;
pub use folder::DRAFT_PREFIX;
pub use results::{
    Class, Description, Failure, Network, Presentation, Results, Run, RunId, SweptKey, Value,
};

use csv_files::Lead;
use study::Study;

/// Why no report could be made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The parts of a [`Results`] do not fit together. Nothing was written.
    #[error("the results are inconsistent: {0}")]
    Inconsistent(String),
    /// A file could not be written. Its earlier version, if any, is intact.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

/// Writes the tables, the figures and `report.html` into `dir`, which is created if need be.
///
/// The bytes do not depend on the order of the runs. Figures of an earlier report that no longer
/// apply are removed, and other files are left alone.
pub fn write(results: &Results, dir: &Path) -> Result<(), Error> {
    let study = Study::new(results)?;
    folder::prepare(dir)?;
    thread::scope(|scope| {
        let tables =
            scope.spawn(|| csv_files::write_all(slice::from_ref(&study), Lead::Protocol, dir));
        let figures = figures::all(&study);
        figure_files::write_all(&figures.iter().collect::<Vec<_>>(), dir)?;
        folder::replace(&dir.join("table.tex"), |out| latex::write(&study, out))?;
        joined(tables)?;
        folder::replace(&dir.join("report.html"), |out| {
            html::study::write(&study, &figures, dir, out)
        })
    })
}

/// Writes the tables, the declared figures and the verdicts of several studies into `dir`, and
/// returns the verdicts as plain text. Each study comes with the name of its own folder in `dir`.
pub fn write_collection(members: &[(&str, &Results)], dir: &Path) -> Result<String, Error> {
    let folders: Vec<&str> = members.iter().map(|member| member.0).collect();
    let all: Vec<&Results> = members.iter().map(|member| member.1).collect();
    let studies = members.iter().map(|member| Study::among(member.1, &all));
    let studies = studies.collect::<Result<Vec<_>, _>>()?;
    folder::prepare(dir)?;
    csv_files::write_all(&studies, Lead::PaperAndSetting, dir)?;
    let mut figures: Vec<_> = studies.iter().map(figures::declared).collect();
    for ((figures, folder), study) in figures.iter_mut().zip(&folders).zip(&studies) {
        for figure in figures {
            figure
                .caption
                .insert_str(0, &format!("{}, ", study.short_title()));
            figure.name.insert_str(0, &format!("{folder}-"));
        }
    }
    figures::settle_names(figures.iter_mut().flatten());
    figure_files::write_all(&figures.iter().flatten().collect::<Vec<_>>(), dir)?;
    folder::replace(&dir.join("report.html"), |out| {
        html::papers::write(&studies, &folders, &figures, dir, out)
    })?;
    Ok(terminal::render_collection(&studies))
}

/// The flags, each after a blank, with which `manet replay` shows the point at which most happens:
/// one with attackers if there is any, and of those the one that loses most in its first run.
pub fn replay_flags(results: &Results) -> String {
    let shown = results
        .runs
        .iter()
        .filter(|it| it.id.run == 1 && it.id.protocol < 2);
    let interest = |run: &&Run| {
        let value = |name| run.outcome.get(name).unwrap_or(0.0);
        let per_million = (value("loss_ratio") * 1e6) as u64;
        (value("attackers") > 0.0, per_million, Reverse(run.id.point))
    };
    match shown.max_by_key(interest).map(|run| run.id.point) {
        None | Some(0) => String::new(),
        Some(point) => format!(" --point {}", point + 1),
    }
}

/// What a thread returned. Its panic goes on in the caller.
fn joined<T>(thread: thread::ScopedJoinHandle<T>) -> T {
    thread
        .join()
        .unwrap_or_else(|cause| panic::resume_unwind(cause))
}

/// The main results as plain text, 100 columns wide but for the commands of failed runs.
pub fn terminal_table(results: &Results) -> Result<String, Error> {
    Ok(terminal::render(&Study::new(results)?))
}
