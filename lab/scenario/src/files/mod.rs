//! Movement and traffic files: reading them, and checking them against a scenario.

mod activity;
mod bonnmotion;
mod cbrgen;
mod export;
mod movements;
mod ns2_movements;
mod switches;
mod tcl;
mod values;

use crate::limits::{MAX_FLOWS, MAX_PACKETS};
use crate::random::{Purpose, Streams};
use crate::{Error, FileError, FlowKind, Node, Settings, World};
use activity::Activity;
use cbrgen::Connections;
use movements::Movements;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// What a scenario's files turned out to hold.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Inputs {
    /// From the movement file if there is one, and else `nodes.count`.
    pub node_count: u32,
    pub files: Vec<InputFile>,
    /// What is legal but may not be meant, each a sentence for the user.
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputFile {
    /// The setting that names the file, such as `mobility.file`.
    pub key: &'static str,
    pub path: PathBuf,
    /// In hexadecimal, of the decoded text: gzip, encoding and line ends do not change it.
    pub sha256: String,
}

/// Checks scenarios before any run, and reads each file once however many of them name it.
#[derive(Debug, Default)]
pub struct InputChecker(Files);

impl InputChecker {
    /// Succeeds if [`World::generate`] will for every run, as long as the files stay the same.
    pub fn check(&mut self, settings: &Settings) -> Result<Inputs, Error> {
        Ok(World::build(settings, 1, &mut self.0)?.1)
    }
}

/// Reads the files of scenarios. By default it serves checks: it keeps no movement, and
/// remembers the rest.
#[derive(Debug, Default)]
pub(crate) struct Files {
    for_one_run: bool,
    movements: BTreeMap<PathBuf, Movements>,
    activities: BTreeMap<PathBuf, Activity>,
    connections: BTreeMap<PathBuf, Connections>,
}

impl Files {
    pub fn for_one_run() -> Self {
        Self {
            for_one_run: true,
            ..Self::default()
        }
    }

    pub fn nodes(
        &mut self,
        path: &Path,
        settings: &Settings,
        inputs: &mut Inputs,
    ) -> Result<Vec<Node>, FileError> {
        let mut movements = match self.for_one_run {
            true => Movements::read(path, settings.duration)?,
            false => remembered(&mut self.movements, path, |path| Movements::read(path, 0.0))?,
        };
        inputs.add("mobility.file", path, &movements.sha256);
        if let Some(path) = &settings.mobility.activity_file {
            let activity = remembered(&mut self.activities, path, Activity::read)?;
            inputs.add("mobility.activity_file", path, &activity.sha256);
            activity.apply(path, &mut movements.nodes)?;
        } else if movements.has_late_entries {
            inputs.warnings.push(format!(
                "{} looks like an export of SUMO; without mobility.activity_file, vehicles relay \
                 before they enter and after they leave",
                path.display()
            ));
        }
        for node in &mut movements.nodes {
            node.track.stop_at(settings.duration);
        }
        Ok(movements.nodes)
    }

    pub fn add_flows(
        &mut self,
        path: &Path,
        world: &mut World,
        settings: &Settings,
        streams: Streams,
        inputs: &mut Inputs,
    ) -> Result<(), FileError> {
        let connections = remembered(&mut self.connections, path, Connections::read)?;
        inputs.add("traffic.file", path, &connections.sha256);
        let (listed, stop) = (connections.flows.len(), settings.traffic_stop());
        for (index, (line, mut flow)) in (0..).zip(connections.flows) {
            let highest = flow.source.max(flow.destination);
            if highest >= world.node_count() {
                return Err(no_such_node(path, line, highest, world.nodes.len()));
            }
            match &mut flow.kind {
                FlowKind::Ftp { transport, .. } => *transport = settings.traffic.transport,
                FlowKind::Cbr(cbr) => {
                    let seed = |_| streams.get(Purpose::Jitter, index).bits();
                    cbr.jitter_seed = cbr.jitter_seed.map(seed);
                }
            }
            flow.stop = flow.stop.min(stop);
            if flow.start < flow.stop {
                world.flows.push(flow);
            }
        }
        connections.switches.apply(path, &mut world.nodes)?;
        check_load(world, stop).map_err(|message| FileError::new(path, None, message))?;
        let mut warn = |count: usize, what: &str| {
            let path = path.display();
            let warning = format!("{count} of the {listed} flows in {path} {what}");
            inputs.warnings.extend((count > 0).then_some(warning));
        };
        let late = format!("do not start before traffic stops at {stop} s, and are left out");
        warn(listed - world.flows.len(), &late);
        let absent = |node: u32| !world.nodes[node as usize].is_on_before(world.duration);
        let hopeless = world
            .flows
            .iter()
            .filter(|f| absent(f.source) || absent(f.destination));
        warn(
            hopeless.count(),
            "have an end that is off for the whole run",
        );
        Ok(())
    }
}

impl Inputs {
    fn add(&mut self, key: &'static str, path: &Path, sha256: &str) {
        let (path, sha256) = (path.to_owned(), sha256.to_owned());
        self.files.push(InputFile { key, path, sha256 });
    }
}

fn check_load(world: &World, stop: f64) -> Result<(), String> {
    let packets = world.flows.iter().map(|flow| match flow.kind {
        FlowKind::Cbr(cbr) => {
            let most = flow.max_packets.unwrap_or(u64::MAX) as f64;
            most.min((flow.stop - flow.start) / cbr.interval)
        }
        FlowKind::Ftp { .. } => 0.0,
    });
    if world.flows.is_empty() {
        Err(format!(
            "no flow starts before traffic stops at {stop} s; raise the duration"
        ))
    } else if world.flows.len() > MAX_FLOWS as usize || packets.sum::<f64>() > MAX_PACKETS as f64 {
        Err(format!(
            "this is past the limit of {MAX_FLOWS} flows or {MAX_PACKETS} packets"
        ))
    } else {
        Ok(())
    }
}

fn remembered<T: Clone>(
    memory: &mut BTreeMap<PathBuf, T>,
    path: &Path,
    read: impl FnOnce(&Path) -> Result<T, FileError>,
) -> Result<T, FileError> {
    if !memory.contains_key(path) {
        memory.insert(path.to_owned(), read(path)?);
    }
    Ok(memory[path].clone())
}

fn no_such_node(path: &Path, line: u64, node: u32, count: usize) -> FileError {
    let message = format!(
        "this needs node {node}, but the scenario's {count} nodes are numbered from 0; raise \
         nodes.count, or give the node a position in the movement file"
    );
    FileError::new(path, Some(line), message)
}
