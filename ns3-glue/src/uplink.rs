//! Subnets and a gateway's uplinks, in the bridge's terms.

use std::net::Ipv4Addr;

use manet_core::Subnet;
use manet_core::uplink::{Device, StaticRoute, Uplinks};

use crate::bridge;

/// The limited broadcast address for a subnet that has none of its own.
pub(crate) fn broadcast_address(subnet: bridge::Subnet) -> u32 {
    let address = Subnet::from(subnet).broadcast();
    address.unwrap_or(Ipv4Addr::BROADCAST).into()
}

impl bridge::Uplinks {
    pub(crate) fn mistakes(&self) -> Vec<String> {
        Uplinks::from(self).mistakes()
    }

    pub(crate) fn may_use(&self, interface: u32, is_outside: bool) -> bool {
        Uplinks::from(self).may_use(interface, is_outside)
    }

    /// Its interface is zero if there is no route, and its address if the destination is on the link.
    pub(crate) fn next_hop(&self, destination: u32, is_outside: bool) -> bridge::Neighbour {
        let route = Uplinks::from(self).route(destination.into(), is_outside);
        bridge::Neighbour {
            address: route.map_or(0, |route| route.gateway.into()),
            interface: route.map_or(0, |route| route.interface),
        }
    }
}

impl From<bridge::Subnet> for Subnet {
    fn from(subnet: bridge::Subnet) -> Self {
        Self {
            address: subnet.address.into(),
            prefix_length: subnet.prefix_length,
        }
    }
}

impl From<&bridge::Uplinks> for Uplinks {
    fn from(uplinks: &bridge::Uplinks) -> Self {
        let subnets = |list: &[bridge::Subnet]| list.iter().copied().map(Subnet::from).collect();
        let devices = uplinks.devices.iter().map(|device| Device {
            interface: device.interface,
            is_up: device.is_up,
            is_point_to_point: device.is_point_to_point,
            subnets: subnets(&device.subnets),
        });
        let table = uplinks.table.iter().map(|route| StaticRoute {
            network: route.network.into(),
            interface: route.interface,
            gateway: route.gateway.into(),
        });
        Self {
            devices: devices.collect(),
            excluded: uplinks.excluded.clone(),
            networks: subnets(&uplinks.networks),
            table: uplinks.has_table.then(|| table.collect()),
        }
    }
}
