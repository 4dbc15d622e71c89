//! A gateway's ways to other networks: which it announces, and where their packets leave.
//!
//! This module serves the ns-3 module, and any release may change it.

#![allow(missing_docs)]

use std::net::Ipv4Addr;

use crate::host::{InterfaceId, Subnet};

/// A node's IP configuration, as its host finds it. The loopback is left out.
#[derive(Clone, Debug, Default)]
pub struct Uplinks {
    pub devices: Vec<Device>,
    /// The interfaces that take no part in routing. The user may name some that do not exist.
    pub excluded: Vec<InterfaceId>,
    /// The networks that the user wants announced.
    pub networks: Vec<Subnet>,
    /// A table whose routes through excluded interfaces are announced too.
    pub table: Option<Vec<StaticRoute>>,
}

#[derive(Clone, Debug)]
pub struct Device {
    pub interface: InterfaceId,
    pub is_up: bool,
    pub is_point_to_point: bool,
    pub subnets: Vec<Subnet>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StaticRoute {
    pub network: Subnet,
    pub interface: InterfaceId,
    /// 0.0.0.0 if the network is on the link.
    pub gateway: Ipv4Addr,
}

const EVERYWHERE: Subnet = Subnet {
    address: Ipv4Addr::UNSPECIFIED,
    prefix_length: 0,
};

impl Uplinks {
    /// Leaves out the networks behind an interface that is down.
    pub fn announced(&self) -> Vec<Subnet> {
        let networks = self.networks.iter().copied();
        networks
            .filter(|&network| self.reaches(network))
            .chain(self.table_routes().map(|route| route.network))
            .collect()
    }

    /// The subnets of the excluded interfaces that are up.
    pub fn attached(&self) -> Vec<Subnet> {
        let devices = self.excluded.iter().filter_map(|&id| self.usable(id));
        devices.flat_map(|device| device.subnets.clone()).collect()
    }

    /// Whether a packet may leave through `interface`. Unless the router knows that its destination
    /// [is outside](crate::Side::Outside), only an excluded interface may take it.
    pub fn may_use(&self, interface: InterfaceId, is_outside: bool) -> bool {
        self.usable(interface).is_some() && (is_outside || self.excluded.contains(&interface))
    }

    /// The route with the longest prefix, among the node's own subnets and the table. Of equals, the
    /// first. If there is none, a sole uplink that is point-to-point has only one other end.
    pub fn route(&self, destination: Ipv4Addr, is_outside: bool) -> Option<StaticRoute> {
        let on_link = self.devices.iter().flat_map(|device| {
            let subnets = device.subnets.iter();
            subnets.map(|&subnet| device.route_to(subnet))
        });
        let line = match self.excluded[..] {
            [only] if is_outside => self.usable(only).filter(|device| device.is_point_to_point),
            _ => None,
        };
        on_link
            .chain(self.table_routes())
            .chain(line.map(|device| device.route_to(EVERYWHERE)))
            .filter(|route| route.network.contains(destination))
            .filter(|route| self.may_use(route.interface, is_outside))
            .min_by_key(|route| std::cmp::Reverse(route.network.prefix_length))
    }

    /// A sentence for each setting that cannot work as it is.
    pub fn mistakes(&self) -> Vec<String> {
        let mut mistakes = Vec::new();
        let last = self.devices.iter().map(|device| device.interface).max();
        let highest = self.excluded.iter().max();
        if let Some(missing) = highest.filter(|&&id| id > last.unwrap_or(0)) {
            mistakes.push(format!(
                "excluding interface {missing} has no effect on a node that does not have it"
            ));
        }
        if self.table.is_some() && self.excluded.is_empty() {
            mistakes.push(
                "SetRoutingTableAssociation has no effect, because it announces only the routes \
                 through excluded interfaces"
                    .into(),
            );
        }
        let has_default = self
            .networks
            .iter()
            .any(|network| network.prefix_length == 0)
            || self
                .table_routes()
                .any(|route| route.network.address.is_unspecified());
        let has_no_subnet = |device: &Device| {
            device.is_usable()
                && !self.excluded.contains(&device.interface)
                && device.subnets[0].prefix_length == 32
        };
        if has_default && self.devices.iter().any(has_no_subnet) {
            mistakes.push(
                "a gateway with a /32 address takes the other nodes for outside hosts, because it \
                 announces a default route: give it the mask of the ad hoc network"
                    .into(),
            );
        }
        mistakes
    }

    fn usable(&self, interface: InterfaceId) -> Option<&Device> {
        let mut devices = self.devices.iter();
        devices.find(|device| device.interface == interface && device.is_usable())
    }

    fn table_routes(&self) -> impl Iterator<Item = StaticRoute> {
        let routes = self.table.iter().flatten().copied();
        routes.filter(|route| self.may_use(route.interface, false))
    }

    /// A network within a device's subnet depends on that device, and any other on any uplink.
    fn reaches(&self, network: Subnet) -> bool {
        let holds_it = |device: &&Device| {
            let subnets = device.subnets.iter();
            let matches = subnets.filter(|subnet| subnet.contains(network.address));
            let longest = matches.map(|subnet| subnet.prefix_length).max();
            longest.is_some_and(|length| length <= network.prefix_length)
        };
        match self.devices.iter().find(holds_it) {
            Some(device) => device.is_up,
            None => {
                self.excluded.is_empty()
                    || self.excluded.iter().any(|&id| self.usable(id).is_some())
            }
        }
    }
}

impl Device {
    fn is_usable(&self) -> bool {
        self.is_up && !self.subnets.is_empty()
    }

    fn route_to(&self, network: Subnet) -> StaticRoute {
        StaticRoute {
            network,
            interface: self.interface,
            gateway: Ipv4Addr::UNSPECIFIED,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn subnet(text: &str) -> Subnet {
        let (address, length) = text.split_once('/').unwrap();
        Subnet {
            address: address.parse().unwrap(),
            prefix_length: length.parse().unwrap(),
        }
    }

    fn route(network: &str, interface: InterfaceId) -> StaticRoute {
        StaticRoute {
            network: subnet(network),
            interface,
            gateway: Ipv4Addr::new(172, 16, 0, 9),
        }
    }

    /// A radio (1) and two excluded wires (2 and 3).
    fn gateway() -> Uplinks {
        let device = |interface, own| Device {
            interface,
            is_up: true,
            is_point_to_point: false,
            subnets: vec![subnet(own)],
        };
        Uplinks {
            devices: vec![
                device(1, "10.1.0.1/16"),
                device(2, "172.16.0.1/16"),
                device(3, "172.16.5.1/24"),
            ],
            excluded: vec![2, 3],
            ..Uplinks::default()
        }
    }

    fn exit(uplinks: &Uplinks, destination: &str, is_outside: bool) -> Option<InterfaceId> {
        let route = uplinks.route(destination.parse().unwrap(), is_outside);
        route.map(|route| route.interface)
    }

    #[test]
    fn the_longest_prefix_wins_and_the_link_wins_a_tie() {
        let mut uplinks = gateway();
        uplinks.table = Some(vec![
            route("0.0.0.0/0", 3),
            route("172.16.5.0/24", 2),
            route("172.16.5.128/25", 2),
        ]);
        let exits = ["172.16.4.4", "172.16.5.4", "172.16.5.200", "192.0.2.1"];
        assert_eq!(
            exits.map(|to| exit(&uplinks, to, true)),
            [2, 3, 2, 3].map(Some)
        );
        uplinks.devices[2].is_up = false;
        assert_eq!(
            exits.map(|to| exit(&uplinks, to, true)),
            [Some(2), Some(2), Some(2), None]
        );
    }

    #[test]
    fn an_interface_that_routes_takes_only_what_is_known_to_be_outside() {
        assert_eq!(exit(&gateway(), "10.1.0.7", true), Some(1));
        assert_eq!(exit(&gateway(), "10.1.0.7", false), None);
    }

    #[test]
    fn a_sole_point_to_point_uplink_needs_no_route() {
        let mut uplinks = gateway();
        uplinks.devices[1].is_point_to_point = true;
        assert_eq!(exit(&uplinks, "192.0.2.1", true), None);
        uplinks.excluded = vec![2];
        assert_eq!(exit(&uplinks, "192.0.2.1", true), Some(2));
        assert_eq!(exit(&uplinks, "192.0.2.1", false), None);
    }

    #[test]
    fn a_network_is_announced_while_the_way_there_is_up() {
        let mut uplinks = gateway();
        let (near, far) = (subnet("172.16.9.0/24"), subnet("192.0.2.0/24"));
        uplinks.networks = vec![near, far];
        uplinks.table = Some(vec![route("198.51.100.0/24", 2), route("10.9.0.0/16", 1)]);
        assert_eq!(uplinks.announced(), [near, far, subnet("198.51.100.0/24")]);
        uplinks.devices[1].is_up = false;
        assert_eq!(uplinks.announced(), [far]);
        assert_eq!(uplinks.attached(), [subnet("172.16.5.1/24")]);
        uplinks.devices[2].is_up = false;
        assert_eq!(uplinks.announced(), []);
    }

    #[test]
    fn each_mistake_is_named() {
        let said = |change: fn(&mut Uplinks)| {
            let mut uplinks = gateway();
            uplinks.networks = vec![EVERYWHERE];
            change(&mut uplinks);
            uplinks.mistakes().concat()
        };
        assert_eq!(said(|_| {}), "");
        assert!(said(|it| it.excluded.push(4)).starts_with("excluding interface 4"));
        assert!(said(|it| it.devices[0].subnets[0].prefix_length = 32).contains("/32"));
        let idle_table = said(|it| (it.table, it.excluded) = (Some(Vec::new()), Vec::new()));
        assert!(idle_table.starts_with("SetRoutingTableAssociation"));
    }
}
