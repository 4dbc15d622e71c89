//! The counters that grow during a run.

use std::collections::BTreeMap;

use crate::control::ControlKind;
use crate::flow_paths::FlowPaths;
use crate::nanoseconds;

/// Tables are read about once a second. A single reading in a long interval would beat against
/// the searches, which repeat at a steady pace, and draw waves that are not there.
const READING_GAP_NS: i64 = 1_000_000_000;
const MOST_READINGS: i64 = 61;

/// One step of the time series.
#[derive(Clone, Default)]
pub(crate) struct Interval {
    pub good_bytes: u64,
    pub arrived_bytes: u64,
    pub control_packets: u64,
    pub alive_nodes: usize,
    pub valid_paths: Option<f64>,
    pub routing_entries: Option<f64>,
}

/// What is counted of a flow as the run goes.
#[derive(Clone, Copy, Default)]
pub(crate) struct FlowCounts {
    pub sent: u64,
    /// Packets, or for a broadcast receivers, that had a path when they were sent.
    pub reachable: u64,
    pub duplicates: u64,
    pub retransmissions: u64,
    pub data_transmissions: u64,
    /// What applications have read.
    pub good_bytes: u64,
    /// What has arrived, each copy counted.
    pub arrived_bytes: u64,
}

impl std::ops::AddAssign for FlowCounts {
    fn add_assign(&mut self, other: Self) {
        self.sent += other.sent;
        self.reachable += other.reachable;
        self.duplicates += other.duplicates;
        self.retransmissions += other.retransmissions;
        self.data_transmissions += other.data_transmissions;
        self.good_bytes += other.good_bytes;
        self.arrived_bytes += other.arrived_bytes;
    }
}

#[derive(Default)]
pub(crate) struct Tally {
    pub congestion_notices: u64,
    pub discoveries: u64,
    pub local_repairs: u64,
    pub control_packets: [u64; ControlKind::ALL.len()],
    pub control_bytes: [u64; ControlKind::ALL.len()],
    pub refused_frames: Option<u64>,
    /// By the name of the metric.
    pub counters: BTreeMap<String, u64>,
    pub flow_paths: Option<FlowPaths>,
    /// By node.
    pub relayed: Vec<u64>,
    /// By unicast flow.
    pub flows: Vec<FlowCounts>,
    /// By class and interval, the bytes that applications have read.
    pub class_bytes: Vec<Vec<u64>>,
    pub intervals: Vec<Interval>,
    pub step_ns: i64,
    pub end_ns: i64,
    /// The intervals that have all their readings, and the readings of the next one.
    sampled: usize,
    readings: i64,
}

impl Tally {
    pub fn new(nodes: usize, duration: f64, step: f64) -> Self {
        let (end_ns, step_ns) = (nanoseconds(duration), nanoseconds(step).max(1));
        let intervals = (end_ns - 1) / step_ns + 1;
        Self {
            relayed: vec![0; nodes],
            intervals: vec![Interval::default(); intervals as usize],
            step_ns,
            end_ns,
            ..Self::default()
        }
    }

    pub fn index_at(&self, time: i64) -> usize {
        ((time / self.step_ns) as usize).min(self.intervals.len() - 1)
    }

    pub fn interval_at(&mut self, time: i64) -> &mut Interval {
        let index = self.index_at(time);
        &mut self.intervals[index]
    }

    pub fn read_in_class(&mut self, class: usize, bytes: u32, time: i64) {
        let index = self.index_at(time);
        self.class_bytes[class][index] += u64::from(bytes);
    }

    /// The start and the end of an interval.
    pub fn span_ns(&self, index: usize) -> (i64, i64) {
        let start = index as i64 * self.step_ns;
        (start, self.end_ns.min(start + self.step_ns))
    }

    /// An odd number, so that one lies in the middle.
    fn readings_per_interval(&self) -> i64 {
        (self.step_ns / READING_GAP_NS).min(MOST_READINGS) | 1
    }

    pub fn next_sample_ns(&self) -> Option<i64> {
        let (start, end) = self.span_ns(self.sampled);
        let share = i128::from(end - start) * i128::from(2 * self.readings + 1);
        let offset = share / i128::from(2 * self.readings_per_interval());
        (start < end).then_some(start + offset as i64)
    }

    pub fn sample(&mut self, alive_nodes: usize, valid_paths: Option<u64>, entries: Option<u64>) {
        let all = self.readings_per_interval();
        let interval = &mut self.intervals[self.sampled];
        if self.readings == all / 2 {
            interval.alive_nodes = alive_nodes;
        }
        self.readings += 1;
        for (mean, reading) in [
            (&mut interval.valid_paths, valid_paths),
            (&mut interval.routing_entries, entries),
        ] {
            let before = mean.unwrap_or_default();
            *mean = reading.map(|new| before + (new as f64 - before) / self.readings as f64);
        }
        if self.readings == all {
            (self.sampled, self.readings) = (self.sampled + 1, 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_that_come_and_go_at_a_steady_pace_make_no_waves() {
        let mut tally = Tally::new(1, 600.0, 60.0);
        while let Some(now) = tally.next_sample_ns() {
            let is_searching = now % nanoseconds(21.0) < nanoseconds(7.0);
            tally.sample(1, Some(3 * u64::from(is_searching)), None);
        }
        for interval in &tally.intervals {
            assert!((interval.valid_paths.unwrap() - 1.0).abs() < 0.15);
            assert_eq!((interval.alive_nodes, interval.routing_entries), (1, None));
        }
    }
}
