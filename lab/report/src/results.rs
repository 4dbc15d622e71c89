//! What a study hands to the report.

use std::collections::BTreeMap;

use manet_scenario::outcome::Outcome;
use manet_scenario::paper::Paper;
use manet_scenario::snapshot::Snapshot;
use serde::{Deserialize, Serialize};

/// Everything known about a study, finished or not.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// The heading of the report.
    pub title: String,
    /// The labels of the protocols. Paired differences are taken against the first.
    pub protocols: Vec<String>,
    /// What each protocol is, in the same order. May be empty.
    pub descriptions: Vec<Description>,
    /// The classes of traffic that have metrics of their own, in the study's order. A study with
    /// only the plain unicast `[traffic]` has none.
    pub classes: Vec<Class>,
    /// The swept keys; none if nothing is swept.
    pub sweep: Vec<SweptKey>,
    /// For each point, one value per swept key. A study without a sweep has one empty point.
    pub points: Vec<Vec<Value>>,
    /// The scenario in a sentence, at each point or only at the first ones. May be empty.
    pub scenarios: Vec<String>,
    /// Input files, each with sentences on how it was read.
    pub inputs: Vec<(String, Vec<String>)>,
    /// A point and a protocol whose runs are those of another such pair, with that pair.
    pub repeats: BTreeMap<(usize, usize), (usize, usize)>,
    /// How many runs the study asks for, per protocol and point.
    pub planned_runs: usize,
    /// The finished runs, in any order.
    pub runs: Vec<Run>,
    /// The runs that crashed or timed out, in any order.
    pub failures: Vec<Failure>,
    /// The resolved settings, shown as they are.
    pub settings: String,
    /// The programs behind the results, as name and version.
    pub versions: Vec<(String, String)>,
    /// One moment of one run, for the picture of the network.
    pub network: Option<Network>,
    /// The figures and claims that the study declares, if any.
    pub paper: Paper,
    /// The study's own words for the report.
    pub presentation: Presentation,
    /// Faults of the programs behind the results. They are the first warnings.
    pub known_faults: Vec<String>,
    /// Further sentences among the warnings.
    pub notes: Vec<String>,
}

impl Results {
    pub(crate) fn has_broadcasts(&self) -> bool {
        self.classes.iter().any(|class| class.is_broadcast)
    }

    pub(crate) fn has_unicast(&self) -> bool {
        self.classes.is_empty() || self.classes.iter().any(|class| !class.is_broadcast)
    }
}

/// What a protocol of a study is.
#[derive(Clone, Debug, Default)]
pub struct Description {
    /// In one line.
    pub summary: String,
    /// Those that are set, and the same at all points.
    pub parameters: Vec<(String, String)>,
    /// The name and the text of each Python file of an idea.
    pub sources: Vec<(String, String)>,
    /// It knows what no real node can, and so is not ranked.
    pub is_bound: bool,
}

/// A study's `[report]` section, in which all may be empty. Result folders store it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Presentation {
    /// What the study is for.
    pub about: String,
    /// The authors and the title of its paper.
    pub citation: String,
    /// A name for a swept key.
    pub axes: BTreeMap<String, String>,
    /// A name for each point.
    pub points: Vec<String>,
    /// A name for each value of a swept key, in the order of the sweep.
    pub values: BTreeMap<String, Vec<String>>,
    /// The metrics of `table.tex`.
    pub table_metrics: Vec<String>,
    /// The `\label` of its first table, with which those of the others begin.
    pub table_label: String,
}

/// A class of traffic, whose metrics are called `NAME.METRIC`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Class {
    /// As in the study file.
    pub name: String,
    /// Its packets are for many receivers, and are no part of the run's totals.
    pub is_broadcast: bool,
}

/// A setting that a study varies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SweptKey {
    /// The key as in the study file, such as `radio.range`. It names the column in CSV files.
    pub key: String,
    /// The unit of its [`Value::Number`]s, such as `m`; empty for a count or for text.
    pub unit: String,
}

/// The value of a swept key at one point.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A quantity in the key's unit. A key with only these gets a numeric axis.
    Number(f64),
    /// Anything else, such as a model's name or a range of speeds.
    Text(String),
}

/// Which simulation of the study is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RunId {
    /// An index into [`Results::points`].
    pub point: usize,
    /// An index into [`Results::protocols`].
    pub protocol: usize,
    /// The run number. Runs with the same point and number are paired.
    pub run: u64,
}

/// A finished simulation.
#[derive(Clone, Debug)]
pub struct Run {
    /// Which one.
    pub id: RunId,
    /// What it measured.
    pub outcome: Outcome,
}

/// A simulation that gave no result.
#[derive(Clone, Debug)]
pub struct Failure {
    /// Which one.
    pub id: RunId,
    /// What went wrong.
    pub reason: String,
    /// The shell command that repeats it.
    pub command: String,
}

/// The nodes of one run at one moment.
#[derive(Clone, Debug, Default)]
pub struct Network {
    /// Says which run and moment this is, such as `run 1 at 100 s`.
    pub caption: String,
    /// Where the nodes are.
    pub snapshot: Snapshot,
}
