//! The packets that wait for the MAC's report, so that a rule can learn how long a hop takes.

use std::collections::VecDeque;
use std::net::Ipv4Addr;

use crate::host::Neighbour;
use crate::idea::Hop;
use crate::node::Node;
use crate::time::Time;

const MAX_OPEN_HOPS: usize = 1024;

/// Oldest first: next hop, destination and start.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct OpenHops(VecDeque<(Neighbour, Ipv4Addr, Time)>);

impl OpenHops {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn open(&mut self, node: &mut Node, to: Neighbour, destination: Ipv4Addr) {
        if !node.needs.queue || node.interfaces.lacks_feedback(to.interface) {
            return;
        }
        // Those beyond the queue's length were dropped there, and get no report.
        let queued = (node.readings.get().queue_length as usize).min(MAX_OPEN_HOPS);
        self.0.drain(..self.0.len().saturating_sub(queued));
        self.0.push_back((to, destination, node.now));
        node.readings.count_queued_packet();
    }

    /// Ends the oldest hop to that neighbour.
    pub fn close(&mut self, now: Time, to: Neighbour, acknowledged: bool) -> Option<Hop> {
        let place = self.0.iter().position(|hop| hop.0 == to)?;
        let (neighbour, destination, start) = self.0.remove(place)?;
        Some(Hop {
            neighbour,
            destination,
            acknowledged,
            took: now.since(start),
        })
    }
}
