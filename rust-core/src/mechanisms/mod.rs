//! The choices for the [`Mechanisms`](crate::aodv::Mechanisms) of an on-demand protocol.

pub(crate) mod better_copy;
pub(crate) mod disjoint;
pub(crate) mod every_copy;
pub(crate) mod path_cost;
pub(crate) mod path_order;
pub(crate) mod pheromone;
