//! Everything that describes a scenario, apart from the protocol and the run number.
//!
//! Each field is also the declaration of its key in a study. The defaults are the classic scenario.

mod attack;
mod buildings;
mod group;
mod mobility;
mod node_ref;
mod radio;
mod reading;
mod settings;
mod traffic;

pub use attack::{Attack, Behaviour, Blackhole, Flooding, Grayhole};
pub use buildings::Buildings;
pub use group::{Area, Battery, Failure, Failures, Group, Nodes};
pub use mobility::{
    GaussMarkov, Grid, Legs, Manhattan, Mobility, MovementFile, RandomWaypoint, Rpgm, Static,
};
pub use node_ref::NodeRef;
pub use radio::{Band, Propagation, Radio, RateManager, Standard, Transceiver};
pub use reading::{Align, Coordinates, DecimalMark, Format, Presence, Reading};
pub use traffic::{
    Class, Datagrams, Ends, Ftp, OnOff, Parties, RequestResponse, Thresholds, Traffic, TrafficFile,
    TrafficKind, Transport,
};

use crate::keys::{Values, section};
use crate::limits::MAX_DURATION;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// What stands for the run's number in the path of a file.
const RUN_MARK: &str = "{run}";

/// One point of a study. Check it with [`Scenario::validate`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "Values", try_from = "Values")]
pub struct Scenario {
    pub run: Run,
    pub radio: Radio,
    pub buildings: Option<Buildings>,
    /// At least one. Nodes are numbered in their order.
    pub groups: Vec<Group>,
    /// At least one.
    pub classes: Vec<Class>,
    pub attack: Option<Attack>,
    pub output: Output,
}

impl Default for Scenario {
    fn default() -> Self {
        let read = Self::from_values(&Values::default());
        read.expect("defaults have their keys' types").0
    }
}

section! {
    /// The keys that stand above all sections.
    pub struct Run {
        /// Simulated time.
        duration: f64 = 200.0, Quantity(Time), limits 0.1 => MAX_DURATION;
        /// Together with the run's number, it fixes every random choice.
        seed: u32 = 1, Count, limits 1 => i32::MAX;
    }
}

section! {
    /// What a run records besides its totals.
    pub struct Output {
        /// The step of the time series.
        sample_interval: f64 = 10.0, Quantity(Time);
        /// Write each node's frames for Wireshark.
        pcap: bool = false, Flag;
        /// Write a trace for NetAnim.
        netanim: bool = false, Flag;
        /// Write `links.csv`: what nodes measured of their links.
        links: bool = false, Flag;
        /// Write `observations.csv`: what nodes heard their neighbours do.
        observations: bool = false, Flag;
        /// Write `packets.csv`: what became of each packet.
        packets: bool = false, Flag;
    }
}

impl Output {
    /// Whether a run writes any file of its own.
    pub fn has_traces(&self) -> bool {
        self.pcap || self.netanim || self.links || self.observations || self.packets
    }
}

impl Scenario {
    /// The thresholds at which the radios push back hop by hop, and the bytes in a segment, if a
    /// class has Semi-TCP with RTS.
    pub fn back_pressure(&self) -> Option<(&Thresholds, u32)> {
        let mut kinds = self.classes.iter().map(|class| &class.traffic.kind);
        kinds.find_map(|kind| match (kind.transport()?, kind) {
            (Transport::SemiTcpRts(limits), TrafficKind::Ftp(ftp)) => {
                Some((limits, ftp.packet_size))
            }
            (Transport::SemiTcpRts(limits), _) => Some((limits, Ftp::default().packet_size)),
            _ => None,
        })
    }

    /// Whether there is another class that one with priority could go ahead of.
    pub fn can_prioritise(&self) -> bool {
        self.classes.len() > 1 && self.classes.iter().any(|class| !class.traffic.priority)
    }

    /// Whether each class has metrics of its own. Those of plain unicast traffic are the run's.
    pub fn reports_classes(&self) -> bool {
        !self.has_plain_traffic() || self.classes[0].audience().is_some()
    }

    /// The paths of its movement, traffic and buildings.
    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let movements = self
            .groups
            .iter_mut()
            .flat_map(|group| match &mut group.mobility {
                Mobility::File(it) => {
                    let paths = it.file.iter_mut().chain(&mut it.files);
                    paths.chain(&mut it.activity_file).map(Some).collect()
                }
                _ => Vec::new(),
            });
        let traffic = self
            .classes
            .iter_mut()
            .map(|class| match &mut class.traffic.kind {
                TrafficKind::File(it) => it.file.as_mut(),
                _ => None,
            });
        let buildings = self.buildings.iter_mut().map(|it| it.file.as_mut());
        movements.chain(traffic).chain(buildings).flatten()
    }

    /// The same paths, in the same order.
    pub fn files(&self) -> Vec<PathBuf> {
        self.clone().files_mut().map(|path| path.clone()).collect()
    }

    pub fn has_files_for_each_run(&self) -> bool {
        self.files().iter().any(|path| is_for_each_run(path))
    }

    /// With the number `run` in place of each `{run}` in the paths of its files, and with the
    /// files that match in place of each pattern.
    pub fn with_files_of(&self, run: u32) -> Self {
        let mut scenario = self.clone();
        scenario
            .files_mut()
            .for_each(|path| *path = path_of_run(path, run));
        for group in &mut scenario.groups {
            if let Mobility::File(it) = &mut group.mobility {
                it.files = crate::files::expanded(&it.files);
            }
        }
        scenario
    }

    /// The time that is left free at the end of a run, and at its start: 5 s, or a tenth of it.
    fn traffic_margin(&self) -> f64 {
        (self.run.duration / 10.0).min(5.0)
    }

    /// Between which times the flows among `parties` start.
    pub fn traffic_start(&self, parties: &Parties) -> [f64; 2] {
        let margin = self.traffic_margin();
        parties.start.unwrap_or([margin, 3.0 * margin])
    }

    pub fn traffic_stop(&self, class: &Class) -> f64 {
        let default = self.run.duration - self.traffic_margin();
        class.traffic.stop.unwrap_or(default)
    }

    /// Between which times the random failures of `group` happen.
    pub fn failure_window(&self, group: &Group) -> [f64; 2] {
        let default = [0.25, 0.75].map(|share| share * self.run.duration);
        group.failures.window.unwrap_or(default)
    }
}

/// The file that `path` names in run number `run`.
pub fn path_of_run(path: &Path, run: u32) -> PathBuf {
    match path.to_str() {
        Some(text) => text.replace(RUN_MARK, &run.to_string()).into(),
        None => path.to_owned(),
    }
}

/// Whether `path` names another file in each run.
pub fn is_for_each_run(path: &Path) -> bool {
    path.to_string_lossy().contains(RUN_MARK)
}
