//! The rule, and all that it learns from: beacons, headers and the MAC's reports.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::beacons::{self, BeaconTimer};
use super::neighbours::Neighbours;
use super::open_hops::OpenHops;
use super::parameters::Settings;
use crate::host::{InterfaceId, Neighbour};
use crate::idea::{Choice, HopByHopRule, MAX_NOTES, Own, Rule, Trip};
use crate::node::Node;
use crate::time::Time;
use crate::wire::{Beacon, GeoHeader};

/// A forged beacon cannot claim its place in the table for longer, unless our own do.
const LONGEST_LIFETIME: Duration = Duration::from_secs(60);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Chooser {
    rule: Rule<dyn HopByHopRule>,
    /// The rule as it was at the start, for a reboot.
    fresh_rule: Rule<dyn HopByHopRule>,
    neighbours: Neighbours,
    timer: BeaconTimer,
    hops: OpenHops,
}

impl Chooser {
    pub fn new(rule: Box<dyn HopByHopRule>) -> Self {
        Self {
            fresh_rule: Rule(rule.copy()),
            rule: Rule(rule),
            neighbours: Neighbours::default(),
            timer: BeaconTimer::default(),
            hops: OpenHops::default(),
        }
    }

    /// A rule with new parameters starts anew.
    pub fn reconfigure(&mut self, rule: Box<dyn HopByHopRule>) {
        let rule = Rule(rule);
        if rule != self.fresh_rule {
            (self.fresh_rule, self.rule) = (rule.clone(), rule);
        }
    }

    pub fn reboot(&mut self) {
        *self = Self::new(self.fresh_rule.copy());
    }

    pub fn neighbours(&self) -> &Neighbours {
        &self.neighbours
    }

    pub fn entries(&self) -> usize {
        self.neighbours.len() + self.hops.len()
    }

    pub fn choose(
        &mut self,
        node: &Node,
        bound_to: Option<InterfaceId>,
        trip: &mut Trip,
    ) -> Choice {
        if self.timer.is_still_listening(node.now) {
            return Choice::Wait;
        }
        let known = self
            .neighbours
            .candidates(node.now, &node.observations, bound_to);
        match self.rule.next_hop(&Own::of(node), trip, &known) {
            Choice::Forward(hop) if known.iter().all(|other| other.link.neighbour != hop) => {
                Choice::NoWay
            }
            choice => choice,
        }
    }

    /// Tells the neighbours at once what the rule has to say about a packet from one of them.
    pub fn send_feedback(&mut self, node: &mut Node, settings: &Settings, destination: Ipv4Addr) {
        if let Some(note) = self.rule.feedback(destination) {
            beacons::broadcast(node, settings, &[note]);
        }
    }
}

/// Beacons and headers.
impl Chooser {
    pub fn next_beacon(&self) -> Option<Time> {
        self.timer.deadline()
    }

    pub fn start_beacons(&mut self, node: &mut Node, settings: &Settings) {
        self.timer.start(node, settings);
    }

    pub fn send_beacon(&mut self, node: &mut Node, settings: &Settings) {
        self.timer.restart(node, settings);
        let known = self
            .neighbours
            .candidates(node.now, &node.observations, None);
        let mut notes = self.rule.beacon(&Own::of(node), &known);
        notes.truncate(MAX_NOTES);
        beacons::broadcast(node, settings, &notes);
    }

    pub fn trigger_beacon_on_news(&mut self, node: &mut Node, settings: &Settings) {
        if self.rule.has_news() {
            self.timer.trigger(node, settings);
        }
    }

    pub fn on_beacon(
        &mut self,
        node: &mut Node,
        settings: &Settings,
        from: Neighbour,
        beacon: Beacon,
    ) {
        hear(node, settings, from);
        self.rule.heard_beacon(&Own::of(node), from, &beacon.notes);
        let longest = settings.neighbour_timeout.max(LONGEST_LIFETIME);
        let expires = node.now + Duration::from_millis(beacon.lifetime.into()).min(longest);
        self.neighbours
            .note_beacon(node.now, from, expires, beacon.motion, beacon.notes);
    }

    pub fn on_data(
        &mut self,
        node: &mut Node,
        settings: &Settings,
        from: Neighbour,
        header: Option<GeoHeader>,
    ) {
        hear(node, settings, from);
        if let Some(header) = header {
            let expires = node.now + settings.neighbour_timeout;
            self.neighbours
                .note_position(node.now, from, expires, header.sender);
        }
    }

    pub fn on_interface_down(&mut self, node: &Node, id: InterfaceId) {
        self.neighbours
            .remove(|neighbour| neighbour.interface == id);
        if node.interfaces.up().next().is_none() {
            self.timer = BeaconTimer::default();
        }
    }
}

/// What the MAC says about each hop (Karp and Kung, 2000, section 2.5).
impl Chooser {
    pub fn on_sent(&mut self, node: &mut Node, to: Neighbour, destination: Ipv4Addr) {
        self.hops.open(node, to, destination);
    }

    pub fn on_link_success(&mut self, node: &mut Node, settings: &Settings, to: Neighbour) {
        let link = node.links.entry(node.now, settings.neighbour_timeout, to);
        link.reset_failures();
        if node.needs.frames {
            node.observations.acknowledged(node.now, to);
        }
        self.report_hop(node, to, true);
    }

    pub fn on_link_failure(&mut self, node: &mut Node, settings: &Settings, to: Neighbour) {
        node.observations.failed(to);
        self.report_hop(node, to, false);
        let link = node.links.entry(node.now, settings.neighbour_timeout, to);
        if link.count_failure() >= settings.link_failure_limit {
            link.lose();
            self.neighbours.remove(|neighbour| neighbour == to);
        }
    }

    /// The MAC never tried the packet, so the rule learns nothing from it.
    pub fn on_returned(&mut self, now: Time, to: Neighbour) {
        self.hops.close(now, to, false);
    }

    fn report_hop(&mut self, node: &Node, to: Neighbour, acknowledged: bool) {
        if let Some(hop) = self.hops.close(node.now, to, acknowledged) {
            self.rule.hop_done(&Own::of(node), &hop);
        }
    }
}

fn hear(node: &mut Node, settings: &Settings, neighbour: Neighbour) {
    let (now, memory) = (node.now, settings.neighbour_timeout);
    node.links.entry(now, memory, neighbour).hear(now);
    if node.needs.frames {
        node.observations.packet(now, neighbour, None);
    }
}
