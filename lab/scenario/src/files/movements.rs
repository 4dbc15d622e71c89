//! A movement file in any format, and the part of it that a run uses.

use super::recognise::{self, Recognised};
use super::recording::Recording;
use super::sense::Slowness;
use super::{InputFile, bonnmotion, disaster_area, fcd, gpx, nmea, ns2_movements, table};
use crate::limits::MAX_NODES;
use crate::model::Reading;
use crate::text::Text;
use crate::{FileError, Node};
use std::path::{Path, PathBuf};

/// How a file is to be read.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub reading: &'a Reading,
    /// Of the run.
    pub duration: f64,
    /// Movement after this time of the file may be left out.
    pub horizon: f64,
    /// The name of its node, if the file is one of `mobility.files`.
    pub node: Option<&'a str>,
}

/// What one file holds.
pub(super) enum Content {
    /// Already in the metres and seconds of the run.
    Tracks(Movements),
    Recording(Recording),
}

/// The nodes that its files give a group.
#[derive(Debug, Default)]
pub(super) struct Movements {
    /// What stands for the files in a message.
    pub label: PathBuf,
    pub files: Vec<InputFile>,
    pub nodes: Vec<Node>,
    /// How nodes with names are numbered, such as `as they enter`.
    pub order: &'static str,
    /// How the files were read, in sentences.
    pub understood: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether it seems to be an export of SUMO that needs its activity file.
    pub has_late_entries: bool,
    /// Whether the file itself says when each node enters and leaves.
    pub come_and_go: bool,
    pub is_one_track: bool,
    pub slowness: Option<Slowness>,
    /// Whether the file or the study says what its x and y are.
    pub has_known_coordinates: bool,
}

/// The nodes of a run, as yet without tracks, each with its index in the file's nodes.
pub(super) type Participants = Vec<(usize, Node)>;

/// The part of a file that a run uses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excerpt {
    pub skip: f64,
    pub duration: f64,
    /// Whether the file has all the nodes of the scenario.
    pub is_alone: bool,
    /// Whether heights matter even if all nodes have the same.
    pub has_buildings: bool,
}

impl Content {
    /// Checks the whole file. Returns its SHA-256 too.
    pub fn read(path: &Path, request: Request) -> Result<(Self, String), FileError> {
        let (mut text, reading) = (Text::open(path)?, request.reading);
        let recognised =
            recognise::format(&text.head()?, request).map_err(|it| text.refusal(it))?;
        let no_effect = |key| format!("mobility.{key} has no effect on a file of this format");
        let idle = recognised.idle_keys(reading).into_iter().map(no_effect);
        let mut content = match recognised {
            Recognised::Ns2 => Self::Tracks(ns2_movements::read(&mut text, request)?),
            Recognised::BonnMotion(shape) => {
                Self::Tracks(bonnmotion::read(&mut text, shape, request.horizon)?)
            }
            Recognised::DisasterArea => Self::Tracks(disaster_area::read(&mut text)?),
            Recognised::Table(layout) => Self::Recording(table::read(&mut text, &layout, request)?),
            Recognised::Fcd => Self::Recording(fcd::read(&mut text, reading)?),
            Recognised::Gpx => Self::Recording(gpx::read(&mut text, request.node.is_some())?),
            Recognised::Nmea => Self::Recording(nmea::read(&mut text)?),
        };
        match &mut content {
            Self::Tracks(movements) => movements.warnings.extend(idle),
            Self::Recording(recording) => {
                recording
                    .check_sense(request)
                    .map_err(|it| text.refusal(it))?;
                recording.warnings.extend(idle);
            }
        }
        Ok((content, text.sha256()))
    }
}

impl Movements {
    pub fn without_tracks(&self) -> Vec<Node> {
        let bare = |node: &Node| Node {
            name: node.name.clone(),
            switches: node.switches.clone(),
            ..Node::anywhere()
        };
        self.nodes.iter().map(bare).collect()
    }

    /// Turns the switches of `nodes` into the run's time. Of nodes that come and go, those that the
    /// run never sees are left out.
    pub fn participants(&self, nodes: Vec<Node>, excerpt: Excerpt) -> Result<Participants, String> {
        let Excerpt {
            skip,
            duration,
            is_alone,
            ..
        } = excerpt;
        self.slowness.iter().try_for_each(|it| it.check(duration))?;
        let (fewest, need) = match is_alone {
            true => (2, "a network needs 2 nodes"),
            false => (1, "a group needs a node"),
        };
        if nodes.len() < fewest && self.is_one_track {
            return Err(format!(
                "this is the track of one node, and {need}; give each node's file in mobility.files, \
                 or make this one a group of its own"
            ));
        } else if nodes.len() < fewest {
            return Err(format!("{need}, and this has {}", nodes.len()));
        }
        let shifted = nodes.iter().map(|node| from_time(skip, node));
        let is_seen = |node: &Node| !self.come_and_go || node.is_on_before(duration);
        let participants: Participants = shifted
            .enumerate()
            .filter(|(_, node)| is_seen(node))
            .collect();
        let (count, end) = (participants.len(), skip + duration);
        if count < fewest {
            let stays = nodes.iter().map(Node::stay);
            let first = stays
                .clone()
                .map(|stay| stay[0])
                .fold(f64::INFINITY, f64::min);
            let last = stays.map(|stay| stay[0]).fold(0.0, f64::max);
            Err(format!(
                "{need}, and from {skip} to {end} s this has {count}. Its nodes \
                 enter from {first} to {last} s; set mobility.skip to where the run should begin"
            ))
        } else if count > MAX_NODES as usize {
            Err(format!(
                "{count} nodes take part from {skip} to {end} s, and the limit is {MAX_NODES} \
                 nodes; shorten the run or thin out the file"
            ))
        } else {
            Ok(participants)
        }
    }

    /// Gives `participants` its tracks. If all nodes of the scenario are at one height, they are put on the
    /// ground.
    pub fn into_nodes(mut self, participants: Participants, excerpt: Excerpt) -> Vec<Node> {
        let with_track = |(index, node): (usize, Node)| {
            let whole = std::mem::replace(&mut self.nodes[index], Node::anywhere()).track;
            let track = whole.part(excerpt.skip, excerpt.duration);
            Node { track, ..node }
        };
        let mut nodes: Vec<Node> = participants.into_iter().map(with_track).collect();
        let first = nodes[0].track.place_at(0.0).z;
        let is_level = |node: &Node| node.track.places().all(|(_, place)| place.z == first);
        if excerpt.is_alone && !excerpt.has_buildings && nodes.iter().all(is_level) {
            nodes.iter_mut().for_each(|node| node.track.flatten());
        }
        nodes
    }
}

fn from_time(start: f64, node: &Node) -> Node {
    let mut shifted = Node::anywhere();
    shifted.name.clone_from(&node.name);
    for outage in node.switches.chunks(2) {
        let back = outage.get(1).map_or(f64::INFINITY, |on| on.time);
        shifted.switch_off((outage[0].time - start).max(0.0), back - start);
    }
    shifted
}
