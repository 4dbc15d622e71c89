//! The ends of a data packet at a node: delivered, flooded or dropped.

use std::net::Ipv4Addr;
use std::time::Duration;

use tracing::debug;

use super::NodeState;
use crate::host::{DataPacket, DropReason, Output, PacketId};
use crate::store::{Duplicates, Expiring, Identity, Parcel, Stage};

/// The bit of the IP type of service that asks for low delay (RFC 1349 section 4).
const LOW_DELAY: u8 = 0x10;

/// Data packets so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Traffic {
    pub sent: u64,
    pub received: u64,
    pub relayed: u64,
}

/// Equation 1: work for others over own traffic.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct History {
    delivered: Duplicates,
    /// How often the MAC gave up on a packet.
    failures: Expiring<Identity, u32>,
}

impl History {
    pub fn len(&self) -> usize {
        self.delivered.len() + self.failures.len()
    }
}

impl<P> NodeState<P> {
    pub fn set_type_of_service(&mut self, type_of_service: u8) {
        self.type_of_service = type_of_service;
    }

    /// Takes the packet of the present event from the host.
    pub fn accept(&mut self, packet: DataPacket, mark: u32) -> Parcel {
        Parcel {
            packet,
            mark,
            has_priority: std::mem::take(&mut self.type_of_service) & LOW_DELAY != 0,
            bound_to: None,
            stage: Stage::Travelling,
            recalled_at: None,
        }
    }

    /// Delivers the first copy, and says whether this was it. The caller releases a delivered
    /// packet. `memory` is how long further copies may come, if any can.
    pub fn deliver(&mut self, parcel: Parcel, memory: Option<Duration>) -> bool {
        let packet = parcel.packet;
        let is_echo = self.ports.owns(packet.source);
        let delivered = &mut self.history.delivered;
        let first = !is_echo
            && memory.is_none_or(|memory| delivered.is_first(self.now, memory, parcel.identity()));
        self.emit(if first {
            Output::Deliver { packet: packet.id }
        } else {
            Output::Drop {
                packet: packet.id,
                reason: DropReason::Duplicate,
                has_twin: true,
            }
        });
        first
    }

    /// Delivers a broadcast. Says whether the caller must pass it on; otherwise it has ended.
    pub fn deliver_broadcast(&mut self, parcel: Parcel, memory: Duration, floods: bool) -> bool {
        let packet = parcel.packet;
        // 255.255.255.255 goes one hop (RFC 1812 section 5.3.5.1), so it has no copies.
        let is_limited = packet.destination.is_broadcast();
        if !self.deliver(parcel, (!is_limited).then_some(memory)) {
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
        // In another subnet, it would be taken for a packet to one node.
        let mut interfaces = self.ports.ids();
        interfaces.retain(|&id| {
            let port = self.ports.get(id);
            address.is_broadcast() || port.is_some_and(|port| port.is_subnet_broadcast(address))
        });
        for interface in interfaces {
            self.emit(Output::Rebroadcast { packet, interface });
        }
        self.release(packet);
    }

    pub fn abandon_flood(&mut self, packet: PacketId) {
        self.emit(Output::Drop {
            packet,
            reason: DropReason::InterfaceDown,
            has_twin: true,
        });
    }

    pub fn release(&mut self, packet: PacketId) {
        self.emit(Output::Release { packet });
    }

    pub fn drop_parcel(&mut self, parcel: Parcel, reason: DropReason) {
        let packet = parcel.packet;
        debug!(
            "dropped a packet from {} to {}: {reason:?}",
            packet.source, packet.destination
        );
        self.emit(Output::Drop {
            packet: packet.id,
            reason,
            has_twin: parcel.has_twin(),
        });
    }

    /// Counts a failure of the MAC with this packet, and returns how many it has had.
    pub fn count_failure(&mut self, parcel: &Parcel, memory: Duration) -> u32 {
        let failures = self
            .history
            .failures
            .entry(self.now, memory, parcel.identity());
        *failures = failures.saturating_add(1);
        *failures
    }

    pub fn expire_held(&mut self) {
        while let Some(parcel) = self.held.take_expired(self.now) {
            self.drop_parcel(parcel, DropReason::BufferTimeout);
        }
    }

    /// Leaves at most `most` packets that wait for `destinations`.
    pub fn trim_held(&mut self, most: usize, destinations: &[Ipv4Addr]) {
        while let Some(evicted) = self.held.evict_over(most, destinations) {
            self.drop_parcel(evicted, DropReason::BufferFull);
        }
    }

    pub fn abandon_held(&mut self) {
        for destination in self.held.destinations() {
            for parcel in self.held.take_all(destination) {
                self.drop_parcel(parcel, DropReason::InterfaceDown);
            }
        }
    }
}
