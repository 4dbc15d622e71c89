//! Data packets that wait in the host while the router decides.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::net::Ipv4Addr;

use super::Identity;
use crate::host::{DataPacket, InterfaceId};
use crate::time::Time;

/// A data packet that the router has neither released nor dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PendingPacket {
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
    InTransit,
}

impl PendingPacket {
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
pub(crate) struct PacketBuffer {
    /// No queue is empty, and each is in the order of its deadlines.
    queues: BTreeMap<Ipv4Addr, Queue>,
}

type Queue = VecDeque<(Time, PendingPacket)>;

impl PacketBuffer {
    pub fn len(&self) -> usize {
        self.queues.values().map(VecDeque::len).sum()
    }

    pub fn destinations(&self) -> Vec<Ipv4Addr> {
        self.queues.keys().copied().collect()
    }

    pub fn has_priority_packets(&self) -> bool {
        let mut entries = self.queues.values().flatten();
        entries.any(|(_, pending)| pending.has_priority)
    }

    /// Those with priority packets come first, and then those whose next packet has waited longest.
    pub fn destinations_by_age(&self) -> Vec<Ipv4Addr> {
        let mut destinations = self.destinations();
        destinations.sort_by_key(|destination| {
            let next = in_leaving_order(&self.queues[destination]).next();
            next.map(|(_, &(until, pending))| (!pending.has_priority, until))
        });
        destinations
    }

    /// In the order in which they leave.
    pub fn waiting_for(&self, destination: Ipv4Addr) -> impl Iterator<Item = &PendingPacket> {
        let queue = self.queues.get(&destination).into_iter();
        queue
            .flat_map(in_leaving_order)
            .map(|(_, (_, pending))| pending)
    }

    pub fn deadline(&self) -> Option<Time> {
        self.queues.values().map(|queue| queue[0].0).min()
    }

    pub fn push(&mut self, until: Time, pending: PendingPacket) {
        let queue = self.queues.entry(pending.packet.destination).or_default();
        let place = match pending.recalled_at {
            // It is older than all that wait here, but for those recalled with it.
            Some(now) => queue
                .iter()
                .take_while(|(_, other)| other.recalled_at == Some(now))
                .count(),
            None => queue.partition_point(|&(end, _)| end <= until),
        };
        let until = queue.get(place).map_or(until, |&(next, _)| next.min(until));
        queue.insert(place, (until, pending));
    }

    /// If more than `most` packets wait for `destinations`, removes the oldest for the one with the
    /// most, so that one dead destination cannot push out the packets for the others. A packet
    /// with priority goes only if no other is left.
    pub fn evict_over(&mut self, most: usize, destinations: &[Ipv4Addr]) -> Option<PendingPacket> {
        let queues = destinations
            .iter()
            .filter_map(|to| self.queues.get_key_value(to));
        if queues.clone().map(|(_, queue)| queue.len()).sum::<usize>() <= most {
            return None;
        }
        let (&destination, queue) = queues.max_by_key(|(_, queue)| {
            let ordinary = queue.iter().filter(|(_, pending)| !pending.has_priority);
            (ordinary.count(), queue.len(), Reverse(queue[0].0))
        })?;
        let ordinary = queue.iter().position(|(_, pending)| !pending.has_priority);
        self.remove(destination, ordinary.unwrap_or(0))
    }

    /// The next packet for `destination` that is `wanted`.
    pub fn first(
        &self,
        destination: Ipv4Addr,
        wanted: impl Fn(&PendingPacket) -> bool,
    ) -> Option<PendingPacket> {
        self.waiting_for(destination).copied().find(wanted)
    }

    pub fn has_packets_for(&self, destination: Ipv4Addr) -> bool {
        self.queues.contains_key(&destination)
    }

    /// Removes the next packet for `destination` that is `wanted`.
    pub fn take_first(
        &mut self,
        destination: Ipv4Addr,
        wanted: impl Fn(&PendingPacket) -> bool,
    ) -> Option<PendingPacket> {
        let queue = self.queues.get(&destination)?;
        let (place, _) = in_leaving_order(queue).find(|(_, (_, pending))| wanted(pending))?;
        self.remove(destination, place)
    }

    fn remove(&mut self, destination: Ipv4Addr, place: usize) -> Option<PendingPacket> {
        let queue = self.queues.get_mut(&destination)?;
        let (_, pending) = queue.remove(place)?;
        if queue.is_empty() {
            self.queues.remove(&destination);
        }
        Some(pending)
    }

    pub fn take_all(&mut self, destination: Ipv4Addr) -> Vec<PendingPacket> {
        let queue = self.queues.remove(&destination).unwrap_or_default();
        queue.into_iter().map(|(_, pending)| pending).collect()
    }

    pub fn take_expired(&mut self, now: Time) -> Option<PendingPacket> {
        let (&destination, _) = self.queues.iter().find(|(_, queue)| queue[0].0 <= now)?;
        self.remove(destination, 0)
    }
}

/// The entries with their places.
fn in_leaving_order(queue: &Queue) -> impl Iterator<Item = (usize, &(Time, PendingPacket))> {
    [true, false].into_iter().flat_map(move |priority| {
        let entries = queue.iter().enumerate();
        entries.filter(move |(_, (_, pending))| pending.has_priority == priority)
    })
}
