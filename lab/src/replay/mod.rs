//! `manet replay`: simulates a stored run again with a camera, and writes a page that plays it.

mod choice;
mod show;

pub use choice::Flags;

use crate::execution::child;
use crate::folder::code::Code;
use crate::folder::files::{self, Stored};
use crate::folder::manifest::{Manifest, Task};
use crate::folder::record::FORMAT;
use crate::folder::{Folder, collection::Collection};
use crate::{note, study};
use anyhow::{Context, Result, anyhow, ensure};
use manet_scenario::model::Output;
use manet_scenario::outcome::Outcome;
use manet_sim::film::{self, Film};
use serde_json::json;
use show::{Show, Side};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{fs, thread};

const FILE: &str = "replay.html";
/// By this, a page is known as one that may be replaced.
const MARK: &str = "<meta name=\"generator\" content=\"manet replay\">";
const MAX_NODES: u32 = 2000;
/// In the order in which they need each other.
const SCRIPTS: [&str; 4] = [
    include_str!("page/film.js"),
    include_str!("page/stage.js"),
    include_str!("page/details.js"),
    include_str!("page/player.js"),
];

/// Returns the path of the page.
pub fn replay(flags: &Flags) -> Result<PathBuf> {
    let folder = Folder::at(&flags.folder);
    ensure!(
        !Collection::at(folder.root()).exists(),
        "{} holds several studies; give the folder of one of them",
        folder.root().display()
    );
    let (_, manifest) = folder.study(flags.study.as_deref())?;
    let path = folder.root().join(FILE);
    check_replaceable(&path)?;
    let tasks = flags.tasks(&manifest).map_err(refusal)?;
    let scenario = child::scenario(&manifest.simulation(&tasks[0]), &folder.records())?;
    let span = flags.span(scenario.run.duration).map_err(refusal)?;
    let world = scenario.world(tasks[0].run)?;
    ensure!(
        world.node_count() <= MAX_NODES,
        "a replay can show {MAX_NODES} nodes, and this run has {}; replay a smaller network",
        world.node_count()
    );

    let (code, mut notes) = (Code::current()?, Vec::new());
    if code != manifest.code {
        notes.push(format!(
            "The code has changed since the study was run with {}. This replay is of {code}.",
            manifest.code
        ));
        note(format_args!("warning: {}", notes[0]));
    }
    if !world.broadcasts.is_empty() {
        notes.push(
            "The replay shows and counts unicast packets alone, and no broadcasts.".to_owned(),
        );
    }
    let names: Vec<_> = tasks.iter().map(|task| manifest.describe(task)).collect();
    note(format_args!("Simulating again: {}", names.join("; ")));
    let shots: Vec<_> = thread::scope(|scope| {
        let (folder, manifest, code) = (&folder, &manifest, &code);
        let start = |task| scope.spawn(move || shoot(folder, manifest, task, code, span));
        let running: Vec<_> = tasks.iter().map(start).collect();
        running.into_iter().map(|thread| thread.join()).collect()
    });
    let (warned, mut sides) = (notes.len(), Vec::new());
    for (task, shot) in tasks.iter().zip(shots) {
        let (outcome, film) = shot.map_err(|_| anyhow!("the replay was interrupted"))??;
        let label = manifest.protocols[task.protocol].label.clone();
        notes.extend(
            compare(&folder, task, &outcome)?.map(|how| format!("This run of {label} {how}.")),
        );
        sides.push(Side { label, film });
    }
    let place = match manifest.describe_point(tasks[0].point).as_str() {
        "" => format!("Run {}", tasks[0].run),
        point => format!("Run {}, {point}", tasks[0].run),
    };
    let mut show = Show::new([&manifest.title, &place], &scenario, &world, span, sides);
    let data = show.fitted(&mut notes)?;
    notes[warned..]
        .iter()
        .for_each(|text| note(format_args!("warning: {text}")));
    files::write_text(&path, &page(&data))?;
    Ok(path)
}

fn refusal(error: anyhow::Error) -> study::Error {
    study::Error::of_argument("replay", error)
}

fn check_replaceable(path: &Path) -> Result<()> {
    let mut start = Vec::new();
    if let Ok(file) = fs::File::open(path) {
        file.take(1024)
            .read_to_end(&mut start)
            .with_context(|| files::cannot_read(path))?;
        ensure!(
            String::from_utf8_lossy(&start).contains(MARK),
            "manet did not write {}; move it away first",
            path.display()
        );
    }
    Ok(())
}

fn shoot(
    folder: &Folder,
    manifest: &Manifest,
    task: &Task,
    code: &Code,
    span: [f64; 2],
) -> Result<(Outcome, Film)> {
    let mut simulation = manifest.simulation(task);
    simulation.case.code = code.clone();
    let mut scenario = simulation.scenario()?;
    scenario.output = Output {
        sample_interval: scenario.output.sample_interval,
        ..Output::default()
    };
    simulation.case.settings = json!(scenario);
    (simulation.format, simulation.film) = (FORMAT, Some(span));
    let scratch = tempfile::tempdir().context("cannot create a temporary folder")?;
    let outcome = child::run(&simulation, &folder.records(), scratch.path(), None, |_| {})?;
    let outcome =
        outcome.map_err(|reason| anyhow!("{} failed: {reason}", manifest.describe(task)))?;
    let path = scratch.path().join(child::TRACES).join(film::FILE);
    let bytes = fs::read(&path).with_context(|| files::cannot_read(&path))?;
    Ok((outcome, serde_json::from_slice(&bytes)?))
}

/// What is amiss between a run and its record, if anything. A later release may add metrics.
fn compare(folder: &Folder, task: &Task, outcome: &Outcome) -> Result<Option<&'static str>> {
    let Stored::Found(stored) = folder.measured(task)? else {
        return Ok(Some("is not among the stored results"));
    };
    let mut metrics = stored.scalars.iter();
    let is_same = metrics.all(|(name, &value)| outcome.get(name) == Some(value));
    Ok(
        (!is_same)
            .then_some("differs from the stored one, so its losses are not those of runs.csv"),
    )
}

/// The scripts become one, as a page that fetches nothing cannot import.
fn page(data: &str) -> String {
    let lines = SCRIPTS.iter().flat_map(|script| script.lines());
    let own = lines.filter(|line| !line.starts_with("import "));
    let script: Vec<_> = own.map(|line| line.trim_start_matches("export ")).collect();
    // The data goes in last, and can close no tag, whatever a label says.
    include_str!("page/replay.html")
        .replace("/* STYLE */", include_str!("page/replay.css"))
        .replace("/* SCRIPT */", &script.join("\n"))
        .replace("\"DATA\"", &data.replace('<', "\\u003c"))
}
