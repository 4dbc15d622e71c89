//! The picture of the network.

use super::{Figure, Section};
use crate::plot::map;
use crate::results::Network;
use crate::text::counted;

/// More lines than these would hide the nodes.
const MOST_LINKS: usize = 12_000;
const MOST_FLOWS: usize = 40;

pub fn figure(network: &Network) -> Option<Figure> {
    let nodes = network.positions_m.len();
    if nodes == 0 {
        return None;
    }
    let range = network.range_m;
    let mut caption = format!(
        "The network, {}: {}",
        network.caption,
        counted(nodes, "node")
    );
    let mut links = links(network);
    if links.len() > MOST_LINKS {
        links.clear();
        caption += &format!(", with too many links of up to {range} m to draw.");
    } else {
        caption += &format!(" and {} of up to {range} m.", counted(links.len(), "link"));
    }
    let flows = &network.flows[..network.flows.len().min(MOST_FLOWS)];
    if flows.len() < network.flows.len() {
        caption += &format!(" It shows {MOST_FLOWS} of {} flows.", network.flows.len());
    }
    let canvas = map::draw(network, &links, flows);
    Some(Figure {
        name: "network".to_owned(),
        section: Section::Network,
        caption,
        canvas,
    })
}

/// The pairs of nodes within range, up to one more than can be drawn.
fn links(network: &Network) -> Vec<(usize, usize)> {
    let (at, range) = (&network.positions_m, network.range_m);
    let mut order: Vec<usize> = (0..at.len()).collect();
    order.sort_by(|&a, &b| at[a][0].total_cmp(&at[b][0]));
    let neighbours = |(rank, &a): (usize, &usize)| {
        let near = order[rank + 1..]
            .iter()
            .take_while(move |&&b| at[b][0] - at[a][0] <= range);
        let distance = move |b: usize| (at[b][0] - at[a][0]).hypot(at[b][1] - at[a][1]);
        near.filter(move |&&b| distance(b) <= range)
            .map(move |&b| (a, b))
    };
    order
        .iter()
        .enumerate()
        .flat_map(neighbours)
        .take(MOST_LINKS + 1)
        .collect()
}
