//! The RREPs that a relay has sent towards each originator, so that several paths stay disjoint
//! (Marina and Das, 2001).

use std::net::Ipv4Addr;

use super::agent::Agent;
use super::seq::SeqNo;
use crate::host::Neighbour;
use crate::store::Expiring;

/// By originator and destination.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ReplyCache(Expiring<(Ipv4Addr, Ipv4Addr), SentReplies>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct SentReplies {
    seq: Option<SeqNo>,
    /// For each reply, the next hops of the reverse path that it took and of the path that it offered.
    hops: Vec<(Neighbour, Neighbour)>,
}

impl ReplyCache {
    /// Those sent with the number `seq`.
    pub fn sent(
        &mut self,
        agent: &Agent,
        originator: Ipv4Addr,
        destination: Ipv4Addr,
        seq: SeqNo,
    ) -> &mut SentReplies {
        let sent = self.entry(agent, originator, destination);
        if sent.seq.replace(seq) != Some(seq) {
            sent.hops.clear();
        }
        sent
    }

    /// For a new request whose replies may carry the same number as those to the last.
    pub fn forget(&mut self, agent: &Agent, originator: Ipv4Addr, destination: Ipv4Addr) {
        *self.entry(agent, originator, destination) = SentReplies::default();
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn entry(
        &mut self,
        agent: &Agent,
        originator: Ipv4Addr,
        destination: Ipv4Addr,
    ) -> &mut SentReplies {
        let memory = agent.settings.path_discovery_time;
        self.0
            .entry(agent.node.now, memory, (originator, destination))
    }
}

impl SentReplies {
    pub fn is_empty(&self) -> bool {
        self.hops.is_empty()
    }

    pub fn went_to(&self, back: Neighbour) -> bool {
        self.hops.iter().any(|&(taken, _)| taken == back)
    }

    pub fn offered(&self, next_hop: Neighbour) -> bool {
        self.hops.iter().any(|&(_, offered)| offered == next_hop)
    }

    pub fn add(&mut self, back: Neighbour, next_hop: Neighbour) {
        if !self.went_to(back) {
            self.hops.push((back, next_hop));
        }
    }

    /// Pairs `back` with the first of `next_hops` that has not been offered, if both are still free.
    pub fn claim_unused(
        &mut self,
        back: Neighbour,
        next_hops: &[Neighbour],
        node_disjoint: bool,
    ) -> Option<Neighbour> {
        if self.went_to(back) || (node_disjoint && !self.is_empty()) {
            return None;
        }
        let next_hop = *next_hops.iter().find(|&&hop| !self.offered(hop))?;
        self.add(back, next_hop);
        Some(next_hop)
    }
}
