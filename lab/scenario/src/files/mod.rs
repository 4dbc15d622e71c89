//! Files of movement, traffic and buildings: reading them, and checking them against a scenario.

mod activity;
mod alignment;
mod bonnmotion;
mod buildings;
mod cbrgen;
mod disaster_area;
mod export;
mod fcd;
mod frame;
mod globe;
mod gpx;
mod logs;
mod movements;
mod nmea;
mod ns2_movements;
mod numbering;
mod paths;
mod recognise;
mod recording;
mod samples;
mod sense;
mod steps;
mod survey;
mod switches;
mod table;
mod tcl;
mod values;
mod xml;

pub(crate) use globe::Plane;
pub(crate) use movements::Excerpt;
pub use paths::expanded;
pub(crate) use survey::Survey;
pub(crate) use table::check_table_columns;

use crate::limits::{MAX_FLOWS, MAX_PACKETS};
use crate::model::MovementFile;
use crate::random::{Purpose, Streams};
use crate::{FileError, Flow, FlowKind, Gaps, Node, Scenario, World};
use activity::Activity;
use buildings::BuildingFile;
use cbrgen::Connections;
use frame::Frame;
use movements::{Movements, Participants};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// What a scenario's files turned out to hold.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Inputs {
    pub files: Vec<InputFile>,
    /// What is legal but may not be meant, each a sentence for the user.
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputFile {
    pub path: PathBuf,
    /// For a log, the file name that a copy must have, since its node is named after it.
    pub name: Option<String>,
    /// In hexadecimal, of the decoded text: gzip, encoding and line ends do not change it.
    pub sha256: String,
}

/// The nodes that a movement file gives a run.
pub(crate) struct FileNodes {
    pub nodes: Vec<Node>,
    /// Whether the file has them enter and leave.
    pub come_and_go: bool,
    /// The names of those that the run never sees.
    pub left_out: Vec<String>,
}

/// Reads the files of scenarios. By default it serves checks: it remembers what it has read, and
/// gives nodes without their movement.
#[derive(Debug, Default)]
pub(crate) struct Files {
    for_one_run: bool,
    /// By all that they depend on. The last is that of the scenario at hand.
    frames: Vec<(String, Frame)>,
    activities: BTreeMap<PathBuf, Activity>,
    connections: BTreeMap<PathBuf, Connections>,
    /// Only the last, since one may be large.
    buildings: Option<BuildingFile>,
}

impl Files {
    pub fn for_one_run() -> Self {
        Self {
            for_one_run: true,
            ..Self::default()
        }
    }

    pub fn is_for_one_run(&self) -> bool {
        self.for_one_run
    }

    /// Reads the movement of `scenario`, of which `nodes` and `survey` then tell. Returns the plane
    /// on which its degrees are laid out.
    pub fn read_movements(&mut self, scenario: &Scenario) -> Result<Option<Plane>, FileError> {
        const REMEMBERED_WAYPOINTS: usize = 1_000_000;
        let key = Frame::key(scenario);
        let frame = match self.frames.iter().position(|it| it.0 == key) {
            Some(index) => self.frames.remove(index).1,
            None => {
                let known = self
                    .frames
                    .iter()
                    .flat_map(|it| it.1.movements.iter().flatten());
                let waypoints = known
                    .flat_map(|it| &it.nodes)
                    .map(|it| it.track.waypoints().len());
                if waypoints.sum::<usize>() > REMEMBERED_WAYPOINTS {
                    self.frames.clear();
                }
                Frame::read(scenario, self.for_one_run)?
            }
        };
        let plane = frame.plane;
        self.frames.push((key, frame));
        Ok(plane)
    }

    fn movements(&mut self, group: usize) -> &mut Movements {
        let frame = self.frames.last_mut().map(|it| &mut it.1);
        let movements = frame.and_then(|it| it.movements[group].as_mut());
        movements.expect("the group's files have been read")
    }

    pub fn nodes(
        &mut self,
        (group, file): (usize, &MovementFile),
        excerpt: Excerpt,
        inputs: &mut Inputs,
    ) -> Result<FileNodes, FileError> {
        let participants = self.participants((group, file), excerpt, inputs)?;
        let for_one_run = self.for_one_run;
        let movements = self.movements(group);
        let takes_part = |index| participants.binary_search_by_key(&index, |it| it.0).is_ok();
        let others = movements.nodes.iter().enumerate();
        let left_out = others.filter(|(index, _)| !takes_part(*index));
        Ok(FileNodes {
            left_out: left_out.map(|(_, node)| node.name.clone()).collect(),
            come_and_go: movements.come_and_go,
            nodes: match for_one_run {
                true => std::mem::take(movements).into_nodes(participants, excerpt),
                false => participants.into_iter().map(|(_, node)| node).collect(),
            },
        })
    }

    pub fn survey(
        &mut self,
        (group, file): (usize, &MovementFile),
        excerpt: Excerpt,
        scenario: &Scenario,
    ) -> Result<Survey, FileError> {
        let participants = self.participants((group, file), excerpt, &mut Inputs::default())?;
        Ok(Survey::of(
            self.movements(group),
            &participants,
            excerpt,
            (scenario, group),
        ))
    }

    /// Those of the group's nodes that take part.
    fn participants(
        &mut self,
        (group, file): (usize, &MovementFile),
        excerpt: Excerpt,
        inputs: &mut Inputs,
    ) -> Result<Participants, FileError> {
        let movements = self.movements(group);
        inputs.files.extend_from_slice(&movements.files);
        inputs.warn_of(&movements.label, &movements.warnings);
        let mut nodes = movements.without_tracks();
        if let Some(path) = &file.activity_file {
            let activity = remembered(&mut self.activities, path, Activity::read)?;
            inputs.add(path, &activity.sha256, &[]);
            activity.apply(path, &mut nodes)?;
        } else if movements.has_late_entries {
            inputs.warnings.push(format!(
                "{} looks like an export of SUMO; without mobility.activity_file, vehicles relay \
                 before they enter and after they leave",
                movements.label.display()
            ));
        }
        let movements = self.movements(group);
        let participants = movements.participants(nodes, excerpt);
        participants.map_err(|message| FileError::new(&movements.label, None, message))
    }

    /// `plane` is that of the movement, if it is in degrees.
    pub fn buildings(
        &mut self,
        path: &Path,
        plane: Option<Plane>,
        inputs: &mut Inputs,
    ) -> Result<&BuildingFile, FileError> {
        let known = self
            .buildings
            .take()
            .filter(|it| it.path == path && it.plane == plane);
        let file = known.map_or_else(|| BuildingFile::read(path, plane), Ok)?;
        inputs.add(path, &file.sha256, &file.warnings);
        Ok(self.buildings.insert(file))
    }

    /// What was understood of the file that was last asked for by [`Files::buildings`].
    pub fn findings_on_buildings(&self) -> Vec<String> {
        self.buildings
            .iter()
            .flat_map(|it| it.findings.clone())
            .collect()
    }

    /// Adds the flows that a traffic file lists, as the class number `class`, which stops at `stop`.
    pub fn add_flows(
        &mut self,
        path: &Path,
        (class, stop): (usize, f64),
        world: &mut World,
        streams: Streams,
        inputs: &mut Inputs,
    ) -> Result<(), FileError> {
        let connections = remembered(&mut self.connections, path, Connections::read)?;
        inputs.add(path, &connections.sha256, &connections.warnings);
        let (listed, mut running) = (connections.flows.len(), Vec::new());
        for (index, listing) in (0..).zip(connections.flows) {
            let mut flow = Flow {
                class,
                ..listing.flow
            };
            let highest = flow.source.max(flow.destination);
            if highest >= world.node_count() {
                return Err(no_such_node(path, listing.line, highest, world.nodes.len()));
            }
            if let FlowKind::Udp(pace) = &mut flow.kind
                && pace.gaps == Gaps::Jittered
            {
                pace.seed = streams.get(Purpose::Gaps, index).bits();
            }
            flow.stop = flow.stop.min(stop);
            if flow.start < flow.stop && world.flows.len() <= MAX_FLOWS as usize {
                let pieces = listing.pieces().map(|packet_size| Flow {
                    packet_size,
                    ..flow
                });
                world.flows.extend(pieces);
                running.push(flow);
            }
        }
        connections.switches.apply(path, &mut world.nodes)?;
        let load = match running.is_empty() {
            true => Err(format!(
                "no flow starts before traffic stops at {stop} s; raise the duration"
            )),
            false => check_load(world),
        };
        load.map_err(|message| FileError::new(path, None, message))?;
        let mut warn = |count: usize, what: &str| {
            let path = path.display();
            let warning = format!("{count} of the {listed} flows in {path} {what}");
            inputs.warnings.extend((count > 0).then_some(warning));
        };
        let late = format!("do not start before traffic stops at {stop} s, and are left out");
        warn(listed - running.len(), &late);
        let absent = |node: u32| !world.nodes[node as usize].is_on_before(world.duration);
        let hopeless = running
            .iter()
            .filter(|f| absent(f.source) || absent(f.destination));
        warn(
            hopeless.count(),
            "have an end that is off for the whole run",
        );
        Ok(())
    }
}

impl InputFile {
    fn new(path: &Path, sha256: &str) -> Self {
        Self {
            path: path.to_owned(),
            name: None,
            sha256: sha256.to_owned(),
        }
    }
}

impl Inputs {
    /// The files of a group that has `paths` as its `mobility.files`, without patterns.
    pub fn logs(&self, paths: &[PathBuf]) -> Vec<&InputFile> {
        let known = self
            .files
            .iter()
            .filter_map(|it| Some(((&it.path, it.name.clone()?), it)));
        let known: BTreeMap<_, _> = known.collect();
        let named = paths.iter().zip(paths::names(paths));
        named
            .filter_map(|(path, (_, name))| known.get(&(path, name)).copied())
            .collect()
    }

    fn add(&mut self, path: &Path, sha256: &str, warnings: &[String]) {
        self.warn_of(path, warnings);
        self.files.push(InputFile::new(path, sha256));
    }

    pub(crate) fn warn_of(&mut self, path: &Path, warnings: &[String]) {
        let in_file = |warning| format!("{}: {warning}", path.display());
        self.warnings.extend(warnings.iter().map(in_file));
    }
}

fn check_load(world: &World) -> Result<(), String> {
    if world.flow_count() > MAX_FLOWS as usize || world.expected_packets() > MAX_PACKETS as f64 {
        return Err(format!(
            "this is past the limit of {MAX_FLOWS} flows or {MAX_PACKETS} packets"
        ));
    }
    Ok(())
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
