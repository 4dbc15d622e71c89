//! The picture of the network.

use manet_scenario::link::Outline;
use manet_scenario::snapshot::Snapshot;

use super::{Figure, Section};
use crate::plot::map;
use crate::results::Network;
use crate::text::counted;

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
    let longest = network
        .range_m
        .map_or(String::new(), |range| format!(" of up to {range} m"));
    let mut caption = format!("The network, {caption}: {}", counted(nodes, "node"));
    match &network.links {
        None => caption += &format!(", with too many links{longest} to draw."),
        Some(links) => {
            caption += &format!(" and {}{longest}", counted(links.len(), "link"));
            caption += &match links
                .iter()
                .filter(|&&(_, _, is_two_way)| !is_two_way)
                .count()
            {
                0 => ".".to_owned(),
                count => format!(", {count} of them one-way."),
            };
        }
    }
    if network.buildings.is_none() {
        caption += " There are too many buildings to draw.";
    }
    let flows = &network.flows[..network.flows.len().min(MOST_FLOWS)];
    if flows.len() < network.flows.len() {
        caption += &format!(" It shows {MOST_FLOWS} of {} flows.", network.flows.len());
    }
    if !network.heights_m.is_empty() {
        caption += " It is seen from above, and the lengths of links include the heights.";
    }
    let canvas = map::draw(network, "y (m)", flows);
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
        buildings: Some(network.buildings.iter().flatten().map(elevation).collect()),
        ..network.clone()
    };
    let flows = &network.flows[..network.flows.len().min(MOST_FLOWS)];
    Some(Figure {
        name: "network-side".to_owned(),
        section: Section::Network,
        caption: format!("The network from the side, {caption}."),
        canvas: map::draw(&side, "Height (m)", flows),
    })
}

/// A building as a rectangle of its width and its height.
fn elevation(building: &Outline) -> Outline {
    let xs = building.corners_m.iter().map(|corner| corner[0]);
    let (left, right) = (
        xs.clone().fold(f64::INFINITY, f64::min),
        xs.fold(f64::NEG_INFINITY, f64::max),
    );
    let height_m = building.height_m;
    Outline {
        corners_m: vec![
            [left, 0.0],
            [right, 0.0],
            [right, height_m],
            [left, height_m],
        ],
        height_m,
    }
}
