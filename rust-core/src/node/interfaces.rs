//! The node's interfaces and addresses.

use std::net::Ipv4Addr;

use crate::host::{Interface, InterfaceId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Entry {
    interface: Interface,
    is_up: bool,
}

/// In the order of their ids. One that is down stays, as its addresses are still ours.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Interfaces(Vec<Entry>);

impl Interfaces {
    pub fn bring_up(&mut self, interface: Interface) {
        self.remove(interface.id);
        let place = self
            .0
            .partition_point(|entry| entry.interface.id < interface.id);
        let is_up = true;
        self.0.insert(place, Entry { interface, is_up });
    }

    /// Says whether it was up.
    pub fn bring_down(&mut self, id: InterfaceId) -> bool {
        let entry = self.0.iter_mut().find(|entry| entry.interface.id == id);
        entry.is_some_and(|entry| std::mem::take(&mut entry.is_up))
    }

    /// Neighbours know us by our address, so under a new one every link is new.
    pub fn changes_address(&self, new: &Interface) -> bool {
        self.get(new.id)
            .is_some_and(|old| old.address != new.address)
    }

    /// The address of the interface `chosen`, or else of the one that suits `destination`.
    pub fn source_address(
        &self,
        destination: Ipv4Addr,
        chosen: Option<InterfaceId>,
    ) -> Option<Ipv4Addr> {
        let interface = match chosen {
            Some(id) => self.get(id),
            None => self
                .up()
                .find(|own| own.subnet_contains(destination))
                .or(self.up().next()),
        };
        interface.map(|interface| interface.address)
    }

    pub fn up(&self) -> impl Iterator<Item = &Interface> {
        let entries = self.0.iter().filter(|entry| entry.is_up);
        entries.map(|entry| &entry.interface)
    }

    /// Of those that are up.
    pub fn ids(&self) -> Vec<InterfaceId> {
        self.up().map(|interface| interface.id).collect()
    }

    /// `None` unless it is up.
    pub fn get(&self, id: InterfaceId) -> Option<&Interface> {
        self.up().find(|interface| interface.id == id)
    }

    /// Whether frames can vanish there without the MAC's noticing or trying again.
    pub fn lacks_feedback(&self, id: InterfaceId) -> bool {
        self.get(id)
            .is_some_and(|interface| !interface.mac_feedback)
    }

    pub fn remove(&mut self, id: InterfaceId) {
        self.0.retain(|entry| entry.interface.id != id);
    }

    pub fn owns(&self, address: Ipv4Addr) -> bool {
        self.0.iter().any(|entry| entry.interface.owns(address))
    }

    /// Of the subnets that hold `address`.
    pub fn longest_prefix(&self, address: Ipv4Addr) -> Option<u8> {
        let interfaces = self.0.iter().map(|entry| &entry.interface);
        let holding = interfaces.filter(|interface| interface.subnet_contains(address));
        holding.map(|interface| interface.prefix_length).max()
    }

    pub fn is_broadcast(&self, address: Ipv4Addr) -> bool {
        address.is_broadcast() || self.up().any(|own| own.is_subnet_broadcast(address))
    }

    /// Whether some node could have this address.
    pub fn is_unicast(&self, address: Ipv4Addr) -> bool {
        !(address.is_unspecified()
            || address.is_multicast()
            || address.is_loopback()
            || self.is_broadcast(address))
    }
}
