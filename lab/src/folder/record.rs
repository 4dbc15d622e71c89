//! What a result folder stores of one simulation.
//!
//! Every later release must read these. Add fields only with a default; for any other change,
//! raise [`FORMAT`] and keep a reader for the old one.

use super::code::Code;
use super::format1;
use crate::study::protocols::Parameters;
use manet_scenario::Scenario;
use manet_scenario::outcome::Outcome;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;
use sha2::{Digest, Sha256};

/// The newest format of stored records.
pub const FORMAT: u32 = 2;

/// Everything but the run number that decides what a simulation measures.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    pub code: Code,
    pub protocol: String,
    /// If the protocol is a Python file: the digest that names the kept copy of its folder.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub idea: Option<String>,
    /// Those that the study sets.
    pub parameters: Parameters,
    /// A `Scenario` whose files are named by their digests, relative to the records. It stays
    /// untyped so that a change to that type cannot make a folder unreadable.
    pub settings: Json,
}

/// A name for `value` that changes with anything in it.
pub fn digest(value: &impl Serialize) -> String {
    let text = serde_json::json!(value).to_string();
    format!("{:x}", Sha256::digest(text))[..20].to_owned()
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Simulation {
    pub format: u32,
    /// The digest of the case and the run number, which also names the record's file.
    pub id: String,
    pub run: u32,
    #[serde(flatten)]
    pub case: Case,
    /// The seconds from and until which it is recorded for a replay. No stored one has them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub film: Option<[f64; 2]>,
}

impl Simulation {
    pub fn scenario(&self) -> anyhow::Result<Scenario> {
        match self.format {
            1 => format1::scenario(&self.case.settings),
            _ => Ok(Scenario::deserialize(&self.case.settings)?),
        }
    }

    /// Whether `outcome` is what this simulation measured when it was `stored`.
    pub fn repeats(&self, outcome: Outcome, stored: &Outcome) -> bool {
        match self.format {
            1 => format1::as_measured_then(outcome, stored) == *stored,
            _ => outcome == *stored,
        }
    }
}

/// A finished simulation.
#[derive(Serialize)]
pub struct Finished<'a> {
    #[serde(flatten)]
    pub simulation: &'a Simulation,
    pub resolved_parameters: Parameters,
    /// Wall-clock time.
    pub seconds: f64,
    pub outcome: Outcome,
}

/// The part of [`Finished`] that a report needs.
#[derive(Deserialize)]
pub struct Measured {
    pub id: String,
    pub outcome: Outcome,
}

/// A simulation that gave no result.
#[derive(Serialize, Deserialize)]
pub struct Failed {
    #[serde(flatten)]
    pub simulation: Simulation,
    pub reason: String,
}
