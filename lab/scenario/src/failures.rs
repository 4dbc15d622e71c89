//! When nodes are off.

use crate::random::{Purpose, Streams};
use crate::{Node, Settings, Switch, World};

pub(crate) fn add(world: &mut World, settings: &Settings, streams: Streams) {
    let failures = &settings.failures;
    let scheduled = failures.scheduled.iter().map(|f| (f.node, f.time));
    for (node, time) in scheduled.chain(random_failures(world, settings, streams)) {
        let back = time + failures.downtime.unwrap_or(f64::INFINITY);
        switch_off(&mut world.nodes[node as usize], time, back);
    }
    for node in &mut world.nodes {
        node.switches.retain(|switch| switch.time < world.duration);
    }
}

/// A larger share fails the same nodes at the same times, and more.
fn random_failures(world: &World, settings: &Settings, streams: Streams) -> Vec<(u32, f64)> {
    let present = |node: &Node| node.is_on_before(world.duration);
    let mut eligible: Vec<bool> = world.nodes.iter().map(present).collect();
    if settings.failures.relays_only {
        let flows = world.flows.iter().map(|f| [f.source, f.destination]);
        let exchanges = world.exchanges.iter().map(|e| [e.client, e.server]);
        for end in flows.chain(exchanges).flatten() {
            eligible[end as usize] = false;
        }
    }
    let mut random = streams.get(Purpose::Failures, 0);
    let mut failures: Vec<(u32, f64)> = random
        .permutation(world.node_count())
        .into_iter()
        .map(|node| (node, random.uniform(settings.failure_window())))
        .filter(|&(node, _)| eligible[node as usize])
        .collect();
    failures.truncate((settings.failures.share * failures.len() as f64).round() as usize);
    failures
}

/// Keeps `node` off from `from` until `until`, besides the times when it is off already.
pub(crate) fn switch_off(node: &mut Node, from: f64, until: f64) {
    if from >= until {
        return;
    }
    let first = node.switches.partition_point(|switch| switch.time < from);
    let last = node.switches.partition_point(|switch| switch.time <= until);
    // Switches alternate and begin with "off", so the node is on after an even number of them.
    let off = (first % 2 == 0).then_some((from, false));
    let on = (last % 2 == 0 && until.is_finite()).then_some((until, true));
    let switches = off.into_iter().chain(on);
    node.switches
        .splice(first..last, switches.map(|(time, on)| Switch { time, on }));
}
