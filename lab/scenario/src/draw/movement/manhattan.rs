//! Movement on a grid of streets (Bai, Sadagopan and Helmy, 2003). Nodes ignore one another.

use super::waypoint::{is_found_pausing, observed_speed, rest, rest_for_remainder};
use super::{Bounds, mean};
use crate::model::{Group, Manhattan, Mobility};
use crate::random::Random;
use crate::{Place, Track};

/// A crossing by its column and row, or a step from one to the next.
type Pair = [i64; 2];

#[derive(PartialEq)]
pub(crate) struct Streets {
    blocks: Pair,
    area: [f64; 2],
    /// Tracks are drawn from 0, and then moved here.
    origin: [f64; 2],
}

impl Streets {
    /// Streets run along the borders too.
    fn of(model: &Manhattan, [width, depth, _]: [f64; 3]) -> Self {
        let (area, origin) = ([width, depth], [0.0; 2]);
        let blocks = area.map(|side| (side / model.block_length).round().max(1.0) as i64);
        Self {
            blocks,
            area,
            origin,
        }
    }

    pub fn of_group(group: &Group) -> Option<Self> {
        let Mobility::Manhattan(model) = &group.mobility else {
            return None;
        };
        let origin = group.nodes.origin.map_or([0.0; 2], |it| [it.x, it.y]);
        Some(Self {
            origin,
            ..Self::of(model, group.space())
        })
    }

    pub fn block_count(&self) -> f64 {
        self.blocks[0] as f64 * self.blocks[1] as f64
    }

    pub fn shortest_side(&self) -> f64 {
        self.block_length(0).min(self.block_length(1))
    }

    /// The corners of what lies between streets of that width.
    pub fn blocks(&self, street_width: f64) -> impl Iterator<Item = [[f64; 2]; 4]> {
        let sides = move |axis: usize, block: i64| {
            let street = |number: i64| self.origin[axis] + self.block_length(axis) * number as f64;
            [
                street(block) + street_width / 2.0,
                street(block + 1) - street_width / 2.0,
            ]
        };
        (0..self.blocks[0] * self.blocks[1]).map(move |number| {
            let [west, east] = sides(0, number % self.blocks[0]);
            let [south, north] = sides(1, number / self.blocks[0]);
            [[west, south], [east, south], [east, north], [west, north]]
        })
    }

    fn block_length(&self, axis: usize) -> f64 {
        self.area[axis] / self.blocks[axis] as f64
    }

    fn mean_stretch(&self) -> f64 {
        let [across, up] = self.blocks.map(|blocks| blocks as f64);
        let length = self.area[0] * (up + 1.0) + self.area[1] * (across + 1.0);
        length / (across * (up + 1.0) + up * (across + 1.0))
    }

    fn place(&self, crossing: Pair) -> Place {
        let [x, y] =
            [0, 1].map(|axis| self.area[axis] * (crossing[axis] as f64 / self.blocks[axis] as f64));
        Place { x, y, z: 0.0 }
    }

    fn after(&self, crossing: Pair, step: Pair) -> Option<Pair> {
        let next = [0, 1].map(|axis| crossing[axis] + step[axis]);
        let is_inside = |axis: usize| (0..=self.blocks[axis]).contains(&next[axis]);
        (is_inside(0) && is_inside(1)).then_some(next)
    }

    /// Every metre of street is as likely as any other, in either direction.
    fn random_stretch(&self, random: &mut Random) -> (Pair, Pair) {
        let longest = self.block_length(0).max(self.block_length(1));
        loop {
            let from = self.blocks.map(|last| random.below(last as u32 + 1).into());
            let step = [[1, 0], [-1, 0], [0, 1], [0, -1]][random.below(4) as usize];
            let length = self.block_length(usize::from(step[0] == 0));
            match self.after(from, step) {
                Some(to) if random.unit() * longest < length => return (from, to),
                _ => {}
            }
        }
    }

    /// A node never turns back, and at a border it takes a street that there is.
    fn choose(&self, from: Pair, at: Pair, turn_share: f64, random: &mut Random) -> Pair {
        let [dx, dy] = [at[0] - from[0], at[1] - from[1]];
        let side = if random.unit() < 0.5 { 1 } else { -1 };
        let (straight, one, other) = ([dx, dy], [-dy * side, dx * side], [dy * side, -dx * side]);
        let wishes = match random.unit() < turn_share {
            true => [one, other, straight],
            false => [straight, one, other],
        };
        let mut open = wishes.into_iter().filter_map(|step| self.after(at, step));
        open.next().expect("two streets meet at every crossing")
    }
}

/// Roughly how many waypoints a track has.
pub(super) fn expected_waypoints(model: &Manhattan, bounds: Bounds) -> f64 {
    let shortest = Streets::of(model, bounds.space).shortest_side();
    2.0 * bounds.duration * mean(model.legs.speed) / shortest
}

pub(super) fn track(model: &Manhattan, bounds: Bounds, random: &mut Random) -> Track {
    let (streets, legs) = (Streets::of(model, bounds.space), &model.legs);
    let (mut from, mut to) = streets.random_stretch(random);
    let start = streets
        .place(from)
        .towards(streets.place(to), random.unit());
    let mut track = Track::starting_in(start);
    if legs.speed[1] == 0.0 {
        return track;
    }
    // The stationary start of Navidi and Camp (2004), with a stretch of street for a leg.
    if legs.steady_state {
        if is_found_pausing(legs, streets.mean_stretch(), random) {
            track = Track::starting_in(streets.place(to));
            rest_for_remainder(&mut track, legs, random);
        } else {
            track.travel(streets.place(to), observed_speed(legs, random));
            rest(&mut track, random.uniform(legs.pause));
        }
        (from, to) = (to, streets.choose(from, to, model.turn_share, random));
    }
    while track.end_time() < bounds.duration {
        track.travel(streets.place(to), random.uniform(legs.speed));
        rest(&mut track, random.uniform(legs.pause));
        (from, to) = (to, streets.choose(from, to, model.turn_share, random));
    }
    track
}
