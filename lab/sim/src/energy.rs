//! What a node's radio draws from its battery.

use manet_scenario::model::Battery;

use crate::seconds;

/// Adds up the time that one radio spends on, sending and receiving.
#[derive(Clone)]
pub(crate) struct Meter {
    battery: Battery,
    capacity: f64,
    on_since: Option<i64>,
    /// Up to `on_since`.
    on_ns: i64,
    sending_ns: i64,
    receiving_ns: i64,
    emptied_ns: Option<i64>,
}

impl Meter {
    pub fn new(battery: &Battery) -> Self {
        Self {
            battery: battery.clone(),
            capacity: battery.energy.unwrap_or(f64::INFINITY),
            on_since: Some(0),
            on_ns: 0,
            sending_ns: 0,
            receiving_ns: 0,
            emptied_ns: None,
        }
    }

    /// Returns whether the radio is now on, which takes a battery that is not empty.
    pub fn switch(&mut self, on: bool, now: i64) -> bool {
        self.on_ns = self.on_ns_at(now);
        self.on_since = (on && self.emptied_ns.is_none()).then_some(now);
        self.on_since.is_some()
    }

    pub fn worked(&mut self, sending: bool, duration: i64) {
        match (self.on_since, sending) {
            (None, _) => {}
            (_, true) => self.sending_ns += duration,
            (_, false) => self.receiving_ns += duration,
        }
    }

    pub fn emptied(&mut self, now: i64) {
        self.emptied_ns = Some(now);
    }

    pub fn emptied_s(&self) -> Option<f64> {
        self.emptied_ns.map(seconds)
    }

    pub fn used_joules(&self, now: i64) -> f64 {
        let battery = &self.battery;
        let idle_ns = self.on_ns_at(now) - self.sending_ns - self.receiving_ns;
        let joules = battery.send_power * seconds(self.sending_ns)
            + battery.receive_power * seconds(self.receiving_ns)
            + battery.idle_power * seconds(idle_ns);
        match self.emptied_ns {
            Some(_) => self.capacity,
            None => joules.clamp(0.0, self.capacity),
        }
    }

    pub fn remaining_joules(&self, now: i64) -> f64 {
        self.capacity - self.used_joules(now)
    }

    /// How long the charge lasts if the radio does no more work; zero only when it is gone.
    pub fn life_ns(&self, now: i64) -> i64 {
        let remaining = self.remaining_joules(now);
        let watts = self.on_since.map_or(0.0, |_| self.battery.idle_power);
        if remaining > 0.0 {
            // The cast saturates.
            (remaining / watts * 1e9).ceil() as i64
        } else {
            0
        }
    }

    fn on_ns_at(&self, now: i64) -> i64 {
        self.on_ns + self.on_since.map_or(0, |since| now - since)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SECOND: i64 = 1_000_000_000;

    fn meter() -> Meter {
        Meter::new(&Battery {
            energy: Some(20.0),
            send_power: 4.0,
            receive_power: 2.0,
            idle_power: 0.5,
        })
    }

    #[test]
    fn each_state_draws_its_own_watts() {
        let mut meter = meter();
        meter.worked(true, SECOND);
        meter.worked(false, 3 * SECOND);
        assert_eq!(meter.used_joules(10 * SECOND), 4.0 + 6.0 + 3.0);
        assert_eq!(meter.life_ns(10 * SECOND), 14 * SECOND);
        assert_eq!(meter.life_ns(24 * SECOND), 0);
    }

    #[test]
    fn a_radio_that_is_off_draws_nothing() {
        let mut meter = meter();
        meter.switch(false, 2 * SECOND);
        meter.worked(true, SECOND);
        assert_eq!(meter.life_ns(5 * SECOND), i64::MAX);
        assert!(meter.switch(true, 8 * SECOND));
        assert_eq!(meter.used_joules(10 * SECOND), 2.0);
    }

    #[test]
    fn an_empty_battery_stays_off() {
        let mut meter = meter();
        meter.emptied(SECOND);
        assert!(!meter.switch(true, 2 * SECOND));
        assert_eq!(meter.remaining_joules(2 * SECOND), 0.0);
    }
}
