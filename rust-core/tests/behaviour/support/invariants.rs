//! What must hold over all tables after every step.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use manet_core::{PathView, RouteView, Time};

use super::{address, node_of};

pub struct Invariants {
    tables: Vec<Vec<RouteView>>,
    numbers: Option<BTreeMap<(usize, Ipv4Addr), u32>>,
}

impl Invariants {
    pub fn new(nodes: usize) -> Self {
        Self {
            tables: vec![Vec::new(); nodes],
            numbers: Some(BTreeMap::new()),
        }
    }

    /// A node that reboots loses count.
    pub fn allow_lower_numbers(&mut self) {
        self.numbers = None;
    }

    /// Only `node` has changed, so any new loop passes through it.
    pub fn check(&mut self, node: usize, table: Vec<RouteView>, now: Time) {
        let before = std::mem::replace(&mut self.tables[node], table.clone());
        for route in table.iter().filter(|route| !before.contains(route)) {
            let destination = route.destination;
            assert!(
                destination != address(node) || route.paths.is_empty(),
                "{node} has a route to itself"
            );
            self.check_number(node, route);
            self.follow_all(destination, now, &mut vec![node]);
            for label in route.paths.iter().filter_map(|path| path.last_hop) {
                self.follow_label(destination, now, node, label);
            }
        }
    }

    fn check_number(&mut self, node: usize, route: &RouteView) {
        let Some(numbers) = &mut self.numbers else {
            return;
        };
        let key = (node, route.destination);
        if let Some(&old) = numbers.get(&key) {
            let new = route.sequence.expect("a known number became unknown");
            assert!(
                new.wrapping_sub(old).cast_signed() >= 0,
                "{key:?} went from {old} to {new}"
            );
        }
        numbers.extend(route.sequence.map(|number| (key, number)));
    }

    fn paths(&self, node: usize, destination: Ipv4Addr, now: Time) -> Vec<&PathView> {
        let routes = self.tables.get(node).into_iter().flatten();
        let paths = routes
            .filter(|route| route.destination == destination)
            .flat_map(|route| &route.paths);
        paths.filter(|path| path.expires > now).collect()
    }

    fn follow_all(&self, destination: Ipv4Addr, now: Time, trail: &mut Vec<usize>) {
        for path in self.paths(trail[trail.len() - 1], destination, now) {
            let next = node_of(path.next_hop.address);
            if !path.superseded {
                assert!(
                    !trail.contains(&next),
                    "loop towards {destination}: {trail:?} then {next}"
                );
                trail.push(next);
                self.follow_all(destination, now, trail);
                trail.pop();
            }
        }
    }

    /// A labelled copy may use superseded paths, and changes its label where its path is gone.
    fn follow_label(&self, destination: Ipv4Addr, now: Time, start: usize, label: Ipv4Addr) {
        let mut trail = vec![(start, Some(label))];
        loop {
            let (node, label) = trail[trail.len() - 1];
            let paths = self.paths(node, destination, now);
            let best = paths.iter().find(|path| !path.superseded);
            let Some(path) = best.and(paths.iter().find(|path| path.last_hop == label).or(best))
            else {
                return;
            };
            let next = (node_of(path.next_hop.address), path.last_hop);
            assert!(
                !trail.contains(&next),
                "a copy for {destination} loops: {trail:?}"
            );
            trail.push(next);
        }
    }
}
