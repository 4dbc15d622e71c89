//! The RREQs that this node has seen within `PathDiscoveryTime` (RFC 3561 section 6.5).

use super::agent::Agent;
use super::mechanisms::RequestCopy;
use super::outbox::RequestKey;
use super::seq::SeqNo;
use crate::store::Expiring;
use crate::time::Time;
use crate::wire::Request;

/// Copies of one request that a node acts on at the very most.
const MAX_COPIES: usize = 255;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct RequestCache(Expiring<RequestKey, Record>);

/// What the node has done about one request.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Record {
    first_heard: Time,
    acted_on: Vec<RequestCopy>,
    answered_with: Option<SeqNo>,
    was_declined: bool,
    was_reported: bool,
}

impl RequestCache {
    /// Makes the record if there is none.
    pub fn record(&mut self, agent: &Agent, request: &Request) -> &mut Record {
        let (now, memory) = (agent.node.now, agent.settings.path_discovery_time);
        let new = || Record {
            first_heard: now,
            ..Record::default()
        };
        self.0
            .entry_with(now, memory, (request.originator, request.id), new)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl Record {
    pub fn first_heard(&self) -> Time {
        self.first_heard
    }

    /// The copies that the node has passed on or answered.
    pub fn acted_on(&self) -> &[RequestCopy] {
        &self.acted_on
    }

    pub fn is_full(&self) -> bool {
        self.acted_on.len() >= MAX_COPIES
    }

    pub fn note_action(&mut self, copy: RequestCopy) {
        self.acted_on.push(copy);
    }

    /// The sequence number in this node's latest answer as the destination.
    pub fn answered_with(&self) -> Option<SeqNo> {
        self.answered_with
    }

    pub fn note_answer(&mut self, seq: SeqNo) {
        self.answered_with = Some(seq);
    }

    /// Says whether this is the first time.
    pub fn note_declined(&mut self) -> bool {
        !std::mem::replace(&mut self.was_declined, true)
    }

    /// Says whether the extensions have yet to hear of the request.
    pub fn note_reported(&mut self) -> bool {
        !std::mem::replace(&mut self.was_reported, true)
    }
}
