//! AODV, AOMDV, OLSR, GPSR and others as state machines without I/O, clock or ambient randomness.
//!
//! A host builds one [`Router`] per node from a [`Config`], feeds it events and carries out its
//! [`Output`]s. Each [`Family`] has one engine; a [`Protocol`] is a named choice of its parts.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod aodv;
#[doc(hidden)]
pub mod attack;
mod config;
mod extensions;
mod family;
mod finite;
#[doc(hidden)]
pub mod flooding;
mod hop_by_hop;
mod host;
#[doc(hidden)]
pub mod idea;
mod link;
mod link_state;
#[doc(hidden)]
pub mod mac;
mod mechanisms;
mod metrics;
mod node;
mod protocols;
mod router;
mod store;
mod time;
#[doc(hidden)]
pub mod uplink;
pub mod wire;

pub use config::{ConfigError, Kind, Parameter, Value};
pub use family::Family;
pub use host::{
    ControlFault, DataPacket, DiscoveryEvent, DropReason, FailedFrame, Interface, InterfaceId,
    LinkReadings, Needs, Neighbour, Origin, Output, PacketId, PathView, Readings, RouteView, Side,
    Signal, Subnet, Verdict,
};
pub use protocols::{Config, Protocol, examples, parameters, protocols};
pub use router::Router;
pub use time::Time;
