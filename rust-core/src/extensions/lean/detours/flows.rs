//! Which neighbours carry which flows, and in what order, as far as this node has heard.
//!
//! Each relay lowers a packet's TTL by one. So the TTL with which a node sends a flow's packets
//! tells how many hops lie between it and any other node of that flow.

use std::net::Ipv4Addr;
use std::time::Duration;

use crate::host::Neighbour;
use crate::store::FlatMap;
use crate::time::Time;

const MEMORY: Duration = Duration::from_secs(3);
/// A node that the flow has not passed for this long has left the route.
const FRESH: Duration = Duration::from_millis(700);
/// How often a flow is searched for shortcuts.
const REVIEW_GAP: Duration = Duration::from_millis(200);
const MAX_FLOWS: usize = 256;
const MAX_NODES: usize = 32;

/// A node that sends the packets of a flow: a neighbour, or this node as `None`.
pub(super) type FlowNode = Option<Neighbour>;

/// Destination and source.
pub(super) type FlowKey = (Ipv4Addr, Ipv4Addr);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flows(FlatMap<FlowKey, Flow>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flow {
    newest: Time,
    reviewed: Time,
    /// Who gave this node the last packet that it relayed.
    previous_hop: Option<Neighbour>,
    nodes: FlatMap<FlowNode, Observation>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Observation {
    pub ttl: u8,
    /// It has had that TTL from then until `last`.
    since: Time,
    last: Time,
}

impl Observation {
    /// For how long both are known to have had their TTLs together.
    pub fn overlap(&self, other: &Self) -> Duration {
        self.last.min(other.last).since(self.since.max(other.since))
    }
}

impl Flow {
    pub fn previous_hop(&self) -> Option<Neighbour> {
        self.previous_hop
    }

    pub fn ttl_of(&self, node: FlowNode) -> Option<u8> {
        let found = self.nodes().find(|&(other, _)| other == node);
        found.map(|(_, seen)| seen.ttl)
    }

    pub fn nodes(&self) -> impl Iterator<Item = (FlowNode, &Observation)> {
        let is_fresh = |seen: &Observation| self.newest.since(seen.last) < FRESH;
        self.nodes.iter().filter(move |(_, seen)| is_fresh(seen))
    }
}

impl Flows {
    /// Says whether the flow is due to be searched for shortcuts.
    pub fn note(&mut self, now: Time, key: FlowKey, node: FlowNode, ttl: u8) -> bool {
        if !self.0.contains(key) {
            self.0.retain(|_, flow| now.since(flow.newest) < MEMORY);
            if self.0.len() >= MAX_FLOWS {
                return false;
            }
        }
        let flow = self.0.entry(key);
        flow.newest = now;
        if !flow.nodes.contains(node) {
            flow.nodes.retain(|_, seen| now.since(seen.last) < MEMORY);
            if flow.nodes.len() >= MAX_NODES {
                return false;
            }
        }
        let seen = flow.nodes.entry(node);
        if seen.ttl != ttl || now.since(seen.last) >= MEMORY {
            (seen.ttl, seen.since) = (ttl, now);
        }
        seen.last = now;
        let is_due = now.since(flow.reviewed) >= REVIEW_GAP;
        if is_due {
            flow.reviewed = now;
        }
        is_due
    }

    pub fn get(&self, key: FlowKey) -> Option<&Flow> {
        self.0.get(key)
    }

    pub fn note_previous_hop(&mut self, key: FlowKey, sender: Option<Neighbour>) {
        if let Some(flow) = self.0.get_mut(key) {
            flow.previous_hop = sender;
        }
    }

    pub fn to(&self, now: Time, destination: Ipv4Addr) -> impl Iterator<Item = &Flow> {
        let flows = self.0.iter().filter(move |(key, _)| key.0 == destination);
        let flows = flows.map(|(_, flow)| flow);
        flows.filter(move |flow| now.since(flow.newest) < MEMORY)
    }

    pub fn len(&self) -> usize {
        self.0.values().map(|flow| flow.nodes.len()).sum()
    }
}
