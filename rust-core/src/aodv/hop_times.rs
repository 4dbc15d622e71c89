//! Links on which a hop takes longer than `NodeTraversalTime`, such as acoustic ones.
//!
//! A search that gives up on a ring too early sends its next request into the reply and the data.
//! A neighbour that passes a request on shows how long a hop really takes.

use std::time::Duration;

use crate::host::InterfaceId;
use crate::node::Interfaces;
use crate::store::FlatMap;

/// The shortest time that a hop has been seen to take, on each interface without MAC feedback.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct HopTimes(FlatMap<InterfaceId, Duration>);

impl HopTimes {
    /// Queues and deliberate waits only ever add to a measurement, so the least one counts.
    pub fn note(&mut self, id: InterfaceId, measured: Duration) {
        let least = self.0.get(id).map_or(measured, |old| measured.min(*old));
        *self.0.entry(id) = least;
    }

    /// Of the interfaces that are up; zero without a measurement.
    pub fn slowest(&self, interfaces: &Interfaces) -> Duration {
        let measured = interfaces.up().filter_map(|own| self.0.get(own.id));
        measured.copied().max().unwrap_or_default()
    }

    pub fn remove(&mut self, id: InterfaceId) {
        self.0.retain(|other, _| other != id);
    }
}
