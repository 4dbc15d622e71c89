//! What every family of protocols needs of a node. Each part keeps its own fields private.

mod evidence;
mod forecast;
mod jitter;
mod links;
mod observations;
mod outside;
mod packets;
pub(crate) mod parameters;
mod ports;
mod readings;

use std::collections::VecDeque;
use std::net::Ipv4Addr;

use tracing::trace;

pub(crate) use links::{Link, Links};
pub use observations::Observations;
pub(crate) use packets::Traffic;
pub(crate) use ports::Port;

use crate::host::{InterfaceId, Neighbour, Output, Readings};
use crate::store::Held;
use crate::time::Time;
use crate::wire::{Glimpse, Message};

/// `P` is what the family keeps for each interface.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeState<P> {
    pub now: Time,
    pub jitter: jitter::Jitter,
    pub readings: readings::Stored,
    pub ports: ports::Ports<P>,
    pub links: Links,
    pub observations: Observations,
    pub held: Held,
    pub traffic: Traffic,
    history: packets::History,
    /// Of the data packet that the next event brings.
    type_of_service: u8,
    outside: outside::Outside,
    outputs: VecDeque<Output>,
}

impl<P> NodeState<P> {
    pub fn new(seed: u64) -> Self {
        Self {
            now: Time::ZERO,
            jitter: jitter::Jitter::new(seed),
            readings: readings::Stored::new(Readings::default()),
            ports: ports::Ports::new(),
            links: Links::default(),
            observations: Observations::default(),
            outside: outside::Outside::default(),
            held: Held::default(),
            traffic: Traffic::default(),
            history: packets::History::default(),
            type_of_service: 0,
            outputs: VecDeque::new(),
        }
    }

    /// Forgets what a reboot loses. No packet may be held.
    pub fn reboot(&mut self) {
        self.links = Links::default();
        self.observations = Observations::default();
        self.traffic = Traffic::default();
        self.history = packets::History::default();
    }

    pub fn advance_to(&mut self, now: Time) {
        self.now = self.now.max(now);
    }

    pub fn emit(&mut self, output: Output) {
        self.outputs.push_back(output);
    }

    pub fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    /// Sends a message at once. `None` broadcasts.
    pub fn transmit(
        &mut self,
        interface: InterfaceId,
        to: Option<Ipv4Addr>,
        ttl: u8,
        message: &Message,
    ) {
        if self.ports.get(interface).is_some() {
            trace!("sending {message:?} on interface {interface} to {to:?}");
            let (kind, bytes) = (message.kind(), message.to_bytes());
            self.emit(Output::Control {
                interface,
                to,
                ttl,
                kind,
                bytes,
            });
        }
    }

    /// A gateway sends packets for other networks where nobody hears them. And a congested node
    /// misses much of what its neighbours send, because frames collide around it.
    pub fn watch_relay(&mut self, relay: Neighbour, packet: &Glimpse) {
        let port = self.ports.get(relay.interface);
        let is_congested = self.readings.get().queue_length as usize >= evidence::CONGESTED;
        if !is_congested && port.is_some_and(|port| port.subnet_contains(packet.destination)) {
            self.observations.packet_taken(self.now, relay, packet);
        }
    }

    /// The number of entries in its tables and buffers.
    pub fn size(&self) -> usize {
        self.links.len() + self.observations.len() + self.held.len() + self.history.len()
    }
}
