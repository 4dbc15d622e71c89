//! What a study hands to the report.

use manet_scenario::outcome::Outcome;
use manet_scenario::paper::Paper;

/// Everything known about a study, finished or not.
#[derive(Clone, Debug, Default)]
pub struct Results {
    /// The heading of the report.
    pub title: String,
    /// The labels of the protocols. Paired differences are taken against the first.
    pub protocols: Vec<String>,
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
}

/// The name under which a fault of the programs stands among their versions.
const KNOWN_FAULT: &str = "known fault";

impl Results {
    /// Records a fault of the programs behind the results. The report warns of it first.
    pub fn add_known_fault(&mut self, text: &str) {
        self.versions
            .push((KNOWN_FAULT.to_owned(), text.to_owned()));
    }

    pub(crate) fn known_faults(&self) -> impl Iterator<Item = String> {
        let faults = self.versions.iter().filter(|(name, _)| name == KNOWN_FAULT);
        faults.map(|(_, text)| text.clone())
    }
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
    /// Width and height of the area in metres. The picture grows to hold nodes outside it.
    pub area_m: [f64; 2],
    /// Nodes at most this far apart are drawn as linked.
    pub range_m: f64,
    /// The position of each node in metres.
    pub positions_m: Vec<[f64; 2]>,
    /// The source and the destination of each flow, as indices of nodes.
    pub flows: Vec<(usize, usize)>,
}
