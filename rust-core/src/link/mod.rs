//! What a node knows of its neighbours: whether they are still there, their signal, and what it has
//! overheard of them. Nothing here decides on a route.

mod blocklist;
mod connectivity;
mod forecast;
mod observations;
mod signal;
mod watchdog;

pub(crate) use blocklist::Blocklist;
pub(crate) use connectivity::{Link, Links};
pub use observations::Observations;
pub(crate) use watchdog::CONGESTED;
