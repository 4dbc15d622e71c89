//! The decision on each data packet.

use std::net::Ipv4Addr;
use std::time::Duration;

use super::OnDemand;
use super::acts::Act;
use super::discovery::Target;
use super::outbox::Delayed;
use super::table::{Path, Use};
use crate::host::{DataPacket, DropReason, InterfaceId, Neighbour, Origin, Output};
use crate::store::{Parcel, Stage};
use crate::time::Time;
use crate::wire::Label;

impl OnDemand {
    pub fn labels_packets(&self) -> bool {
        self.settings.mechanisms.forwarding.labels()
    }

    pub(super) fn on_data(&mut self, packet: DataPacket, mark: u32, origin: Origin) {
        let parcel = self.node.accept(packet, mark);
        match origin {
            Origin::Local { bound_to } => self.on_own_data(Parcel {
                bound_to,
                stage: Stage::New,
                ..parcel
            }),
            Origin::Network {
                interface,
                previous_hop,
            } => {
                let previous_hop = previous_hop.filter(|&address| !self.node.ports.owns(address));
                let sender = previous_hop.map(|address| Neighbour { address, interface });
                self.on_received_data(parcel, interface, sender);
            }
            Origin::Outside => {
                self.welcome(packet.source, None);
                self.on_guest_data(parcel);
            }
        }
    }

    /// The gateway stands in for the source.
    fn on_guest_data(&mut self, parcel: Parcel) {
        if self.ends_here(parcel.packet.destination) {
            return self.on_arrival(parcel);
        }
        if parcel.packet.ttl <= 1 {
            return self.node.drop_parcel(parcel, DropReason::TtlExpired);
        }
        self.node.traffic.relayed += 1;
        let stage = Stage::New;
        self.dispatch(Parcel { stage, ..parcel }, DropReason::NoRoute);
    }

    fn on_own_data(&mut self, parcel: Parcel) {
        let packet = parcel.packet;
        if self.ends_here(packet.destination) {
            self.emit(Output::Deliver { packet: packet.id });
            self.emit(Output::Release { packet: packet.id });
        } else if self.node.ports.is_broadcast(packet.destination) {
            self.delay(
                Duration::ZERO,
                Delayed::Flood(packet.id, packet.destination),
            );
        } else {
            self.node.traffic.sent += 1;
            self.sight((packet.destination, packet.source), None, packet.ttl);
            self.dispatch(parcel, DropReason::NoRoute);
        }
    }

    fn on_received_data(
        &mut self,
        parcel: Parcel,
        interface: InterfaceId,
        sender: Option<Neighbour>,
    ) {
        let DataPacket {
            source,
            destination,
            ttl,
            ..
        } = parcel.packet;
        if self.node.ports.get(interface).is_none() {
            return self.node.drop_parcel(parcel, DropReason::InterfaceDown);
        }
        if let Some(sender) = sender {
            let now = self.node.now;
            self.link(sender).hear(now);
        }
        if self.node.ports.is_broadcast(destination) {
            return self.on_broadcast(parcel);
        }
        self.keep_hellos_clear_of_data(interface);
        if let Some(sender) = sender {
            if self.node.ports.is_unacknowledged(interface) {
                // It has a route through us, so it hears us, even if its RREP-ACK was lost.
                self.link(sender).confirm();
            }
            self.keep_way_back(source, sender);
        }
        if self.is_guest_data(&parcel.packet, interface, sender) {
            self.welcome(source, Some(interface));
            return self.on_guest_data(parcel);
        }
        self.sight((destination, source), None, ttl.saturating_sub(1));
        if self.ends_here(destination) {
            return self.on_arrival(parcel);
        }
        if ttl <= 1 {
            return self.node.drop_parcel(parcel, DropReason::TtlExpired);
        }
        let route = self.state.table.get(destination);
        let onward = route.and_then(|route| route.paths().first().or(route.former.as_ref()));
        let is_returned = onward.is_some_and(|path| Some(path.next_hop) == sender);
        // A next hop that hands a packet back has no route, even if its RERR was lost.
        let returner = sender.filter(|&sender| {
            self.expects_returns() && !self.is_labelled_past(&parcel.packet, sender)
        });
        if returner.is_some_and(|sender| self.lose_paths(destination, sender)) {
            self.report_unreachable(&[destination]);
        }
        if self.is_own(&parcel) {
            return self.dispatch(parcel, DropReason::NoRoute);
        }
        if self.can_relay_to(destination) {
            self.node.traffic.relayed += 1;
            if !is_returned {
                self.state
                    .sightings
                    .note_previous_hop((destination, source), sender);
            }
            let precursor = sender.filter(|_| !self.settings.is_textbook);
            if let Some((sender, route)) = precursor.zip(self.state.table.get_mut(destination)) {
                route.add_precursor(sender);
            }
        } else if self.node.ports.is_unicast(destination) {
            self.report_no_route(destination, interface, sender);
        }
        self.dispatch(parcel, DropReason::NoRoute);
    }

    pub(super) fn expects_returns(&self) -> bool {
        !self.settings.is_textbook || self.settings.return_packets
    }

    /// Whether a packet enters the network here, although its interface takes part in routing.
    fn is_guest_data(
        &self,
        packet: &DataPacket,
        interface: InterfaceId,
        sender: Option<Neighbour>,
    ) -> bool {
        self.is_stranger(interface, sender)
            && packet.label.is_none()
            && self.node.ports.is_unicast(packet.source)
            && !self.node.ports.owns(packet.source)
            && self.state.table.best(packet.source).is_none()
    }

    /// Whether the packet's label names a path that leads on, away from `sender`.
    fn is_labelled_past(&self, packet: &DataPacket, sender: Neighbour) -> bool {
        let route = self.state.table.get(packet.destination);
        packet.label.zip(route).is_some_and(|(label, route)| {
            route
                .all_paths()
                .any(|path| path.last_hop == Some(label.last_hop) && path.next_hop != sender)
        })
    }

    /// Section 6.2 renews the route to a packet's source. Only a path through the node that
    /// brought the packet is known to be alive.
    fn keep_way_back(&mut self, source: Ipv4Addr, sender: Neighbour) {
        let until = self.after(self.settings.active_route_timeout);
        let assumed = self
            .state
            .table
            .best(source)
            .filter(|_| self.settings.is_rfc());
        self.refresh(source, assumed.map_or(sender, |path| path.next_hop), until);
        self.refresh(sender.address, sender, until);
        self.stay_active(self.settings.active_route_timeout);
    }

    pub(super) fn refresh(&mut self, destination: Ipv4Addr, next_hop: Neighbour, until: Time) {
        if let Some(route) = self.state.table.get_mut(destination) {
            route.refresh(next_hop, until);
        }
    }

    fn resends_packets(&self) -> bool {
        self.settings.max_resends > 0 || self.settings.mechanisms.back_pressure.is_some()
    }

    fn on_arrival(&mut self, parcel: Parcel) {
        self.stay_active(self.settings.active_route_timeout);
        // Copies come from more paths, or from resending.
        let may_have_copies =
            !self.settings.is_textbook || parcel.packet.label.is_some() || self.resends_packets();
        if self.node.deliver(
            parcel,
            may_have_copies.then(|| self.settings.packet_memory()),
        ) {
            self.node.traffic.received += 1;
            self.emit(Output::Release {
                packet: parcel.packet.id,
            });
        }
    }

    fn on_broadcast(&mut self, parcel: Parcel) {
        let packet = parcel.packet;
        let (memory, floods) = (
            self.settings.packet_memory(),
            self.settings.enable_broadcast,
        );
        if self.node.deliver_broadcast(parcel, memory, floods) {
            let jitter = self.node.jitter.up_to(self.settings.max_jitter);
            self.delay(jitter, Delayed::Flood(packet.id, packet.destination));
        }
    }

    pub(super) fn is_own(&self, parcel: &Parcel) -> bool {
        parcel.stage != Stage::Travelling || self.starts_here(parcel.packet.source)
    }

    pub(super) fn can_relay_to(&self, destination: Ipv4Addr) -> bool {
        let has_way =
            self.state.table.best(destination).is_some() || self.is_repairing(destination);
        has_way && !self.is_waiting_after_reboot()
    }

    /// The best path that starts with the interface asked for.
    pub(super) fn path_for(&self, target: Target) -> Option<&Path> {
        let mut paths = self.state.table.get(target.destination)?.paths().iter();
        paths.find(|path| {
            target
                .bound_to
                .is_none_or(|id| id == path.next_hop.interface)
        })
    }

    /// Sends, holds or refuses a packet for another node. A refusal gives `reason`.
    pub(super) fn dispatch(&mut self, parcel: Parcel, reason: DropReason) {
        let destination = parcel.packet.destination;
        if self.source_address(destination, parcel.bound_to).is_none() {
            self.node.drop_parcel(parcel, DropReason::InterfaceDown);
        } else if !self.node.ports.is_unicast(destination) || self.node.ports.owns(destination) {
            self.node.drop_parcel(parcel, DropReason::NoRoute);
        } else if !self.is_own(&parcel) && !self.can_relay_to(destination) {
            self.refuse(parcel, reason);
        } else if self.can_leave(&parcel)
            && self.node.held.waiting_for(destination).next().is_none()
        {
            if self.sheds_packet(&parcel) {
                return self.node.drop_parcel(parcel, DropReason::BufferFull);
            }
            self.forward(parcel, false);
        } else {
            self.count_if_marked(&parcel);
            self.hold(parcel);
            self.serve_held(destination);
        }
    }

    /// Sends a packet that has a path.
    pub(super) fn forward(&mut self, parcel: Parcel, has_waited: bool) {
        let paths = self.paths_for(&parcel);
        self.send_on(&parcel, &paths);
        if parcel.stage == Stage::Travelling {
            return self.emit(Output::Release {
                packet: parcel.packet.id,
            });
        }
        self.acts
            .add(Act::ExtraCopy, paths.len().saturating_sub(1) as u64);
        self.keep_spares_alive(&parcel.packet, &paths);
        self.keep_or_release(parcel, &paths, has_waited);
    }

    pub(super) fn send_on(&mut self, parcel: &Parcel, paths: &[Path]) {
        let packet = parcel.packet;
        let is_first_hop = parcel.stage != Stage::Travelling;
        for path in paths {
            let copy = if is_first_hop {
                self.labels_packets().then_some(path.level)
            } else {
                packet.label.map(|label| label.copy)
            };
            let label = copy.zip(path.last_hop).map(|(copy, last_hop)| Label {
                protocol: packet.protocol,
                copy,
                last_hop,
            });
            self.send_copy(&packet, path.next_hop, label);
            self.watch_link(packet.destination, path.next_hop);
            self.refresh(
                packet.destination,
                path.next_hop,
                self.after(self.settings.active_route_timeout),
            );
        }
        if let Some(route) = self.state.table.get_mut(packet.destination) {
            route.last_use = Some(Use {
                source: packet.source,
                at: self.node.now,
            });
        }
    }

    pub(super) fn paths_for(&self, parcel: &Parcel) -> Vec<Path> {
        let destination = parcel.packet.destination;
        let Some(route) = self.state.table.get(destination) else {
            return Vec::new();
        };
        let one = match (parcel.stage, parcel.packet.label, parcel.bound_to) {
            (Stage::Travelling, Some(label), _) => route.path_labelled(label.last_hop),
            (Stage::Travelling, None, _) => route.paths().first(),
            (_, _, None) => return self.settings.mechanisms.forwarding.choose(route),
            (_, _, Some(_)) => self.path_for(parcel.target()),
        };
        one.into_iter().copied().collect()
    }

    fn send_copy(&mut self, packet: &DataPacket, next_hop: Neighbour, label: Option<Label>) {
        self.emit(Output::Forward {
            packet: packet.id,
            next_hop,
            label,
        });
        if self.needs().queue {
            self.node.readings.count_queued_packet();
        }
        self.refresh(
            next_hop.address,
            next_hop,
            self.after(self.settings.active_route_timeout),
        );
        self.watch_next_hop(next_hop);
        self.keep_hellos_clear_of_data(next_hop.interface);
        self.stay_active(self.settings.active_route_timeout);
    }

    /// Hands another node's packet back towards its source, where a node with a spare path or the
    /// source itself can still deliver it. Each node on the way lowers its TTL.
    pub(super) fn refuse(&mut self, parcel: Parcel, reason: DropReason) {
        let packet = parcel.packet;
        let may_return = self.settings.return_packets && !self.is_waiting_after_reboot();
        // A detour makes no route to the source, and ends the use of the one that there was.
        let flow = self
            .state
            .sightings
            .get((packet.destination, packet.source));
        let by_route = || Some(self.state.table.best(packet.source)?.next_hop);
        let back = flow
            .and_then(|flow| flow.previous_hop)
            .filter(|&hop| !self.has_lost(hop));
        match back.or_else(by_route).filter(|_| may_return) {
            Some(back) => {
                self.send_copy(&packet, back, packet.label);
                self.emit(Output::Release { packet: packet.id });
            }
            None => self.node.drop_parcel(parcel, reason),
        }
    }
}
