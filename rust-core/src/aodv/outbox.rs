//! What waits to be sent or acted on.

use std::net::Ipv4Addr;

use crate::host::{InterfaceId, Neighbour, PacketId};
use crate::node::Node;
use crate::store::Schedule;
use crate::time::Time;
use crate::wire::{Message, Reply, Request};

/// A request's originator and id.
pub(crate) type RequestKey = (Ipv4Addr, u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Delayed {
    Broadcast {
        interface: InterfaceId,
        ttl: u8,
        message: Message,
    },
    Unicast(Neighbour, Message),
    /// A request for this node, whose further copies are awaited.
    Answer(Request),
    /// A reply from that neighbour, which an extension has put off.
    Reply(Neighbour, Reply),
    /// A data packet for that broadcast address, to be sent on.
    Flood(PacketId, Ipv4Addr),
}

impl Delayed {
    fn is_rebroadcast(&self, key: RequestKey) -> bool {
        matches!(self, Self::Broadcast { message: Message::Request(request), .. }
            if (request.originator, request.id) == key)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Outbox(Schedule<Delayed>);

impl Outbox {
    pub fn add(&mut self, due: Time, item: Delayed) {
        self.0.add(due, item);
    }

    pub fn deadline(&self) -> Option<Time> {
        self.0.deadline()
    }

    pub fn take_due(&mut self, now: Time) -> Option<Delayed> {
        self.0.take_due(now)
    }

    pub fn has_rebroadcast(&self, key: RequestKey) -> bool {
        self.0.iter().any(|item| item.is_rebroadcast(key))
    }

    pub fn cancel_rebroadcast(&mut self, key: RequestKey) {
        self.0.cancel(|item| item.is_rebroadcast(key));
    }

    pub fn abandon(&mut self, node: &mut Node) {
        for item in self.0.take_all() {
            if let Delayed::Flood(packet, _) = item {
                node.abandon_flood(packet);
            }
        }
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
