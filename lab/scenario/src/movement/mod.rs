//! The tracks of the nodes under each mobility model.

mod gauss_markov;
mod waypoint;

use crate::random::{Purpose, Random, Streams};
use crate::settings::{MobilityModel, Settings};
use crate::{Node, Position, Track};

/// The nodes of any model but a file.
pub(crate) fn nodes(settings: &Settings, streams: Streams) -> Vec<Node> {
    let node = |node| {
        let random = &mut streams.get(Purpose::Movement, node);
        let mut track = match settings.mobility.model {
            MobilityModel::Static => at_rest(settings, node, random),
            MobilityModel::Grid => on_grid(settings, node),
            MobilityModel::RandomWaypoint => waypoint::track(settings, random),
            MobilityModel::GaussMarkov => gauss_markov::track(settings, random),
            MobilityModel::File => unreachable!("valid settings name the file"),
        };
        track.stop_at(settings.duration);
        Node::new(track)
    };
    (0..settings.nodes.count).map(node).collect()
}

/// Roughly how many waypoints the model gives one node.
pub(crate) fn expected_waypoints(settings: &Settings) -> f64 {
    let Settings { mobility, .. } = settings;
    let [width, height] = settings.nodes.area;
    let distance = settings.duration * mean(mobility.speed);
    match mobility.model {
        MobilityModel::RandomWaypoint => {
            let legs = distance / (width.max(height) / 3.0);
            let pause = mean(mobility.pause);
            match mobility.move_time {
                Some(moving) => (legs * moving + 2.0 * settings.duration) / (moving + pause),
                None if pause > 0.0 => 2.0 * legs.min(settings.duration / pause),
                None => legs,
            }
        }
        MobilityModel::GaussMarkov => {
            settings.duration / mobility.time_step + distance / width + distance / height
        }
        MobilityModel::Static | MobilityModel::Grid | MobilityModel::File => 1.0,
    }
}

fn at_rest(settings: &Settings, node: u32, random: &mut Random) -> Track {
    Track::starting_at(match settings.mobility.positions.get(node as usize) {
        Some(&[x, y]) => Position { x, y },
        None => random_position(settings.nodes.area, random),
    })
}

fn on_grid(settings: &Settings, node: u32) -> Track {
    let count = settings.nodes.count;
    let [width, height] = settings.nodes.area;
    let square_cells = (f64::from(count) * width / height).sqrt().ceil() as u32;
    let columns = settings.mobility.columns.unwrap_or(square_cells);
    let columns = columns.clamp(1, count);
    let step = |side: f64, lines: u32| {
        let spanning = side / f64::from(lines.max(2) - 1);
        settings.mobility.spacing.unwrap_or(spanning)
    };
    Track::starting_at(Position {
        x: f64::from(node % columns) * step(width, columns),
        y: f64::from(node / columns) * step(height, count.div_ceil(columns)),
    })
}

fn random_position([width, height]: [f64; 2], random: &mut Random) -> Position {
    Position {
        x: width * random.unit(),
        y: height * random.unit(),
    }
}

fn mean([low, high]: [f64; 2]) -> f64 {
    (low + high) / 2.0
}
