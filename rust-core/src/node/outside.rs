//! The networks beyond this node, as the host describes them.

use std::net::Ipv4Addr;

use super::Interfaces;
use crate::host::{Side, Subnet};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Outside {
    announced: Vec<Subnet>,
    attached: Vec<Subnet>,
}

impl Outside {
    pub fn set(&mut self, announced: &[Subnet], attached: &[Subnet]) {
        (self.announced, self.attached) = (announced.to_vec(), attached.to_vec());
    }

    pub fn announced(&self) -> &[Subnet] {
        &self.announced
    }

    /// Of the networks that hold `address`.
    pub fn longest_prefix(&self, address: Ipv4Addr) -> Option<u8> {
        let all = self.announced.iter().chain(&self.attached);
        let holding = all.filter(|subnet| subnet.contains(address));
        holding.map(|subnet| subnet.prefix_length).max()
    }

    pub fn announces(&self, interfaces: &Interfaces, address: Ipv4Addr) -> bool {
        is_beyond(&self.announced, interfaces, address)
    }

    pub fn side_of(&self, interfaces: &Interfaces, address: Ipv4Addr) -> Side {
        if self.announces(interfaces, address) || is_beyond(&self.attached, interfaces, address) {
            Side::Outside
        } else if interfaces.longest_prefix(address).is_some() {
            Side::Inside
        } else {
            Side::Unknown
        }
    }
}

/// Whether one of `subnets` holds `address` with a prefix at least as long as any interface's.
fn is_beyond(subnets: &[Subnet], interfaces: &Interfaces, address: Ipv4Addr) -> bool {
    let mut holding = subnets.iter().filter(|subnet| subnet.contains(address));
    holding.any(|subnet| Some(subnet.prefix_length) >= interfaces.longest_prefix(address))
        && interfaces.is_unicast(address)
}
