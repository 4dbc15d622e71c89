//! The plain values that pass between a [`Router`](crate::Router) and its host.

use std::fmt;
use std::net::Ipv4Addr;
use std::time::Duration;

use crate::time::Time;
use crate::wire::{Label, MessageKind, ParseError};

/// The host's number for one of its network interfaces.
pub type InterfaceId = u32;

/// The host's handle on a data packet that it keeps until the router releases or drops it.
pub type PacketId = u64;

/// A network interface that takes part in routing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Interface {
    /// The host's number for it.
    pub id: InterfaceId,
    /// The address from which it sends control packets.
    pub address: Ipv4Addr,
    /// The length of its subnet's prefix, up to 32.
    pub prefix_length: u8,
    /// Its further addresses.
    pub aliases: Vec<Ipv4Addr>,
    /// Whether the MAC reports acknowledged and abandoned frames, as 802.11 does.
    pub mac_feedback: bool,
}

/// The addresses that share a prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Subnet {
    /// Any of its addresses.
    pub address: Ipv4Addr,
    /// The length of the prefix, up to 32. With zero it holds every address.
    pub prefix_length: u8,
}

/// Where an address lies, as seen from a gateway.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// In the subnet of an interface that takes part in routing, or at the end of a valid route.
    Inside,
    /// Beyond this node. The host sends its own packets there without the router.
    Outside,
    /// In no subnet that the router knows. It searches, unless the host has a route of its own.
    Unknown,
}

/// A node one hop away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Neighbour {
    /// The address from which it sends control packets.
    pub address: Ipv4Addr,
    /// Our interface on the link to it.
    pub interface: InterfaceId,
}

/// What routing needs to know of an IP packet or fragment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataPacket {
    /// The host's handle; fresh for every call.
    pub id: PacketId,
    /// The IP source.
    pub source: Ipv4Addr,
    /// The IP destination.
    pub destination: Ipv4Addr,
    /// The transport protocol: that inside the label, if there is one.
    pub protocol: u8,
    /// The IP identification.
    pub identification: u16,
    /// The IP fragment offset.
    pub fragment_offset: u16,
    /// The IP time to live, as it arrived.
    pub ttl: u8,
    /// The label that it carried.
    pub label: Option<Label>,
}

/// Where a data packet comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// This node's own transport layer.
    Local {
        /// The interface through which it must leave, if its socket is bound to one.
        bound_to: Option<InterfaceId>,
    },
    /// Another node.
    Network {
        /// The interface that received it.
        interface: InterfaceId,
        /// The neighbour that sent the frame, if the host knows its address.
        previous_hop: Option<Ipv4Addr>,
    },
    /// An interface that takes no part in routing.
    Outside,
}

/// What a frame held when the MAC gave up on it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum FailedFrame<'a> {
    /// A routing message: the UDP payload.
    Control(&'a [u8]),
    /// A data packet, which the host keeps again under a fresh id.
    Data(DataPacket),
    /// The same with its [mark](crate::Router::handle_marked_data).
    MarkedData(DataPacket, u32),
    /// Anything else.
    Other,
}

/// The state of the node, as its host measures it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Readings {
    /// Packets waiting below IP on the fullest interface.
    pub queue_length: u32,
    /// How many may wait there; zero if unknown.
    pub queue_capacity: u32,
    /// The share of the battery that is left; one without a battery.
    pub battery: f64,
    /// The position in metres.
    pub position: [f64; 3],
    /// The number of nodes in the network.
    pub network_size: u32,
}

impl Default for Readings {
    fn default() -> Self {
        Self {
            queue_length: 0,
            queue_capacity: 0,
            battery: 1.0,
            position: [0.0; 3],
            network_size: 1,
        }
    }
}

/// Which [`Readings`] a protocol uses, so that the host can skip the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Needs {
    /// The queue's length and capacity.
    pub queue: bool,
    /// The battery; used only when control packets and link failures are handled.
    pub battery: bool,
    /// The position; used at the same times as the battery.
    pub position: bool,
    /// The [velocity](crate::Router::set_velocity); used at the same times as the position.
    pub velocity: bool,
    /// The [frames that the radio decodes](crate::Router::handle_frame).
    pub frames: bool,
    /// The [location](crate::Router::set_location) of the destination of each packet that starts
    /// here. The position and the velocity are then used at every event.
    pub locations: bool,
    /// The [packets in those frames](crate::Router::handle_overheard), and their
    /// [acknowledgements](crate::Router::handle_acknowledgement).
    pub packets: bool,
    /// The [frames that it fails to decode](crate::Router::handle_garbled_frame).
    pub collisions: bool,
}

/// What a node knows of its link to a neighbour. It starts anew after five seconds of silence.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkReadings {
    /// The node at the other end.
    pub neighbour: Neighbour,
    /// `None` unless the host reports frames.
    pub signal: Option<Signal>,
    /// How long ago the neighbour was first heard.
    pub age: Duration,
    /// How long ago it was last heard.
    pub silence: Duration,
    /// Our frames that it has acknowledged.
    pub acknowledged: u32,
    /// Those that the MAC gave up on.
    pub failed: u32,
    /// Its frames for other nodes that we have decoded.
    pub overheard: u32,
    /// Metres, from the latest packet that carried them.
    pub position: Option<[f64; 3]>,
    /// Metres per second, likewise.
    pub velocity: Option<[f64; 3]>,
    /// Packets that the watchdog has heard it take and pass on. This and the rest outlast silence.
    pub passed_on: u32,
    /// Packets that it has taken, and has not been heard to pass on.
    pub missed: u32,
    /// One for each miss, less a quarter for each packet passed on; from 0 to 20.
    pub suspicion: f64,
    /// Its replies for addresses that this node made up.
    pub forged_replies: u32,
    /// The searches that it has started in the present second.
    pub requests: u32,
}

/// The router has begun or ceased to distrust another node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Verdict {
    /// Its address.
    pub node: Ipv4Addr,
    /// Whether routes may lead through it from now on.
    pub is_trusted: bool,
}

/// The strength of a neighbour's frames.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Signal {
    /// Of the latest frame, in dBm.
    pub dbm: f64,
    /// The mean over about the last two seconds.
    pub mean_dbm: f64,
    /// The slope over that time, in dB per second. It is negative while the link weakens.
    pub trend: f64,
}

/// Why a data packet went no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DropReason {
    /// The source's search failed, or a relay had no route.
    NoRoute,
    /// It waited longer than `MaxQueueTime`.
    BufferTimeout,
    /// More than `MaxQueueLen` packets were waiting.
    BufferFull,
    /// The MAC gave up on it and there was no other way.
    RetryLimit,
    /// Its time to live ran out.
    TtlExpired,
    /// The node's interfaces went down, or it rebooted.
    InterfaceDown,
    /// This node has seen it before. No loss.
    Duplicate,
}

/// Why a control packet was thrown away unread.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum ControlFault {
    /// It is no message of the router's protocol.
    #[error(transparent)]
    Malformed(#[from] ParseError),
    /// It parses, but no working node would send it.
    #[error("{0}")]
    Senseless(&'static str),
}

/// A step in the search for a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DiscoveryEvent {
    /// A source began to search. Wider rings and retries belong to the same search.
    Started,
    /// A relay began a local repair.
    RepairStarted,
    /// Either kind of search found a route.
    Found,
    /// Either kind of search gave up.
    Failed,
}

/// What the router asks of its host, or tells it.
///
/// Every [`PacketId`] ends in exactly one `Release` or `Drop`. Before that it may be forwarded,
/// rebroadcast or delivered any number of times.
///
/// The enum is exhaustive on purpose: a host that passed over a new output would lose packets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Output {
    /// Send `bytes` from and to the protocol's [UDP port](crate::Protocol::port), one hop, at once.
    Control {
        /// The interface to send on.
        interface: InterfaceId,
        /// The neighbour to send to; `None` broadcasts.
        to: Option<Ipv4Addr>,
        /// The IP time to live.
        ttl: u8,
        /// What the message is, in AODV's terms. Any periodic message counts as a HELLO.
        kind: MessageKind,
        /// The UDP payload.
        bytes: Vec<u8>,
    },
    /// Send a copy of the packet to a neighbour.
    Forward {
        /// The packet.
        packet: PacketId,
        /// The neighbour.
        next_hop: Neighbour,
        /// The label that this copy carries, in place of any that the packet came with.
        label: Option<Label>,
    },
    /// Send a copy of a broadcast packet on.
    Rebroadcast {
        /// The packet.
        packet: PacketId,
        /// The interface to send on.
        interface: InterfaceId,
    },
    /// Hand a copy of the packet, without its label, to the transport layer or, at a
    /// [gateway](crate::Router::set_outside), to the outside network.
    Deliver {
        /// The packet.
        packet: PacketId,
    },
    /// Forget the packet: it has been dealt with.
    Release {
        /// The packet.
        packet: PacketId,
    },
    /// Forget the packet: it ends here.
    Drop {
        /// The packet.
        packet: PacketId,
        /// The cause.
        reason: DropReason,
        /// Another copy may arrive or has arrived, so IP must not report a loss.
        has_twin: bool,
    },
    /// The control packet just handled was thrown away.
    ControlDropped {
        /// Its sender.
        from: Neighbour,
        /// What is wrong with it.
        fault: ControlFault,
    },
    /// A route gained or lost a path, or its best path changed.
    RouteChanged {
        /// Where it leads.
        destination: Ipv4Addr,
        /// The best path's next hop; `None` once the route is invalid.
        next_hop: Option<Neighbour>,
        /// The best path's length, or zero.
        hops: u8,
        /// The number of valid paths.
        paths: usize,
    },
    /// A search for a route began or ended.
    Discovery {
        /// The node searched for.
        destination: Ipv4Addr,
        /// What happened.
        event: DiscoveryEvent,
    },
}

/// One entry of the route table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct RouteView {
    /// Where it leads.
    pub destination: Ipv4Addr,
    /// The destination's sequence number, if known.
    pub sequence: Option<u32>,
    /// The valid paths, best first; none if the route is invalid.
    pub paths: Vec<PathView>,
    /// The neighbours that are told when it breaks.
    pub precursors: Vec<Neighbour>,
}

/// One valid path of a route.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct PathView {
    /// The neighbour that it starts with.
    pub next_hop: Neighbour,
    /// The last node before the destination; only multipath protocols learn it.
    pub last_hop: Option<Ipv4Addr>,
    /// Its length.
    pub hops: u8,
    /// When it ends unless it is used.
    pub expires: Time,
    /// It dates from an older sequence number, and serves only the copies labelled for it.
    pub superseded: bool,
}

impl Interface {
    /// Whether `address` is one of this interface's own.
    pub(crate) fn owns(&self, address: Ipv4Addr) -> bool {
        self.address == address || self.aliases.contains(&address)
    }

    pub(crate) fn subnet(&self) -> Subnet {
        Subnet {
            address: self.address,
            prefix_length: self.prefix_length,
        }
    }

    pub(crate) fn subnet_contains(&self, address: Ipv4Addr) -> bool {
        self.subnet().contains(address)
    }

    pub(crate) fn is_subnet_broadcast(&self, address: Ipv4Addr) -> bool {
        self.subnet().broadcast() == Some(address)
    }
}

impl Subnet {
    /// Subnets of one or two addresses have no broadcast address (RFC 3021).
    #[doc(hidden)]
    pub fn broadcast(&self) -> Option<Ipv4Addr> {
        (self.prefix_length < 31).then(|| (self.address.to_bits() | self.host_bits()).into())
    }

    pub(crate) fn host_bits(&self) -> u32 {
        u32::MAX.checked_shr(self.prefix_length.into()).unwrap_or(0)
    }

    pub(crate) fn contains(&self, address: Ipv4Addr) -> bool {
        (address.to_bits() ^ self.address.to_bits()) & !self.host_bits() == 0
    }
}

impl fmt::Display for Neighbour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}%{}", self.address, self.interface)
    }
}
