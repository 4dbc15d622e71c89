//! Sending and reading beacons (Karp and Kung, 2000, section 2.1).

use super::parameters::Settings;
use crate::host::{ControlFault, Neighbour, Output};
use crate::idea::Note;
use crate::node::Node;
use crate::time::{Time, wire_millis};
use crate::wire::{Beacon, MessageKind};

/// Triggered beacons come at most this many times as often as regular ones.
const MAX_SPEED_UP: u32 = 10;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct BeaconTimer {
    /// `None` while no interface is up.
    due: Option<Time>,
    earliest: Time,
    /// Until then the node may not yet have heard all its neighbours.
    listening_until: Time,
}

impl BeaconTimer {
    pub fn deadline(&self) -> Option<Time> {
        self.due
    }

    pub fn is_still_listening(&self, now: Time) -> bool {
        now < self.listening_until
    }

    pub fn start(&mut self, node: &mut Node, settings: &Settings) {
        if self.due.is_none() && node.interfaces.up().next().is_some() {
            let interval = settings.beacon_interval;
            self.due = Some(node.now + node.jitter.up_to(interval / 2));
            self.listening_until = node.now + interval / 2 + interval / 10;
        }
    }

    /// Brings the next beacon forward.
    pub fn trigger(&mut self, node: &mut Node, settings: &Settings) {
        let soon = self.earliest.max(node.now) + node.jitter.up_to(settings.max_jitter);
        self.due = self.due.map(|due| due.min(soon));
    }

    /// Sets the time of the next beacon, as one is sent now.
    pub fn restart(&mut self, node: &mut Node, settings: &Settings) {
        let interval = settings.beacon_interval;
        self.due = Some(node.now + interval / 2 + node.jitter.up_to(interval));
        self.earliest = node.now + interval / MAX_SPEED_UP;
    }
}

pub(super) fn broadcast(node: &mut Node, settings: &Settings, notes: &[Note]) {
    for interface in node.interfaces.up() {
        let beacon = Beacon {
            sender: interface.address,
            lifetime: wire_millis(settings.neighbour_timeout),
            motion: node.needs.locations.then(|| node.readings.motion()),
            notes: notes.to_vec(),
        };
        node.outputs.push(Output::Control {
            interface: interface.id,
            to: None,
            ttl: 1,
            kind: MessageKind::Hello,
            bytes: beacon.to_bytes(),
        });
    }
}

pub(super) fn read(node: &Node, from: Neighbour, bytes: &[u8]) -> Result<Beacon, ControlFault> {
    let fault = match Beacon::parse(bytes)? {
        None => "it is no beacon",
        Some(beacon) if beacon.sender != from.address => "it is a beacon of another node",
        Some(_) if !node.interfaces.is_unicast(from.address) => {
            "its sender has an address that no node can have"
        }
        Some(Beacon { motion: None, .. }) if node.needs.locations => "it has no position",
        Some(beacon) => return Ok(beacon),
    };
    Err(ControlFault::Senseless(fault))
}
