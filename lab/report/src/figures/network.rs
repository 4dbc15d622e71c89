//! The picture of the network.

use manet_scenario::snapshot::Snapshot;

use super::{Figure, Section};
use crate::plot::map;
use crate::results::Network;
use crate::text::counted;

/// More lines than these would hide the nodes.
const MOST_LINKS: usize = 12_000;
const MOST_FLOWS: usize = 40;

pub fn from_above(
    Network {
        caption,
        snapshot: network,
    }: &Network,
) -> Option<Figure> {
    let nodes = network.positions_m.len();
    if nodes == 0 {
        return None;
    }
    let range = network.range_m;
    let mut caption = format!("The network, {caption}: {}", counted(nodes, "node"));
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
    if !network.heights_m.is_empty() {
        caption += " It is seen from above, and the lengths of links include the heights.";
    }
    let canvas = map::draw(network, "y (m)", &links, flows);
    Some(Figure {
        name: "network".to_owned(),
        section: Section::Network,
        caption,
        canvas,
    })
}

pub fn from_the_side(
    Network {
        caption,
        snapshot: network,
    }: &Network,
) -> Option<Figure> {
    let heights = &network.heights_m;
    let top = heights.iter().copied().reduce(f64::max)?;
    let places = network.positions_m.iter().zip(heights);
    let [across, _] = network.area_m;
    let side = Snapshot {
        area_m: [across, if across > 0.0 { top } else { 0.0 }],
        positions_m: places.map(|(&[x, _], &z)| [x, z]).collect(),
        ..network.clone()
    };
    let links = Some(links(network)).filter(|links| links.len() <= MOST_LINKS);
    let flows = &network.flows[..network.flows.len().min(MOST_FLOWS)];
    Some(Figure {
        name: "network-side".to_owned(),
        section: Section::Network,
        caption: format!("The network from the side, {caption}."),
        canvas: map::draw(&side, "Height (m)", &links.unwrap_or_default(), flows),
    })
}

/// The pairs of nodes within range, up to one more than can be drawn.
fn links(network: &Snapshot) -> Vec<(usize, usize)> {
    let heights = &network.heights_m;
    let (at, range) = (&network.positions_m, network.range_m);
    let mut order: Vec<usize> = (0..at.len()).collect();
    order.sort_by(|&a, &b| at[a][0].total_cmp(&at[b][0]));
    let neighbours = |(rank, &a): (usize, &usize)| {
        let near = order[rank + 1..]
            .iter()
            .take_while(move |&&b| at[b][0] - at[a][0] <= range);
        let rise = move |b: usize| heights.get(b).map_or(0.0, |z| z - heights[a]);
        let distance = move |b: usize| {
            (at[b][0] - at[a][0])
                .hypot(at[b][1] - at[a][1])
                .hypot(rise(b))
        };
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
