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
            // A route is made for data, which is on its way and will set the beat.
            let beat = self.after(self.settings.hello_interval);
            for port in self.ports.up_mut() {
                if port.interface.mac_feedback {
                    port.hello_due = port.hello_due.max(first);
                } else if port.busy_until <= self.now {
                    (port.hello_beat, port.hello_due) = (beat, beat + first.since(self.now));
                }
            }
        }
        self.state.active_until = self.state.active_until.max(self.after(span));
    }

    /// Without acknowledgements, a packet that meets a HELLO is lost for good, and on a slow link
    /// that is likely. So there HELLOs keep a steady beat, half an interval away from sparse data.
    pub(super) fn keep_hellos_clear_of_data(&mut self, id: InterfaceId) {
        self.restart_beat(id, Duration::ZERO);
    }

    /// A search begins when a packet is made, and the next one will not have to wait for a route.
    /// So an idle node takes its beat from the search, and leaves the first one out.
    pub(super) fn keep_hellos_clear_of_search(&mut self, id: InterfaceId) {
        if self.state.active_until <= self.now {
            self.restart_beat(id, self.settings.hello_interval);
        }
    }

    fn restart_beat(&mut self, id: InterfaceId, pause: Duration) {
        let (now, interval) = (self.now, self.settings.hello_interval);
        let port = self.ports.get_mut(id);
        let Some(port) = port.filter(|port| !port.interface.mac_feedback) else {
            return;
        };
        let was_idle = port.busy_until <= now;
        port.busy_until = now + interval * 3 / 4;
        if was_idle {
            self.set_beat(id, now + pause + interval * 3 / 10);
        }
    }

    fn advance_beat(&mut self, id: InterfaceId) {
        let interval = self.settings.hello_interval;
        let next = self
            .ports
            .get_mut(id)
            .map(|port| port.hello_beat + interval);
        let next = next.filter(|&next| next > self.now);
        self.set_beat(id, next.unwrap_or(self.after(interval)));
    }

    /// The jitter is around the beat, so that it does not add up.
    fn set_beat(&mut self, id: InterfaceId, beat: Time) {
        let due = beat + self.jitter.up_to(self.beat_jitter());
        if let Some(port) = self.ports.get_mut(id) {
            (port.hello_beat, port.hello_due) = (beat, due);
        }
    }

    fn beat_jitter(&self) -> Duration {
        self.settings.hello_interval * 3 / 10
    }

    /// The silence that a neighbour on this interface must allow, and we must allow it.
    fn allowed_silence(&self, id: InterfaceId) -> Duration {
        let keeps_beat = self.ports.is_unacknowledged(id);
        self.settings.hello_timeout() + self.beat_jitter() * u32::from(keeps_beat)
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
                lifetime: wire_millis(self.allowed_silence(interface.id)),
                extensions: Extensions {
                    courtesy,
                    ..Extensions::default()
                },
            };
            self.transmit(interface.id, None, 1, &Message::Reply(hello));
            if interface.mac_feedback {
                self.postpone_hello(interface.id);
            } else {
                self.advance_beat(interface.id);
            }
        }
    }

    /// Any broadcast does a HELLO's job, except for ns-3's AODV, which overlooks most of them.
    /// HELLOs that keep a beat go out all the same.
    pub(super) fn note_broadcast(&mut self, id: InterfaceId) {
        if self.ports.get(id).is_some_and(|interface| {
            interface.mac_feedback && self.settings.relies_on_hellos(interface)
        }) {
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
            let allowed = self.allowed_silence(next_hop.interface);
            self.state.links.watch(self.now, next_hop, allowed);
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
