//! What every family of protocols needs of a node.

mod interfaces;
mod jitter;
mod outputs;
mod outside;
pub(crate) mod parameters;
mod readings;
mod state;

pub(crate) use interfaces::Interfaces;
pub(crate) use jitter::Jitter;
pub(crate) use state::{Node, Traffic};
