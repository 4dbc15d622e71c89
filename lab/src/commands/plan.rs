//! Checks a study with its files, and says what it will run.

use super::{print, summary};
use crate::folder::Folder;
use crate::folder::code::Code;
use crate::folder::ideas::{self, Snapshots};
use crate::folder::manifest::Manifest;
use crate::study::{Point, Study, joined};
use crate::{counted, note};
use anyhow::Result;
use manet_scenario::Examined;
use manet_scenario::snapshot::Snapshot;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A study that is ready to run.
pub struct Plan {
    study: Study,
    /// By point, and then by run.
    inputs: Vec<Vec<Examined>>,
    ideas: Snapshots,
    /// Of the input files, from before they were read.
    stamps: BTreeMap<PathBuf, Stamp>,
    pub manifest: Manifest,
}

type Stamp = Option<(u64, SystemTime)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

impl Plan {
    pub fn new(study: Study) -> Result<Self> {
        let mut stamps = BTreeMap::new();
        for Point { scenario, .. } in &study.points {
            let last = if scenario.has_files_for_each_run() {
                study.runs
            } else {
                1
            };
            let paths = (1..=last).flat_map(|run| scenario.with_files_of(run).files());
            stamps.extend(paths.map(|path| (path.clone(), stamp(&path))));
        }
        let inputs = study.check_inputs()?;
        let warnings = [study.warnings(), warnings_of_files(&study, &inputs)].concat();
        for warning in &warnings {
            note(format_args!("warning: {warning}"));
        }
        let ideas = ideas::snapshots(&study)?;
        let mut manifest = Manifest::new(&study, &inputs, &ideas, Code::current()?);
        manifest.notes.splice(..0, warnings);
        Ok(Self {
            study,
            inputs,
            ideas,
            stamps,
            manifest,
        })
    }

    /// Stores all that the runs and the report need in `folder`, and returns the study's id there.
    pub fn store(&mut self, folder: &Folder) -> Result<String> {
        let scenario = &self.study.points[0].scenario.with_files_of(1);
        self.manifest.network = Some(Snapshot::of(scenario, &scenario.world(1)?));
        for file in self
            .inputs
            .iter()
            .flatten()
            .flat_map(|run| &run.inputs.files)
        {
            folder.keep_input(file, || {
                self.stamps.get(&file.path) == Some(&stamp(&file.path))
            })?;
        }
        self.ideas
            .values()
            .try_for_each(|idea| folder.keep_idea(idea))?;
        let portable = folder.portable(&self.study, &self.inputs, &self.ideas)?;
        self.manifest.portable = Some(portable);
        folder.adopt(&self.manifest, self.study.file())
    }

    /// A few lines on the protocols and the scenario.
    pub fn summary(&self) -> String {
        let labels = joined(self.study.contenders.iter().map(|c| &c.label));
        let runs = counted(self.study.runs as usize, "run");
        let scenario = &self.manifest.points[0].summary;
        let mut text = if self.study.sweep.is_empty() {
            format!("Protocols: {labels}; {runs} each\nScenario: {scenario}")
        } else {
            let keys = joined(self.study.sweep.iter().map(|swept| &swept.key));
            let points = counted(self.study.points.len(), "point");
            format!(
                "Protocols: {labels}; {runs} each at {points} of {keys}\nFirst point: {scenario}"
            )
        };
        let points = self.study.points.iter().enumerate();
        let points =
            points.map(|(number, it)| (self.manifest.describe_point(number), &it.scenario));
        text += &summary::of_other_radios(&points.collect::<Vec<_>>());
        for (path, sentences) in &self.manifest.traces {
            text += &format!("\nIn {}:", path.display());
            text.extend(sentences.iter().map(|sentence| format!("\n  {sentence}.")));
        }
        text
    }
}

/// What the files of all points and runs give cause for. With a file for each run, that may be much.
fn warnings_of_files(study: &Study, inputs: &[Vec<Examined>]) -> Vec<String> {
    const MOST: usize = 30;
    let all: BTreeSet<&String> = inputs
        .iter()
        .flatten()
        .flat_map(|it| &it.inputs.warnings)
        .collect();
    let mut warnings: Vec<String> = all.iter().take(MOST).map(|&it| it.clone()).collect();
    if all.len() > MOST {
        warnings.push(format!("the files give {} more warnings", all.len() - MOST));
    }
    let repeats = |runs: &Vec<Examined>| {
        let digests = runs
            .iter()
            .map(|it| it.inputs.files.iter().map(|it| &it.sha256).collect());
        digests.collect::<BTreeSet<Vec<_>>>().len() < runs.len()
    };
    if inputs.iter().any(repeats) {
        warnings.push(
            "some runs have the same files, under other names, so the intervals are too narrow"
                .to_owned(),
        );
    }
    warnings.extend(study.early_starts());
    warnings
}

/// Prints the resolved study, and the plan as comments: the output is itself a study file.
pub fn show(study: Study, folder: Option<Folder>) -> Result<()> {
    let plan = Plan::new(study)?;
    let manifest = &plan.manifest;
    let mut text = plan.summary() + "\n";
    for point in (0..manifest.points.len()).filter(|_| !manifest.sweep.is_empty()) {
        text += &format!("Point {}: {}\n", point + 1, manifest.describe_point(point));
    }
    let (tasks, rows) = (manifest.tasks(), manifest.rows().count());
    text += &counted(tasks.len(), "simulation");
    if rows > tasks.len() {
        text += &format!(" for {rows} rows of runs.csv, some of which have the same settings");
    }
    if let Some(folder) = folder {
        folder.check_usable()?;
        let left = folder.unfinished(&tasks)?.len();
        let (stored, root) = (tasks.len() - left, folder.root().display());
        text += &format!("\n{stored} stored in {root}, {left} to run");
    }
    let comments: String = text.lines().map(|line| format!("# {line}\n")).collect();
    print(&format!("{}\n{comments}", manifest.resolved))
}
