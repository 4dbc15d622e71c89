//! What one run measured. `docs/reference/metrics.md` defines each quantity.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The measurements of one run: a function of settings, protocol and run number alone.
///
/// Every number in it is finite.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Outcome {
    /// Values by the metric's name, or by `CLASS.METRIC`. Those without a class are of unicast
    /// traffic alone. One that is undefined, such as the delay when nothing arrived, is absent.
    pub scalars: BTreeMap<String, f64>,
    /// How the run went over time.
    pub series: Series,
    /// One row per node, in the order of the nodes.
    pub nodes: Vec<NodeOutcome>,
    /// One row per flow, in the order of the classes.
    pub flows: Vec<FlowOutcome>,
    /// By class, the delays in milliseconds that the shares in [`DELAY_SHARES`] of its delivered
    /// packets did not exceed. A class that delivered nothing is absent.
    pub delays: BTreeMap<String, Vec<f64>>,
}

/// Where the distribution of delay is read. Stored runs depend on these.
pub const DELAY_SHARES: [f64; 29] = [
    0.0, 0.01, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75,
    0.8, 0.85, 0.9, 0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.999, 1.0,
];

impl Outcome {
    /// The value of the metric called `name`, if this run defines it.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.scalars.get(name).copied()
    }
}

/// Quantities over consecutive intervals of equal length, the first starting at time zero.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Series {
    /// The length of an interval in seconds. The end of the run may cut the last one short.
    pub step_s: f64,
    /// One value per interval, by the name of the series, or by `CLASS.SERIES`.
    pub values: BTreeMap<String, Vec<Option<f64>>>,
}

/// What one flow did. The requests, or the responses, from one node to another are one flow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FlowOutcome {
    pub class: String,
    pub source: u32,
    pub destination: Destination,
    pub sent: u64,
    /// The receivers of all its packets together. For unicast that is `sent`.
    pub intended: u64,
    /// How many of `intended` got their packet.
    pub delivered: u64,
    pub data_transmissions: u64,
    pub reachable: Option<f64>,
    pub delay_mean_ms: Option<f64>,
    pub delay_median_ms: Option<f64>,
    pub delay_p95_ms: Option<f64>,
    pub jitter_ms: Option<f64>,
    pub goodput_kbps: Option<f64>,
    pub hops: Option<f64>,
    /// By the name of the metric that counts the cause, without those that lost nothing.
    pub lost: BTreeMap<String, u64>,
}

impl FlowOutcome {
    pub fn pdr(&self) -> Option<f64> {
        (self.intended > 0).then(|| self.delivered as f64 / self.intended as f64)
    }
}

/// Whom a flow's packets are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Destination {
    Node(u32),
    Broadcast(Audience),
}

/// Whom a broadcast is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Audience {
    /// The nodes within range of the source. Nobody passes it on.
    Neighbours,
    /// All nodes. Each passes it on once.
    Everyone,
}

impl Audience {
    /// Also in American spelling.
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "neighbours" | "neighbors" => Some(Self::Neighbours),
            "everyone" => Some(Self::Everyone),
            _ => None,
        }
    }

    /// The word in studies and tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Neighbours => "neighbours",
            Self::Everyone => "everyone",
        }
    }
}

impl std::fmt::Display for Destination {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Node(node) => write!(f, "{node}"),
            Self::Broadcast(audience) => f.write_str(audience.name()),
        }
    }
}

/// What one node did. Counts are of unicast data packets.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct NodeOutcome {
    /// Empty in a run that was stored without groups.
    pub group: String,
    /// What a movement file calls it, or such as `drones.3`. Empty if it has only its number.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// The node's part in the traffic.
    pub role: Role,
    /// Packets that it offered as a source.
    pub sent: u64,
    /// Distinct packets that it received as a destination.
    pub received: u64,
    /// Packets that it passed on for others, each copy counted.
    pub relayed: u64,
    /// Joules that its radio used.
    pub energy_j: f64,
    /// When its battery ran out, in seconds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub death_s: Option<f64>,
}

impl NodeOutcome {
    /// The value of the metric of nodes called `name`.
    pub fn get(&self, name: &str) -> Option<f64> {
        match name {
            "sent" => Some(self.sent as f64),
            "received" => Some(self.received as f64),
            "relayed" => Some(self.relayed as f64),
            "energy_j" => Some(self.energy_j),
            "fair_value" => Some(self.fair_value()),
            _ => None,
        }
    }

    /// ISK's measure (Yoshimachi and Manabe, equation 1), whichever protocol ran.
    pub fn fair_value(&self) -> f64 {
        self.relayed as f64 / (self.sent as f64 + self.received as f64 + 1.0)
    }
}

/// A node's part in the traffic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    /// The end of no flow.
    #[default]
    Relay,
    /// Where a flow starts.
    Source,
    /// Where a flow ends.
    Sink,
    /// Where one flow starts and another ends.
    Peer,
    /// Asks servers.
    Client,
    /// Answers requests.
    Server,
}

impl Role {
    /// The name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Relay => "relay",
            Self::Source => "source",
            Self::Sink => "sink",
            Self::Peer => "peer",
            Self::Client => "client",
            Self::Server => "server",
        }
    }
}
