//! Turns places that come with an id and a time, in any order, into nodes.

use super::globe::Plane;
use super::movements::Movements;
use super::values;
use crate::limits::{MAX_IDS, MAX_NODES, MAX_WAYPOINTS};
use crate::{Node, Place, Track};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub time: f64,
    pub place: Place,
}

/// All that a file says of one id.
pub(super) struct Trail {
    pub id: String,
    pub samples: Vec<Sample>,
    /// From when until when it is away, after it has entered.
    pub absences: Vec<[f64; 2]>,
}

#[derive(Default)]
pub(super) struct Samples {
    /// Whether x is a longitude and y a latitude.
    pub in_degrees: bool,
    pub trails: Vec<Trail>,
    by_id: HashMap<String, usize>,
    last_found: usize,
    count: usize,
}

impl Samples {
    /// The index of the id's trail, which must then get a sample.
    pub fn find(&mut self, id: &str) -> Result<usize, String> {
        // Most files list the ids in the same order at each time, or one id after the other.
        let mut likely = [self.last_found + 1, self.last_found].into_iter();
        let guess =
            likely.find(|&index| self.trails.get(index).is_some_and(|trail| trail.id == id));
        if let Some(index) = guess.or_else(|| self.by_id.get(id).copied()) {
            self.last_found = index;
            return Ok(index);
        }
        if self.trails.len() == MAX_IDS {
            return Err(format!("this is past the limit of {MAX_IDS} different ids"));
        }
        self.by_id.insert(id.to_owned(), self.trails.len());
        let (id, samples, absences) = (id.to_owned(), Vec::new(), Vec::new());
        self.trails.push(Trail {
            id,
            samples,
            absences,
        });
        Ok(self.trails.len() - 1)
    }

    pub fn add(&mut self, trail: usize, time: f64, place: Place) -> Result<(), String> {
        if self.in_degrees && (place.x.abs() > 360.0 || place.y.abs() > 90.0) {
            let Place { x, y, .. } = place;
            return Err(format!(
                "{x} and {y} are no longitude and latitude; check which column is which, or set \
                 mobility.coordinates = \"metres\""
            ));
        }
        self.count += 1;
        if self.count > MAX_WAYPOINTS {
            return Err(format!(
                "this is past the limit of {MAX_WAYPOINTS} waypoints"
            ));
        }
        let samples = &mut self.trails[trail].samples;
        // Doubling would leave up to half of a large file's memory unused.
        if samples.len() == samples.capacity() {
            samples.reserve_exact(samples.len() / 4 + 4);
        }
        samples.push(Sample { time, place });
        Ok(())
    }

    /// Each trail must be in order of time. If nodes `come_and_go`, they are off before their first
    /// sample and during their absences, and are numbered as they enter.
    pub fn finish(mut self, come_and_go: bool, understood: Vec<String>) -> Movements {
        let mut movements = Movements {
            understood,
            come_and_go,
            ..Movements::default()
        };
        if self.in_degrees && !self.trails.is_empty() {
            let [lon, lat] = movements.plane.insert(self.project()).centre;
            movements.understood.push(format!(
                "Degrees become metres east and north of latitude {lat:.5}, longitude {lon:.5}"
            ));
        }
        self.trails
            .sort_by_cached_key(|trail| natural_order(&trail.id));
        if come_and_go {
            self.trails
                .sort_by(|a, b| a.samples[0].time.total_cmp(&b.samples[0].time));
        }
        let numbers = self.own_numbers().filter(|_| !come_and_go);
        for (index, trail) in self.trails.into_iter().enumerate() {
            let mut node = trail.node(come_and_go);
            match &numbers {
                Some(numbers) => {
                    let absent = Node::absent(Track::starting_in(node.track.place_at(0.0)));
                    movements.nodes.resize(numbers[index], absent);
                }
                None => node.name = trail.id,
            }
            movements.nodes.push(node);
        }
        movements
    }

    fn project(&mut self) -> Plane {
        let samples = self.trails.iter().flat_map(|trail| &trail.samples);
        let plane = Plane::under(samples.map(|sample| [sample.place.x, sample.place.y]));
        for Sample { place, .. } in self.trails.iter_mut().flat_map(|trail| &mut trail.samples) {
            [place.x, place.y] = plane.project([place.x, place.y]);
        }
        plane
    }

    /// The ids, if they can serve as the nodes' numbers without many gaps.
    fn own_numbers(&self) -> Option<Vec<usize>> {
        let bound = (2 * self.trails.len() + 10).min(MAX_NODES as usize);
        let number = |trail: &Trail| {
            let value = values::number(&trail.id, "id", 0.0..=bound as f64 - 1.0).ok()?;
            (value.fract() == 0.0).then_some(value as usize)
        };
        let numbers: Vec<usize> = self.trails.iter().map(number).collect::<Option<_>>()?;
        numbers.is_sorted_by(|a, b| a < b).then_some(numbers)
    }
}

impl Trail {
    fn node(&self, comes_and_goes: bool) -> Node {
        let first = self.samples[0];
        let mut node = Node::new(Track::starting_in(first.place));
        node.track.reserve(self.samples.len());
        for sample in &self.samples {
            node.track.push_place(sample.time, sample.place);
        }
        if comes_and_goes {
            for &[from, until] in [[0.0, first.time]].iter().chain(&self.absences) {
                node.switch_off(from, until);
            }
        }
        node
    }
}

/// Sorts `car2` before `car10`: each run of digits follows its length.
fn natural_order(id: &str) -> (Vec<u8>, String) {
    let mut key = Vec::new();
    for run in id
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
    {
        if run[0].is_ascii_digit() {
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            key.extend([b'0', digits.len().min(255) as u8]);
            key.extend(digits);
        } else {
            key.extend(run);
        }
    }
    (key, id.to_owned())
}
