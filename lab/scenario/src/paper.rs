//! The figures and claims that a study declares. `docs/how-to/own-paper.md` explains each.
//!
//! Result folders store these types, so a new field needs a default. Protocols, points and swept
//! keys are indices into the study's lists.

use serde::{Deserialize, Serialize};

/// One setting of a paper.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Paper {
    /// Shared by all studies of the paper.
    pub name: String,
    pub setting: String,
    /// The runs are fewer and shorter than the study asks for.
    pub is_quick: bool,
    pub figures: Vec<Figure>,
    pub claims: Vec<Claim>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub name: String,
    pub caption: String,
    /// A scalar, or over time a series, or over nodes a value of the node table.
    pub metric: String,
    pub over: Over,
    pub protocols: Vec<usize>,
    /// A second figure shows the paired differences from this protocol.
    #[serde(default)]
    pub against: Option<usize>,
}

/// What runs along a figure's other axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Over {
    Key(usize),
    Protocol { point: usize },
    Time { point: usize },
    Node { point: usize },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Claim {
    pub text: String,
    pub subject: Side,
    pub against: Side,
    pub claimed: Claimed,
    /// A run's values are averaged over these.
    pub points: Vec<usize>,
    /// If any, the claim is about how far the difference at `points` exceeds the one at these.
    pub more_than_at: Vec<usize>,
    /// Tells the rows of one claim in one setting apart.
    #[serde(default)]
    pub case: String,
    /// The share of the other side's mean up to which a difference counts as none.
    #[serde(default)]
    pub margin: Option<f64>,
    /// If one fails, the claim cannot be tested here.
    #[serde(default)]
    pub requires: Vec<Precondition>,
    /// The metric that counts how often the subject's mechanism acted.
    #[serde(default)]
    pub mechanism: Option<String>,
}

/// Bounds on a protocol's mean over the points of a claim.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Precondition {
    pub protocol: usize,
    pub metric: String,
    pub above: Option<f64>,
    pub below: Option<f64>,
}

/// One of the two things that a claim compares.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Side {
    pub protocol: usize,
    pub metric: String,
}

/// What is said of the subject. `by` is a share of the other side's mean.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Claimed {
    Higher {
        by: Option<f64>,
    },
    Lower {
        by: Option<f64>,
    },
    /// Its mean over the other's lies between these.
    Ratio([f64; 2]),
}
