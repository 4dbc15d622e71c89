//! When nodes fail.

use super::Draft;
use crate::SettingError;
use crate::model::Group;
use crate::random::Purpose;

impl Draft<'_> {
    pub(super) fn add_failures(&mut self) -> Result<(), SettingError> {
        let (scenario, mut failures) = (self.scenario, Vec::new());
        for (number, group) in scenario.groups.iter().enumerate() {
            let key = scenario.group_key(group, "failures.scheduled");
            for failure in &group.failures.scheduled {
                let nodes = self.roster.nodes(&key, &failure.node)?;
                failures.extend(nodes.map(|node| (node, failure.time)));
            }
            failures.extend(self.random_failures(number));
        }
        if failures.is_empty() && scenario.groups.iter().any(|it| it.failures.share > 0.0) {
            let warning =
                "nobody fails, because failures.share of the nodes that may rounds to none";
            self.inputs.warnings.push(warning.to_owned());
        }
        for (node, time) in failures {
            let node = &mut self.world.nodes[node as usize];
            let downtime = scenario.groups[node.group].failures.downtime;
            node.switch_off(time, time + downtime.unwrap_or(f64::INFINITY));
        }
        for node in &mut self.world.nodes {
            node.switches
                .retain(|switch| switch.time < self.world.duration);
        }
        Ok(())
    }

    /// A larger share fails the same nodes at the same times, and more.
    fn random_failures(&self, number: usize) -> Vec<(u32, f64)> {
        let (group, members) = (&self.scenario.groups[number], &self.roster.groups[number].1);
        if group.failures.share == 0.0 {
            return Vec::new();
        }
        let is_end = self.world.ends();
        let may_fail = |node: u32| {
            self.world.nodes[node as usize].is_on_before(self.world.duration)
                && !(group.failures.relays_only && is_end[node as usize])
        };
        let window = self.scenario.failure_window(group);
        let mut random = self
            .streams
            .of(&group.name, Group::PLAIN)
            .get(Purpose::Failures, 0);
        let order = random.permutation(members.len() as u32).into_iter();
        let mut failures: Vec<(u32, f64)> = order
            .map(|member| (members.start + member, random.uniform(window)))
            .filter(|&(node, _)| may_fail(node))
            .collect();
        failures.truncate((group.failures.share * failures.len() as f64).round() as usize);
        failures
    }
}
