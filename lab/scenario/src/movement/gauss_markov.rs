//! Gauss-Markov movement (Liang and Haas, 1999), reflected at the borders.

use super::{mean, random_position};
use crate::random::Random;
use crate::{Position, Settings, Track};
use std::f64::consts::{FRAC_PI_4, TAU};

/// The standard deviation of the direction around its mean, in radians.
const DIRECTION_DEVIATION: f64 = FRAC_PI_4;

pub(super) fn track(settings: &Settings, random: &mut Random) -> Track {
    let (area, mobility) = (settings.nodes.area, &settings.mobility);
    let [slow, fast] = mobility.speed;
    let mut track = Track::starting_at(random_position(area, random));
    let mean_direction = TAU * random.unit();
    // Both are standard normal from the first step on, so there is no transient.
    let mut deviations = [random.normal(), random.normal()];
    let mut mirror = [1.0, 1.0];
    let innovation = (1.0 - mobility.alpha * mobility.alpha).sqrt();
    while track.end().time < settings.duration {
        let speed = mean(mobility.speed) + deviations[0] * (fast - slow) / 4.0;
        let speed = speed.clamp(slow, fast);
        let (sin, cos) = libm::sincos(mean_direction + deviations[1] * DIRECTION_DEVIATION);
        let until = settings.duration.min(track.end().time + mobility.time_step);
        let velocity = [speed * cos, speed * sin];
        bounce(&mut track, velocity, &mut mirror, area, until);
        deviations = deviations.map(|old| mobility.alpha * old + innovation * random.normal());
    }
    track
}

/// Moves until `until`; each border that is met flips the sign in `mirror` for its axis.
fn bounce(track: &mut Track, free: [f64; 2], mirror: &mut [f64; 2], area: [f64; 2], until: f64) {
    while track.end().time < until {
        let from = track.end();
        let place = [from.x, from.y];
        let velocity = [0, 1].map(|axis| free[axis] * mirror[axis]);
        let border_times = [0, 1].map(|axis| match velocity[axis] {
            v if v > 0.0 => from.time + (area[axis] - place[axis]) / v,
            v if v < 0.0 => from.time - place[axis] / v,
            _ => f64::INFINITY,
        });
        let time = until.min(border_times[0]).min(border_times[1]);
        let [x, y] = [0, 1].map(|axis| {
            if border_times[axis] == time {
                mirror[axis] = -mirror[axis];
            }
            (place[axis] + velocity[axis] * (time - from.time)).clamp(0.0, area[axis])
        });
        track.push(time, Position { x, y });
    }
}
