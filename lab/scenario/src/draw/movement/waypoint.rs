//! Random waypoint, with the stationary start of Navidi and Camp (2004).

use super::{Bounds, mean, random_place};
use crate::model::{Legs, RandomWaypoint};
use crate::random::Random;
use crate::{Place, Track};

pub(super) fn track(model: &RandomWaypoint, bounds: Bounds, random: &mut Random) -> Track {
    if model.legs.speed[1] == 0.0 {
        return Track::starting_in(random_place(bounds.space, random));
    }
    match model.move_time {
        Some(move_time) => pausing_by_the_clock(&model.legs, move_time, bounds, random),
        None => pausing_at_waypoints(&model.legs, bounds, random),
    }
}

/// Roughly how many waypoints a track has.
pub(super) fn expected_waypoints(model: &RandomWaypoint, bounds: Bounds) -> f64 {
    let Bounds {
        space: [x, y, z],
        duration,
    } = bounds;
    let legs = duration * mean(model.legs.speed) / (x.max(y).max(z) / 3.0);
    let pause = mean(model.legs.pause);
    match model.move_time {
        Some(moving) => (legs * moving + 2.0 * duration) / (moving + pause),
        None if pause > 0.0 => 2.0 * legs.min(duration / pause),
        None => legs,
    }
}

fn pausing_at_waypoints(legs: &Legs, bounds: Bounds, random: &mut Random) -> Track {
    let Bounds { space, duration } = bounds;
    let mut track = if legs.steady_state {
        stationary_start(legs, space, random)
    } else {
        Track::starting_in(random_place(space, random))
    };
    while track.end_time() < duration {
        let target = random_place(space, random);
        track.travel(target, random.uniform(legs.speed));
        rest(&mut track, random.uniform(legs.pause));
    }
    track
}

/// The remainder of the leg and pause in which an observer finds the node.
fn stationary_start(legs: &Legs, space: [f64; 3], random: &mut Random) -> Track {
    if is_found_pausing(legs, mean_distance(space), random) {
        let mut track = Track::starting_in(random_place(space, random));
        rest_for_remainder(&mut track, legs, random);
        return track;
    }
    let (position, target) = observed_leg(space, random);
    let mut track = Track::starting_in(position);
    track.travel(target, observed_speed(legs, random));
    rest(&mut track, random.uniform(legs.pause));
    track
}

/// Whether an observer finds a node at rest, if its legs have that mean length.
pub(super) fn is_found_pausing(legs: &Legs, mean_length: f64, random: &mut Random) -> bool {
    let [slow, fast] = legs.speed;
    let mean_slowness = if fast > slow {
        libm::log1p((fast - slow) / slow) / (fast - slow)
    } else {
        1.0 / slow
    };
    let (moving, pausing) = (mean_length * mean_slowness, mean(legs.pause));
    random.unit() * (moving + pausing) < pausing
}

/// Slow legs last longer, so the observed speed has a density proportional to 1/v.
pub(super) fn observed_speed(legs: &Legs, random: &mut Random) -> f64 {
    let [slow, fast] = legs.speed;
    slow * libm::pow(fast / slow, random.unit())
}

/// Rests for what is left of the pause in which an observer finds the node.
pub(super) fn rest_for_remainder(track: &mut Track, legs: &Legs, random: &mut Random) {
    rest(track, random.unit() * observed(legs.pause, random));
}

/// Moves for `move_time` at one speed, pauses, and goes on towards the same waypoint.
///
/// A new waypoint after every pause would draw all nodes to the centre of a large space.
fn pausing_by_the_clock(legs: &Legs, move_time: f64, bounds: Bounds, random: &mut Random) -> Track {
    let Bounds { space, duration } = bounds;
    let (position, mut target) = if legs.steady_state {
        observed_leg(space, random)
    } else {
        (random_place(space, random), random_place(space, random))
    };
    let mut track = Track::starting_in(position);
    let mut moving = move_time;
    if legs.steady_state {
        if random.unit() * (move_time + mean(legs.pause)) < move_time {
            moving *= random.unit();
        } else {
            rest_for_remainder(&mut track, legs, random);
        }
    }
    while track.end_time() < duration {
        let until = duration.min(track.end_time() + moving);
        let speed = random.uniform(legs.speed);
        track.travel(target, speed);
        while track.end_time() < until {
            target = random_place(space, random);
            track.travel(target, speed);
        }
        track.stop_at(until);
        rest(&mut track, random.uniform(legs.pause));
        moving = move_time;
    }
    track
}

pub(super) fn rest(track: &mut Track, seconds: f64) {
    track.rest_until(track.end_time() + seconds);
}

/// A place on a leg and that leg's end, with legs weighted by their length.
fn observed_leg(space: [f64; 3], random: &mut Random) -> (Place, Place) {
    let diagonal = libm::hypot(libm::hypot(space[0], space[1]), space[2]);
    loop {
        let (from, to) = (random_place(space, random), random_place(space, random));
        if random.unit() * diagonal < from.distance(to) {
            return (from.towards(to, random.unit()), to);
        }
    }
}

/// A duration from a uniform range, weighted by its length.
fn observed([low, high]: [f64; 2], random: &mut Random) -> f64 {
    random.uniform([low * low, high * high]).sqrt()
}

/// The mean distance between two uniform points of a rectangle or a box.
fn mean_distance([a, b, c]: [f64; 3]) -> f64 {
    if c > 0.0 {
        return mean_distance_in_box([a, b, c]);
    }
    let d = libm::hypot(a, b);
    // (a³ - a²d) / b² is written as -a² / (a + d), which keeps its digits in a narrow strip.
    let algebraic = 3.0 * d - a * a / (a + d) - b * b / (b + d);
    let logarithmic = b * b / a * libm::asinh(a / b) + a * a / b * libm::asinh(b / a);
    algebraic / 15.0 + logarithmic / 6.0
}

/// By the midpoint rule, to a thousandth. Along each side the gap has a triangular density.
fn mean_distance_in_box(sides: [f64; 3]) -> f64 {
    const STEPS: usize = 24;
    let [xs, ys, zs] = sides.map(|side| {
        std::array::from_fn::<_, STEPS, _>(|step| {
            let share = (step as f64 + 0.5) / STEPS as f64;
            (share * side, 2.0 * (1.0 - share) / STEPS as f64)
        })
    });
    let mut sum = 0.0;
    for (x, x_weight) in xs {
        for (y, y_weight) in ys {
            for (z, z_weight) in zs {
                sum += (x * x + y * y + z * z).sqrt() * x_weight * y_weight * z_weight;
            }
        }
    }
    sum
}
