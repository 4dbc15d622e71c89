//! The nodes of a run, group by group.

use super::roster::Roster;
use super::{Draft, movement};
use crate::files::{Excerpt, Files, Inputs};
use crate::limits::MAX_NODES;
use crate::model::{Group, MovementFile};
use crate::random::Streams;
use crate::{Error, Node, Scenario, SettingError, World};

impl Scenario {
    /// The part of a group's movement `file` that a run uses.
    pub(crate) fn excerpt_of(&self, file: &MovementFile) -> Excerpt {
        Excerpt {
            skip: file.reading.skip,
            duration: self.run.duration,
            is_alone: self.groups.len() == 1,
            has_buildings: self.buildings.is_some(),
        }
    }
}

impl<'a> Draft<'a> {
    /// A mere check of the scenario gets nodes without their tracks.
    pub(super) fn with_nodes(
        scenario: &'a Scenario,
        streams: Streams,
        files: &mut Files,
    ) -> Result<Self, Error> {
        let mut draft = Self {
            scenario,
            streams,
            roster: Roster::default(),
            world: World {
                duration: scenario.run.duration,
                ..World::default()
            },
            inputs: Inputs::default(),
            plane: files.read_movements(scenario)?,
        };
        for (number, group) in scenario.groups.iter().enumerate() {
            let (members, left_out) = match group.mobility.file() {
                Some(file) => {
                    let excerpt = scenario.excerpt_of(file);
                    let read = files.nodes((number, file), excerpt, &mut draft.inputs)?;
                    draft.roster.come_and_go |= read.come_and_go;
                    (read.nodes, read.left_out)
                }
                None => (
                    draft.moved_by_model(group, files.is_for_one_run()),
                    Vec::new(),
                ),
            };
            draft.add_group(number, members, left_out)?;
        }
        Ok(draft)
    }

    fn moved_by_model(&self, group: &Group, with_tracks: bool) -> Vec<Node> {
        let streams = self.streams.of(&group.name, Group::PLAIN);
        let node = |member| match with_tracks {
            true => Node::new(movement::track(group, member, self.world.duration, streams)),
            false => Node::anywhere(),
        };
        (0..group.nodes.count.unwrap_or(0)).map(node).collect()
    }

    fn add_group(
        &mut self,
        number: usize,
        mut members: Vec<Node>,
        left_out: Vec<String>,
    ) -> Result<(), SettingError> {
        let (group, count) = (&self.scenario.groups[number], members.len());
        let key = self.scenario.group_key(group, "count");
        if let Some(written) = group
            .nodes
            .count
            .filter(|&written| written as usize != count)
        {
            let has_logs = group.mobility.file().is_some_and(|it| it.file.is_none());
            let source = if has_logs { "files" } else { "file" };
            let allowed = format!("{count} as in mobility.{source}, or left out");
            return Err(SettingError::new(key, written, allowed));
        }
        if self.world.nodes.len() + count > MAX_NODES as usize {
            let allowed = format!("low enough for at most {MAX_NODES} nodes in all groups");
            return Err(SettingError::new(key, count, allowed));
        }
        for (member, node) in members.iter_mut().enumerate() {
            node.group = number;
            if node.name.is_empty() && !self.scenario.has_plain_nodes() {
                node.name = match count {
                    1 => group.name.clone(),
                    _ => format!("{}.{member}", group.name),
                };
            }
        }
        self.roster.add_group(&group.name, &members, left_out);
        self.world.nodes.extend(members);
        Ok(())
    }
}
