//! `manet replay`: simulates a stored run again with a camera, and writes a page that plays it.

mod choice;
mod links;
mod show;

pub use choice::Flags;

use crate::execution::child;
use crate::folder::code::Code;
use crate::folder::files::{self, Stored};
use crate::folder::manifest::{Manifest, Task};
use crate::folder::record::FORMAT;
use crate::folder::{Folder, REPLAY, collection::Collection};
use crate::{note, study};
use anyhow::{Context, Result, anyhow, ensure};
use manet_scenario::model::Output;
use manet_scenario::outcome::Outcome;
use manet_sim::film::{self, Film};
use serde_json::json;
use show::{Show, Side};
use std::path::PathBuf;
use std::{fs, thread};

const MAX_NODES: u32 = 2000;
/// In the order in which they need each other.
const SCRIPTS: [&str; 9] = [
    include_str!("page/film.js"),
    include_str!("page/shapes.js"),
    include_str!("page/labels.js"),
    include_str!("page/stage.js"),
    include_str!("page/camera.js"),
    include_str!("page/gestures.js"),
    include_str!("page/details.js"),
    include_str!("page/lists.js"),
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
    let (id, manifest) = folder.study(flags.study.as_deref())?;
    let path = folder.root().join(REPLAY);
    ensure!(
        folder.may_replace_replay(),
        "manet did not write {}; move it away first",
        path.display()
    );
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
        sides.push(Side {
            label,
            film,
            flows: outcome.flows,
        });
    }
    let place = place(&id, &manifest, &tasks[0], span, world.duration);
    let mut show = Show::new([&manifest.title, &place], &scenario, &world, span, sides);
    let data = show.fitted(&mut notes)?;
    notes[warned..]
        .iter()
        .for_each(|text| note(format_args!("warning: {text}")));
    files::write_text(&path, &page(&data))?;
    Ok(path)
}

/// Says which study, run and part of it the page shows.
fn place(id: &str, manifest: &Manifest, task: &Task, span: [f64; 2], duration: f64) -> String {
    let name = manifest.presentation.points.get(task.point);
    let point = match (name, manifest.describe_point(task.point).as_str()) {
        (_, "") => String::new(),
        (None, values) => format!(", {values}"),
        (Some(name), values) => format!(", {name} ({values})"),
    };
    let part = match span {
        [from, until] if from > 0.0 || until < duration => {
            format!("{from} to {until} s of a {duration} s run")
        }
        _ => format!("all {duration} s"),
    };
    format!("Run {}{point}; {part}; study {id}", task.run)
}

fn refusal(error: anyhow::Error) -> study::Error {
    study::Error::of_argument("replay", error)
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
    let mut is_in_import = false;
    let is_own = |line: &&str| {
        let is_import = is_in_import || line.starts_with("import ");
        is_in_import = is_import && !line.ends_with(';');
        !is_import
    };
    let own = SCRIPTS
        .iter()
        .flat_map(|script| script.lines())
        .filter(is_own);
    let script: Vec<_> = own.map(|line| line.trim_start_matches("export ")).collect();
    // The data goes in last, and can close no tag, whatever a label says.
    include_str!("page/replay.html")
        .replace("/* STYLE */", include_str!("page/replay.css"))
        .replace("/* SCRIPT */", &script.join("\n"))
        .replace("\"DATA\"", &data.replace('<', "\\u003c"))
}
