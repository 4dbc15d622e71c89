//! A node's clock, interfaces, links and buffer, and the ways in which a data packet ends there.

use std::net::Ipv4Addr;
use std::time::Duration;

use tracing::{debug, trace};

use super::outputs::Outputs;
use super::outside::Outside;
use super::readings::StoredReadings;
use super::{Interfaces, Jitter};
use crate::host::{
    DataPacket, DropReason, InterfaceId, Needs, Neighbour, Output, PacketId, Readings, Side,
};
use crate::link::{Blocklist, CONGESTED, Links, Observations};
use crate::store::{Duplicates, Expiring, Identity, PacketBuffer, PendingPacket, Stage, Unhashed};
use crate::time::Time;
use crate::wire::{Message, OverheardPacket};

/// The bit of the IP type of service that asks for low delay (RFC 1349 section 4).
const LOW_DELAY: u8 = 0x10;

/// Data packets so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Traffic {
    pub sent: u64,
    pub received: u64,
    pub relayed: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub now: Time,
    pub needs: Unhashed<Needs>,
    pub jitter: Jitter,
    pub readings: StoredReadings,
    pub interfaces: Interfaces,
    pub outside: Outside,
    pub links: Links,
    pub observations: Observations,
    pub blocklist: Blocklist,
    pub buffer: PacketBuffer,
    pub traffic: Traffic,
    pub outputs: Outputs,
    delivered: Duplicates,
    /// How often the MAC gave up on a packet.
    failures: Expiring<Identity, u32>,
    /// Of the data packet that the next event brings.
    type_of_service: u8,
}

impl Node {
    pub fn new(seed: u64, needs: Needs) -> Self {
        Self {
            now: Time::ZERO,
            needs: Unhashed(needs),
            jitter: Jitter::new(seed),
            readings: StoredReadings::new(Readings::default()),
            interfaces: Interfaces::default(),
            outside: Outside::default(),
            links: Links::default(),
            observations: Observations::default(),
            blocklist: Blocklist::default(),
            buffer: PacketBuffer::default(),
            traffic: Traffic::default(),
            outputs: Outputs::default(),
            delivered: Duplicates::default(),
            failures: Expiring::default(),
            type_of_service: 0,
        }
    }

    /// Forgets what a reboot loses. The buffer must be empty.
    pub fn reboot(&mut self) {
        (self.links, self.observations, self.traffic) = Default::default();
        (self.delivered, self.failures) = Default::default();
        self.blocklist.unblock_all();
        self.outputs.take_recall();
    }

    pub fn advance_to(&mut self, now: Time) {
        self.now = self.now.max(now);
    }

    /// By the subnets alone.
    pub fn side_of(&self, address: Ipv4Addr) -> Side {
        self.outside.side_of(&self.interfaces, address)
    }

    /// The number of entries in its tables and buffers.
    pub fn entries(&self) -> usize {
        let links = self.links.len() + self.observations.len() + self.blocklist.len();
        links + self.buffer.len() + self.delivered.len() + self.failures.len()
    }

    /// Sends a message at once. `None` broadcasts.
    pub fn transmit(
        &mut self,
        interface: InterfaceId,
        to: Option<Ipv4Addr>,
        ttl: u8,
        message: &Message,
    ) {
        if self.interfaces.get(interface).is_some() {
            trace!("sending {message:?} on interface {interface} to {to:?}");
            let (kind, bytes) = (message.kind(), message.to_bytes());
            self.outputs.push(Output::Control {
                interface,
                to,
                ttl,
                kind,
                bytes,
            });
        }
    }

    /// Only the watchdog has a use for collisions, so asking for them turns it on.
    pub fn runs_watchdog(&self) -> bool {
        self.needs.collisions
    }

    /// The watchdog passes over packets for other networks, which a gateway sends where nobody
    /// hears them. It also pauses while this node is congested, and so misses many frames.
    pub fn watch_relay(&mut self, relay: Neighbour, packet: &OverheardPacket) {
        let interface = self.interfaces.get(relay.interface);
        let is_congested = self.readings.get().queue_length as usize >= CONGESTED;
        if !is_congested && interface.is_some_and(|own| own.subnet_contains(packet.destination)) {
            self.observations.packet_taken(self.now, relay, packet);
        }
    }
}

/// Data packets.
impl Node {
    pub fn set_type_of_service(&mut self, type_of_service: u8) {
        self.type_of_service = type_of_service;
    }

    /// Takes the packet of the present event from the host.
    pub fn accept(&mut self, packet: DataPacket, mark: u32) -> PendingPacket {
        PendingPacket {
            packet,
            mark,
            has_priority: std::mem::take(&mut self.type_of_service) & LOW_DELAY != 0,
            bound_to: None,
            stage: Stage::InTransit,
            recalled_at: None,
        }
    }

    /// Delivers a packet that this node has sent to itself, and releases it.
    pub fn loop_back(&mut self, packet: PacketId) {
        self.outputs.push(Output::Deliver { packet });
        self.release(packet);
    }

    /// Delivers the first copy, and says whether this was it. The caller releases a delivered
    /// packet. `memory` is how long further copies may come, if any can.
    pub fn deliver(&mut self, pending: PendingPacket, memory: Option<Duration>) -> bool {
        let (packet, identity) = (pending.packet, pending.identity());
        let is_first = !self.interfaces.owns(packet.source)
            && memory.is_none_or(|memory| self.delivered.is_first(self.now, memory, identity));
        self.outputs.push(if is_first {
            Output::Deliver { packet: packet.id }
        } else {
            Output::Drop {
                packet: packet.id,
                reason: DropReason::Duplicate,
                has_twin: true,
            }
        });
        is_first
    }

    /// Delivers a broadcast. Says whether the caller must pass it on; otherwise it has ended.
    pub fn deliver_broadcast(
        &mut self,
        pending: PendingPacket,
        memory: Duration,
        floods: bool,
    ) -> bool {
        let packet = pending.packet;
        // 255.255.255.255 goes one hop (RFC 1812 section 5.3.5.1), so it has no copies.
        let is_limited = packet.destination.is_broadcast();
        if !self.deliver(pending, (!is_limited).then_some(memory)) {
            return false;
        }
        let goes_on = floods && packet.ttl > 1 && !is_limited;
        if !goes_on {
            self.release(packet.id);
        }
        goes_on
    }

    /// Sends a packet for the broadcast `address` on, and releases it.
    pub fn flood(&mut self, packet: PacketId, address: Ipv4Addr) {
        for own in self.interfaces.up() {
            // In another subnet, it would be taken for a packet to one node.
            if address.is_broadcast() || own.is_subnet_broadcast(address) {
                let interface = own.id;
                self.outputs.push(Output::Rebroadcast { packet, interface });
            }
        }
        self.release(packet);
    }

    pub fn abandon_flood(&mut self, packet: PacketId) {
        self.outputs.push(Output::Drop {
            packet,
            reason: DropReason::InterfaceDown,
            has_twin: true,
        });
    }

    pub fn release(&mut self, packet: PacketId) {
        self.outputs.push(Output::Release { packet });
    }

    pub fn drop_packet(&mut self, pending: PendingPacket, reason: DropReason) {
        let packet = pending.packet;
        debug!(
            "dropped a packet from {} to {}: {reason:?}",
            packet.source, packet.destination
        );
        self.outputs.push(Output::Drop {
            packet: packet.id,
            reason,
            has_twin: pending.has_twin(),
        });
    }

    /// Counts a failure of the MAC with this packet, and returns how many it has had.
    pub fn count_failure(&mut self, pending: &PendingPacket, memory: Duration) -> u32 {
        let failures = self.failures.entry(self.now, memory, pending.identity());
        *failures = failures.saturating_add(1);
        *failures
    }

    pub fn expire_buffer(&mut self) {
        while let Some(pending) = self.buffer.take_expired(self.now) {
            self.drop_packet(pending, DropReason::BufferTimeout);
        }
    }

    /// Leaves at most `most` packets that wait for `destinations`.
    pub fn trim_buffer(&mut self, most: usize, destinations: &[Ipv4Addr]) {
        while let Some(evicted) = self.buffer.evict_over(most, destinations) {
            self.drop_packet(evicted, DropReason::BufferFull);
        }
    }

    pub fn abandon_buffer(&mut self) {
        for destination in self.buffer.destinations() {
            for pending in self.buffer.take_all(destination) {
                self.drop_packet(pending, DropReason::InterfaceDown);
            }
        }
    }
}
