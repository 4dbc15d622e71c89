//! Which figures a study gets. Each is first a [`Request`], which says what to show and not how.

mod airtime;
mod declared;
mod delays;
mod losses;
mod network;
mod nodes;
mod scalars;
mod series;

use std::collections::BTreeSet;

use crate::draw::Canvas;
use crate::plot::curves::{Chart, Curve, Panel};
use crate::plot::{Limits, Measure};
use crate::quantity::{Quantity, with_unit};
use crate::study::{REFERENCE, Study};
use crate::text::file_name;

/// These get a figure over every swept key, and one of their paired differences.
const MAIN_METRICS: [&str; 3] = ["pdr", "delay_mean_ms", "control_packets"];
const MAIN_CLASSES: usize = 3;
/// Each class gets a figure of these.
const CLASS_METRICS: [&str; 2] = ["pdr", "delay_mean_ms"];
const FURTHER_METRICS: [&str; 9] = [
    "goodput_kbps",
    "delay_p95_ms",
    "jitter_ms",
    "control_bytes",
    "discoveries",
    "hops",
    "energy_j",
    "first_death_s",
    "jain_relayed",
];
const SERIES: [&str; 5] = [
    "pdr",
    "goodput_kbps",
    "control_packets_per_s",
    "valid_paths",
    "alive_nodes",
];
/// How many points of a sweep get figures of their own.
const POINTS_IN_DETAIL: usize = 3;
const POINTS_WITH_LOSSES: usize = 6;
/// More noisy curves than this each get their own panel.
const MOST_OVERLAID: usize = 4;

/// Metrics, series, classes, swept keys, points and protocols are indices into the study's lists.
#[derive(Clone, Copy)]
enum Request {
    /// A metric or its paired differences, by protocol or over a swept key.
    Scalar {
        metric: usize,
        against: Option<usize>,
        over: Option<usize>,
    },
    Series {
        series: usize,
        point: usize,
    },
    /// Of a class, or of the plain traffic of a study without classes.
    Delays {
        class: Option<usize>,
        point: usize,
    },
    LoadByRank {
        point: usize,
    },
    LoadByRole {
        point: usize,
    },
    Losses {
        point: usize,
    },
    Airtime {
        point: usize,
    },
    Network,
    NetworkFromTheSide,
}

/// Where in the report a figure stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    /// With its place among the study's declarations.
    Declared(usize),
    /// The few that stand open.
    Main,
    Means,
    Classes,
    Differences,
    Delay,
    Losses,
    Airtime,
    Time,
    Nodes,
    Network,
}

pub struct Figure {
    /// The file name without its extension.
    pub name: String,
    pub section: Section,
    pub caption: String,
    pub canvas: Canvas,
}

impl Figure {
    /// Says which point of a sweep it shows.
    fn name_point(&mut self, study: &Study, point: usize) {
        if study.points().len() > 1 {
            self.name += &format!("-point-{}", point + 1);
            self.caption = format!("At {}. {}", study.point_text(point), self.caption);
            crate::plot::append_note(&mut self.canvas, &study.point_text(point));
        }
    }
}

/// Every figure for which the study has data, the declared ones first.
pub fn all(study: &Study) -> Vec<Figure> {
    let mut figures = declared(study);
    let usual = requests(study).into_iter().filter_map(|r| draw(study, r));
    figures.extend(usual.map(|figure| marked_if_quick(study, figure)));
    settle_names(&mut figures);
    figures
}

/// Those that the study file asks for, under the names that it gives them.
pub fn declared(study: &Study) -> Vec<Figure> {
    let mut drawn = Vec::new();
    for place in 0..study.results.paper.figures.len() {
        drawn.extend(declared::figure(study, place));
        drawn.extend(declared::differences(study, place));
    }
    let marked = drawn
        .into_iter()
        .map(|figure| marked_if_quick(study, figure));
    marked.collect()
}

/// Whether the declared figure at `place` can be drawn.
pub fn has_data(study: &Study, place: usize) -> bool {
    declared::figure(study, place).is_some()
}

/// In the picture itself, which may be passed on without its report.
fn marked_if_quick(study: &Study, mut figure: Figure) -> Figure {
    if study.results.paper.is_quick {
        crate::plot::append_note(&mut figure.canvas, "Quick: fewer and shorter runs");
    }
    figure
}

/// Makes the names fit for files, and distinct.
pub fn settle_names<'a>(figures: impl IntoIterator<Item = &'a mut Figure>) {
    let mut taken = BTreeSet::new();
    for figure in figures {
        let mut stem = file_name(&figure.name);
        if stem.is_empty() {
            stem += "figure";
        }
        figure.name = stem.clone();
        for number in 2.. {
            if taken.insert(figure.name.clone()) {
                break;
            }
            figure.name = format!("{stem}-{number}");
        }
    }
}

fn requests(study: &Study) -> Vec<Request> {
    let keys = scalars::varied_keys(study);
    let first_key = keys.first().copied();
    let mut requests = Vec::new();
    for metric in MAIN_METRICS
        .iter()
        .filter_map(|name| study.metric_of(None, name))
    {
        let axes = [first_key]
            .into_iter()
            .chain(keys.iter().skip(1).take(2).copied().map(Some));
        requests.extend(axes.map(|over| Request::Scalar {
            metric,
            against: None,
            over,
        }));
        requests.push(Request::Scalar {
            metric,
            against: Some(REFERENCE),
            over: first_key,
        });
    }
    for metric in FURTHER_METRICS
        .iter()
        .filter_map(|name| study.metric_of(None, name))
    {
        if study
            .rows
            .iter()
            .any(|row| row.values[metric].is_some_and(|value| value != 0.0))
        {
            requests.push(Request::Scalar {
                metric,
                against: None,
                over: first_key,
            });
        }
    }
    let classes = study.classes();
    for &class in &classes {
        let metrics = CLASS_METRICS
            .iter()
            .filter_map(|name| study.metric_of(Some(class), name));
        requests.extend(metrics.map(|metric| Request::Scalar {
            metric,
            against: None,
            over: first_key,
        }));
    }
    let points = study.points_with_runs();
    let detailed = spread(&points, POINTS_IN_DETAIL);
    let plain = classes.is_empty().then_some(None);
    for class in plain.into_iter().chain((0..classes.len()).map(Some)) {
        requests.extend(
            detailed
                .iter()
                .map(|&point| Request::Delays { class, point }),
        );
    }
    for name in SERIES {
        if let Some(series) = study.series_named(name) {
            let changing = detailed
                .iter()
                .filter(|&&point| series::changes(study, series, point));
            requests.extend(changing.map(|&point| Request::Series { series, point }));
        }
    }
    requests.extend(detailed.iter().map(|&point| Request::LoadByRank { point }));
    let with_servers = detailed
        .iter()
        .filter(|&&point| nodes::has_servers(study, point));
    requests.extend(with_servers.map(|&point| Request::LoadByRole { point }));
    let with_losses = spread(&points, POINTS_WITH_LOSSES).into_iter();
    requests.extend(with_losses.map(|point| Request::Losses { point }));
    requests.extend(detailed.iter().map(|&point| Request::Airtime { point }));
    requests.extend([Request::Network, Request::NetworkFromTheSide]);
    requests
}

/// The main metrics of the run and the delivery of the first classes, over the first swept key.
fn is_main(study: &Study, metric: usize, over: Option<usize>) -> bool {
    let Quantity { class, metric, .. } = study.metrics[metric];
    let mut first = study.classes().into_iter().take(MAIN_CLASSES);
    let matters = match class {
        None => MAIN_METRICS.contains(&metric),
        Some(class) => metric == "pdr" && first.any(|it| it == class),
    };
    matters && over == scalars::varied_keys(study).first().copied()
}

fn draw(study: &Study, request: Request) -> Option<Figure> {
    let (figure, point) = match request {
        Request::Scalar {
            metric,
            against,
            over,
        } => {
            let is_main = against.is_none() && is_main(study, metric, over);
            let over = match over {
                Some(key) => scalars::Over::Key(key),
                None => scalars::Over::Protocol(*study.points_with_runs().first()?),
            };
            let mut figure = scalars::figure(study, metric, against, over)?;
            if is_main {
                figure.section = Section::Main;
            }
            return Some(figure);
        }
        Request::Network => {
            return network::from_above(study.results.network.as_ref()?);
        }
        Request::NetworkFromTheSide => {
            return network::from_the_side(study.results.network.as_ref()?);
        }
        Request::Series { series, point } => (series::figure(study, series, point), point),
        Request::Delays { class, point } => (delays::figure(study, class, point), point),
        Request::LoadByRank { point } => (nodes::by_rank(study, point), point),
        Request::LoadByRole { point } => (nodes::by_role(study, point), point),
        Request::Losses { point } => (losses::figure(study, point), point),
        Request::Airtime { point } => (airtime::figure(study, point), point),
    };
    let mut figure = figure?;
    figure.name_point(study, point);
    Some(figure)
}

/// At most `most` of `items`, evenly spaced from the first to the last.
pub fn spread<T: Clone>(items: &[T], most: usize) -> Vec<T> {
    if items.len() <= most {
        return items.to_vec();
    }
    (0..most)
        .map(|index| items[index * (items.len() - 1) / (most - 1)].clone())
        .collect()
}

fn measure(quantity: &Quantity) -> Measure {
    let limits = match quantity.metric {
        _ if quantity.is_share() => Limits::PERCENT,
        name if name.starts_with("jain_") => Limits(0.0, 1.0),
        _ => Limits::POSITIVE,
    };
    Measure {
        caption: with_unit(&quantity.label, quantity.shown_unit()),
        limits,
        around_zero: false,
    }
}

/// One curve per protocol: overlaid if they are few, and otherwise each beside the reference.
fn overlaid(study: &Study, x_caption: &str, measure: Measure, mut curves: Vec<Curve>) -> Chart {
    curves.retain(|curve| curve.points.iter().any(|point| point.1.is_some()));
    let panels = if curves.len() <= MOST_OVERLAID {
        vec![Panel {
            title: String::new(),
            curves,
        }]
    } else {
        let beside_first = |curve: &Curve| Panel {
            title: study.label(curve.series).to_owned(),
            curves: vec![curves[0].clone(), curve.clone()],
        };
        curves[1..].iter().map(beside_first).collect()
    };
    let names = study.results.protocols.clone();
    Chart {
        x_caption: x_caption.to_owned(),
        categories: None,
        is_logarithmic: false,
        measure,
        names,
        looks: study.looks.clone(),
        panels,
    }
}
