//! HELLO messages (RFC 3561 section 6.9).

use std::time::Duration;

use super::Router;
use super::interfaces::Port;
use crate::config::common::Detection;
use crate::host::{InterfaceId, Neighbour};
use crate::time::{Time, wire_millis};
use crate::wire::{Extensions, Message, Reply};

impl Router {
    /// Counts the node as part of an active route for `span`.
    pub(super) fn stay_active(&mut self, span: Duration) {
        if self.state.active_until <= self.now && self.ports.up().any(|port| self.owes_hellos(port))
        {
            // The nodes of a new route all become active at nearly the same instant.
            let first = self.now + self.jitter.up_to(self.settings.hello_interval / 10);
            self.ports
                .up_mut()
                .for_each(|port| port.hello_due = port.hello_due.max(first));
        }
        self.state.active_until = self.state.active_until.max(self.after(span));
    }

    fn owes_hellos(&self, port: &Port) -> bool {
        self.settings.relies_on_hellos(&port.interface) || self.now < port.hellos_expected_until
    }

    fn hellos_to_come(&self) -> impl Iterator<Item = &Port> {
        let is_active = |due: Time| due.max(self.now) < self.state.active_until;
        self.ports.up().filter(move |port| {
            is_active(port.hello_due) && self.owes_hellos(port) && !self.is_waiting_after_reboot()
        })
    }

    pub(super) fn next_hello(&self) -> Option<Time> {
        self.hellos_to_come().map(|port| port.hello_due).min()
    }

    pub(super) fn send_hellos(&mut self) {
        let due = self
            .hellos_to_come()
            .filter(|port| port.hello_due <= self.now);
        let due: Vec<_> = due.map(|port| port.interface.clone()).collect();
        for interface in due {
            let courtesy = !self.settings.relies_on_hellos(&interface);
            let hello = Reply {
                repair: false,
                ack_required: false,
                hop_count: 0,
                destination: interface.address,
                destination_sequence: self.state.seq.0,
                originator: interface.address,
                lifetime: wire_millis(self.settings.hello_timeout()),
                extensions: Extensions {
                    courtesy,
                    ..Extensions::default()
                },
            };
            self.transmit(interface.id, None, 1, &Message::Reply(hello));
            self.postpone_hello(interface.id);
        }
    }

    /// Any broadcast does a HELLO's job, except for ns-3's AODV, which overlooks most of them.
    pub(super) fn note_broadcast(&mut self, id: InterfaceId) {
        if self
            .ports
            .get(id)
            .is_some_and(|interface| self.settings.relies_on_hellos(interface))
        {
            self.postpone_hello(id);
        }
    }

    /// A little under the interval, so that the HELLO after a lost one still comes in time.
    fn postpone_hello(&mut self, id: InterfaceId) {
        let interval = self.settings.hello_interval;
        let due = self.now + (interval - interval / 50 - self.jitter.up_to(interval / 10));
        if let Some(port) = self.ports.get_mut(id) {
            port.hello_due = due;
        }
    }

    /// A next hop has to show itself from its first packet on, even if it never sent a HELLO.
    pub(super) fn watch_next_hop(&mut self, next_hop: Neighbour) {
        if self.watches(next_hop) && !self.state.links.is_watched(next_hop) {
            self.state
                .links
                .watch(self.now, next_hop, self.settings.hello_timeout());
        }
    }

    fn watches(&self, neighbour: Neighbour) -> bool {
        let interface = self.ports.get(neighbour.interface);
        interface.is_some_and(|interface| self.settings.relies_on_hellos(interface))
    }

    pub(super) fn on_hello(&mut self, from: Neighbour, hello: &Reply) {
        let lifetime = Duration::from_millis(hello.lifetime.into());
        if self.watches(from) {
            let interval = hello
                .extensions
                .hello_interval
                .map(|millis| Duration::from_millis(millis.into()));
            let allowed = interval.map_or(lifetime, |interval| {
                interval * self.settings.allowed_hello_loss
            });
            self.state.links.watch(self.now, from, allowed);
        } else if !hello.extensions.courtesy && self.settings.detection != Detection::MacSilent {
            let until = self.after(self.settings.delete_period);
            if let Some(port) = self.ports.get_mut(from.interface) {
                port.hellos_expected_until = until;
            }
        }
        // A newer number would clear the spare paths, and a HELLO brings none in their place.
        if self.learn_neighbour(from) && self.settings.mechanisms.multipath.is_none() {
            let kept = self
                .state
                .table
                .best(from.address)
                .map_or(self.now, |path| path.expires);
            let offer = self.read_offer(
                from,
                hello.destination_sequence,
                0,
                &hello.extensions,
                kept.max(self.after(lifetime)),
            );
            self.consider(from.address, &offer);
        }
    }
}
