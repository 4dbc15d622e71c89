//! AODV, AOMDV and their variants as state machines without I/O, clock or ambient randomness.
//!
//! A host builds one [`Router`] per node from a [`Config`], feeds it events and carries out its
//! [`Output`]s. There is one engine; a [`Protocol`] is a named choice of its mechanisms.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod config;
mod engine;
mod finite;
mod host;
mod mechanisms;
mod metrics;
mod protocols;
mod seq;
mod store;
mod table;
mod time;
pub mod wire;

pub use config::{Config, ConfigError, Kind, Parameter, Value};
pub use engine::Router;
pub use host::{
    ControlFault, DataPacket, DiscoveryEvent, DropReason, FailedFrame, Interface, InterfaceId,
    Needs, Neighbour, Origin, Output, PacketId, PathView, Readings, RouteView, Side, Subnet,
};
pub use protocols::{Protocol, parameters, protocols};
pub use time::Time;
