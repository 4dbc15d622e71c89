//! What a study hands to the report.

use manet_scenario::outcome::Outcome;
use manet_scenario::paper::Paper;
use manet_scenario::snapshot::Snapshot;

/// Everything known about a study, finished or not.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// The heading of the report.
    pub title: String,
    /// The labels of the protocols. Paired differences are taken against the first.
    pub protocols: Vec<String>,
    /// The classes of traffic that have metrics of their own, in the study's order. A study with
    /// only the plain unicast `[traffic]` has none.
    pub classes: Vec<Class>,
    /// The swept keys; none if nothing is swept.
    pub sweep: Vec<SweptKey>,
    /// For each point, one value per swept key. A study without a sweep has one empty point.
    pub points: Vec<Vec<Value>>,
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
