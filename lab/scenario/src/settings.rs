//! Everything that describes a scenario, apart from the protocol and the run number.
//!
//! The defaults are the classic scenario. A pair `[low, high]` is a range from which values are
//! drawn uniformly. A field that the chosen model or kind does not use is ignored.

use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// One point of a study. Check it with [`Settings::validate`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// Simulated seconds.
    pub duration: f64,
    /// Together with the run number, fixes every random choice.
    pub seed: u32,
    pub nodes: Nodes,
    pub mobility: Mobility,
    pub radio: Radio,
    pub traffic: Traffic,
    /// Without one, energy is unlimited.
    pub battery: Option<Battery>,
    pub failures: Failures,
    pub output: Output,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            duration: 200.0,
            seed: 1,
            nodes: Nodes::default(),
            mobility: Mobility::default(),
            radio: Radio::default(),
            traffic: Traffic::default(),
            battery: None,
            failures: Failures::default(),
            output: Output::default(),
        }
    }
}

impl Settings {
    /// When flows start: `traffic.start`, or else 5 to 15 s, in proportion less in runs under 50 s.
    pub fn traffic_start(&self) -> [f64; 2] {
        let margin = self.traffic_margin();
        self.traffic.start.unwrap_or([margin, 3.0 * margin])
    }

    /// When traffic stops: `traffic.stop`, or else 5 s before the end, less in runs under 50 s.
    pub fn traffic_stop(&self) -> f64 {
        let default = self.duration - self.traffic_margin();
        self.traffic.stop.unwrap_or(default)
    }

    /// When random failures happen: `failures.window`, or else the middle half of the run.
    pub fn failure_window(&self) -> [f64; 2] {
        let default = [0.25 * self.duration, 0.75 * self.duration];
        self.failures.window.unwrap_or(default)
    }

    fn traffic_margin(&self) -> f64 {
        (self.duration / 10.0).min(5.0)
    }
}

/// How many nodes there are, and where. A movement file overrides both fields.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Nodes {
    pub count: u32,
    /// Width and height in metres.
    pub area: [f64; 2],
}

impl Default for Nodes {
    fn default() -> Self {
        Self {
            count: 50,
            area: [1500.0, 300.0],
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum MobilityModel {
    /// At rest, at `positions` or else at random places.
    Static,
    /// At rest in rows, node 0 at the origin.
    Grid,
    RandomWaypoint,
    GaussMarkov,
    /// As `file` says.
    File,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Mobility {
    pub model: MobilityModel,
    /// Random waypoint: each leg's speed. Gauss-Markov: the bounds of the speed. In m/s.
    pub speed: [f64; 2],
    /// Random waypoint: seconds of rest between legs.
    pub pause: [f64; 2],
    /// Random waypoint: pause after this many seconds of movement instead of at each waypoint.
    pub move_time: Option<f64>,
    /// Random waypoint: start in the stationary distribution, not in the classic uniform one.
    pub steady_state: bool,
    /// Gauss-Markov: memory, from 0 (none) to 1 (straight lines).
    pub alpha: f64,
    /// Gauss-Markov: seconds between changes of speed and direction.
    pub time_step: f64,
    /// Static: `[x, y]` of every node, or empty.
    pub positions: Vec<[f64; 2]>,
    /// Grid: nodes in a row. By default the cells are as square as the area allows.
    pub columns: Option<u32>,
    /// Grid: metres between neighbours. By default the grid spans the area.
    pub spacing: Option<f64>,
    /// File: ns-2 or BonnMotion movements.
    pub file: Option<PathBuf>,
    /// File: SUMO's record of when each vehicle is present.
    pub activity_file: Option<PathBuf>,
}

impl Default for Mobility {
    fn default() -> Self {
        Self {
            model: MobilityModel::RandomWaypoint,
            speed: [1.0, 20.0],
            pause: [0.0, 0.0],
            move_time: None,
            steady_state: true,
            alpha: 0.85,
            time_step: 1.0,
            positions: Vec::new(),
            columns: None,
            spacing: None,
            file: None,
            activity_file: None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Propagation {
    TwoRayGround,
    Friis,
    LogDistance,
}

/// An 802.11b radio.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Radio {
    /// Metres within which a frame is received, fading aside.
    pub range: f64,
    /// Metres within which a frame keeps the medium busy; see [`Radio::carrier_sense`].
    pub carrier_sense_range: Option<f64>,
    pub propagation: Propagation,
    /// The exponent of log-distance propagation.
    pub path_loss_exponent: f64,
    /// The shape *m* of Nakagami fading (1 is Rayleigh), or no fading.
    pub nakagami_m: Option<f64>,
    /// Bits per second, one of [`Radio::RATES`].
    pub rate: f64,
    pub rts_cts: bool,
    /// Packets that wait for the medium, in all.
    pub queue_length: u32,
    /// Transmit power in dBm. By default 24.5, or more where the range needs it.
    pub tx_power_dbm: Option<f64>,
    /// Use ns-3's own channel, which gives the same results more slowly.
    pub stock_channel: bool,
}

impl Radio {
    /// The rates of 802.11b.
    pub const RATES: [f64; 4] = [1e6, 2e6, 5.5e6, 11e6];

    /// `carrier_sense_range`, or else 2.2 times the range.
    pub fn carrier_sense(&self) -> f64 {
        self.carrier_sense_range.unwrap_or(self.range * 11.0 / 5.0)
    }
}

impl Default for Radio {
    fn default() -> Self {
        Self {
            range: 250.0,
            carrier_sense_range: None,
            propagation: Propagation::TwoRayGround,
            path_loss_exponent: 3.0,
            nakagami_m: None,
            rate: 2e6,
            rts_cts: false,
            queue_length: 50,
            tx_power_dbm: None,
            stock_channel: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TrafficKind {
    /// UDP packets at a constant rate.
    Cbr,
    /// Bulk transfers that always have data to send.
    Ftp,
    /// Clients ask random servers at random times, over UDP.
    RequestResponse,
    /// As the cbrgen `file` says.
    File,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Transport {
    Tcp,
    /// TCP without its congestion window (Cai, Jiang, Guan and Yu, 2013).
    SemiTcp,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Traffic {
    pub kind: TrafficKind,
    /// CBR and FTP: how many flows run between random pairs of nodes.
    pub flows: u32,
    /// CBR and FTP: `[source, destination]` of every flow, in place of `flows` random pairs.
    pub pairs: Vec<[u32; 2]>,
    /// Bytes of application data in a CBR packet, a TCP segment or a packet of a response.
    pub packet_size: u32,
    /// The rate of a CBR flow, and of the packets of a response.
    pub packets_per_second: f64,
    /// What carries FTP, also the FTP flows of a file.
    pub transport: Transport,
    /// Request and response: how many of the nodes are servers. By default a quarter.
    pub servers: Option<u32>,
    /// Request and response: mean seconds between one client's requests (a Poisson process).
    pub request_interval: f64,
    /// Request and response: bytes of a request, which is one packet.
    pub request_size: u32,
    /// Request and response: packets in a response.
    pub response_packets: u32,
    /// See [`Settings::traffic_start`].
    pub start: Option<[f64; 2]>,
    /// See [`Settings::traffic_stop`].
    pub stop: Option<f64>,
    pub file: Option<PathBuf>,
}

impl Default for Traffic {
    fn default() -> Self {
        Self {
            kind: TrafficKind::Cbr,
            flows: 10,
            pairs: Vec::new(),
            packet_size: 512,
            packets_per_second: 4.0,
            transport: Transport::Tcp,
            servers: None,
            request_interval: 20.0,
            request_size: 64,
            response_packets: 8,
            start: None,
            stop: None,
            file: None,
        }
    }
}

/// Every node's battery. A node stops for good when its own is empty.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Battery {
    /// Joules at the start.
    pub energy: f64,
    /// Watts while the radio sends.
    pub send_power: f64,
    /// Watts while the radio receives.
    pub receive_power: f64,
    /// Watts at all other times.
    pub idle_power: f64,
}

impl Default for Battery {
    fn default() -> Self {
        Self {
            energy: 200.0,
            send_power: 1.6,
            receive_power: 1.2,
            idle_power: 0.0,
        }
    }
}

/// Nodes that stop working. By default none does.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Failures {
    pub scheduled: Vec<Failure>,
    /// The share of the eligible nodes, from 0 to 1, that fail at random times.
    pub share: f64,
    /// Only nodes that are no end of a flow or exchange are eligible.
    pub relays_only: bool,
    /// See [`Settings::failure_window`].
    pub window: Option<[f64; 2]>,
    /// Seconds after which a failed node works again. By default it never does.
    pub downtime: Option<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    pub node: u32,
    pub time: f64,
}

/// What a run records besides its totals.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Output {
    /// Seconds between the samples of a time series.
    pub sample_interval: f64,
    pub pcap: bool,
    pub netanim: bool,
}

impl Default for Output {
    fn default() -> Self {
        Self {
            sample_interval: 10.0,
            pcap: false,
            netanim: false,
        }
    }
}
