//! The decision on each data packet.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use super::chooser::Chooser;
use super::parameters::Settings;
use crate::finite::Finite;
use crate::host::{DataPacket, DropReason, Neighbour, Origin, Output, PacketId};
use crate::idea::{Choice, Trip};
use crate::node::Node;
use crate::store::{PendingPacket, Schedule};
use crate::time::Time;
use crate::wire::GeoHeader;

/// The parts that forwarding works with.
pub(super) struct Context<'a> {
    pub node: &'a mut Node,
    pub settings: &'a Settings,
    pub chooser: &'a mut Chooser,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Forwarding {
    /// What the host has said about the packet of the coming event.
    header: Option<GeoHeader>,
    location: Option<[Finite; 3]>,
    /// Where the destinations of buffered packets were.
    locations: BTreeMap<PacketId, [Finite; 3]>,
    floods: Schedule<(PacketId, Ipv4Addr)>,
}

impl Forwarding {
    pub fn set_header(&mut self, header: GeoHeader) {
        self.header = Some(header);
    }

    pub fn set_location(&mut self, position: [f64; 3]) {
        self.location = Some(position.map(Finite::new));
    }

    pub fn end_event(&mut self) {
        (self.header, self.location) = (None, None);
    }

    pub fn next_flood(&self) -> Option<Time> {
        self.floods.deadline()
    }

    pub fn entries(&self) -> usize {
        self.floods.len()
    }

    pub fn on_data(&mut self, cx: &mut Context, mut pending: PendingPacket, origin: Origin) {
        pending.packet.label = None;
        let interfaces = &cx.node.interfaces;
        match origin {
            Origin::Local { bound_to } => self.on_own_data(
                cx,
                PendingPacket {
                    bound_to,
                    ..pending
                },
            ),
            Origin::Network { interface, .. } if interfaces.get(interface).is_none() => {
                cx.node.drop_packet(pending, DropReason::InterfaceDown);
            }
            Origin::Network {
                interface,
                previous_hop,
            } => {
                let is_other = |&node: &_| interfaces.is_unicast(node) && !interfaces.owns(node);
                let address = previous_hop.filter(is_other);
                let sender = address.map(|address| Neighbour { address, interface });
                self.on_received_data(cx, pending, sender);
            }
            Origin::Outside => self.on_received_data(cx, pending, None),
        }
    }

    /// The MAC has given the packet back.
    pub fn resend_or_drop(&mut self, cx: &mut Context, mut pending: PendingPacket) {
        pending.packet.label = None;
        if cx.node.count_failure(&pending, cx.settings.max_queue_time) <= cx.settings.max_resends {
            let trip = self.trip_of(cx.node, &pending.packet);
            self.dispatch(cx, pending, trip, DropReason::RetryLimit);
        } else {
            cx.node.drop_packet(pending, DropReason::RetryLimit);
        }
    }

    fn on_own_data(&mut self, cx: &mut Context, pending: PendingPacket) {
        let packet = pending.packet;
        if cx.node.interfaces.owns(packet.destination) {
            cx.node.loop_back(packet.id);
        } else if cx.node.interfaces.is_broadcast(packet.destination) {
            cx.node.flood(packet.id, packet.destination);
        } else {
            let trip = self.trip_of(cx.node, &packet);
            self.dispatch(cx, pending, trip, DropReason::NoRoute);
        }
    }

    fn on_received_data(
        &mut self,
        cx: &mut Context,
        pending: PendingPacket,
        sender: Option<Neighbour>,
    ) {
        let (node, settings, packet) = (&mut *cx.node, cx.settings, pending.packet);
        let memory = 2 * settings.max_queue_time;
        if let Some(sender) = sender {
            cx.chooser.on_data(node, settings, sender, self.header);
        }
        if node.interfaces.is_broadcast(packet.destination) {
            if node.deliver_broadcast(pending, memory, settings.enable_broadcast) {
                let due = node.now + node.jitter.up_to(settings.max_jitter);
                self.floods.add(due, (packet.id, packet.destination));
            }
        } else if node.interfaces.owns(packet.destination) {
            if node.deliver(pending, Some(memory)) {
                node.release(packet.id);
            }
        } else if packet.ttl <= 1 {
            node.drop_packet(pending, DropReason::TtlExpired);
        } else {
            let trip = Trip {
                previous_hop: sender.map(|sender| sender.address),
                ttl: packet.ttl - 1,
                previous_position: self.header.map(|header| header.sender.map(Finite::get)),
                perimeter: self.header.and_then(|header| header.perimeter),
                ..self.trip_of(node, &packet)
            };
            self.dispatch(cx, pending, trip, DropReason::NoRoute);
        }
    }

    /// The present event's packet, as if it began here.
    fn trip_of(&self, node: &Node, packet: &DataPacket) -> Trip {
        let carried = self.header.map(|header| header.destination);
        let location = carried.or(self.location);
        new_trip(packet, location.filter(|_| node.needs.locations))
    }

    /// Sends, buffers or drops a packet. Finding no way gives `reason`.
    fn dispatch(
        &mut self,
        cx: &mut Context,
        pending: PendingPacket,
        mut trip: Trip,
        reason: DropReason,
    ) {
        let (interfaces, destination) = (&cx.node.interfaces, trip.destination);
        if interfaces
            .source_address(destination, pending.bound_to)
            .is_none()
        {
            return cx.node.drop_packet(pending, DropReason::InterfaceDown);
        }
        let lacks_location = cx.node.needs.locations && trip.destination_position.is_none();
        if lacks_location || !interfaces.is_unicast(destination) || interfaces.owns(destination) {
            return cx.node.drop_packet(pending, DropReason::NoRoute);
        }
        let choice = cx.chooser.choose(cx.node, pending.bound_to, &mut trip);
        if trip.previous_hop.is_some() {
            cx.chooser.send_feedback(cx.node, cx.settings, destination);
        }
        match choice {
            Choice::Forward(next_hop) => forward(cx, pending.packet, &trip, next_hop),
            Choice::Wait => self.buffer(cx, pending, &trip),
            Choice::NoWay => cx.node.drop_packet(pending, reason),
        }
    }

    fn buffer(&mut self, cx: &mut Context, pending: PendingPacket, trip: &Trip) {
        let (node, settings) = (&mut *cx.node, cx.settings);
        if let Some(location) = trip.destination_position {
            self.locations
                .insert(pending.packet.id, location.map(Finite::new));
        }
        node.buffer
            .push(node.now + settings.max_queue_time, pending);
        node.trim_buffer(settings.max_queue_len, &node.buffer.destinations());
        self.prune_locations(node);
    }

    /// Asks again about the packets that wait, in their order, until one must wait on.
    pub fn serve_buffer(&mut self, cx: &mut Context) {
        for priority in [true, false] {
            for destination in cx.node.buffer.destinations_by_age() {
                while let Some(pending) = cx.node.buffer.first(destination, |_| true)
                    && pending.has_priority == priority
                {
                    let location = self.locations.get(&pending.packet.id).copied();
                    let mut trip = new_trip(&pending.packet, location);
                    match cx.chooser.choose(cx.node, pending.bound_to, &mut trip) {
                        Choice::Wait => break,
                        Choice::Forward(next_hop) => forward(cx, pending.packet, &trip, next_hop),
                        Choice::NoWay => cx.node.drop_packet(pending, DropReason::NoRoute),
                    }
                    cx.node.buffer.take_first(destination, |_| true);
                    self.locations.remove(&pending.packet.id);
                }
            }
        }
    }

    /// Forgets the locations of the packets that have left the buffer.
    fn prune_locations(&mut self, node: &Node) {
        if self.locations.len() > node.buffer.len() {
            let destinations = node.buffer.destinations().into_iter();
            let waiting = destinations.flat_map(|to| node.buffer.waiting_for(to));
            let ids: Vec<PacketId> = waiting.map(|pending| pending.packet.id).collect();
            self.locations.retain(|id, _| ids.contains(id));
        }
    }

    pub fn expire_buffer(&mut self, node: &mut Node) {
        node.expire_buffer();
        self.prune_locations(node);
    }

    pub fn send_due_floods(&mut self, node: &mut Node) {
        while let Some((packet, address)) = self.floods.take_due(node.now) {
            node.flood(packet, address);
        }
    }

    pub fn abandon_packets(&mut self, node: &mut Node) {
        node.abandon_buffer();
        self.prune_locations(node);
        for (packet, _) in self.floods.take_all() {
            node.abandon_flood(packet);
        }
    }
}

fn forward(cx: &mut Context, packet: DataPacket, trip: &Trip, next_hop: Neighbour) {
    let header = trip.destination_position.map(|destination| GeoHeader {
        protocol: packet.protocol,
        destination: destination.map(Finite::new),
        sender: cx.node.readings.motion().position,
        perimeter: trip.perimeter,
    });
    let output = Output::Forward {
        packet: packet.id,
        next_hop,
        label: None,
    };
    cx.node.outputs.push_with_header(output, header);
    cx.node.release(packet.id);
    cx.chooser.on_sent(cx.node, next_hop, packet.destination);
}

fn new_trip(packet: &DataPacket, location: Option<[Finite; 3]>) -> Trip {
    Trip {
        source: packet.source,
        destination: packet.destination,
        destination_position: location.map(|location| location.map(Finite::get)),
        previous_hop: None,
        ttl: packet.ttl,
        previous_position: None,
        perimeter: None,
    }
}
