//! Which protocols lead in one metric at one point.

use manet_scenario::metrics::Better;

use crate::stats::{SIGNIFICANCE, holm};
use crate::study::Study;

/// A protocol that delivers less than this share of what the best does has less to delay and less
/// to route, so it cannot lead in a cost.
const COMPARABLE_DELIVERY: f64 = 0.9;

pub struct Standing {
    pub point: usize,
    /// The protocol with the best mean, and then those that the runs cannot tell from it.
    pub leaders: Vec<usize>,
    /// Those that it beats, the closest first.
    pub beaten: Vec<usize>,
    /// The largest corrected p-value among its differences from those.
    pub p: f64,
    /// Whether some pair has the two runs that a test needs.
    pub is_tested: bool,
    /// Whether the leaders have the same value in every run.
    pub are_equal: bool,
    /// Those with a lower cost than the leaders', which deliver too little to be compared.
    pub set_aside: Vec<usize>,
    /// The protocol that delivers most, and the metric of delivery, if the metric is a cost.
    pub best_delivery: Option<(usize, usize)>,
}

impl Standing {
    /// `None` if no protocol that takes part has a value.
    pub fn of(study: &Study, point: usize, metric: usize) -> Option<Self> {
        let quantity = &study.metrics[metric];
        let mut ranked = ranked(study, point, metric);
        let delivery = study.metric_of(quantity.class, "pdr");
        let best_delivery = delivery
            .filter(|_| quantity.better == Better::Lower)
            .and_then(|pdr| Some((*self::ranked(study, point, pdr).first()?, pdr)));
        let delivers_little = |&protocol: &usize| {
            best_delivery.is_some_and(|(best, pdr)| {
                let mean = |protocol| study.estimate(point, protocol, pdr).map(|it| it.mean);
                mean(protocol) < mean(best).map(|most| COMPARABLE_DELIVERY * most)
            })
        };
        let first = ranked.iter().position(|it| !delivers_little(it))?;
        let set_aside = ranked.drain(..first).collect();

        // Every pair counts in the correction, because the runs decide which one is the best.
        let pairs = (0..ranked.len()).flat_map(|a| (a + 1..ranked.len()).map(move |b| (a, b)));
        let difference = |(a, b): (usize, usize)| {
            let difference = study.difference(point, ranked[a], ranked[b], metric);
            difference.map(|it| it.estimate)
        };
        let differences: Vec<_> = pairs.map(difference).collect();
        let tests = differences.iter().map(|it| (*it)?.p_value());
        let tests: Vec<Option<f64>> = tests.collect();
        let corrected = holm(&tests.iter().map(|p| p.unwrap_or(1.0)).collect::<Vec<_>>());

        let mut standing = Self {
            point,
            leaders: vec![ranked[0]],
            beaten: Vec::new(),
            p: 0.0,
            is_tested: tests.iter().any(Option::is_some),
            are_equal: true,
            set_aside,
            best_delivery,
        };
        // The first pairs are those of the best.
        for ((&other, difference), p) in ranked[1..].iter().zip(differences).zip(corrected) {
            let gain = difference.map_or(0.0, |it| sign(quantity.better) * it.mean);
            if gain > 0.0 && p < SIGNIFICANCE {
                standing.beaten.push(other);
                standing.p = standing.p.max(p);
            } else {
                standing.leaders.push(other);
                standing.are_equal &= difference
                    .is_some_and(|it| it.mean == 0.0 && it.deviation.unwrap_or(0.0) == 0.0);
            }
        }
        Some(standing)
    }

    /// The protocol that clearly delivers more than the sole leader in a cost, if one does.
    pub fn delivers_more(&self, study: &Study) -> Option<usize> {
        let (&[leader], (best, pdr)) = (&self.leaders[..], self.best_delivery?) else {
            return None;
        };
        let more = study.difference(self.point, best, leader, pdr)?.estimate;
        (more.low()? > 0.0).then_some(best)
    }
}

fn sign(better: Better) -> f64 {
    if better == Better::Lower { -1.0 } else { 1.0 }
}

/// The protocols that take part and have a value, the best mean first.
fn ranked(study: &Study, point: usize, metric: usize) -> Vec<usize> {
    let sign = sign(study.metrics[metric].better);
    let mean = |protocol| {
        Some((
            sign * study.estimate(point, protocol, metric)?.mean,
            protocol,
        ))
    };
    let rivals = study.protocols().filter(|&it| !study.is_bound(it));
    let mut means: Vec<(f64, usize)> = rivals.filter_map(mean).collect();
    means.sort_by(|a, b| b.0.total_cmp(&a.0));
    means.into_iter().map(|(_, protocol)| protocol).collect()
}
