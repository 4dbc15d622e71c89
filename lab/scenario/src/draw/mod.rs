//! Draws one run of a scenario: its nodes, then its traffic, its attackers, its failures and its site.

mod attackers;
mod exchanges;
mod failures;
mod flows;
pub(crate) mod movement;
mod nodes;
mod roster;
mod site;

use crate::files::{Files, Inputs, Plane};
use crate::model::{Class, TrafficKind};
use crate::random::Streams;
use crate::{Error, Scenario, SettingError, World};
use roster::Roster;

/// A world in the making.
struct Draft<'a> {
    scenario: &'a Scenario,
    streams: Streams,
    roster: Roster,
    world: World,
    inputs: Inputs,
    /// On which the movement lies, if it is in degrees.
    plane: Option<Plane>,
}

/// The nodes from which a class draws the two ends of its flows.
#[derive(Default)]
struct Pools {
    sides: [Vec<u32>; 2],
    /// For each side, what becomes of a flow whose end there turns out to attack.
    spared: [IfAttacker; 2],
}

#[derive(Clone, Copy, Default, PartialEq)]
enum IfAttacker {
    /// The study has named that very node.
    #[default]
    Refuse,
    DrawAgain,
    /// Each node of the side has its own flow.
    LeaveOut,
}

impl Scenario {
    /// Validates the scenario, reads its files and draws run number `run`. A `{run}` in a path is
    /// left as it is: see [`Scenario::with_files_of`].
    pub fn world(&self, run: u32) -> Result<World, Error> {
        Ok(self.draw(run, &mut Files::for_one_run())?.0)
    }

    pub(crate) fn draw(&self, run: u32, files: &mut Files) -> Result<(World, Inputs), Error> {
        self.validate()?;
        let mut draft = Draft::with_nodes(self, Streams::new(self.run.seed, run), files)?;
        let mut pools = Vec::new();
        for number in 0..self.classes.len() {
            pools.push(draft.add_class(number, files)?);
        }
        draft.add_attackers(&pools)?;
        draft.add_failures()?;
        draft.add_site(files)?;
        draft.inputs.warnings.extend(draft.roster.warnings.take());
        Ok((draft.world, draft.inputs))
    }
}

impl Draft<'_> {
    fn add_class(&mut self, number: usize, files: &mut Files) -> Result<Pools, Error> {
        let class = &self.scenario.classes[number];
        Ok(match &class.traffic.kind {
            TrafficKind::File(listed) => {
                let path = listed
                    .file
                    .as_ref()
                    .expect("a valid scenario names the file");
                let class_and_stop = (number, self.scenario.traffic_stop(class));
                let streams = self.streams_of(class);
                files.add_flows(
                    path,
                    class_and_stop,
                    &mut self.world,
                    streams,
                    &mut self.inputs,
                )?;
                Pools::default()
            }
            TrafficKind::RequestResponse(model) => self.add_exchanges(number, model)?,
            _ => self.add_flows(number)?,
        })
    }

    fn streams_of(&self, class: &Class) -> Streams {
        self.streams.of(&class.name, Class::PLAIN)
    }

    /// The nodes of `from` and of `to`. Those of a broadcast go to all.
    fn sides_of(&self, class: &Class) -> Result<[Vec<u32>; 2], SettingError> {
        let parties = class.traffic.kind.parties().expect("a file has no sides");
        let side = |key, named: &[_]| match named {
            [] => Ok((0..self.world.node_count()).collect()),
            _ => self.roster.all(&self.scenario.class_key(class, key), named),
        };
        let to = if class.audience().is_some() {
            &[]
        } else {
            &parties.to[..]
        };
        Ok([side("from", &parties.from)?, side("to", to)?])
    }

    /// Those of `nodes` that are on at some time before `class` stops.
    fn present(&self, nodes: &[u32], class: &Class) -> Vec<u32> {
        let stop = self.scenario.traffic_stop(class);
        let is_present = |node: &u32| self.world.nodes[*node as usize].is_on_before(stop);
        nodes.iter().copied().filter(is_present).collect()
    }

    /// Whether a flow of `class` runs only while its ends are there.
    fn runs_while_present(&self, class: &Class) -> bool {
        let asked = class.traffic.kind.parties().and_then(|it| it.while_present);
        asked.unwrap_or(self.roster.come_and_go)
    }

    /// Refuses a run in which fewer than `needed` nodes are on before `class` stops.
    fn require_nodes(&self, needed: usize, class: &Class) -> Result<(), SettingError> {
        let mut entries: Vec<f64> = self.world.nodes.iter().map(|node| node.stay()[0]).collect();
        entries.sort_by(f64::total_cmp);
        let entry = entries.get(needed - 1).copied().unwrap_or(f64::INFINITY);
        if entry < self.scenario.traffic_stop(class) {
            return Ok(());
        }
        let mut allowed = format!("long enough for {needed} nodes of the movement file to be on");
        if entry.is_finite() {
            allowed += &format!(", which takes {entry} s; mobility.skip leaves that time out");
        }
        let duration = format!("{} s", self.world.duration);
        Err(SettingError::new("duration", duration, allowed))
    }

    /// Says that `class` would have no flow. It blames `to` if that is set.
    fn empty_class(&self, class: &Class) -> SettingError {
        let parties = class.traffic.kind.parties().expect("a file has no sides");
        let (key, named) = match parties.to.is_empty() || class.audience().is_some() {
            true => ("from", &parties.from),
            false => ("to", &parties.to),
        };
        let names: Vec<String> = named.iter().map(ToString::to_string).collect();
        SettingError::new(
            self.scenario.class_key(class, key),
            if names.is_empty() {
                "not set".to_owned()
            } else {
                names.join(", ")
            },
            format!(
                "such that the class {} has a flow: a source and another node as its destination, \
                 both on and honest while it runs",
                class.name
            ),
        )
    }
}
