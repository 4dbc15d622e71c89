//! When HELLO messages are sent (RFC 3561 section 6.9).
//!
//! With MAC feedback, any broadcast postpones the next HELLO. Without it, a packet that collides
//! with a HELLO is lost for good, which is likely on a slow link. There HELLOs keep a steady period,
//! in a phase away from that of sparse data.

use std::time::Duration;

use super::parameters::Detection;
use super::seq::SeqNo;
use super::settings::Settings;
use crate::host::{Interface, InterfaceId, Neighbour};
use crate::node::Node;
use crate::store::FlatMap;
use crate::time::{Time, wire_millis};
use crate::wire::{Extensions, Message, Reply};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Hellos {
    /// The node is part of an active route until then.
    active_until: Time,
    timers: FlatMap<InterfaceId, Timer>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Timer {
    due: Time,
    /// Where HELLOs keep a steady period: `due` without its jitter, so that jitters do not add up.
    phase: Time,
    /// Data that comes before this time is part of a dense flow, and moves no phase.
    busy_until: Time,
    /// Until then a neighbour on this link expects HELLOs, whatever our own setting.
    expected_until: Time,
}

impl Timer {
    fn set_phase(&mut self, node: &mut Node, settings: &Settings, phase: Time) {
        (self.phase, self.due) = (phase, phase + node.jitter.up_to(phase_jitter(settings)));
    }

    /// A little under the interval, so that the HELLO after a lost one still comes in time.
    fn postpone(&mut self, node: &mut Node, settings: &Settings) {
        let interval = settings.hello_interval;
        self.due = node.now + (interval - interval / 50 - node.jitter.up_to(interval / 10));
    }
}

impl Hellos {
    /// An interface that is known keeps its timer.
    pub fn add_interface(&mut self, now: Time, id: InterfaceId) {
        if !self.timers.contains(id) {
            self.timers.entry(id).due = now;
        }
    }

    pub fn remove_interface(&mut self, id: InterfaceId) {
        self.timers.retain(|other, _| other != id);
    }

    pub fn reboot(&mut self) {
        self.active_until = Time::ZERO;
    }

    /// Counts the node as part of an active route for `span`.
    pub fn stay_active(&mut self, node: &mut Node, settings: &Settings, span: Duration) {
        let (now, interval) = (node.now, settings.hello_interval);
        let owes = |interface| self.owed(now, settings, interface).is_some();
        if self.active_until <= now && node.interfaces.up().any(owes) {
            // The nodes of a new route all become active at nearly the same instant.
            let jitter = node.jitter.up_to(interval / 10);
            for interface in node.interfaces.up() {
                let timer = self.timers.entry(interface.id);
                if interface.mac_feedback {
                    timer.due = timer.due.max(now + jitter);
                } else if timer.busy_until <= now {
                    // A route is made for data, which is on its way and will set the phase.
                    (timer.phase, timer.due) = (now + interval, now + interval + jitter);
                }
            }
        }
        self.active_until = self.active_until.max(now + span);
    }

    pub fn on_data(&mut self, node: &mut Node, settings: &Settings, id: InterfaceId) {
        self.shift_phase(node, settings, id, Duration::ZERO);
    }

    /// A search begins when a packet is made, and the next one will not have to wait for a route.
    /// So an idle node takes its phase from the search, and leaves the first HELLO out.
    pub fn on_request(&mut self, node: &mut Node, settings: &Settings, id: InterfaceId) {
        if self.active_until <= node.now {
            self.shift_phase(node, settings, id, settings.hello_interval);
        }
    }

    /// Any broadcast does a HELLO's job, except for ns-3's AODV, which overlooks most of them.
    pub fn on_broadcast(&mut self, node: &mut Node, settings: &Settings, id: InterfaceId) {
        let interface = node.interfaces.get(id);
        if interface.is_some_and(|own| own.mac_feedback && settings.relies_on_hellos(own)) {
            self.timers.entry(id).postpone(node, settings);
        }
    }

    /// Watches the sender's link if we rely on HELLOs, and otherwise notes that the sender does.
    pub fn on_hello(
        &mut self,
        node: &mut Node,
        settings: &Settings,
        from: Neighbour,
        hello: &Reply,
    ) {
        let millis = |millis: u32| Duration::from_millis(millis.into());
        if is_monitored(node, settings, from) {
            let interval = hello.extensions.hello_interval.map(millis);
            let silence = interval.map(|interval| interval * settings.allowed_hello_loss);
            node.links
                .watch(node.now, from, silence.unwrap_or(millis(hello.lifetime)));
        } else if !hello.extensions.courtesy && settings.detection != Detection::MacSilent {
            self.timers.entry(from.interface).expected_until = node.now + settings.delete_period;
        }
    }

    pub fn deadline(&self, node: &Node, settings: &Settings) -> Option<Time> {
        let interfaces = node.interfaces.up();
        interfaces
            .filter_map(|own| self.next(node.now, settings, own))
            .min()
    }

    pub fn send_due(&mut self, node: &mut Node, settings: &Settings, seq: SeqNo) {
        let now = node.now;
        let is_due = |own: &&_| self.next(now, settings, own).is_some_and(|due| due <= now);
        let due: Vec<Interface> = node.interfaces.up().filter(is_due).cloned().collect();
        for interface in due {
            let hello = Reply {
                repair: false,
                ack_required: false,
                hop_count: 0,
                destination: interface.address,
                destination_sequence: seq.0,
                originator: interface.address,
                lifetime: wire_millis(allowed_silence(node, settings, interface.id)),
                extensions: Extensions {
                    courtesy: !settings.relies_on_hellos(&interface),
                    ..Extensions::default()
                },
            };
            node.transmit(interface.id, None, 1, &Message::Reply(hello));
            let timer = self.timers.entry(interface.id);
            if interface.mac_feedback {
                timer.postpone(node, settings);
            } else {
                let next = Some(timer.phase + settings.hello_interval).filter(|&next| next > now);
                timer.set_phase(
                    node,
                    settings,
                    next.unwrap_or(now + settings.hello_interval),
                );
            }
        }
    }

    fn shift_phase(
        &mut self,
        node: &mut Node,
        settings: &Settings,
        id: InterfaceId,
        pause: Duration,
    ) {
        if !node.interfaces.lacks_feedback(id) {
            return;
        }
        let (now, interval, timer) = (node.now, settings.hello_interval, self.timers.entry(id));
        if std::mem::replace(&mut timer.busy_until, now + interval * 3 / 4) <= now {
            timer.set_phase(node, settings, now + pause + interval * 3 / 10);
        }
    }

    /// The interface's timer, if anyone there relies on our HELLOs.
    fn owed(&self, now: Time, settings: &Settings, interface: &Interface) -> Option<&Timer> {
        let timer = self.timers.get(interface.id);
        timer.filter(|timer| settings.relies_on_hellos(interface) || now < timer.expected_until)
    }

    fn next(&self, now: Time, settings: &Settings, interface: &Interface) -> Option<Time> {
        if self.active_until <= now {
            return None;
        }
        let due = self.owed(now, settings, interface)?.due;
        (due < self.active_until).then_some(due)
    }
}

/// A next hop has to show itself from its first packet on, even if it never sent a HELLO.
pub(super) fn monitor_next_hop(node: &mut Node, settings: &Settings, next_hop: Neighbour) {
    if is_monitored(node, settings, next_hop) && !node.links.is_watched(next_hop) {
        let allowed = allowed_silence(node, settings, next_hop.interface);
        node.links.watch(node.now, next_hop, allowed);
    }
}

fn is_monitored(node: &Node, settings: &Settings, neighbour: Neighbour) -> bool {
    let interface = node.interfaces.get(neighbour.interface);
    interface.is_some_and(|interface| settings.relies_on_hellos(interface))
}

fn phase_jitter(settings: &Settings) -> Duration {
    settings.hello_interval * 3 / 10
}

/// The silence that a neighbour on this interface must allow, and we must allow it.
fn allowed_silence(node: &Node, settings: &Settings, id: InterfaceId) -> Duration {
    let keeps_period = node.interfaces.lacks_feedback(id);
    settings.hello_timeout() + phase_jitter(settings) * u32::from(keeps_period)
}
