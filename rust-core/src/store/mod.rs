//! Caches, buffers and maps. None depends on hash order.

mod boxed;
mod buffer;
mod counters;
mod duplicates;
mod expiring;
mod flat_map;
mod rate_limit;
mod schedule;
mod unhashed;

pub(crate) use boxed::boxed_state;
pub(crate) use buffer::{PacketBuffer, PendingPacket, Stage};
pub(crate) use counters::Counters;
pub(crate) use duplicates::{Duplicates, Identity};
pub(crate) use expiring::Expiring;
pub(crate) use flat_map::FlatMap;
pub(crate) use rate_limit::RateLimit;
pub(crate) use schedule::Schedule;
pub(crate) use unhashed::Unhashed;
