//! Collects places that come with an id and a time, in any order.

use super::globe;
use super::recording::{LeftOut, Recording, Sample, Trail};
use crate::Place;
use crate::limits::{MAX_IDS, MAX_WAYPOINTS};
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Samples {
    /// Whether x is a longitude and y a latitude.
    pub in_degrees: bool,
    pub trails: Vec<Trail>,
    by_id: HashMap<String, usize>,
    last_found: usize,
    count: usize,
    left_out: LeftOut,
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
        self.trails.push(Trail {
            id: id.to_owned(),
            ..Trail::default()
        });
        Ok(self.trails.len() - 1)
    }

    pub fn add(&mut self, trail: usize, time: f64, place: Place) -> Result<(), String> {
        if self.in_degrees {
            globe::check([place.x, place.y])?;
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

    pub fn leave_out(&mut self, reason: &'static str, count: usize) {
        self.left_out.add(reason, count);
    }

    /// Leaves out all samples so far, and returns their ids.
    pub fn restart(&mut self, reason: &'static str) -> impl Iterator<Item = String> + use<> {
        self.left_out.add(reason, std::mem::take(&mut self.count));
        self.trails.clear();
        std::mem::take(&mut self.by_id).into_keys()
    }

    pub fn finish(self) -> Recording {
        let mut recording = Recording {
            in_degrees: self.in_degrees,
            trails: self.trails,
            left_out: self.left_out,
            ..Recording::default()
        };
        recording.sort();
        recording
    }
}
