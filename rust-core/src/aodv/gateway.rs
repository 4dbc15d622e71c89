//! The hosts that run no routing, and send their packets in through this node (RFC 3561 sections 7
//! and 8).
//!
//! A gateway is the end of every route to an outside address, and the start of every route from
//! one. It never passes such a packet on inside the network, so it cannot be part of a loop.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use crate::time::Time;

const MAX_HOSTS: usize = 1024;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ExternalHosts(BTreeMap<Ipv4Addr, Host>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Host {
    until: Time,
    is_on_link: bool,
}

impl ExternalHosts {
    pub fn register(&mut self, now: Time, address: Ipv4Addr, until: Time, is_on_link: bool) {
        if !self.0.contains_key(&address) {
            self.0.retain(|_, host| host.until > now);
        }
        if self.0.len() < MAX_HOSTS || self.0.contains_key(&address) {
            self.0.insert(address, Host { until, is_on_link });
        }
    }

    /// A node that turns out to route answers for itself.
    pub fn remove(&mut self, address: Ipv4Addr) {
        self.0.remove(&address);
    }

    pub fn contains(&self, now: Time, address: Ipv4Addr) -> bool {
        self.0.get(&address).is_some_and(|host| host.until > now)
    }

    /// Whether it is in the subnet of an interface that takes part in routing, where nobody
    /// announces it.
    pub fn is_on_link(&self, now: Time, address: Ipv4Addr) -> bool {
        self.0
            .get(&address)
            .is_some_and(|host| host.until > now && host.is_on_link)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
