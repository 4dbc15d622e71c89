//! The decision on each data packet. Without `RescuePackets` it is plain IP forwarding.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;
use std::time::Duration;

use super::parameters::Settings;
use super::routes::RoutingTable;
use crate::host::{DropReason, InterfaceId, Neighbour, Origin, Output, PacketId, Side};
use crate::node::Node;
use crate::store::{Expiring, Identity, PendingPacket, Schedule};
use crate::time::{Time, earlier};

/// How long a node remembers where it has sent a packet.
const LOOP_MEMORY: Duration = Duration::from_secs(1);
/// How long a route rests that has led round a loop, unless its next hop changes.
const LOOP_PAUSE: Duration = Duration::from_millis(250);

/// The parts that forwarding works with.
pub(super) struct Context<'a> {
    pub node: &'a mut Node,
    pub settings: &'a Settings,
    pub table: &'a RoutingTable,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Forwarding {
    /// The next hop of each recent packet, and the TTL that it had here.
    sent: Expiring<Identity, Option<(Neighbour, u8)>>,
    /// By destination, the next hop that has led round a loop and the end of its pause.
    paused: BTreeMap<Ipv4Addr, (Neighbour, Time)>,
    has_found_loop: bool,
    floods: Schedule<(PacketId, Ipv4Addr)>,
}

impl Forwarding {
    /// A broadcast goes on only if this node `relays` it.
    pub fn on_data(
        &mut self,
        cx: &mut Context,
        mut pending: PendingPacket,
        origin: Origin,
        relays: bool,
    ) {
        let (node, settings) = (&mut *cx.node, cx.settings);
        let (id, destination) = (pending.packet.id, pending.packet.destination);
        let memory = 2 * settings.max_queue_time;
        let is_own = node.interfaces.owns(destination);
        let is_broadcast = node.interfaces.is_broadcast(destination);
        let leaves_here = node.outside.announces(&node.interfaces, destination)
            && cx.table.side_of(node, destination) == Side::Outside;
        pending.packet.label = None;
        match origin {
            Origin::Local { .. } if is_own => node.loop_back(id),
            Origin::Local { .. } if is_broadcast => node.flood(id, destination),
            Origin::Local { bound_to } => {
                self.route(
                    cx,
                    PendingPacket {
                        bound_to,
                        ..pending
                    },
                    DropReason::NoRoute,
                );
            }
            Origin::Network { interface, .. } if node.interfaces.get(interface).is_none() => {
                node.drop_packet(pending, DropReason::InterfaceDown);
            }
            _ if is_broadcast => {
                if node.deliver_broadcast(pending, memory, relays) {
                    let due = node.now + node.jitter.up_to(settings.max_jitter);
                    self.floods.add(due, (id, destination));
                }
            }
            _ if is_own || leaves_here => {
                if node.deliver(pending, Some(memory)) {
                    node.release(id);
                }
            }
            _ if pending.packet.ttl <= 1 => node.drop_packet(pending, DropReason::TtlExpired),
            _ => {
                self.look_for_loop(cx, &pending);
                self.route(cx, pending, DropReason::NoRoute);
            }
        }
    }

    /// The MAC has given up on the packet.
    pub fn on_failed(&mut self, cx: &mut Context, pending: PendingPacket) {
        let settings = cx.settings;
        if settings.rescue_packets
            && cx.node.count_failure(&pending, settings.max_queue_time) <= settings.max_resends
        {
            self.route(cx, pending, DropReason::RetryLimit);
        } else {
            cx.node.drop_packet(pending, DropReason::RetryLimit);
        }
    }

    /// The packet has waited in the MAC's queue for a neighbour that is lost, or has shared a frame
    /// that the MAC gave up on.
    pub fn on_returned(&mut self, cx: &mut Context, from: Neighbour, pending: PendingPacket) {
        let next_hop = cx.table.next_hop(cx.node, pending.packet.destination);
        if cx.settings.rescue_packets || next_hop != Some(from) {
            self.route(cx, pending, DropReason::RetryLimit);
        } else {
            cx.node.drop_packet(pending, DropReason::RetryLimit);
        }
    }

    /// While news of a change spreads, nodes disagree on the way. A packet that has come back, and
    /// would take the same next hop again, would circle until its TTL ends.
    fn look_for_loop(&mut self, cx: &Context, pending: &PendingPacket) {
        let (now, packet) = (cx.node.now, pending.packet);
        if let Some(&mut Some((next_hop, ttl))) = self.sent.get_mut(now, pending.identity())
            && packet.ttl < ttl
            && cx.table.next_hop(cx.node, packet.destination) == Some(next_hop)
        {
            let pause = (next_hop, now + LOOP_PAUSE);
            self.paused.entry(packet.destination).or_insert(pause);
            self.has_found_loop = true;
        }
    }

    pub fn take_found_loop(&mut self) -> bool {
        std::mem::take(&mut self.has_found_loop)
    }

    /// Sends, buffers or drops a packet. Finding no route gives `reason`.
    fn route(&mut self, cx: &mut Context, pending: PendingPacket, reason: DropReason) {
        let (interfaces, destination) = (&cx.node.interfaces, pending.packet.destination);
        let may_get_route = interfaces.is_unicast(destination) && !interfaces.owns(destination);
        if let Some(next_hop) = self.next_hop(cx, destination, pending.bound_to) {
            self.send(cx, pending, next_hop);
        } else if interfaces
            .source_address(destination, pending.bound_to)
            .is_none()
        {
            cx.node.drop_packet(pending, DropReason::InterfaceDown);
        } else if cx.settings.rescue_packets && may_get_route {
            let node = &mut *cx.node;
            node.buffer
                .push(node.now + cx.settings.max_queue_time, pending);
            node.trim_buffer(cx.settings.max_queue_len, &node.buffer.destinations());
        } else {
            cx.node.drop_packet(pending, reason);
        }
    }

    fn next_hop(
        &self,
        cx: &Context,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Neighbour> {
        let hop = cx.table.next_hop(cx.node, destination)?;
        let is_paused = self
            .paused
            .get(&destination)
            .is_some_and(|&(it, _)| it == hop);
        (!is_paused && bound_to.is_none_or(|id| id == hop.interface)).then_some(hop)
    }

    fn send(&mut self, cx: &mut Context, pending: PendingPacket, next_hop: Neighbour) {
        let packet = pending.packet;
        if cx.settings.rescue_packets {
            *self
                .sent
                .entry(cx.node.now, LOOP_MEMORY, pending.identity()) = Some((next_hop, packet.ttl));
        }
        cx.node.outputs.push(Output::Forward {
            packet: packet.id,
            next_hop,
            label: None,
        });
        cx.node.release(packet.id);
    }

    /// Sends the waiting packets that have a route now, those with priority first.
    pub fn serve_buffer(&mut self, cx: &mut Context) {
        for priority in [true, false] {
            for destination in cx.node.buffer.destinations_by_age() {
                let Some(hop) = self.next_hop(cx, destination, None) else {
                    continue;
                };
                let may_go = |it: &PendingPacket| {
                    it.has_priority == priority && it.bound_to.is_none_or(|id| id == hop.interface)
                };
                while let Some(pending) = cx.node.buffer.take_first(destination, may_go) {
                    self.send(cx, pending, hop);
                }
            }
        }
    }

    pub fn deadline(&self, node: &Node) -> Option<Time> {
        let pause = self.paused.values().map(|&(_, until)| until).min();
        earlier(
            pause,
            earlier(self.floods.deadline(), node.buffer.deadline()),
        )
    }

    /// Says whether any pause has ended.
    pub fn end_pauses(&mut self, now: Time) -> bool {
        let before = self.paused.len();
        self.paused.retain(|_, &mut (_, until)| until > now);
        self.paused.len() < before
    }

    pub fn on_timeout(&mut self, node: &mut Node) {
        node.expire_buffer();
        while let Some((packet, address)) = self.floods.take_due(node.now) {
            node.flood(packet, address);
        }
    }

    pub fn abandon_packets(&mut self, node: &mut Node) {
        node.abandon_buffer();
        let mut floods = std::mem::take(self).floods;
        floods
            .take_all()
            .for_each(|(packet, _)| node.abandon_flood(packet));
    }

    pub fn len(&self) -> usize {
        self.sent.len() + self.paused.len() + self.floods.len()
    }
}
