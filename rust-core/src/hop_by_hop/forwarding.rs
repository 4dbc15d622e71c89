//! The decision on each data packet.

use std::collections::{BTreeMap, VecDeque};
use std::net::Ipv4Addr;

use super::HopByHop;
use crate::finite::Finite;
use crate::host::{DataPacket, DropReason, Neighbour, Origin, Output, PacketId};
use crate::idea::{Choice, Own, Trip};
use crate::store::{Parcel, Schedule};
use crate::time::Time;
use crate::wire::GeoHeader;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Packets {
    /// What the host has said about the packet of the coming event.
    arrived_header: Option<GeoHeader>,
    location: Option<[Finite; 3]>,
    /// Where the destinations of held packets were.
    goals: BTreeMap<PacketId, [Finite; 3]>,
    /// One for each `Forward` that the host has yet to poll.
    headers: VecDeque<Option<GeoHeader>>,
    shown_header: Option<GeoHeader>,
    floods: Schedule<(PacketId, Ipv4Addr)>,
}

impl Packets {
    pub fn show_next_header(&mut self) {
        self.shown_header = self.headers.pop_front().flatten();
    }

    pub fn forget_inputs(&mut self) {
        (self.arrived_header, self.location) = (None, None);
    }

    pub fn deadline(&self) -> Option<Time> {
        self.floods.deadline()
    }

    pub fn len(&self) -> usize {
        self.floods.len()
    }
}

impl HopByHop {
    pub fn set_header(&mut self, header: GeoHeader) {
        self.packets.arrived_header = Some(header);
    }

    pub fn set_location(&mut self, position: [f64; 3]) {
        self.packets.location = Some(position.map(Finite::new));
    }

    pub fn header(&self) -> Option<GeoHeader> {
        self.packets.shown_header
    }

    pub fn handle_marked_data(&mut self, now: Time, packet: DataPacket, mark: u32, origin: Origin) {
        self.step(now, |router| {
            let parcel = router.node.accept(
                DataPacket {
                    label: None,
                    ..packet
                },
                mark,
            );
            match origin {
                Origin::Local { bound_to } => router.on_own_data(Parcel { bound_to, ..parcel }),
                Origin::Network { interface, .. } if router.node.ports.get(interface).is_none() => {
                    router.node.drop_parcel(parcel, DropReason::InterfaceDown);
                }
                Origin::Network {
                    interface,
                    previous_hop,
                } => {
                    let ports = &router.node.ports;
                    let address = previous_hop
                        .filter(|&address| ports.is_unicast(address) && !ports.owns(address));
                    router.on_received_data(
                        parcel,
                        address.map(|address| Neighbour { address, interface }),
                    );
                }
                Origin::Outside => router.on_received_data(parcel, None),
            }
        });
    }

    fn on_own_data(&mut self, parcel: Parcel) {
        let DataPacket {
            id, destination, ..
        } = parcel.packet;
        if self.node.ports.owns(destination) {
            self.node.emit(Output::Deliver { packet: id });
            self.node.release(id);
        } else if self.node.ports.is_broadcast(destination) {
            self.node.flood(id, destination);
        } else {
            self.start_afresh(parcel, DropReason::NoRoute);
        }
    }

    fn on_received_data(&mut self, parcel: Parcel, sender: Option<Neighbour>) {
        let (packet, now, header) = (parcel.packet, self.node.now, self.packets.arrived_header);
        let memory = 2 * self.settings.max_queue_time;
        if let Some(sender) = sender {
            self.hear(sender);
            if let Some(header) = header {
                let expires = now + self.settings.neighbour_timeout;
                self.neighbours
                    .note_position(now, sender, expires, header.sender);
            }
        }
        if self.node.ports.is_broadcast(packet.destination) {
            if self
                .node
                .deliver_broadcast(parcel, memory, self.settings.enable_broadcast)
            {
                let due = now + self.node.jitter.up_to(self.settings.max_jitter);
                self.packets
                    .floods
                    .add(due, (packet.id, packet.destination));
            }
        } else if self.node.ports.owns(packet.destination) {
            if self.node.deliver(parcel, Some(memory)) {
                self.node.release(packet.id);
            }
        } else if packet.ttl <= 1 {
            self.node.drop_parcel(parcel, DropReason::TtlExpired);
        } else {
            let trip = Trip {
                previous_hop: sender.map(|sender| sender.address),
                ttl: packet.ttl - 1,
                previous_position: header.map(|header| header.sender.map(Finite::get)),
                perimeter: header.and_then(|header| header.perimeter),
                ..new_trip(&packet, self.goal())
            };
            self.dispatch(parcel, trip, DropReason::NoRoute);
        }
    }

    /// Routes a packet as if it began here.
    pub(super) fn start_afresh(&mut self, parcel: Parcel, reason: DropReason) {
        self.dispatch(parcel, new_trip(&parcel.packet, self.goal()), reason);
    }

    /// Where the present packet's destination is.
    fn goal(&self) -> Option<[Finite; 3]> {
        let carried = self.packets.arrived_header.map(|header| header.destination);
        carried
            .or(self.packets.location)
            .filter(|_| self.needs().locations)
    }

    /// Sends, holds or drops a packet. Finding no way gives `reason`.
    fn dispatch(&mut self, parcel: Parcel, mut trip: Trip, reason: DropReason) {
        let (ports, destination) = (&self.node.ports, trip.destination);
        let is_lost = self.needs().locations && trip.destination_position.is_none();
        if ports.source_address(destination, parcel.bound_to).is_none() {
            return self.node.drop_parcel(parcel, DropReason::InterfaceDown);
        }
        if is_lost || !ports.is_unicast(destination) || ports.owns(destination) {
            return self.node.drop_parcel(parcel, DropReason::NoRoute);
        }
        let choice = self.choose(&parcel, &mut trip);
        if let Some(note) = trip
            .previous_hop
            .and_then(|_| self.rule.feedback(destination))
        {
            self.broadcast(&[note]);
        }
        match choice {
            Choice::Forward(next_hop) => self.forward(parcel.packet, &trip, next_hop),
            Choice::Wait => self.hold(parcel, &trip),
            Choice::NoWay => self.node.drop_parcel(parcel, reason),
        }
    }

    fn choose(&mut self, parcel: &Parcel, trip: &mut Trip) -> Choice {
        let now = self.node.now;
        if self.beacons.is_still_listening(now) {
            return Choice::Wait;
        }
        let neighbours = self
            .neighbours
            .candidates(now, &self.node.observations, parcel.bound_to);
        match self.rule.next_hop(&Own::of(&self.node), trip, &neighbours) {
            Choice::Forward(hop) if neighbours.iter().all(|known| known.link.neighbour != hop) => {
                Choice::NoWay
            }
            choice => choice,
        }
    }

    fn forward(&mut self, packet: DataPacket, trip: &Trip, next_hop: Neighbour) {
        self.packets
            .headers
            .push_back(trip.destination_position.map(|destination| GeoHeader {
                protocol: packet.protocol,
                destination: destination.map(Finite::new),
                sender: self.node.readings.motion().position,
                perimeter: trip.perimeter,
            }));
        self.node.emit(Output::Forward {
            packet: packet.id,
            next_hop,
            label: None,
        });
        self.node.release(packet.id);
        self.open_hop(next_hop, packet.destination);
    }

    fn hold(&mut self, parcel: Parcel, trip: &Trip) {
        if let Some(goal) = trip.destination_position {
            self.packets
                .goals
                .insert(parcel.packet.id, goal.map(Finite::new));
        }
        self.node
            .held
            .push(self.node.now + self.settings.max_queue_time, parcel);
        self.node
            .trim_held(self.settings.max_queue_len, &self.node.held.destinations());
        self.forget_goals();
    }

    /// Asks again about the packets that wait, in their order, until one must wait on.
    pub(super) fn serve_held(&mut self) {
        self.serve_class(true);
        self.serve_class(false);
    }

    fn serve_class(&mut self, priority: bool) {
        for destination in self.node.held.destinations_by_age() {
            while let Some(parcel) = self.first_held(destination)
                && parcel.has_priority == priority
            {
                let mut trip = new_trip(
                    &parcel.packet,
                    self.packets.goals.get(&parcel.packet.id).copied(),
                );
                match self.choose(&parcel, &mut trip) {
                    Choice::Wait => break,
                    Choice::Forward(next_hop) => self.forward(parcel.packet, &trip, next_hop),
                    Choice::NoWay => self.node.drop_parcel(parcel, DropReason::NoRoute),
                }
                self.node.held.take_first(destination, |_| true);
                self.packets.goals.remove(&parcel.packet.id);
            }
        }
    }

    fn first_held(&self, destination: Ipv4Addr) -> Option<Parcel> {
        self.node.held.waiting_for(destination).next().copied()
    }

    /// Of the packets that are no longer held.
    fn forget_goals(&mut self) {
        let held = &self.node.held;
        if self.packets.goals.len() > held.len() {
            let parcels = held
                .destinations()
                .into_iter()
                .flat_map(|to| held.waiting_for(to));
            let ids: Vec<PacketId> = parcels.map(|parcel| parcel.packet.id).collect();
            self.packets.goals.retain(|id, _| ids.contains(id));
        }
    }

    pub(super) fn advance_packets(&mut self) {
        self.node.expire_held();
        self.forget_goals();
        while let Some((packet, address)) = self.packets.floods.take_due(self.node.now) {
            self.node.flood(packet, address);
        }
    }

    pub(super) fn abandon_packets(&mut self) {
        self.node.abandon_held();
        self.forget_goals();
        for (packet, _) in self.packets.floods.take_all() {
            self.node.abandon_flood(packet);
        }
    }
}

fn new_trip(packet: &DataPacket, goal: Option<[Finite; 3]>) -> Trip {
    Trip {
        source: packet.source,
        destination: packet.destination,
        destination_position: goal.map(|goal| goal.map(Finite::get)),
        previous_hop: None,
        ttl: packet.ttl,
        previous_position: None,
        perimeter: None,
    }
}
