//! The counters that grow during a run.

use crate::control::ControlKind;
use crate::nanoseconds;

/// One step of the time series.
#[derive(Clone, Default)]
pub(crate) struct Interval {
    pub good_bytes: u64,
    pub arrived_bytes: u64,
    pub control_packets: u64,
    pub alive_nodes: usize,
    pub valid_paths: Option<u64>,
    pub routing_entries: Option<u64>,
}

#[derive(Default)]
pub(crate) struct Tally {
    pub reachable: u64,
    pub duplicates: u64,
    pub retransmissions: u64,
    pub data_transmissions: u64,
    pub congestion_notices: u64,
    pub discoveries: u64,
    pub local_repairs: u64,
    pub control_packets: [u64; ControlKind::ALL.len()],
    pub control_bytes: [u64; ControlKind::ALL.len()],
    /// By node.
    pub relayed: Vec<u64>,
    pub intervals: Vec<Interval>,
    pub step_ns: i64,
    pub end_ns: i64,
    sampled: usize,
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

    /// The start and the end of an interval.
    pub fn span_ns(&self, index: usize) -> (i64, i64) {
        let start = index as i64 * self.step_ns;
        (start, self.end_ns.min(start + self.step_ns))
    }

    /// The middle of the first interval that has no sample yet.
    pub fn next_sample_ns(&self) -> Option<i64> {
        let (start, end) = self.span_ns(self.sampled);
        (start < end).then_some(start.midpoint(end))
    }

    pub fn sample(&mut self, alive_nodes: usize, valid_paths: Option<u64>, entries: Option<u64>) {
        let interval = &mut self.intervals[self.sampled];
        (interval.alive_nodes, interval.valid_paths) = (alive_nodes, valid_paths);
        interval.routing_entries = entries;
        self.sampled += 1;
    }
}
