//! The family without routes: beacons tell each node its neighbours, and a
//! [rule](crate::idea::HopByHopRule) chooses one of them for each packet.

mod beacons;
mod chooser;
mod engine;
mod forwarding;
pub(crate) mod gpsr;
mod neighbours;
mod open_hops;
mod parameters;
pub(crate) mod q_routing;

pub(crate) use engine::HopByHop;
