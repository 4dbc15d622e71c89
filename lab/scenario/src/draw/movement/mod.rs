//! The tracks of the nodes under each mobility model.

mod gauss_markov;
mod manhattan;
mod rpgm;
mod waypoint;

pub(crate) use manhattan::Streets;

use crate::model::{Grid, Group, Mobility};
use crate::random::{Purpose, Random, Streams};
use crate::{Place, Position, Track};

/// Where and for how long a group moves.
#[derive(Clone, Copy)]
struct Bounds {
    space: [f64; 3],
    duration: f64,
}

/// Of the member `node` of a group that has no movement file.
pub(super) fn track(group: &Group, node: u32, duration: f64, streams: Streams) -> Track {
    let (space, random) = (group.space(), &mut streams.get(Purpose::Movement, node));
    let bounds = Bounds { space, duration };
    let mut track = match &group.mobility {
        Mobility::Static(at) => match at.positions.get(node as usize) {
            Some(&place) => return Track::starting_in(place),
            None => Track::starting_in(random_place(space, random)),
        },
        Mobility::Grid(grid) => on_grid(grid, group, node),
        Mobility::RandomWaypoint(model) => waypoint::track(model, bounds, random),
        Mobility::GaussMarkov(model) => gauss_markov::track(model, bounds, random),
        Mobility::Rpgm(model) => rpgm::track(model, bounds, node, streams, random),
        Mobility::Manhattan(model) => manhattan::track(model, bounds, random),
        Mobility::File(_) => unreachable!("a file has its own tracks"),
    };
    track.stop_at(duration);
    match group.nodes.origin {
        Some(origin) => track.moved_to(origin),
        None => track,
    }
}

/// Roughly how many waypoints the group's model gives one node.
pub(crate) fn expected_waypoints(group: &Group, duration: f64) -> f64 {
    let space = group.space();
    let bounds = Bounds { space, duration };
    match &group.mobility {
        Mobility::RandomWaypoint(model) => waypoint::expected_waypoints(model, bounds),
        Mobility::Rpgm(model) => {
            waypoint::expected_waypoints(&model.centre, bounds) + rpgm::expected_legs(model, bounds)
        }
        Mobility::Manhattan(model) => manhattan::expected_waypoints(model, bounds),
        Mobility::GaussMarkov(model) => {
            let distance = duration * mean(model.speed);
            let sides = space.into_iter().filter(|&side| side > 0.0);
            duration / model.time_step + sides.map(|side| distance / side).sum::<f64>()
        }
        Mobility::Static(_) | Mobility::Grid(_) | Mobility::File(_) => 1.0,
    }
}

fn on_grid(grid: &Grid, group: &Group, node: u32) -> Track {
    let (count, [width, depth, _]) = (group.nodes.count.unwrap_or(1), group.space());
    let square_cells = (f64::from(count) * width / depth).sqrt().ceil() as u32;
    let columns = grid.columns.unwrap_or(square_cells).clamp(1, count);
    let step = |side: f64, lines: u32| grid.spacing.unwrap_or(side / f64::from(lines.max(2) - 1));
    Track::starting_at(Position {
        x: f64::from(node % columns) * step(width, columns),
        y: f64::from(node / columns) * step(depth, count.div_ceil(columns)),
    })
}

/// A flat space draws no height, so that its seeds keep their meaning.
fn random_place(space: [f64; 3], random: &mut Random) -> Place {
    Place::from(space.map(|side| {
        if side > 0.0 {
            side * random.unit()
        } else {
            0.0
        }
    }))
}

fn mean([low, high]: [f64; 2]) -> f64 {
    (low + high) / 2.0
}
