//! How the work of relaying is shared among the nodes.

use std::collections::BTreeSet;

use manet_scenario::outcome::{NodeOutcome, Role};

use super::{Figure, Section, overlaid, spread};
use crate::plot::curves::{Chart, Curve, Panel};
use crate::plot::{Limits, Measure};
use crate::stats::Estimate;
use crate::study::{Row, Study};

const MOST_RANKS: usize = 200;

fn nodes<'a>(study: &'a Study, point: usize) -> impl Iterator<Item = &'a NodeOutcome> {
    let rows = study
        .protocols()
        .flat_map(move |protocol| study.runs(point, protocol));
    rows.flat_map(|row| &row.run.outcome.nodes)
}

fn relayed(caption: &str) -> Measure {
    Measure {
        caption: caption.to_owned(),
        limits: Limits::POSITIVE,
        around_zero: false,
    }
}

pub fn has_servers(study: &Study, point: usize) -> bool {
    nodes(study, point).any(|node| node.role == Role::Server)
}

/// A node's number means nothing from one run to the next, so nodes are compared by their rank.
pub fn by_rank(study: &Study, point: usize) -> Option<Figure> {
    nodes(study, point).find(|node| node.relayed > 0)?;
    let ranked = |row: &Row| {
        let mut loads: Vec<u64> = row
            .run
            .outcome
            .nodes
            .iter()
            .map(|node| node.relayed)
            .collect();
        loads.sort_unstable_by(|a, b| b.cmp(a));
        loads
    };
    let curve = |protocol| {
        let runs: Vec<Vec<u64>> = study.runs(point, protocol).iter().map(ranked).collect();
        let ranks: Vec<usize> = (0..runs.iter().map(Vec::len).max().unwrap_or(0)).collect();
        let at = |rank: usize| {
            let loads = runs.iter().filter_map(|run| Some(*run.get(rank)? as f64));
            (rank as f64 + 1.0, Estimate::of(loads))
        };
        Curve {
            series: protocol,
            points: spread(&ranks, MOST_RANKS).into_iter().map(at).collect(),
        }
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
            relayed("Packets relayed"),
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
        measure: relayed("Packets relayed per node"),
        names: study.results.protocols.clone(),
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
