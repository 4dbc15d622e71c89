//! A quantity over simulated time.

use super::{Figure, Section, measure, overlaid};
use crate::plot::curves::Curve;
use crate::stats::Estimate;
use crate::study::Study;

/// Longer series are averaged over several steps, as finer detail prints as a blur.
const MOST_STEPS: usize = 60;

/// The step in seconds and the values of each run that has the series.
fn samples<'a>(
    study: &'a Study,
    series: usize,
    point: usize,
    protocol: usize,
) -> impl Iterator<Item = (f64, &'a [Option<f64>])> {
    study.runs(point, protocol).iter().filter_map(move |row| {
        let all = &row.run.outcome.series;
        Some((
            all.step_s,
            all.values.get(&study.series[series].name)?.as_slice(),
        ))
    })
}

/// Whether a figure would show more than one flat line.
pub fn changes(study: &Study, series: usize, point: usize) -> bool {
    let runs = study
        .protocols()
        .flat_map(|protocol| samples(study, series, point, protocol));
    let mut values = runs.flat_map(|(_, values)| values.iter().flatten());
    values
        .next()
        .is_some_and(|first| values.any(|value| value != first))
}

pub fn figure(study: &Study, series: usize, point: usize) -> Option<Figure> {
    let quantity = &study.series[series];
    let runs = |protocol| samples(study, series, point, protocol);
    let (step_s, longest) = study
        .protocols()
        .flat_map(runs)
        .max_by_key(|run| run.1.len())?;
    let merged = longest.len().div_ceil(MOST_STEPS).max(1);
    let curve = |protocol| {
        let window = |start: usize| {
            let end = (start + merged).min(longest.len());
            // Each run is one observation, however many of its steps the window holds.
            let observation = |(_, values): (f64, &[Option<f64>])| {
                let defined = || values.iter().take(end).skip(start).flatten();
                let count = defined().count();
                (count > 0).then(|| quantity.factor() * defined().sum::<f64>() / count as f64)
            };
            (
                step_s * (start + end) as f64 / 2.0,
                Estimate::of(runs(protocol).filter_map(observation)),
            )
        };
        Curve {
            series: protocol,
            points: (0..longest.len()).step_by(merged).map(window).collect(),
        }
    };
    let curves = study.protocols().map(curve).collect();
    let window_s = (step_s * merged as f64 * 1e6).round() / 1e6;
    Some(Figure {
        name: format!("{}-over-time", quantity.name),
        section: Section::Time,
        caption: format!("{} over time, in windows of {window_s} s.", quantity.label),
        canvas: overlaid(study, "Time (s)", measure(quantity), curves).draw()?,
    })
}
