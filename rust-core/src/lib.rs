//! AODV, AOMDV, GPSR and others as state machines without I/O, clock or ambient randomness.
//!
//! A host builds one [`Router`] per node from a [`Config`], feeds it events and carries out its
//! [`Output`]s. Each [`Family`] has one engine; a [`Protocol`] is a named choice of its mechanisms.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(hidden)]
pub mod attack;
mod config;
mod finite;
mod hop_by_hop;
mod host;
#[doc(hidden)]
pub mod idea;
#[doc(hidden)]
pub mod mac;
mod node;
mod on_demand;
mod protocols;
mod router;
mod store;
mod time;
#[doc(hidden)]
pub mod uplink;
pub mod wire;

pub use config::{ConfigError, Kind, Parameter, Value};
pub use host::{
    ControlFault, DataPacket, DiscoveryEvent, DropReason, FailedFrame, Interface, InterfaceId,
    LinkReadings, Needs, Neighbour, Origin, Output, PacketId, PathView, Readings, RouteView, Side,
    Signal, Subnet, Verdict,
};
pub use protocols::{Config, Family, Protocol, parameters, protocols};
pub use router::Router;
pub use time::Time;
