//! The host's readings, made safe to store and to compute with.

use crate::finite::Finite;
use crate::host::Readings;
use crate::wire::Motion;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StoredReadings {
    queue_length: u32,
    queue_capacity: u32,
    battery: Finite,
    position: [Finite; 3],
    velocity: [Finite; 3],
    network_size: u32,
}

impl StoredReadings {
    pub fn new(readings: Readings) -> Self {
        Self {
            queue_length: readings.queue_length,
            queue_capacity: readings.queue_capacity,
            battery: Finite::new(readings.battery.clamp(0.0, 1.0)),
            position: readings.position.map(Finite::new),
            velocity: Default::default(),
            network_size: readings.network_size,
        }
    }

    pub fn set(&mut self, readings: Readings) {
        *self = Self {
            velocity: self.velocity,
            ..Self::new(readings)
        };
    }

    pub fn set_velocity(&mut self, velocity: [f64; 3]) {
        self.velocity = velocity.map(Finite::new);
    }

    pub fn motion(&self) -> Motion {
        Motion {
            position: self.position,
            velocity: self.velocity,
        }
    }

    pub fn get(&self) -> Readings {
        Readings {
            queue_length: self.queue_length,
            queue_capacity: self.queue_capacity,
            battery: self.battery.get(),
            position: self.position.map(Finite::get),
            network_size: self.network_size,
        }
    }

    /// The host's reading is from before the present event, which may send many packets.
    pub fn count_queued_packet(&mut self) {
        self.queue_length = self.queue_length.saturating_add(1);
    }
}
