//! The distribution of delay.

use manet_scenario::outcome::DELAY_SHARES;

use super::{Figure, Section, overlaid};
use crate::plot::curves::{Chart, Curve};
use crate::plot::{Limits, Measure};
use crate::stats::Estimate;
use crate::study::Study;

/// A logarithmic axis has no zero, so shorter delays count as this one.
const LEAST_MS: f64 = 0.001;
const STEPS: u32 = 120;
/// The axis goes beyond the delays by this factor, so that every curve rises from 0 to 100 %.
const PADDING: f64 = 1.2;

pub fn figure(study: &Study, class: Option<usize>, point: usize) -> Option<Figure> {
    let class = class.map(|class| study.results.classes[class].name.as_str());
    let runs = |protocol| study.delays(point, protocol, class);
    let all = || {
        study
            .protocols()
            .flat_map(runs)
            .flatten()
            .map(|delay| delay.max(LEAST_MS))
    };
    let low = all().reduce(f64::min)? / PADDING;
    let high = all().reduce(f64::max)? * PADDING;
    let curve = |protocol| {
        let at = |step| {
            let delay = low * (high / low).powf(f64::from(step) / f64::from(STEPS));
            let shares = runs(protocol).map(|delays| 100.0 * share_within(delays, delay));
            (delay, Estimate::of(shares))
        };
        Curve {
            series: protocol,
            points: (0..=STEPS).map(at).collect(),
        }
    };
    let measure = Measure {
        caption: "Delivered within this delay (%)".to_owned(),
        limits: Limits::PERCENT,
        around_zero: false,
    };
    let of = class.map_or(String::new(), |class| format!(" of {class}"));
    let curves = study.protocols().map(curve).collect();
    let chart = Chart {
        is_logarithmic: true,
        ..overlaid(study, &format!("Delay{of} (ms)"), measure, curves)
    };
    Some(Figure {
        name: format!("{} delay distribution", class.unwrap_or_default()),
        section: Section::Delay,
        caption: format!(
            "The cumulative distribution of the delay{of}. Each run that delivered a packet gives \
             one distribution, and a curve is their mean. Only delivered packets count, so a \
             protocol can look fast by losing the slow ones."
        ),
        canvas: chart.draw()?,
    })
}

/// The share of a run's packets that took at most `delay`. Between two of the stored `delays` it
/// follows a straight line on the logarithmic axis.
fn share_within(delays: &[f64], delay: f64) -> f64 {
    let stored = |index: usize| delays[index].max(LEAST_MS);
    match delays.partition_point(|stored| stored.max(LEAST_MS) <= delay) {
        0 => 0.0,
        next if next == delays.len() => 1.0,
        next => {
            let (before, after) = (stored(next - 1), stored(next));
            let part = (delay / before).ln() / (after / before).ln();
            DELAY_SHARES[next - 1] + part * (DELAY_SHARES[next] - DELAY_SHARES[next - 1])
        }
    }
}
