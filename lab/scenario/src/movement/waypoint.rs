//! Random waypoint, with the stationary start of Navidi and Camp (2004).

use super::{mean, random_position};
use crate::random::Random;
use crate::{Position, Settings, Track};

pub(super) fn track(settings: &Settings, random: &mut Random) -> Track {
    if settings.mobility.speed[1] == 0.0 {
        return Track::starting_at(random_position(settings.nodes.area, random));
    }
    match settings.mobility.move_time {
        Some(move_time) => pausing_by_the_clock(settings, move_time, random),
        None => pausing_at_waypoints(settings, random),
    }
}

fn pausing_at_waypoints(settings: &Settings, random: &mut Random) -> Track {
    let (area, mobility) = (settings.nodes.area, &settings.mobility);
    let mut track = if mobility.steady_state {
        stationary_start(settings, random)
    } else {
        Track::starting_at(random_position(area, random))
    };
    while track.end().time < settings.duration {
        let target = random_position(area, random);
        track.travel(target, random.uniform(mobility.speed));
        rest(&mut track, random.uniform(mobility.pause));
    }
    track
}

/// The remainder of the leg and pause in which an observer finds the node.
fn stationary_start(settings: &Settings, random: &mut Random) -> Track {
    let (area, mobility) = (settings.nodes.area, &settings.mobility);
    let [slow, fast] = mobility.speed;
    let mean_slowness = if fast > slow {
        libm::log1p((fast - slow) / slow) / (fast - slow)
    } else {
        1.0 / slow
    };
    let (moving, pausing) = (mean_distance(area) * mean_slowness, mean(mobility.pause));
    if random.unit() * (moving + pausing) < pausing {
        let mut track = Track::starting_at(random_position(area, random));
        rest(&mut track, random.unit() * observed(mobility.pause, random));
        return track;
    }
    let (position, target) = observed_leg(area, random);
    let mut track = Track::starting_at(position);
    // Slow legs last longer, so the observed speed has a density proportional to 1/v.
    let speed = slow * libm::pow(fast / slow, random.unit());
    track.travel(target, speed);
    rest(&mut track, random.uniform(mobility.pause));
    track
}

/// Moves for `move_time` at one speed, pauses, and goes on towards the same waypoint.
///
/// A new waypoint after every pause would draw all nodes to the centre of a large area.
fn pausing_by_the_clock(settings: &Settings, move_time: f64, random: &mut Random) -> Track {
    let (area, mobility) = (settings.nodes.area, &settings.mobility);
    let (position, mut target) = if mobility.steady_state {
        observed_leg(area, random)
    } else {
        (random_position(area, random), random_position(area, random))
    };
    let mut track = Track::starting_at(position);
    let mut moving = move_time;
    if mobility.steady_state {
        if random.unit() * (move_time + mean(mobility.pause)) < move_time {
            moving *= random.unit();
        } else {
            rest(&mut track, random.unit() * observed(mobility.pause, random));
        }
    }
    while track.end().time < settings.duration {
        let until = settings.duration.min(track.end().time + moving);
        let speed = random.uniform(mobility.speed);
        track.travel(target, speed);
        while track.end().time < until {
            target = random_position(area, random);
            track.travel(target, speed);
        }
        track.stop_at(until);
        rest(&mut track, random.uniform(mobility.pause));
        moving = move_time;
    }
    track
}

fn rest(track: &mut Track, seconds: f64) {
    let at = track.end();
    track.push(at.time + seconds, at.position());
}

/// A place on a leg and that leg's end, with legs weighted by their length.
fn observed_leg(area: [f64; 2], random: &mut Random) -> (Position, Position) {
    let diagonal = libm::hypot(area[0], area[1]);
    loop {
        let (from, to) = (random_position(area, random), random_position(area, random));
        if random.unit() * diagonal < from.distance(to) {
            return (from.towards(to, random.unit()), to);
        }
    }
}

/// A duration from a uniform range, weighted by its length.
fn observed([low, high]: [f64; 2], random: &mut Random) -> f64 {
    random.uniform([low * low, high * high]).sqrt()
}

/// The mean distance between two uniform points of a rectangle.
fn mean_distance([a, b]: [f64; 2]) -> f64 {
    let d = libm::hypot(a, b);
    // (a³ - a²d) / b² is written as -a² / (a + d), which keeps its digits in a narrow strip.
    let algebraic = 3.0 * d - a * a / (a + d) - b * b / (b + d);
    let logarithmic = b * b / a * libm::asinh(a / b) + a * a / b * libm::asinh(b / a);
    algebraic / 15.0 + logarithmic / 6.0
}
