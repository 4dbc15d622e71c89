//! How the work of relaying is shared among the nodes.

use std::collections::BTreeSet;

use manet_scenario::metrics::NODE_METRICS;
use manet_scenario::outcome::{NodeOutcome, Role};

use super::{Figure, Section, overlaid, spread};
use crate::plot::curves::{Chart, Curve, Panel};
use crate::plot::{Limits, Measure};
use crate::quantity::with_unit;
use crate::stats::Estimate;
use crate::study::{Row, Study};

const MOST_RANKS: usize = 200;

fn nodes<'a>(study: &'a Study, point: usize) -> impl Iterator<Item = &'a NodeOutcome> {
    let rows = study
        .protocols()
        .flat_map(move |protocol| study.runs(point, protocol));
    rows.flat_map(|row| &row.run.outcome.nodes)
}

fn counting(caption: &str) -> Measure {
    Measure {
        caption: caption.to_owned(),
        limits: Limits::POSITIVE,
        around_zero: false,
    }
}

pub fn has_servers(study: &Study, point: usize) -> bool {
    nodes(study, point).any(|node| node.role == Role::Server)
}

/// The mean of `metric` at each rank among the `members`, from x = 1 on.
///
/// A node's number means nothing from one run to the next, so nodes are compared by their rank.
fn ranked(
    runs: &[Row],
    metric: &str,
    members: impl Fn(&NodeOutcome) -> bool,
) -> Vec<(f64, Option<Estimate>)> {
    let sorted = |row: &Row| {
        let nodes = row.run.outcome.nodes.iter().filter(|node| members(node));
        let mut values: Vec<f64> = nodes.filter_map(|node| node.get(metric)).collect();
        values.sort_by(|a, b| b.total_cmp(a));
        values
    };
    let runs: Vec<Vec<f64>> = runs.iter().map(sorted).collect();
    let ranks: Vec<usize> = (0..runs.iter().map(Vec::len).max().unwrap_or(0)).collect();
    let at = |rank: usize| {
        let values = runs.iter().filter_map(|run| run.get(rank).copied());
        (rank as f64 + 1.0, Estimate::of(values))
    };
    spread(&ranks, MOST_RANKS).into_iter().map(at).collect()
}

/// Any value of the node table, with the servers ranked apart from the other nodes.
pub fn servers_first(study: &Study, metric: &str, point: usize) -> Option<Figure> {
    let metric = NODE_METRICS.iter().find(|known| known.name == metric)?;
    let curve = |protocol| {
        let runs = study.runs(point, protocol);
        let mut points = ranked(runs, metric.name, |node| node.role == Role::Server);
        let servers = points.last().map_or(0.0, |last| last.0);
        if servers > 0.0 {
            points.push((servers + 0.5, None));
        }
        let others = ranked(runs, metric.name, |node| node.role != Role::Server);
        points.extend(others.into_iter().map(|(x, mean)| (servers + x, mean)));
        Curve {
            series: protocol,
            points,
        }
    };
    let order = match has_servers(study, point) {
        true => "Servers, then clients, each highest first",
        false => "Node, highest first",
    };
    let measure = counting(&with_unit(metric.label, metric.unit));
    let curves = study.protocols().map(curve).collect();
    Some(Figure {
        name: format!("{}-by-node", metric.name),
        section: Section::Nodes,
        caption: format!("{} of each node, sorted within every run.", metric.label),
        canvas: overlaid(study, order, measure, curves).draw()?,
    })
}

pub fn by_rank(study: &Study, point: usize) -> Option<Figure> {
    nodes(study, point).find(|node| node.relayed > 0)?;
    let curve = |protocol| Curve {
        series: protocol,
        points: ranked(study.runs(point, protocol), "relayed", |_| true),
    };
    let curves = study.protocols().map(curve).collect();
    Some(Figure {
        name: "relayed-by-node".to_owned(),
        section: Section::Nodes,
        caption: "Data packets relayed by each node, with the nodes of every run sorted from the \
                  busiest down. A flatter curve is a fairer share of the work."
            .to_owned(),
        canvas: overlaid(
            study,
            "Node, busiest first",
            counting("Packets relayed"),
            curves,
        )
        .draw()?,
    })
}

pub fn by_role(study: &Study, point: usize) -> Option<Figure> {
    let roles: BTreeSet<Role> = nodes(study, point).map(|node| node.role).collect();
    let curve = |protocol| {
        let at = |(index, &role): (usize, &Role)| {
            let mean_load = |row: &Row| {
                let members = row
                    .run
                    .outcome
                    .nodes
                    .iter()
                    .filter(|node| node.role == role);
                Some(Estimate::of(members.map(|node| node.relayed as f64))?.mean)
            };
            (
                index as f64,
                Estimate::of(study.runs(point, protocol).iter().filter_map(mean_load)),
            )
        };
        Curve {
            series: protocol,
            points: roles.iter().enumerate().map(at).collect(),
        }
    };
    let chart = Chart {
        x_caption: "Role".to_owned(),
        categories: Some(roles.iter().map(|role| role.name().to_owned()).collect()),
        is_logarithmic: false,
        measure: counting("Packets relayed per node"),
        names: study.results.protocols.clone(),
        looks: study.looks.clone(),
        panels: vec![Panel {
            title: String::new(),
            curves: study.protocols().map(curve).collect(),
        }],
    };
    Some(Figure {
        name: "relayed-by-role".to_owned(),
        section: Section::Nodes,
        caption: "Data packets relayed by the average node of each role.".to_owned(),
        canvas: chart.draw()?,
    })
}
