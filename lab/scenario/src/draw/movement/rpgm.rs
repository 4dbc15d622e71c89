//! Reference point group mobility (Hong, Gerla, Pei and Chiang, 1999).
//!
//! A group's centre moves by random waypoint, and each member wanders around it.

use super::{Bounds, waypoint};
use crate::model::Rpgm;
use crate::random::{Purpose, Random, Streams};
use crate::{Place, Track};

pub(super) fn track(
    model: &Rpgm,
    bounds: Bounds,
    node: u32,
    streams: Streams,
    own: &mut Random,
) -> Track {
    let shared = &mut streams.get(Purpose::Centres, node / model.group_size);
    let centre = waypoint::track(&model.centre, bounds, shared);
    let offset = wandering(model, bounds, own);
    let space = bounds.space;
    let place_at = |time| {
        let [centre, offset]: [[f64; 3]; 2] = [&centre, &offset].map(|t| t.place_at(time).into());
        Place::from([0, 1, 2].map(|axis| (centre[axis] + offset[axis]).clamp(0.0, space[axis])))
    };
    let turns = centre.places().chain(offset.places());
    let mut times: Vec<f64> = turns.map(|(time, _)| time).collect();
    times.sort_by(f64::total_cmp);
    let mut track = Track::starting_in(place_at(0.0));
    for time in times {
        track.push_place(time, place_at(time));
    }
    track
}

/// Roughly how many legs a member's wandering has.
pub(super) fn expected_legs(model: &Rpgm, bounds: Bounds) -> f64 {
    let longest_side = bounds.space.into_iter().fold(0.0, f64::max);
    let leg = model.group_radius.min(longest_side / 3.0);
    bounds.duration * model.member_speed / leg
}

/// A member's place as seen from the centre.
fn wandering(model: &Rpgm, bounds: Bounds, random: &mut Random) -> Track {
    let (radius, speed) = (model.group_radius, model.member_speed);
    let reach = bounds.space.map(|side| radius.min(side / 2.0));
    let mut nearby = || loop {
        let place = Place::from(reach.map(|reach| random.uniform([-reach, reach])));
        if place.distance(Place::from([0.0; 3])) <= radius {
            return place;
        }
    };
    let mut track = Track::starting_in(nearby());
    while speed > 0.0 && track.end_time() < bounds.duration {
        track.travel(nearby(), speed);
    }
    track
}
