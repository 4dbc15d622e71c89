//! Turns the router's outputs into the one plain struct that C++ reads.

use manet_core::wire::MessageKind;
use manet_core::{DiscoveryEvent, DropReason, Neighbour, Output, Protocol};

use crate::bridge::{self, Action};

pub(crate) const NOTHING: bridge::Output = bridge::Output {
    action: Action::Nothing,
    packet: 0,
    neighbour: bridge::Neighbour {
        address: 0,
        interface: 0,
    },
    destination: 0,
    label: crate::label::NONE,
    ttl: 0,
    hops: 0,
    paths: 0,
    has_twin: false,
    kind: bridge::ControlKind::Request,
    reason: bridge::DropReason::NoRoute,
    event: bridge::DiscoveryEvent::Started,
};

/// What has no fixed size goes to `buffer`.
pub(crate) fn flatten(output: Output, protocol: &Protocol, buffer: &mut Vec<u8>) -> bridge::Output {
    let mut flat = NOTHING;
    flat.action = match output {
        Output::Control {
            interface,
            to,
            ttl,
            bytes,
            ..
        } => {
            let address = to.map_or(0, u32::from);
            flat.neighbour = bridge::Neighbour { address, interface };
            flat.ttl = ttl;
            let kind = protocol.message_kind(&bytes);
            flat.kind = kind.map_or(bridge::ControlKind::Other, Into::into);
            *buffer = bytes;
            Action::Control
        }
        Output::Forward {
            packet,
            next_hop,
            label,
        } => {
            flat.packet = packet;
            flat.neighbour = next_hop.into();
            flat.label = label.map_or(flat.label, Into::into);
            flat.has_twin = label.is_some();
            Action::Forward
        }
        Output::Rebroadcast { packet, interface } => {
            flat.packet = packet;
            flat.neighbour.interface = interface;
            Action::Rebroadcast
        }
        Output::Deliver { packet } => {
            flat.packet = packet;
            Action::Deliver
        }
        Output::Release { packet } => {
            flat.packet = packet;
            Action::Release
        }
        Output::Drop {
            packet,
            reason,
            has_twin,
        } => {
            flat.packet = packet;
            flat.reason = reason.into();
            flat.has_twin = has_twin;
            Action::Drop
        }
        Output::ControlDropped { from, fault } => {
            flat.neighbour = from.into();
            *buffer = fault.to_string().into_bytes();
            Action::ControlDropped
        }
        Output::RouteChanged {
            destination,
            next_hop,
            hops,
            paths,
        } => {
            flat.destination = destination.into();
            flat.neighbour = next_hop.map_or(NOTHING.neighbour, Into::into);
            flat.hops = hops;
            flat.paths = paths.try_into().unwrap_or(u32::MAX);
            Action::RouteChanged
        }
        Output::Discovery { destination, event } => {
            flat.destination = destination.into();
            flat.event = event.into();
            Action::Discovery
        }
    };
    flat
}

impl From<Neighbour> for bridge::Neighbour {
    fn from(neighbour: Neighbour) -> Self {
        Self {
            address: neighbour.address.into(),
            interface: neighbour.interface,
        }
    }
}

/// Converts by variant name, so that a variant added to the core stops the build here.
macro_rules! same_variants {
    ($core:ident => $bridged:ident: $($variant:ident),*) => {
        impl From<$core> for bridge::$bridged {
            fn from(value: $core) -> Self {
                match value {
                    $($core::$variant => Self::$variant,)*
                }
            }
        }
    };
}

same_variants!(MessageKind => ControlKind: Request, Reply, Error, Ack, Hello, KeepAlive, Congestion);
same_variants!(DiscoveryEvent => DiscoveryEvent: Started, RepairStarted, Found, Failed);
same_variants!(DropReason => DropReason:
    NoRoute, BufferTimeout, BufferFull, RetryLimit, TtlExpired, InterfaceDown, Duplicate);
