//! Refuses results whose parts do not fit together, before an index could be out of range.

use std::collections::BTreeSet;

use manet_scenario::paper::{Claim, Figure, Over};
use manet_scenario::snapshot::Snapshot;

use crate::results::{Results, RunId, Value};

pub fn check(results: &Results) -> Result<(), String> {
    let mut labels = BTreeSet::new();
    if let Some(label) = results
        .protocols
        .iter()
        .find(|label| !labels.insert(*label))
    {
        return Err(format!("two protocols have the label {label:?}"));
    }
    let mut names = BTreeSet::new();
    if let Some(class) = results.classes.iter().find(|c| !names.insert(&c.name)) {
        return Err(format!("two classes have the name {:?}", class.name));
    }
    for (index, point) in results.points.iter().enumerate() {
        let (values, keys) = (point.len(), results.sweep.len());
        if values != keys {
            return Err(format!(
                "point {index} has {values} values for {keys} swept keys"
            ));
        }
        if point
            .iter()
            .any(|value| matches!(value, Value::Number(n) if !n.is_finite()))
        {
            return Err(format!("point {index} has a value that is not finite"));
        }
    }
    let (protocols, points) = (results.protocols.len(), results.points.len());
    for (what, count, expected) in [
        ("descriptions", results.descriptions.len(), protocols),
        ("names of points", results.presentation.points.len(), points),
    ] {
        if count != 0 && count != expected {
            return Err(format!("there are {count} {what}, and not {expected}"));
        }
    }
    let mut repeats = results
        .repeats
        .iter()
        .flat_map(|(copy, first)| [copy, first]);
    if repeats.any(|&(point, protocol)| point >= points || protocol >= protocols) {
        return Err("a repeated row is not part of the study".to_owned());
    }
    let mut seen = BTreeSet::new();
    let finished = results.runs.iter().map(|run| run.id);
    for id in finished.chain(results.failures.iter().map(|failure| failure.id)) {
        let RunId {
            point,
            protocol,
            run,
        } = id;
        let fault = if point >= results.points.len() || protocol >= results.protocols.len() {
            "is not part of the study"
        } else if !seen.insert(id) {
            "is there twice"
        } else {
            continue;
        };
        return Err(format!(
            "run {run} of protocol {protocol} at point {point} {fault}"
        ));
    }
    check_paper(results)?;
    let network = results.network.as_ref();
    network.map_or(Ok(()), |network| check_network(&network.snapshot))
}

fn check_network(network: &Snapshot) -> Result<(), String> {
    let nodes = network.positions_m.len();
    if network
        .flows
        .iter()
        .any(|&(from, to)| from.max(to) >= nodes)
    {
        return Err(format!("a flow ends outside the network's {nodes} nodes"));
    }
    if network
        .links
        .iter()
        .flatten()
        .any(|&(from, to, _)| from.max(to) >= nodes)
    {
        return Err(format!("a link ends outside the network's {nodes} nodes"));
    }
    for (what, count) in [
        ("heights", network.heights_m.len()),
        ("groups", network.groups.len()),
        ("names", network.names.len()),
    ] {
        if count != 0 && count != nodes {
            return Err(format!("the network has {count} {what} for {nodes} nodes"));
        }
    }
    let places = network
        .positions_m
        .iter()
        .flatten()
        .chain(&network.heights_m);
    let mut lengths = places.chain(&network.area_m);
    if !lengths.all(|length| length.is_finite()) {
        return Err("the network has a position or a size that is not finite".to_owned());
    }
    Ok(())
}

fn check_paper(results: &Results) -> Result<(), String> {
    let has_protocol = |&protocol: &usize| protocol < results.protocols.len();
    let has_point = |&point: &usize| point < results.points.len();
    let figure_fits = |figure: &&Figure| {
        let has_axis = match figure.over {
            Over::Key(key) => key < results.sweep.len(),
            Over::Protocol { point } | Over::Time { point } | Over::Node { point } => {
                has_point(&point)
            }
        };
        let mut protocols = figure.protocols.iter().chain(&figure.against);
        has_axis && !figure.protocols.is_empty() && protocols.all(has_protocol)
    };
    let claim_fits = |claim: &&Claim| {
        let protocols = [claim.subject.protocol, claim.against.protocol];
        let required = claim.requires.iter().map(|needed| &needed.protocol);
        protocols.iter().chain(required).all(has_protocol)
            && claim
                .points
                .iter()
                .chain(&claim.more_than_at)
                .all(has_point)
    };
    let figure = results.paper.figures.iter().find(|f| !figure_fits(f));
    let claim = results.paper.claims.iter().find(|c| !claim_fits(c));
    match figure.map(|f| &f.name).or(claim.map(|c| &c.text)) {
        Some(name) => Err(format!(
            "{name:?} is about a protocol or a point that the study lacks"
        )),
        None => Ok(()),
    }
}
