//! The node's interfaces and addresses (RFC 3561 section 6.14).

use std::net::Ipv4Addr;
use std::time::Duration;

use super::Router;
use crate::host::{DropReason, Interface, InterfaceId};
use crate::time::Time;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Port {
    pub interface: Interface,
    up: bool,
    pub hello_due: Time,
    /// Data that comes before this time is part of a dense flow.
    pub busy_until: Time,
    /// The beat that HELLOs keep on a link without MAC feedback.
    pub hello_beat: Time,
    /// The shortest time that a hop has been seen to take, on a link without MAC feedback.
    pub hop_time: Option<Duration>,
    /// Until then a neighbour on this link expects HELLOs, whatever our own setting.
    pub hellos_expected_until: Time,
}

/// In the order of their ids. One that is down stays, as its addresses are still ours.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Ports(Vec<Port>);

impl Ports {
    pub fn up(&self) -> impl Iterator<Item = &Port> {
        self.0.iter().filter(|port| port.up)
    }

    pub fn up_mut(&mut self) -> impl Iterator<Item = &mut Port> {
        self.0.iter_mut().filter(|port| port.up)
    }

    pub fn ids(&self) -> Vec<InterfaceId> {
        self.up().map(|port| port.interface.id).collect()
    }

    pub fn get(&self, id: InterfaceId) -> Option<&Interface> {
        self.up()
            .map(|port| &port.interface)
            .find(|interface| interface.id == id)
    }

    pub fn get_mut(&mut self, id: InterfaceId) -> Option<&mut Port> {
        self.up_mut().find(|port| port.interface.id == id)
    }

    /// Whether frames can vanish there without the MAC's noticing or trying again.
    pub fn is_unacknowledged(&self, id: InterfaceId) -> bool {
        self.get(id)
            .is_some_and(|interface| !interface.mac_feedback)
    }

    pub fn remove(&mut self, id: InterfaceId) {
        self.0.retain(|port| port.interface.id != id);
    }

    pub fn owns(&self, address: Ipv4Addr) -> bool {
        self.0.iter().any(|port| port.interface.owns(address))
    }

    /// Of the subnets that hold `address`.
    pub fn longest_prefix(&self, address: Ipv4Addr) -> Option<u8> {
        let interfaces = self.0.iter().map(|port| &port.interface);
        let holding = interfaces.filter(|interface| interface.subnet_contains(address));
        holding.map(|interface| interface.prefix_length).max()
    }

    pub fn is_broadcast(&self, address: Ipv4Addr) -> bool {
        address.is_broadcast()
            || self
                .up()
                .any(|port| port.interface.is_subnet_broadcast(address))
    }

    /// Whether some node could have this address.
    pub fn is_unicast(&self, address: Ipv4Addr) -> bool {
        !(address.is_unspecified()
            || address.is_multicast()
            || address.is_loopback()
            || self.is_broadcast(address))
    }
}

impl Router {
    /// The address that a packet for `destination` should have as its source; `None` if no
    /// interface is up, or not the one that the socket is bound to.
    pub fn source_address(
        &self,
        destination: Ipv4Addr,
        bound_to: Option<InterfaceId>,
    ) -> Option<Ipv4Addr> {
        let on_route = || Some(self.state.table.best(destination)?.next_hop.interface);
        let interfaces = || self.ports.up().map(|port| &port.interface);
        let interface = match bound_to.or_else(on_route) {
            Some(id) => self.ports.get(id),
            None => interfaces()
                .find(|own| own.subnet_contains(destination))
                .or(interfaces().next()),
        };
        interface.map(|interface| interface.address)
    }

    pub(super) fn add_interface(&mut self, interface: Interface) {
        // Neighbours know us by our address, so under a new one every link is new.
        if self
            .ports
            .get(interface.id)
            .is_some_and(|old| old.address != interface.address)
        {
            self.remove_interface(interface.id);
        }
        for &own in std::iter::once(&interface.address).chain(&interface.aliases) {
            self.forget_route(own);
        }
        match self
            .ports
            .0
            .binary_search_by_key(&interface.id, |port| port.interface.id)
        {
            Ok(place) => {
                self.ports.0[place].interface = interface;
                self.ports.0[place].up = true;
            }
            Err(place) => {
                let port = Port {
                    interface,
                    up: true,
                    hello_due: self.now,
                    hop_time: None,
                    busy_until: Time::ZERO,
                    hello_beat: Time::ZERO,
                    hellos_expected_until: Time::ZERO,
                };
                self.ports.0.insert(place, port);
            }
        }
    }

    pub(super) fn remove_interface(&mut self, id: InterfaceId) {
        let Some(port) = self.ports.get_mut(id) else {
            return;
        };
        port.up = false;
        if self.ports.up().next().is_none() {
            self.abandon_work();
        }
        let paths = self
            .state
            .table
            .iter()
            .flat_map(|(_, route)| route.all_paths());
        let mut lost: Vec<_> = paths
            .map(|path| path.next_hop)
            .filter(|hop| hop.interface == id)
            .collect();
        lost.sort_unstable();
        lost.dedup();
        lost.into_iter()
            .for_each(|neighbour| self.break_link(neighbour));
        self.state.links.remove_interface(id);
    }

    /// Ends every search and gives up every packet, as the node has left the network.
    pub(super) fn abandon_work(&mut self) {
        self.abandon_discoveries();
        self.abandon_delayed();
        self.release_kept(|_| true);
        for destination in self.state.held.destinations() {
            for parcel in self.state.held.take_all(destination) {
                self.drop_parcel(parcel, DropReason::InterfaceDown);
            }
        }
    }

    pub(super) fn forget_route(&mut self, destination: Ipv4Addr) {
        if self.state.table.best(destination).is_some() {
            let route = self.state.table.edit(destination);
            route.remove(self.now, self.settings.delete_period, |_| true);
        }
    }
}
