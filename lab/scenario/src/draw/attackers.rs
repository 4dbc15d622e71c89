//! Which nodes attack in a run. They are no ends of its traffic.

use super::{Draft, IfAttacker, Pools};
use crate::SettingError;
use crate::model::{Attack, Group};
use crate::outcome::Role;
use crate::random::Purpose;

impl Draft<'_> {
    /// `pools` has an entry for each class.
    pub(super) fn add_attackers(&mut self, pools: &[Pools]) -> Result<(), SettingError> {
        let Some(attack) = &self.scenario.attack else {
            return Ok(());
        };
        self.world.attackers = match attack.nodes.is_empty() {
            true => self.draw_attackers(attack, pools)?,
            false => self.roster.all("attack.nodes", &attack.nodes)?,
        };
        self.world.attackers.sort_unstable();
        let refuse = |allowed: String| match attack.nodes.is_empty() {
            true => SettingError::new("attack.share", attack.share, allowed),
            false => {
                let names: Vec<String> = attack.nodes.iter().map(ToString::to_string).collect();
                SettingError::new("attack.nodes", format!("[{}]", names.join(", ")), allowed)
            }
        };
        let is_server = |node: &u32| self.world.nodes[*node as usize].role == Role::Server;
        let takes_server = attack.nodes.is_empty() && self.world.attackers.iter().any(is_server);
        if self.world.nodes.len() < self.world.attackers.len() + 2 || takes_server {
            return Err(refuse(NO_HONEST_ENDS.into()));
        }
        for (class, pools) in pools.iter().enumerate() {
            self.spare_class(class, pools).map_err(refuse)?;
        }
        let attackers = &self.world.attackers;
        let attacks = |node| attackers.binary_search(&node).is_ok();
        let mut sides = pools.iter().flat_map(|it| &it.sides);
        if sides.any(|side| !side.is_empty() && side.iter().copied().all(attacks)) {
            return Err(refuse(NO_HONEST_ENDS.into()));
        }
        self.world
            .exchanges
            .retain(|it| !attacks(it.client) && !attacks(it.server));
        for &node in attackers {
            let role = &mut self.world.nodes[node as usize].role;
            *role = Role::Client.min(*role);
        }
        Ok(())
    }

    /// A larger share has the same ones, and more.
    fn draw_attackers(
        &mut self,
        attack: &Attack,
        pools: &[Pools],
    ) -> Result<Vec<u32>, SettingError> {
        let (among, streams) = match &attack.group {
            Some(name) => (
                self.roster.group("attack.group", name)?,
                self.streams.of(name, Group::PLAIN),
            ),
            None => (0..self.world.node_count(), self.streams),
        };
        let count = (attack.share * among.len() as f64).round() as usize;
        if count == 0 && attack.share > 0.0 {
            self.inputs.warnings.push(format!(
                "nobody attacks, because attack.share = {} of {} nodes rounds to none",
                attack.share,
                among.len()
            ));
        }
        let order = streams
            .get(Purpose::Attackers, 0)
            .permutation(among.len() as u32);
        let mut nodes: Vec<u32> = order.into_iter().map(|place| among.start + place).collect();
        // The ends of flows come last, so that the traffic seldom has to change.
        let (is_end, is_needed) = (self.world.ends(), self.needed_ends(pools));
        nodes.sort_by_key(|&node| {
            let (details, node) = (&self.world.nodes[node as usize], node as usize);
            let is_absent = !details.is_on_before(self.world.duration);
            (
                is_absent,
                details.role == Role::Server,
                is_needed[node],
                is_end[node],
            )
        });
        nodes.truncate(count);
        Ok(nodes)
    }

    /// By node, whether a flow cannot do without it.
    fn needed_ends(&self, pools: &[Pools]) -> Vec<bool> {
        let mut is_needed = vec![false; self.world.nodes.len()];
        let flows = self.world.flows.iter();
        let flows = flows.flat_map(|it| [(it.class, 0, it.source), (it.class, 1, it.destination)]);
        let broadcasts = self
            .world
            .broadcasts
            .iter()
            .map(|it| (it.class, 0, it.source));
        for (class, side, node) in flows.chain(broadcasts) {
            is_needed[node as usize] |= pools[class].spared[side] == IfAttacker::Refuse;
        }
        is_needed
    }

    /// Takes the attackers out of the flows and broadcasts of a class, or says what must hold.
    fn spare_class(&mut self, class: usize, pools: &Pools) -> Result<(), String> {
        let (flows, broadcasts) = (self.world.flows.clone(), self.world.broadcasts.clone());
        let before = self.world.flow_count();
        self.world.flows.retain(|it| it.class != class);
        self.world.broadcasts.retain(|it| it.class != class);
        let others = self.world.flow_count();
        for (index, mut flow) in (1..).zip(flows.into_iter().filter(|it| it.class == class)) {
            let mut ends = [flow.source, flow.destination];
            if self.spare((class, index), &mut ends, flow.start, pools)? {
                [flow.source, flow.destination] = ends;
                self.world.flows.push(flow);
            }
        }
        for (index, mut it) in (1..).zip(broadcasts.into_iter().filter(|it| it.class == class)) {
            let mut ends = [it.source];
            if self.spare((class, index), &mut ends, it.start, pools)? {
                [it.source] = ends;
                self.world.broadcasts.push(it);
            }
        }
        // The classes come in turn, and each moves to the end, so they finish in their order.
        match before > others && self.world.flow_count() == others {
            true => Err(NO_HONEST_ENDS.into()),
            false => Ok(()),
        }
    }

    /// Replaces the attackers among the `ends` of one flow, and says whether the flow remains.
    fn spare(
        &self,
        (class, index): (usize, u32),
        ends: &mut [u32],
        start: f64,
        pools: &Pools,
    ) -> Result<bool, String> {
        let attacks = |node: &u32| self.world.attackers.binary_search(node).is_ok();
        for side in 0..ends.len() {
            match pools.spared[side] {
                _ if !attacks(&ends[side]) => {}
                IfAttacker::LeaveOut => return Ok(false),
                IfAttacker::Refuse => {
                    return Err(format!(
                        "such that no flow starts or ends at an attacker, as one does at node {}",
                        ends[side]
                    ));
                }
                IfAttacker::DrawAgain => {
                    let pool = pools.sides[side].iter().copied();
                    let honest: Vec<u32> = pool.filter(|node| !attacks(node)).collect();
                    let streams = self.streams_of(&self.scenario.classes[class]);
                    let order = streams
                        .get(Purpose::Attackers, index)
                        .permutation(honest.len() as u32);
                    let others = order.iter().map(|&place| honest[place as usize]);
                    let is_off = |node: &u32| !self.world.nodes[*node as usize].is_on_at(start);
                    let other = others
                        .filter(|node| !ends.contains(node))
                        .min_by_key(is_off);
                    ends[side] = other.ok_or(NO_HONEST_ENDS)?;
                }
            }
        }
        Ok(true)
    }
}

const NO_HONEST_ENDS: &str = "such that honest nodes remain for the traffic";
