//! The topology set: the links that other nodes have advertised (sections 4.4 and 9.5).

use std::net::Ipv4Addr;

use super::tuples::Tuples;
use crate::time::{Time, earlier};
use crate::wire::olsr::{Cost, Tc, is_newer};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Topology {
    /// By T_last_addr and T_dest_addr.
    links: Tuples<(Ipv4Addr, Ipv4Addr), Cost>,
    /// T_seq, which all tuples of one originator share.
    ansn: Tuples<Ipv4Addr, u16>,
}

impl Topology {
    pub fn on_tc(&mut self, originator: Ipv4Addr, tc: &Tc, until: Time) {
        let known = self.ansn.get(originator);
        if known.is_some_and(|known| is_newer(known, tc.ansn)) {
            return;
        }
        // A long list comes in several messages with one ANSN.
        if known != Some(tc.ansn) {
            let is_listed = |node| tc.neighbours.iter().any(|&(listed, _)| listed == node);
            let old = self.links.leaving(originator).map(|(node, _)| node);
            for gone in old.filter(|&node| !is_listed(node)).collect::<Vec<_>>() {
                self.links.remove((originator, gone));
            }
        }
        self.ansn.insert(originator, tc.ansn, until);
        for &(node, metric) in &tc.neighbours {
            self.links.insert((originator, node), metric.cost, until);
        }
    }

    /// Lets time pass, and says whether any link has changed since the last call.
    pub fn update(&mut self, now: Time) -> bool {
        self.ansn.update(now);
        self.links.update(now)
    }

    pub fn deadline(&self) -> Option<Time> {
        earlier(self.links.deadline(), self.ansn.deadline())
    }

    pub fn leaving(&self, node: Ipv4Addr) -> impl Iterator<Item = (Ipv4Addr, Cost)> {
        self.links.leaving(node)
    }

    pub fn len(&self) -> usize {
        self.links.len() + self.ansn.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wire::olsr::Metric;

    #[test]
    fn a_newer_list_replaces_an_equal_one_adds_and_an_older_one_is_ignored() {
        let (mut topology, originator) = (Topology::default(), Ipv4Addr::from(9));
        let lists = [(u16::MAX, 1), (u16::MAX, 2), (0, 3), (u16::MAX, 4)].map(|(ansn, node)| {
            let tc = Tc {
                ansn,
                has_metrics: false,
                neighbours: vec![(Ipv4Addr::from(node), Metric::HOP)],
            };
            topology.on_tc(originator, &tc, Time::from_nanos(1));
            Vec::from_iter(topology.leaving(originator).map(|(node, _)| node.to_bits()))
        });
        assert_eq!(lists, [vec![1], vec![1, 2], vec![3], vec![3]]);
    }
}
