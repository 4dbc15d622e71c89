//! The parts that every procedure uses, and the small steps that take several of them.

use std::net::Ipv4Addr;
use std::sync::Arc;
use std::time::Duration;

use super::gateway::ExternalHosts;
use super::hello::{self, Hellos};
use super::hop_times::HopTimes;
use super::node_view::NodeView;
use super::outbox::{Delayed, Outbox};
use super::seq::OwnSequence;
use super::settings::Settings;
use super::table::Table;
use crate::host::{InterfaceId, Neighbour};
use crate::link::Link;
use crate::node::Node;
use crate::store::{Counters, PendingPacket, Stage, Unhashed};
use crate::time::Time;
use crate::wire::{Message, MessageKind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Agent {
    pub settings: Unhashed<Arc<Settings>>,
    pub node: Node,
    pub table: Table,
    pub own: OwnSequence,
    pub outbox: Outbox,
    pub hellos: Hellos,
    pub hop_times: HopTimes,
    pub external_hosts: ExternalHosts,
    pub counters: Unhashed<Counters>,
}

impl Agent {
    pub fn new(settings: Settings, seed: u64) -> Self {
        Self {
            node: Node::new(seed, settings.options.needs),
            settings: Unhashed(Arc::new(settings)),
            table: Table::default(),
            own: OwnSequence::default(),
            outbox: Outbox::default(),
            hellos: Hellos::default(),
            hop_times: HopTimes::default(),
            external_hosts: ExternalHosts::default(),
            counters: Unhashed::default(),
        }
    }

    pub fn reconfigure(&mut self, settings: Settings) {
        *self.node.needs = settings.options.needs;
        *self.settings = Arc::new(settings);
    }

    /// Section 6.13. Nothing may wait in the buffer or the outbox.
    pub fn reboot(&mut self) {
        self.node.reboot();
        self.hellos.reboot();
        (self.table, self.own, self.external_hosts) = Default::default();
        self.own.wait_until(self.after(self.settings.delete_period));
    }

    pub fn entries(&self) -> usize {
        self.table.len() + self.outbox.len() + self.external_hosts.len()
    }

    pub fn after(&self, span: Duration) -> Time {
        self.node.now + span
    }

    pub fn is_waiting_after_reboot(&self) -> bool {
        self.node.now < self.own.waits_until()
    }

    pub fn node_view(&self) -> NodeView<'_> {
        NodeView::new(&self.node, &self.table, &self.settings.load)
    }

    /// `NodeTraversalTime`, or the time of a hop on the slowest interface if that is longer.
    pub fn hop_time(&self) -> Duration {
        let measured = self.hop_times.slowest(&self.node.interfaces);
        measured.max(self.settings.node_traversal_time)
    }
}

/// Addresses.
impl Agent {
    /// Whether routes to `address` end at this node: it is ours, or we are its gateway.
    pub fn ends_here(&self, address: Ipv4Addr) -> bool {
        let node = &self.node;
        node.interfaces.owns(address)
            || node.outside.announces(&node.interfaces, address)
            || self.external_hosts.is_on_link(node.now, address)
    }

    /// Whether this node searches for the packets of `source`.
    pub fn starts_here(&self, source: Ipv4Addr) -> bool {
        self.ends_here(source) || self.external_hosts.contains(self.node.now, source)
    }

    pub fn is_source_of(&self, pending: &PendingPacket) -> bool {
        pending.stage != Stage::InTransit || self.starts_here(pending.packet.source)
    }

    pub fn source_address(
        &self,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Ipv4Addr> {
        let on_route = || Some(self.table.best(destination)?.next_hop.interface);
        self.node
            .interfaces
            .source_address(destination, bound_to.or_else(on_route))
    }
}

/// Links.
impl Agent {
    pub fn link(&mut self, neighbour: Neighbour) -> &mut Link {
        let memory = self
            .settings
            .delete_period
            .max(self.settings.load.neighbour_window);
        self.node.links.entry(self.node.now, memory, neighbour)
    }

    pub fn has_lost(&self, neighbour: Neighbour) -> bool {
        self.node
            .links
            .has_failed(neighbour, self.settings.link_failure_limit)
    }

    pub fn trusts_mac(&self, neighbour: Neighbour) -> bool {
        let interface = self.node.interfaces.get(neighbour.interface);
        interface.is_some_and(|interface| self.settings.trusts_mac(interface))
    }

    /// Counts the node as part of an active route for `span`, which makes it send HELLOs.
    pub fn stay_active(&mut self, span: Duration) {
        self.hellos
            .stay_active(&mut self.node, &self.settings, span);
    }

    pub fn monitor_next_hop(&mut self, next_hop: Neighbour) {
        hello::monitor_next_hop(&mut self.node, &self.settings, next_hop);
    }

    /// Keeps the paths to `destination` through `next_hop` for `span` at least.
    pub fn refresh(&mut self, destination: Ipv4Addr, next_hop: Neighbour, span: Duration) {
        if let Some(route) = self.table.get_mut(destination) {
            route.refresh(next_hop, self.node.now + span);
        }
    }
}

/// Sending.
impl Agent {
    pub fn unicast(&mut self, to: Neighbour, mut message: Message) {
        let kind = message.kind();
        if let (MessageKind::Reply, Message::Reply(reply)) = (kind, &mut message) {
            // Section 6.8: without MAC feedback only a RREP-ACK shows that the link works both ways.
            reply.ack_required = self.settings.reply_ack && !self.trusts_mac(to);
            if reply.ack_required {
                let due = self.after(self.settings.next_hop_wait);
                self.node.links.expect_ack(to, due);
            }
        }
        // Relays count down the TTL of a keep-alive, and ns-3's AODV that of a reply.
        let ttl = match kind {
            MessageKind::Reply | MessageKind::KeepAlive => self.settings.net_diameter,
            _ => 1,
        };
        self.node
            .transmit(to.interface, Some(to.address), ttl, &message);
    }

    /// Broadcasts after `wait` and a jitter, without which neighbours that react to the same
    /// packet would collide.
    pub fn broadcast(
        &mut self,
        interfaces: &[InterfaceId],
        ttl: u8,
        message: &Message,
        wait: Duration,
    ) {
        for &interface in interfaces {
            let wait = wait + self.node.jitter.up_to(self.settings.max_jitter);
            if wait.is_zero() {
                self.broadcast_now(interface, ttl, message);
            } else {
                let message = message.clone();
                self.delay(
                    wait,
                    Delayed::Broadcast {
                        interface,
                        ttl,
                        message,
                    },
                );
            }
        }
    }

    pub fn broadcast_now(&mut self, interface: InterfaceId, ttl: u8, message: &Message) {
        self.node.transmit(interface, None, ttl, message);
        self.hellos
            .on_broadcast(&mut self.node, &self.settings, interface);
    }

    pub fn delay(&mut self, wait: Duration, item: Delayed) {
        self.outbox.add(self.after(wait), item);
    }
}
