//! The host's readings, made safe to store and to compute with.

use super::Router;
use crate::finite::Finite;
use crate::host::Readings;
use crate::mechanisms::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stored {
    pub queue_length: u32,
    queue_capacity: u32,
    battery: Finite,
    position: [Finite; 3],
    network_size: u32,
}

impl From<Readings> for Stored {
    fn from(readings: Readings) -> Self {
        Self {
            queue_length: readings.queue_length,
            queue_capacity: readings.queue_capacity,
            battery: Finite::new(readings.battery.clamp(0.0, 1.0)),
            position: readings.position.map(Finite::new),
            network_size: readings.network_size,
        }
    }
}

impl Router {
    /// The node as mechanisms see it.
    pub(super) fn node(&self) -> Node<'_> {
        let (readings, settings) = (&self.readings, &self.settings);
        let capacities = [readings.queue_capacity, settings.queue_capacity];
        Node {
            queue_length: readings.queue_length,
            queue_capacity: capacities
                .into_iter()
                .filter(|&size| size > 0)
                .min()
                .unwrap_or(0),
            battery: readings.battery.get(),
            position: readings.position.map(Finite::get),
            network_size: if settings.network_size > 0 {
                settings.network_size
            } else {
                readings.network_size
            },
            traffic: self.state.traffic,
            now: self.now,
            table: &self.state.table,
            links: &self.state.links,
            neighbour_window: settings.neighbour_window,
        }
    }
}
