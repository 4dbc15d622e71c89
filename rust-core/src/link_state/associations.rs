//! What belongs to other nodes: further interfaces (section 5) and networks (section 12).

use std::net::Ipv4Addr;

use super::tuples::Tuples;
use crate::host::Subnet;
use crate::time::{Time, earlier};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Associations {
    /// The main address, by that of an interface.
    interfaces: Tuples<Ipv4Addr, Ipv4Addr>,
    /// By network address, prefix length and gateway.
    networks: Tuples<(Ipv4Addr, u8, Ipv4Addr), ()>,
}

/// A subnet as an HNA lists it.
pub(super) fn with_netmask(subnet: &Subnet) -> [Ipv4Addr; 2] {
    let netmask = Ipv4Addr::from_bits(!subnet.host_bits());
    [subnet.address & netmask, netmask]
}

impl Associations {
    /// Section 5.4.
    pub fn on_mid(&mut self, originator: Ipv4Addr, addresses: &[Ipv4Addr], until: Time) {
        for &address in addresses {
            self.interfaces.insert(address, originator, until);
        }
    }

    /// Section 12.5. A netmask with gaps is no prefix, and is left out.
    pub fn on_hna(&mut self, gateway: Ipv4Addr, networks: &[[Ipv4Addr; 2]], until: Time) {
        for &[address, netmask] in networks {
            let length = netmask.to_bits().leading_ones();
            if length == netmask.to_bits().count_ones() {
                let key = (address & netmask, length as u8, gateway);
                self.networks.insert(key, (), until);
            }
        }
    }

    /// Lets time pass, and says whether anything has changed since the last call.
    pub fn update(&mut self, now: Time) -> bool {
        self.interfaces.update(now) | self.networks.update(now)
    }

    pub fn deadline(&self) -> Option<Time> {
        earlier(self.interfaces.deadline(), self.networks.deadline())
    }

    /// Section 5.5.
    pub fn main_of(&self, address: Ipv4Addr) -> Ipv4Addr {
        self.interfaces.get(address).unwrap_or(address)
    }

    /// Each with its node's main address.
    pub fn interfaces(&self) -> impl Iterator<Item = (Ipv4Addr, Ipv4Addr)> {
        self.interfaces.iter()
    }

    /// Each with its gateway.
    pub fn networks(&self) -> impl Iterator<Item = (Subnet, Ipv4Addr)> {
        self.networks
            .iter()
            .map(|((address, prefix_length, gateway), ())| {
                (
                    Subnet {
                        address,
                        prefix_length,
                    },
                    gateway,
                )
            })
    }

    pub fn len(&self) -> usize {
        self.interfaces.len() + self.networks.len()
    }
}
