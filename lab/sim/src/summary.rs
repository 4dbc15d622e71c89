//! What became of the packets of a flow, a class or a run. All three use the same formulas.

use std::collections::BTreeMap;

use manet_scenario::outcome::{DELAY_SHARES, Destination, FlowOutcome};

use crate::bridge::Cause;
use crate::causes;
use crate::ledger::{Fate, Packet};
use crate::statistics::{Jitter, jain, mean, quantile, ratio};
use crate::tally::FlowCounts;

#[derive(Default)]
pub(crate) struct Summary {
    /// Of each packet at each receiver that got it. The figures need them [sorted](Self::sort).
    delays_ms: Vec<f64>,
    hops: u64,
    jitter_ms: Jitter,
    lost: BTreeMap<Cause, u64>,
    counts: FlowCounts,
    /// The bytes that each flow delivered, without requests and responses.
    shares: Vec<u64>,
    /// From the first start to the last planned stop.
    span: Option<[f64; 2]>,
}

pub(crate) fn kbps(bytes: u64, seconds: f64) -> Option<f64> {
    ratio(bytes as f64 * 8.0 / 1000.0, seconds)
}

impl Summary {
    /// A request or a response is not `steady`, and so no part of the fairness among flows.
    pub fn add_flow(&mut self, counts: FlowCounts, [start, stop]: [f64; 2], is_steady: bool) {
        self.counts += counts;
        self.shares.extend(is_steady.then_some(counts.good_bytes));
        let [first, last] = self.span.unwrap_or([start, stop]);
        self.span = Some([first.min(start), last.max(stop)]);
    }

    /// A flow's packets must come in the order of their sending.
    pub fn add_receiver(&mut self, packet: &Packet, fate: Fate) {
        match fate {
            Fate::Lost(cause) => *self.lost.entry(cause).or_default() += 1,
            Fate::Delivered { hops, .. } => self.hops += u64::from(hops),
        }
        if let Some(delay) = fate.delay_ms(packet) {
            self.delays_ms.push(delay);
            self.jitter_ms.add([packet.flow, packet.destination], delay);
        }
    }

    pub fn sort(&mut self) {
        self.delays_ms.sort_by(f64::total_cmp);
    }

    pub fn delivered(&self) -> u64 {
        self.delays_ms.len() as u64
    }

    fn intended(&self) -> u64 {
        self.delivered() + self.lost.values().sum::<u64>()
    }

    fn share(&self, count: u64) -> Option<f64> {
        ratio(count as f64, self.intended() as f64)
    }

    fn rate(&self, bytes: u64) -> Option<f64> {
        let [start, stop] = self.span?;
        kbps(bytes, stop - start)
    }

    pub fn distribution_of_delay(&self) -> Option<Vec<f64>> {
        DELAY_SHARES
            .iter()
            .map(|&share| quantile(&self.delays_ms, share))
            .collect()
    }

    pub fn of_flow(&self, class: &str, source: u32, destination: Destination) -> FlowOutcome {
        let lost = self
            .lost
            .iter()
            .map(|(cause, &count)| (cause.metric().to_owned(), count));
        FlowOutcome {
            class: class.to_owned(),
            source,
            destination,
            sent: self.counts.sent,
            intended: self.intended(),
            delivered: self.delivered(),
            data_transmissions: self.counts.data_transmissions,
            reachable: self.share(self.counts.reachable),
            delay_mean_ms: mean(self.delays_ms.iter().copied()),
            delay_median_ms: quantile(&self.delays_ms, 0.5),
            delay_p95_ms: quantile(&self.delays_ms, 0.95),
            jitter_ms: self.jitter_ms.mean(),
            goodput_kbps: self.rate(self.counts.good_bytes),
            hops: ratio(self.hops as f64, self.delivered() as f64),
            lost: lost.collect(),
        }
    }

    /// Gives `set` the metrics of a run, or those of a class.
    pub fn report(&self, set: &mut impl FnMut(&str, Option<f64>), is_class: bool) {
        let figures = self.of_flow("", 0, Destination::Node(0));
        let count = |value: u64| Some(value as f64);
        set("sent", count(self.counts.sent));
        set("delivered", count(figures.delivered));
        set("pdr", figures.pdr());
        set(
            "loss_ratio",
            self.share(figures.intended - figures.delivered),
        );
        set("reachable", figures.reachable);
        set("delay_mean_ms", figures.delay_mean_ms);
        set("delay_median_ms", figures.delay_median_ms);
        set("delay_p95_ms", figures.delay_p95_ms);
        set("jitter_ms", figures.jitter_ms);
        set("goodput_kbps", figures.goodput_kbps);
        set("throughput_kbps", self.rate(self.counts.arrived_bytes));
        set("hops", figures.hops);
        set("data_transmissions", count(figures.data_transmissions));
        set("duplicates", count(self.counts.duplicates));
        set("retransmissions", count(self.counts.retransmissions));
        set("jain_flows", jain(self.shares.iter().copied()));
        let of_broadcasts = causes::OF_BROADCASTS.iter().filter(|_| is_class);
        for (cause, name) in causes::COMMON.iter().chain(of_broadcasts) {
            set(name, count(self.lost.get(cause).copied().unwrap_or(0)));
        }
        if is_class {
            set("intended", count(figures.intended));
            set(
                "frames_per_packet",
                ratio(figures.data_transmissions as f64, self.counts.sent as f64),
            );
        }
    }
}
