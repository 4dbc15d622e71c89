//! What a result folder stores of a study: enough to run it and to report on it without its file.

use super::code::Code;
use super::copies::Portable;
use super::ideas::Snapshots;
use super::places::is_free_name;
use super::record::{Case, FORMAT, Simulation, digest};
use crate::commands::summary;
use crate::study::protocols::Parameters;
use crate::study::{Shown, Study, SweptKey, joined};
use manet_report::Presentation;
use manet_scenario::keys::{Kind, Setting, Values};
use manet_scenario::model::is_for_each_run;
use manet_scenario::paper::Paper;
use manet_scenario::snapshot::Snapshot;
use manet_scenario::{Examined, Inputs, Scenario};
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::slice;

#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub title: String,
    pub code: Code,
    pub runs: u32,
    pub protocols: Vec<Protocol>,
    pub sweep: Vec<SweptKey>,
    pub points: Vec<Point>,
    /// The study file with its defaults filled in.
    pub resolved: String,
    /// The middle of the first run at the first point.
    pub network: Option<Snapshot>,
    #[serde(default)]
    pub paper: Paper,
    /// Those that have metrics of their own, and whether each broadcasts.
    #[serde(default)]
    pub classes: Vec<(String, bool)>,
    /// What the report must say about the study.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    #[serde(default)]
    pub presentation: Presentation,
    /// How each file of movement or buildings of the first run was read, at the first point that has it.
    #[serde(default)]
    pub traces: BTreeMap<PathBuf, Vec<String>>,
    /// What `study.toml` is made from. Format 1 has none.
    #[serde(default)]
    pub portable: Option<Portable>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Protocol {
    pub label: String,
    pub name: String,
    /// As in [`Case::idea`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub idea: Option<String>,
    /// What an idea says of itself.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub summary: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Point {
    pub values: Vec<Shown>,
    /// The scenario of its first run, in words.
    #[serde(default)]
    pub summary: String,
    /// As in [`Case::settings`].
    pub settings: Json,
    /// One per protocol.
    pub cases: Vec<CaseEntry>,
    /// For each run, the copies of the files that it has for itself, by the setting's name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files_of_runs: Vec<KeptFiles>,
}

/// A path, or a list of them.
type KeptFiles = BTreeMap<String, Json>;

impl Point {
    /// Adding runs, or changing the file of one, leaves the ids of the others as they are.
    fn task_id(&self, case: &CaseEntry, run: u32) -> String {
        match self.files_of_runs.get(run as usize - 1) {
            Some(files) => format!("{}-{run}", digest(&(&case.digest, files))),
            None => format!("{}-{run}", case.digest),
        }
    }

    fn settings_of(&self, run: u32) -> Json {
        let mut settings = self.settings.clone();
        for (name, copy) in self
            .files_of_runs
            .get(run as usize - 1)
            .into_iter()
            .flatten()
        {
            settings["keys"][name] = copy.clone();
        }
        settings
    }
}

/// `scenario` with the copies of its files in their place. Those of single runs are left unset, and
/// listed apart.
fn with_kept_files(scenario: &Scenario, runs: &[Examined]) -> (Json, Vec<KeptFiles>) {
    let mut values = Values::from(scenario.clone());
    let as_written = values.keys.clone();
    let mut files_of_runs = vec![KeptFiles::new(); runs.len()];
    let of_runs = (1..)
        .zip(runs)
        .map(|(run, it)| kept_files(&scenario.with_files_of(run), &it.inputs));
    for (run, copies) in of_runs.enumerate() {
        for (name, copy) in copies {
            let written = &as_written[&name];
            let mut paths = written
                .as_array()
                .map_or(slice::from_ref(written), |it| it)
                .iter();
            if paths.any(|it| it.as_str().is_some_and(|it| is_for_each_run(Path::new(it)))) {
                values.keys.insert(
                    name.clone(),
                    if copy.is_array() {
                        json!([])
                    } else {
                        Json::Null
                    },
                );
                files_of_runs[run].insert(name, copy);
            } else {
                values.keys.insert(name, copy);
            }
        }
    }
    files_of_runs.retain(|files| !files.is_empty());
    (json!(values), files_of_runs)
}

/// The copies of the `inputs` that one run's `scenario` has.
fn kept_files(scenario: &Scenario, inputs: &Inputs) -> KeptFiles {
    let copy = |setting: Setting| {
        let copy = match setting.key.kind.when_set() {
            Kind::Path => {
                let path = Path::new(setting.value.as_str()?);
                let mut files = inputs.files.iter();
                json!(super::input_name(
                    files.find(|it| it.path == path && it.name.is_none())?
                ))
            }
            Kind::Paths => {
                let paths: Vec<PathBuf> = serde_json::from_value(setting.value).ok()?;
                inputs
                    .logs(&paths)
                    .into_iter()
                    .map(super::input_name)
                    .collect()
            }
            _ => return None,
        };
        Some((setting.name, copy))
    };
    scenario.settings().into_iter().filter_map(copy).collect()
}

#[derive(Debug, Serialize, Deserialize)]
pub struct CaseEntry {
    /// Stored, so that a later release need not take digests in the same way.
    pub digest: String,
    pub parameters: Parameters,
}

/// One row of `runs.csv`. Rows that do not differ, such as a baseline's along a sweep of another
/// protocol's parameter, have the same id and share one simulation.
#[derive(Clone, Debug)]
pub struct Task {
    pub id: String,
    pub point: usize,
    pub protocol: usize,
    pub run: u32,
}

impl Manifest {
    /// `inputs` is what [`Study::check_inputs`] gave, and `ideas` has each contender that is one.
    pub fn new(study: &Study, inputs: &[Vec<Examined>], ideas: &Snapshots, code: Code) -> Self {
        let idea_of = |label| ideas.get(label).map(|snapshot| snapshot.digest.clone());
        let points = study.points.iter().zip(inputs).map(|(point, runs)| {
            let (settings, files_of_runs) = with_kept_files(&point.scenario, runs);
            let cases = study.contenders.iter().zip(&point.parameters);
            let cases = cases.map(|(contender, parameters)| CaseEntry {
                digest: digest(&Case {
                    code: code.clone(),
                    protocol: contender.name.clone(),
                    idea: idea_of(&contender.label),
                    parameters: parameters.clone(),
                    settings: settings.clone(),
                }),
                parameters: parameters.clone(),
            });
            Point {
                values: point.values.clone(),
                summary: summary::of(&point.scenario, &runs[0]),
                cases: cases.collect(),
                files_of_runs,
                settings,
            }
        });
        let protocols = study.contenders.iter().map(|contender| Protocol {
            label: contender.label.clone(),
            name: contender.name.clone(),
            idea: idea_of(&contender.label),
            summary: contender
                .idea
                .iter()
                .map(|it| it.description.summary.as_str())
                .collect(),
        });
        let traces = inputs
            .iter()
            .rev()
            .flat_map(|runs| runs[0].traces.iter().cloned());
        Self {
            format: FORMAT,
            title: study.title.clone(),
            runs: study.runs,
            protocols: protocols.collect(),
            sweep: study.sweep.clone(),
            points: points.collect(),
            resolved: study.resolved(),
            network: None,
            paper: study.paper.clone(),
            classes: study.reported_classes(),
            notes: study.notes(),
            presentation: study.presentation.clone(),
            traces: traces.collect(),
            portable: None,
            code,
        }
    }

    /// Every row, by point, protocol and run number.
    pub fn rows(&self) -> impl Iterator<Item = Task> + '_ {
        self.points.iter().enumerate().flat_map(move |(point, at)| {
            at.cases
                .iter()
                .enumerate()
                .flat_map(move |(protocol, case)| {
                    (1..=self.runs).map(move |run| Task {
                        id: at.task_id(case, run),
                        point,
                        protocol,
                        run,
                    })
                })
        })
    }

    /// The first row of each simulation.
    pub fn tasks(&self) -> Vec<Task> {
        let mut seen = BTreeSet::new();
        self.rows().filter(|t| seen.insert(t.id.clone())).collect()
    }

    /// Each point and protocol whose runs are those of an earlier such pair, with that pair.
    pub fn repeats(&self) -> BTreeMap<(usize, usize), (usize, usize)> {
        let mut firsts = BTreeMap::new();
        let cells = self.rows().filter(|task| task.run == 1).map(|task| {
            let cell = (task.point, task.protocol);
            (cell, *firsts.entry(task.id).or_insert(cell))
        });
        cells.filter(|(cell, first)| cell != first).collect()
    }

    pub fn simulation(&self, task: &Task) -> Simulation {
        let point = &self.points[task.point];
        Simulation {
            format: self.format,
            film: None,
            id: task.id.clone(),
            run: task.run,
            case: Case {
                code: self.code.clone(),
                protocol: self.protocols[task.protocol].name.clone(),
                idea: self.protocols[task.protocol].idea.clone(),
                parameters: point.cases[task.protocol].parameters.clone(),
                settings: point.settings_of(task.run),
            },
        }
    }

    /// Such as `traffic.flows = 10`; empty without a sweep.
    pub fn describe_point(&self, point: usize) -> String {
        let pairs = self.sweep.iter().zip(&self.points[point].values);
        joined(pairs.map(|(SweptKey { key, unit }, value)| match value {
            Shown::Number(number) => format!("{key} = {number} {unit}").trim_end().to_owned(),
            Shown::Text(text) => format!("{key} = {text}"),
        }))
    }

    pub fn describe(&self, task: &Task) -> String {
        let label = &self.protocols[task.protocol].label;
        match self.describe_point(task.point).as_str() {
            "" => format!("{label}, run {}", task.run),
            point => format!("{label}, run {}, {point}", task.run),
        }
    }

    /// Whether the parts fit together, as they do unless the file was edited.
    pub fn is_consistent(&self) -> bool {
        let fits = |point: &Point| {
            point.values.len() == self.sweep.len()
                && (point.files_of_runs.is_empty()
                    || point.files_of_runs.len() == self.runs as usize
                        && point.settings["keys"].is_object())
                && point.cases.len() == self.protocols.len()
                && point
                    .cases
                    .iter()
                    .all(|case| super::is_digest(&case.digest))
        };
        let stays_inside = |(name, record): (&PathBuf, &PathBuf)| {
            is_free_name(name)
                && record
                    .components()
                    .all(|it| matches!(it, Component::Normal(_)))
        };
        let cases = (self.points.len() * self.protocols.len()) as u64;
        (1..=crate::study::MAX_SIMULATIONS).contains(&(cases * u64::from(self.runs)))
            && self.points.iter().all(fits)
            && self
                .portable
                .iter()
                .flat_map(|it| &it.files)
                .all(stays_inside)
            && self
                .protocols
                .iter()
                .flat_map(|p| &p.idea)
                .all(|idea| super::is_digest(idea))
    }
}
