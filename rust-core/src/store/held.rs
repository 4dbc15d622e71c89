//! Data packets that wait in the host while the router decides.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::net::Ipv4Addr;

use super::Identity;
use crate::host::{DataPacket, InterfaceId};
use crate::time::Time;

/// A data packet in the router's hands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parcel {
    pub packet: DataPacket,
    /// The host's way to tell it from other packets with the same IP header.
    pub mark: u32,
    /// Whether the low-delay bit of its IP type of service is set.
    pub has_priority: bool,
    pub bound_to: Option<InterfaceId>,
    pub stage: Stage,
    /// When it was recalled from the queue below IP.
    pub recalled_at: Option<Time>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    /// Our own, not yet sent.
    New,
    /// Our own, sent before on paths that have broken since.
    Repeated,
    /// As `Repeated`, and it has had its one new search.
    LastChance,
    /// One copy that has been on the air: another node's, or one of ours that came back.
    Travelling,
}

impl Parcel {
    pub fn identity(&self) -> Identity {
        let packet = &self.packet;
        (
            (packet.source, packet.destination, packet.protocol),
            (packet.identification, packet.fragment_offset, self.mark),
        )
    }

    /// Whether another copy may have got through.
    pub fn has_twin(&self) -> bool {
        self.packet.label.is_some() || matches!(self.stage, Stage::Repeated | Stage::LastChance)
    }
}

/// A bounded buffer, first in first out for each destination, but packets with priority leave first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Held {
    /// No queue is empty, and each is in the order of its deadlines.
    queues: BTreeMap<Ipv4Addr, Queue>,
}

type Queue = VecDeque<(Time, Parcel)>;

impl Held {
    pub fn len(&self) -> usize {
        self.queues.values().map(VecDeque::len).sum()
    }

    pub fn destinations(&self) -> Vec<Ipv4Addr> {
        self.queues.keys().copied().collect()
    }

    pub fn has_priority_packets(&self) -> bool {
        let mut entries = self.queues.values().flatten();
        entries.any(|(_, parcel)| parcel.has_priority)
    }

    /// Those with priority packets come first, and then those whose next packet has waited longest.
    pub fn destinations_by_age(&self) -> Vec<Ipv4Addr> {
        let mut destinations = self.destinations();
        destinations.sort_by_key(|destination| {
            let next = in_leaving_order(&self.queues[destination]).next();
            next.map(|(_, &(until, parcel))| (!parcel.has_priority, until))
        });
        destinations
    }

    /// In the order in which they leave.
    pub fn waiting_for(&self, destination: Ipv4Addr) -> impl Iterator<Item = &Parcel> {
        let queue = self.queues.get(&destination).into_iter();
        queue
            .flat_map(in_leaving_order)
            .map(|(_, (_, parcel))| parcel)
    }

    pub fn deadline(&self) -> Option<Time> {
        self.queues.values().map(|queue| queue[0].0).min()
    }

    pub fn push(&mut self, until: Time, parcel: Parcel) {
        let queue = self.queues.entry(parcel.packet.destination).or_default();
        let place = match parcel.recalled_at {
            // It is older than all that wait here, but for those recalled with it.
            Some(now) => queue
                .iter()
                .take_while(|(_, other)| other.recalled_at == Some(now))
                .count(),
            None => queue.partition_point(|&(end, _)| end <= until),
        };
        let until = queue.get(place).map_or(until, |&(next, _)| next.min(until));
        queue.insert(place, (until, parcel));
    }

    /// If more than `most` packets wait for `destinations`, removes the oldest for the one with the
    /// most, so that one dead destination cannot push out the packets for the others. A packet
    /// with priority goes only if no other is left.
    pub fn evict_over(&mut self, most: usize, destinations: &[Ipv4Addr]) -> Option<Parcel> {
        let queues = destinations
            .iter()
            .filter_map(|to| self.queues.get_key_value(to));
        if queues.clone().map(|(_, queue)| queue.len()).sum::<usize>() <= most {
            return None;
        }
        let (&destination, queue) = queues.max_by_key(|(_, queue)| {
            let ordinary = queue.iter().filter(|(_, parcel)| !parcel.has_priority);
            (ordinary.count(), queue.len(), Reverse(queue[0].0))
        })?;
        let ordinary = queue.iter().position(|(_, parcel)| !parcel.has_priority);
        self.remove(destination, ordinary.unwrap_or(0))
    }

    /// Removes the next packet for `destination` that is `wanted`.
    pub fn take_first(
        &mut self,
        destination: Ipv4Addr,
        wanted: impl Fn(&Parcel) -> bool,
    ) -> Option<Parcel> {
        let queue = self.queues.get(&destination)?;
        let (place, _) = in_leaving_order(queue).find(|(_, (_, parcel))| wanted(parcel))?;
        self.remove(destination, place)
    }

    fn remove(&mut self, destination: Ipv4Addr, place: usize) -> Option<Parcel> {
        let queue = self.queues.get_mut(&destination)?;
        let (_, parcel) = queue.remove(place)?;
        if queue.is_empty() {
            self.queues.remove(&destination);
        }
        Some(parcel)
    }

    pub fn take_all(&mut self, destination: Ipv4Addr) -> Vec<Parcel> {
        let queue = self.queues.remove(&destination).unwrap_or_default();
        queue.into_iter().map(|(_, parcel)| parcel).collect()
    }

    pub fn take_expired(&mut self, now: Time) -> Option<Parcel> {
        let (&destination, _) = self.queues.iter().find(|(_, queue)| queue[0].0 <= now)?;
        self.remove(destination, 0)
    }
}

/// The entries with their places.
fn in_leaving_order(queue: &Queue) -> impl Iterator<Item = (usize, &(Time, Parcel))> {
    [true, false].into_iter().flat_map(move |priority| {
        let entries = queue.iter().enumerate();
        entries.filter(move |(_, (_, parcel))| parcel.has_priority == priority)
    })
}
