//! The family's recipe, and the engine that hands each event to its parts.

use std::net::Ipv4Addr;
use std::sync::Arc;

use super::choices::Choices;
use super::duplicates::{Arrival, DuplicateSet};
use super::emitter::{self, Emitter};
use super::forwarding::{self, Forwarding};
use super::lazy_table::LazyTable;
use super::outbox::Outbox;
use super::parameters::{self, Settings};
use super::repositories::Repositories;
use super::routes::RoutingTable;
use crate::config::{ConfigError, Parameter, Values};
use crate::family::{Engine, Event, Family, Recipe, Undelivered};
use crate::host::{ControlFault, InterfaceId, Needs, Neighbour, Origin, Output, Side};
use crate::idea::Idea;
use crate::node::Node;
use crate::store::Unhashed;
use crate::time::{Time, earlier};
use crate::wire::MessageKind;
use crate::wire::olsr::{self, Body, Message, Packet};

#[derive(Clone, Copy, Debug)]
pub(crate) struct LinkState {
    /// The readings that a user's idea gets; `None` if the protocol takes no idea.
    pub idea_needs: Option<fn() -> Needs>,
}

impl Recipe for LinkState {
    fn family(&self) -> Family {
        Family::LinkState
    }

    fn port(&self) -> u16 {
        olsr::PORT
    }

    fn message_kind(&self, bytes: &[u8]) -> Option<MessageKind> {
        Packet::is_one_hello(bytes).then_some(MessageKind::Hello)
    }

    fn parameters(&self) -> Vec<&'static Parameter> {
        parameters::ALL.to_vec()
    }

    fn validate(&self, values: &Values) -> Result<(), ConfigError> {
        parameters::validate(values)
    }

    fn idle_settings(&self, values: &Values, mac_feedback: &[bool]) -> Vec<String> {
        parameters::idle_settings(values, mac_feedback)
    }

    fn build(&self, values: &Values, idea: Option<Idea>, seed: u64) -> Option<Box<dyn Engine>> {
        let (rule, needs) = match (idea, self.idea_needs) {
            (None, None) => (None, Needs::default()),
            (Some(Idea::LinkState(rule)), Some(needs)) => (Some(rule), needs()),
            _ => return None,
        };
        Some(Box::new(LinkStateEngine {
            settings: Unhashed(Arc::new(Settings::new(values))),
            node: Node::new(seed, needs),
            choices: Choices::new(rule),
            known: Repositories::default(),
            duplicates: DuplicateSet::default(),
            table: LazyTable::default(),
            emitter: Emitter::default(),
            outbox: Outbox::default(),
            forwarding: Forwarding::default(),
        }))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct LinkStateEngine {
    settings: Unhashed<Arc<Settings>>,
    node: Node,
    choices: Choices,
    known: Repositories,
    duplicates: DuplicateSet,
    table: LazyTable,
    emitter: Emitter,
    outbox: Outbox,
    forwarding: Forwarding,
}

impl LinkStateEngine {
    fn emitter(&mut self, act: impl FnOnce(&mut Emitter, &mut emitter::Context)) {
        let mut cx = emitter::Context {
            node: &mut self.node,
            settings: &self.settings,
            known: &mut self.known,
            choices: &mut self.choices,
            outbox: &mut self.outbox,
        };
        act(&mut self.emitter, &mut cx);
    }

    fn forwarding(&mut self, act: impl FnOnce(&mut Forwarding, &mut forwarding::Context)) {
        let mut cx = forwarding::Context {
            table: self.table.refresh(&self.known, &mut self.node),
            node: &mut self.node,
            settings: &self.settings,
        };
        act(&mut self.forwarding, &mut cx);
    }

    fn table(&self) -> &RoutingTable {
        self.table.get(&self.known, &self.node)
    }

    fn on_packet(&mut self, from: Neighbour, bytes: &[u8]) -> Result<(), ControlFault> {
        let packet = Packet::parse(bytes)?;
        if !self.node.interfaces.is_unicast(from.address) {
            let fault = "its sender has an address that no node can have";
            return Err(ControlFault::Senseless(fault));
        }
        let (now, settings) = (self.node.now, &self.settings);
        self.known
            .links
            .on_packet(now, from, packet.sequence, settings);
        self.known.update_links(now, settings);
        for message in packet.messages {
            self.on_message(from, packet.sequence, message);
        }
        self.choices
            .set_costs(&self.node, &mut self.known, |link| !link.has_cost());
        Ok(())
    }

    /// Section 3.4.
    fn on_message(&mut self, from: Neighbour, packet_sequence: u16, mut message: Message) {
        let (node, settings, packet) = (&mut self.node, &self.settings, (from, packet_sequence));
        let (own, originator) = (&node.interfaces, message.originator);
        if message.ttl == 0 || own.owns(originator) || !own.is_unicast(originator) {
            return;
        }
        if let Body::Hello(_) = message.body {
            return self.known.process(node, settings, packet, &message);
        }
        // Every other message counts only if a symmetric neighbour has sent it.
        let Some(is_from_selector) = self.known.is_selector(from) else {
            return;
        };
        let arrival = Arrival {
            interface: from.interface,
            is_from_selector,
        };
        let hold = settings.duplicate_hold_time;
        let decision = self.duplicates.decide(node.now, hold, &message, arrival);
        if decision.process {
            self.known.process(node, settings, packet, &message);
        }
        if decision.forward {
            message.ttl -= 1;
            message.hop_count = message.hop_count.saturating_add(1);
            self.outbox
                .add_forwarded(node, settings.message_jitter, &message);
        }
    }

    /// The news of a break leaves before the packet does, so that the next hop does not return it.
    fn on_link_failure(&mut self, to: Neighbour, frame: Undelivered) {
        self.node.observations.failed(to);
        if self
            .known
            .links
            .on_failure(self.node.now, to, &self.settings)
        {
            self.known.update_links(self.node.now, &self.settings);
            self.emitter(Emitter::on_break);
            self.settle();
        }
        if let Undelivered::Data(pending) = frame {
            self.forwarding(|it, cx| it.on_failed(cx, pending));
        }
    }

    fn on_interface_down(&mut self, id: InterfaceId) {
        self.node.interfaces.bring_down(id);
        self.known.links.remove_interface(self.node.now, id);
        if self.node.interfaces.up().next().is_none() {
            self.forwarding.abandon_packets(&mut self.node);
        }
    }

    /// The node's addresses have changed, and it must have no route to any of them.
    fn follow_interfaces(&mut self) {
        self.emitter
            .follow_interfaces(&mut self.node, &self.settings);
        self.table.on_change(self.node.now);
    }

    fn reboot(&mut self) {
        self.forwarding.abandon_packets(&mut self.node);
        self.node.reboot();
        (self.known, self.duplicates) = Default::default();
        self.outbox.clear();
        self.emitter.stop();
        self.follow_interfaces();
    }

    /// Ends an event: removes what has expired, sends what is due, and follows any change.
    fn settle(&mut self) {
        let changes = self.known.update(self.node.now, &self.settings);
        let mut has_changed = changes.anything;
        if changes.neighbourhood {
            self.emitter(Emitter::on_change);
        }
        if self.forwarding.take_found_loop() {
            self.emitter(Emitter::on_break);
        }
        if self
            .emitter
            .deadline()
            .is_some_and(|due| due <= self.node.now)
        {
            self.emitter(Emitter::emit_due);
            has_changed |= self.known.update(self.node.now, &self.settings).anything;
        }
        self.outbox.send_if_due(&mut self.node);
        if has_changed {
            self.table.on_change(self.node.now);
        }
        let has_resumed = self.forwarding.end_pauses(self.node.now);
        let is_stale = self.table.deadline().is_some();
        if (is_stale || has_resumed) && self.node.buffer.deadline().is_some() {
            self.forwarding(Forwarding::serve_buffer);
        } else if self
            .table
            .deadline()
            .is_some_and(|due| due <= self.node.now)
        {
            self.table.refresh(&self.known, &mut self.node);
        }
    }
}

fn previous_hop(origin: Origin) -> Option<Neighbour> {
    match origin {
        Origin::Network {
            interface,
            previous_hop,
        } => previous_hop.map(|address| Neighbour { address, interface }),
        _ => None,
    }
}

impl Engine for LinkStateEngine {
    fn node(&self) -> &Node {
        &self.node
    }

    fn node_mut(&mut self) -> &mut Node {
        &mut self.node
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Location(_)
            | Event::Header(_)
            | Event::Overheard(..)
            | Event::Acknowledged(..)
            | Event::Detour(..) => return,
            Event::LinkSuccess(to) => {
                if self.node.needs.frames {
                    self.node.observations.acknowledged(self.node.now, to);
                }
                return self.known.links.on_success(to);
            }
            Event::Ignored => {}
            Event::InterfaceUp(interface) => {
                if self.node.interfaces.changes_address(&interface) {
                    self.on_interface_down(interface.id);
                }
                self.node.interfaces.bring_up(interface);
                self.follow_interfaces();
            }
            Event::InterfaceDown(id) | Event::InterfaceRemoved(id) => {
                self.on_interface_down(id);
                self.follow_interfaces();
            }
            Event::Reboot => self.reboot(),
            Event::Control { from, bytes, .. } => {
                if let Err(fault) = self.on_packet(from, bytes) {
                    self.node
                        .outputs
                        .push(Output::ControlDropped { from, fault });
                }
            }
            Event::Data(pending, origin) => {
                let relays = self.settings.enable_broadcast
                    && previous_hop(origin).is_none_or(|hop| self.relays_broadcast_from(hop));
                self.forwarding(|it, cx| it.on_data(cx, pending, origin, relays));
            }
            Event::LinkFailure(to, frame) => self.on_link_failure(to, frame),
            Event::Returned(to, pending) => {
                self.forwarding(|it, cx| it.on_returned(cx, to, pending))
            }
            Event::Timeout => self.forwarding.on_timeout(&mut self.node),
        }
        self.settle();
    }

    fn deadline(&self) -> Option<Time> {
        let deadlines = [
            self.known.deadline(),
            self.emitter.deadline(),
            self.outbox.deadline(),
            self.table.deadline(),
            self.forwarding.deadline(&self.node),
        ];
        deadlines.into_iter().fold(None, earlier)
    }

    fn reconfigure(&mut self, values: &Values) {
        *self.settings = Arc::new(Settings::new(values));
        self.emitter.reconfigure(self.node.now, &self.settings);
    }

    fn has_lost(&self, neighbour: Neighbour) -> bool {
        self.known.links.is_broken(neighbour)
    }

    fn next_hop(
        &self,
        _now: Time,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Neighbour> {
        let hop = self.table().next_hop(&self.node, destination);
        hop.filter(|hop| bound_to.is_none_or(|id| id == hop.interface))
    }

    fn side_of(&self, _now: Time, address: Ipv4Addr) -> Side {
        self.table().side_of(&self.node, address)
    }

    /// The rule of section 3.4.1. A sender that is no symmetric neighbour yet has chosen no relay
    /// here, and might reach nobody without this one.
    fn relays_broadcast_from(&self, sender: Neighbour) -> bool {
        !self.settings.mpr_flooding || self.known.is_selector(sender) != Some(false)
    }

    fn valid_paths(&self, _now: Time) -> usize {
        self.table().len()
    }

    fn table_text(&self, _now: Time) -> String {
        self.table().text()
    }

    fn entries(&self) -> usize {
        let control = self.known.len() + self.duplicates.len() + self.outbox.len();
        control + self.table.len() + self.forwarding.len()
    }
}
