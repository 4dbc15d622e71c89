//! One metric, or its paired differences, by protocol or over a swept key.

use std::collections::{BTreeMap, BTreeSet};

use super::{Figure, Section, measure, spread};
use crate::plot::curves::{Chart, Curve, Panel};
use crate::plot::rows::{self, Row};
use crate::plot::{Limits, Measure};
use crate::quantity::with_unit;
use crate::results::Value;
use crate::stats::Estimate;
use crate::study::Study;
use crate::{table, warnings};

const MOST_PANELS: usize = 12;
/// Fewer panels for many protocols, which need larger ones.
const MOST_CURVES: usize = 84;
const MOST_CATEGORIES: usize = 60;
const MOST_POINTS_PER_CURVE: usize = 100;

/// The swept keys that take several values, the one with the most first.
pub fn varied_keys(study: &Study) -> Vec<usize> {
    let mut keys: Vec<usize> = (0..study.results.sweep.len()).collect();
    keys.retain(|&key| distinct_values(study, key).len() > 1);
    keys.sort_by_cached_key(|&key| std::cmp::Reverse(distinct_values(study, key).len()));
    keys
}

/// Whether the value of `leader` decides that of `key`, as when both move together.
fn follows(study: &Study, key: usize, leader: usize) -> bool {
    let both = |point| {
        (
            study.value_text(point, leader),
            study.value_text(point, key),
        )
    };
    let combinations: BTreeSet<_> = study.points().map(both).collect();
    combinations.len() == distinct_values(study, leader).len()
}

/// In the order of the study.
fn distinct_values(study: &Study, key: usize) -> Vec<String> {
    let mut seen = BTreeSet::new();
    let values = study.points().map(|point| study.value_text(point, key));
    values.filter(|value| seen.insert(value.clone())).collect()
}

/// What a figure's estimates stand against.
#[derive(Clone, Copy)]
pub enum Over {
    /// At this point.
    Protocol(usize),
    Key(usize),
}

pub fn figure(study: &Study, metric: usize, against: Option<usize>, over: Over) -> Option<Figure> {
    let quantity = &study.metrics[metric];
    let (mut name, section, mut caption, measure) = match against {
        None => (
            quantity.name.clone(),
            quantity.class.map_or(Section::Means, |_| Section::Classes),
            quantity.label.clone(),
            measure(quantity),
        ),
        Some(reference) => (
            format!("{}-difference", quantity.name),
            Section::Differences,
            format!(
                "{}, run by run minus that of {}",
                quantity.label,
                study.label(reference)
            ),
            Measure {
                caption: format!(
                    "Δ {}",
                    with_unit(&quantity.label, quantity.difference_unit())
                ),
                limits: Limits::NONE,
                around_zero: true,
            },
        ),
    };
    let subject = Subject {
        study,
        metric,
        against,
    };
    let mut canvas = match over {
        Over::Protocol(point) => {
            caption += if against.is_some() {
                "."
            } else {
                ". Each grey dot is one run."
            };
            rows::dots(&measure, &subject.rows(point))?
        }
        Over::Key(key) => {
            let swept = &study.results.sweep[key].key;
            let (chart, omitted) = subject.chart(key, measure);
            name += &format!("-by-{swept}");
            caption += &format!(", by {}.", in_a_sentence(&study.key_text(key)));
            if omitted > 0 {
                let total = study.points().len();
                caption += &format!(" It shows {} of {total} points.", total - omitted);
            }
            chart.draw()?
        }
    };
    if let Some(reference) = against {
        let note = format!("Δ: paired difference from {}", study.label(reference));
        crate::plot::append_note(&mut canvas, &note);
    }
    if let Some(warning) = warnings::undefined(study, metric) {
        caption += &format!(" {warning}");
    }
    Some(Figure {
        name,
        section,
        caption,
        canvas,
    })
}

/// A name with a small first letter, unless it begins with an abbreviation.
fn in_a_sentence(name: &str) -> String {
    let mut letters = name.chars();
    match (letters.next(), letters.clone().next()) {
        (Some(first), Some(next)) if next.is_lowercase() => {
            first.to_lowercase().chain(letters).collect()
        }
        _ => name.to_owned(),
    }
}

struct Subject<'a> {
    study: &'a Study<'a>,
    metric: usize,
    against: Option<usize>,
}

impl Subject<'_> {
    fn protocols(&self) -> impl Iterator<Item = usize> {
        self.study
            .protocols()
            .filter(|&protocol| Some(protocol) != self.against)
    }

    fn factor(&self) -> f64 {
        self.study.metrics[self.metric].factor()
    }

    fn estimate(&self, point: usize, protocol: usize) -> Option<Estimate> {
        table::shown(self.study, point, protocol, self.against, self.metric)
    }

    fn rows(&self, point: usize) -> Vec<Row> {
        let row = |protocol| {
            let runs = self
                .study
                .runs(point, protocol)
                .iter()
                .filter(|_| self.against.is_none());
            Row {
                series: self.study.looks[protocol],
                name: self.study.label(protocol).to_owned(),
                estimate: self.estimate(point, protocol),
                values: runs
                    .filter_map(|run| Some(run.values[self.metric]? * self.factor()))
                    .collect(),
            }
        };
        self.protocols().map(row).collect()
    }

    /// A panel for each combination of the other keys, and the number of points left out.
    fn chart(&self, key: usize, measure: Measure) -> (Chart, usize) {
        let study = self.study;
        let number = |point: usize| match study.results.points[point][key] {
            Value::Number(number) => Some(number),
            Value::Text(_) => None,
        };
        let swept = &study.results.sweep[key];
        let has_names = study.results.presentation.values.contains_key(&swept.key);
        let numeric = !has_names && study.points().all(|point| number(point).is_some());
        let categories = (!numeric).then(|| spread(&distinct_values(study, key), MOST_CATEGORIES));
        let x = |point: usize| match &categories {
            None => number(point),
            Some(names) => {
                let value = study.value_text(point, key);
                names
                    .iter()
                    .position(|name| *name == value)
                    .map(|index| index as f64)
            }
        };

        let mut others = varied_keys(study);
        others.retain(|&other| !follows(study, other, key));
        others.sort_unstable();
        let mut by_title: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for point in study.points() {
            by_title
                .entry(study.settings_text(point, others.iter().copied()))
                .or_default()
                .push(point);
        }
        let mut groups: Vec<(String, Vec<usize>)> = by_title.into_iter().collect();
        groups.sort_by_key(|(_, points)| points[0]);
        let most = (MOST_CURVES / study.protocols().len()).clamp(2, MOST_PANELS);

        let mut omitted = study.points().len();
        let panel = |(title, points): (String, Vec<usize>)| {
            let mut places: Vec<(f64, usize)> =
                points.iter().filter_map(|&p| Some((x(p)?, p))).collect();
            places.sort_by(|a, b| a.0.total_cmp(&b.0));
            let places = spread(&places, MOST_POINTS_PER_CURVE);
            omitted -= places.len();
            let curve = |series| Curve {
                series,
                points: places
                    .iter()
                    .map(|&(x, point)| (x, self.estimate(point, series)))
                    .collect(),
            };
            Panel {
                title,
                curves: self.protocols().map(curve).collect(),
            }
        };
        let panels = spread(&groups, most).into_iter().map(panel).collect();
        let x_caption = with_unit(&study.key_text(key), if numeric { &swept.unit } else { "" });
        let names = study.results.protocols.clone();
        (
            Chart {
                x_caption,
                categories,
                is_logarithmic: false,
                measure,
                names,
                looks: study.looks.clone(),
                panels,
            },
            omitted,
        )
    }
}
