//! The data packets that a node has seen, by their IP identity.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::net::Ipv4Addr;
use std::time::Duration;

use crate::time::Time;

/// Identifications remembered per flow: far fewer than 2^16, so that a number is forgotten before
/// it comes round again, however few of the packets between arrive.
const WINDOW: u16 = 8192;
const MAX_FLOWS: usize = 1024;

/// IP numbers packets per source, destination and protocol.
type FlowKey = (Ipv4Addr, Ipv4Addr, u8);
/// Identification, fragment offset and the host's mark.
type Piece = (u16, u16, u32);
/// What all copies of a packet have in common, and no other packet has.
pub(crate) type Identity = (FlowKey, Piece);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Duplicates {
    flows: BTreeMap<FlowKey, Flow>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Flow {
    newest: u16,
    seen: BTreeSet<Piece>,
    ends: VecDeque<(Time, Piece)>,
}

impl Duplicates {
    /// Remembers the packet for `lifetime`, and says whether it is the first of its copies.
    pub fn is_first(&mut self, now: Time, lifetime: Duration, (key, piece): Identity) -> bool {
        if !self.flows.contains_key(&key) {
            self.make_room(now);
        }
        let flow = self.flows.entry(key).or_default();
        flow.advance(now, piece.0);
        let first = flow.seen.insert(piece);
        if first {
            flow.ends.push_back((now + lifetime, piece));
        }
        first
    }

    pub fn len(&self) -> usize {
        self.flows.values().map(|flow| flow.seen.len()).sum()
    }

    fn make_room(&mut self, now: Time) {
        self.flows.retain(|_, flow| flow.end() > now);
        if self.flows.len() >= MAX_FLOWS
            && let Some((&idlest, _)) = self.flows.iter().min_by_key(|(_, flow)| flow.end())
        {
            self.flows.remove(&idlest);
        }
    }
}

impl Flow {
    fn end(&self) -> Time {
        self.ends.back().map_or(Time::ZERO, |&(end, _)| end)
    }

    fn is_in_window(&self, identification: u16) -> bool {
        self.newest.wrapping_sub(identification) < WINDOW
    }

    fn advance(&mut self, now: Time, identification: u16) {
        if self.ends.is_empty() || !self.is_in_window(identification) {
            self.newest = identification;
        }
        while let Some(&(end, oldest)) = self.ends.front()
            && (end <= now || self.ends.len() >= WINDOW.into() || !self.is_in_window(oldest.0))
        {
            self.ends.pop_front();
            self.seen.remove(&oldest);
        }
    }
}
