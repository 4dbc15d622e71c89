//! Gauss-Markov movement (Liang and Haas, 1999), reflected at the borders.

use super::{Bounds, mean, random_place};
use crate::model::GaussMarkov;
use crate::random::Random;
use crate::{Place, Track};
use std::f64::consts::{FRAC_PI_4, PI, TAU};

/// The standard deviation of the direction around its mean, in radians.
const DIRECTION_DEVIATION: f64 = FRAC_PI_4;
/// That of the pitch around the horizontal.
const PITCH_DEVIATION: f64 = PI / 12.0;

pub(super) fn track(mobility: &GaussMarkov, bounds: Bounds, random: &mut Random) -> Track {
    let Bounds { space, duration } = bounds;
    let [slow, fast] = mobility.speed;
    let mut track = Track::starting_in(random_place(space, random));
    let mean_direction = TAU * random.unit();
    let mut noise = || {
        let (speed, direction) = (random.normal(), random.normal());
        let pitch = if space[2] > 0.0 { random.normal() } else { 0.0 };
        [speed, direction, pitch]
    };
    // They are standard normal from the first step on, so there is no transient.
    let mut deviations = noise();
    let mut mirror = [1.0; 3];
    let innovation = (1.0 - mobility.alpha * mobility.alpha).sqrt();
    while track.end_time() < duration {
        let speed = mean(mobility.speed) + deviations[0] * (fast - slow) / 4.0;
        let speed = speed.clamp(slow, fast);
        let (sin, cos) = libm::sincos(mean_direction + deviations[1] * DIRECTION_DEVIATION);
        let (up, level) = libm::sincos(deviations[2] * PITCH_DEVIATION);
        let until = duration.min(track.end_time() + mobility.time_step);
        let velocity = [speed * cos * level, speed * sin * level, speed * up];
        bounce(&mut track, velocity, &mut mirror, space, until);
        for (deviation, new) in deviations.iter_mut().zip(noise()) {
            *deviation = mobility.alpha * *deviation + innovation * new;
        }
    }
    track
}

/// Moves until `until`; each border that is met flips the sign in `mirror` for its axis.
fn bounce(track: &mut Track, free: [f64; 3], mirror: &mut [f64; 3], space: [f64; 3], until: f64) {
    while track.end_time() < until {
        let (start, place): (_, [f64; 3]) = (track.end_time(), track.end_place().into());
        let velocity = [0, 1, 2].map(|axis| free[axis] * mirror[axis]);
        let border_times = [0, 1, 2].map(|axis| match velocity[axis] {
            v if v > 0.0 => start + (space[axis] - place[axis]) / v,
            v if v < 0.0 => start - place[axis] / v,
            _ => f64::INFINITY,
        });
        let time = border_times.into_iter().fold(until, f64::min);
        let reached = [0, 1, 2].map(|axis| {
            if border_times[axis] == time {
                mirror[axis] = -mirror[axis];
            }
            (place[axis] + velocity[axis] * (time - start)).clamp(0.0, space[axis])
        });
        track.push_place(time, Place::from(reached));
    }
}
