//! The level and trend of one link's signal.

use std::time::Duration;

use super::forecast::SignalHistory;
use crate::finite::Finite;
use crate::host::Signal;
use crate::time::Time;

/// Seconds after which a frame's weight in the mean and the trend has halved, at the latest.
const HALF_LIFE_S: f64 = 2.0;
/// In square seconds. It keeps frames of nearly one instant from giving a steep trend.
const REGULARISATION: f64 = 0.01;
/// The least time between the two frames that give the latest slope.
const SLOPE_SPAN: Duration = Duration::from_millis(200);

/// A weighted least-squares line through the signal over time. Times count from `at`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Fit {
    at: Time,
    latest: Finite,
    weight: Finite,
    mean_time: Finite,
    mean: Finite,
    time_variance: Finite,
    covariance: Finite,
    /// An earlier frame, and the slope that led to it from the one before.
    anchor: Option<(Time, Finite)>,
    latest_slope: Option<Finite>,
}

impl Fit {
    pub fn with(self, now: Time, dbm: f64) -> Self {
        let elapsed = now.since(self.at).as_secs_f64();
        // Unlike an exponential, a quotient is rounded alike on every platform.
        let weight = self.weight.get() / (1.0 + elapsed / HALF_LIFE_S) + 1.0;
        let (new, old) = (1.0 / weight, 1.0 - 1.0 / weight);
        let (later, stronger) = (elapsed - self.mean_time.get(), dbm - self.mean.get());
        let span = self
            .anchor
            .map(|(at, level)| (now.since(at), dbm - level.get()));
        let span = span.filter(|&(time, _)| time >= SLOPE_SPAN);
        let slope = span.map(|(time, change)| Finite::new(change / time.as_secs_f64()));
        let anchor = self.anchor.filter(|_| slope.is_none());
        Self {
            anchor: anchor.or(Some((now, Finite::new(dbm)))),
            latest_slope: slope.or(self.latest_slope),
            at: now,
            latest: Finite::new(dbm),
            weight: Finite::new(weight),
            mean_time: Finite::new(-old * later),
            mean: Finite::new(self.mean.get() + new * stronger),
            time_variance: Finite::new(old * (self.time_variance.get() + new * later * later)),
            covariance: Finite::new(old * (self.covariance.get() + new * later * stronger)),
        }
    }

    pub fn history(self, now: Time) -> SignalHistory {
        let signal = self.signal();
        SignalHistory {
            latest_dbm: signal.dbm,
            mean_dbm: signal.mean_dbm,
            slope: self.latest_slope.map(Finite::get),
            frames: self.weight.get(),
            silence_s: now.since(self.at).as_secs_f64(),
        }
    }

    /// The time of the latest frame.
    pub fn updated(self) -> Time {
        self.at
    }

    pub fn signal(self) -> Signal {
        Signal {
            dbm: self.latest.get(),
            mean_dbm: self.mean.get(),
            trend: self.covariance.get() / (self.time_variance.get() + REGULARISATION),
        }
    }
}
