//! The ns-3 module that runs the manet routing protocols.
//!
//! This crate has no Rust interface. It links the C++ classes of `ns3/manet-module.h`, and the
//! routers behind them, into a program that names it with `use manet_ns3 as _;`.

mod attacker;
mod bridge;
mod engine;
#[doc(hidden)]
pub mod ideas;
mod label;
mod log;
mod mac;
mod output;
mod parameters;
mod site;
mod uplink;
