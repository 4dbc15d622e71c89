//! How well a neighbour's packets arrive, and the hysteresis that follows from it (section 14.3).

use std::time::Duration;

use super::parameters::Hysteresis;
use crate::finite::Finite;
use crate::time::Time;

/// The packets over which [`Quality::reception`] is taken.
const WINDOW: u32 = u32::BITS;
/// A larger gap in the sequence numbers means that the neighbour counts anew.
const LARGEST_GAP: u16 = 256;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Quality {
    /// L_link_quality.
    average: Finite,
    /// L_link_pending. Never set without hysteresis.
    is_pending: bool,
    /// A bit for each of the last `counted` packets, set if it has arrived.
    arrivals: u32,
    counted: u32,
    last_sequence: u16,
    last_heard: Time,
    /// The neighbour's Htime.
    hello_interval: Duration,
    /// The losses that the silence since `last_heard` has revealed.
    silent_losses: u32,
}

impl Quality {
    /// After the first packet.
    pub fn new(now: Time, sequence: u16, interval: Duration, rule: Option<Hysteresis>) -> Self {
        let mut quality = Self {
            average: Finite::default(),
            is_pending: true,
            arrivals: 0,
            counted: 0,
            last_sequence: sequence,
            last_heard: now,
            hello_interval: interval,
            silent_losses: 0,
        };
        quality.count(true, rule);
        quality
    }

    pub fn is_pending(&self) -> bool {
        self.is_pending
    }

    /// The share of the neighbour's latest packets that have arrived.
    pub fn reception(&self) -> f64 {
        f64::from(self.arrivals.count_ones()) / f64::from(self.counted)
    }

    pub fn set_hello_interval(&mut self, interval: Duration) {
        self.hello_interval = interval;
    }

    pub fn on_packet(&mut self, now: Time, sequence: u16, rule: Option<Hysteresis>) {
        let gap = sequence.wrapping_sub(self.last_sequence).wrapping_sub(1);
        let missing = if gap <= LARGEST_GAP { gap.into() } else { 0 };
        (self.silent_losses..missing).for_each(|_| self.count(false, rule));
        self.count(true, rule);
        (self.last_sequence, self.last_heard, self.silent_losses) = (sequence, now, 0);
    }

    /// When silence reveals the next loss. A HELLO may be half an interval late, as ns-3's are by
    /// up to a quarter.
    pub fn next_loss(&self) -> Option<Time> {
        let silence = self.hello_interval * (2 * self.silent_losses + 3) / 2;
        (self.silent_losses < LARGEST_GAP.into()).then(|| self.last_heard + silence)
    }

    pub fn count_silence(&mut self, now: Time, rule: Option<Hysteresis>) {
        while self.next_loss().is_some_and(|due| due <= now) {
            self.silent_losses += 1;
            self.count(false, rule);
        }
    }

    /// The stability rule and the instability rule.
    fn count(&mut self, has_arrived: bool, rule: Option<Hysteresis>) {
        self.arrivals = self.arrivals << 1 | u32::from(has_arrived);
        self.counted = WINDOW.min(self.counted + 1);
        let Some(Hysteresis { high, low, scaling }) = rule else {
            self.is_pending = false;
            return;
        };
        let average = (1.0 - scaling) * self.average.get() + scaling * f64::from(has_arrived);
        self.average = Finite::new(average);
        self.is_pending = average < low || (self.is_pending && average <= high);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RULE: Option<Hysteresis> = Some(Hysteresis {
        high: 0.8,
        low: 0.3,
        scaling: 0.5,
    });

    fn at(seconds: u64) -> Time {
        Time::ZERO + Duration::from_secs(seconds)
    }

    #[test]
    fn three_packets_establish_a_link_and_two_silent_intervals_end_it() {
        let mut quality = Quality::new(at(0), u16::MAX, Duration::from_secs(2), RULE);
        let pending = [0, 1].map(|sequence| {
            quality.on_packet(at(2 + 2 * u64::from(sequence)), sequence, RULE);
            quality.is_pending()
        });
        assert_eq!(pending, [true, false]);
        let pending = [6, 7, 8, 9].map(|seconds| {
            quality.count_silence(at(seconds), RULE);
            quality.is_pending()
        });
        assert_eq!(pending, [false, false, false, true]);
    }

    #[test]
    fn a_loss_that_both_silence_and_a_gap_reveal_counts_once() {
        let mut quality = Quality::new(at(0), 0, Duration::from_secs(2), None);
        quality.count_silence(at(3), None);
        quality.on_packet(at(4), 3, None);
        assert_eq!((quality.reception(), quality.is_pending()), (0.5, false));
        quality.on_packet(at(5), 40_000, None);
        assert_eq!(quality.reception(), 0.6);
    }
}
