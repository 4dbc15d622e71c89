//! SUMO's time steps, each of which lists the vehicles and persons that are under way.

use super::recording::{Clock, Counts, Heights, Recording, Sample, Trail};
use super::samples::Samples;
use crate::Place;
use crate::model::Reading;
use crate::text::quote;

#[derive(Default)]
pub(super) struct Steps {
    pub samples: Samples,
    /// Of each step so far.
    times: Vec<f64>,
    /// Of those that list anybody. SUMO can write empty ones in between.
    filled: Vec<f64>,
    persons: usize,
}

impl Steps {
    pub fn now(&self) -> Option<f64> {
        self.times.last().copied()
    }

    pub fn begin(&mut self, time: f64) {
        if self.now() != Some(time) {
            self.times.push(time);
        }
    }

    /// Adds one to the step that has begun.
    pub fn add(&mut self, id: &str, is_person: bool, place: Place) -> Result<(), String> {
        let (now, known) = (self.now().unwrap_or_default(), self.samples.trails.len());
        let index = match is_person {
            true => self.samples.find(&format!("person {id}"))?,
            false => self.samples.find(id)?,
        };
        self.persons += usize::from(is_person && index == known);
        let trail = &self.samples.trails[index];
        if trail.samples.last().is_some_and(|last| last.time == now) {
            return Err(format!(
                "{} occurs twice in the time step of {now} s. If a person and a vehicle share it, \
                 have SUMO write XML",
                quote(&trail.id)
            ));
        }
        if self.filled.last() != Some(&now) {
            self.filled.push(now);
        }
        self.samples.add(index, now, place)
    }

    pub fn finish(mut self, reading: &Reading) -> Recording {
        for times in [&mut self.times, &mut self.filled] {
            times.sort_by(f64::total_cmp);
            times.dedup();
        }
        let mut recording = std::mem::take(&mut self.samples).finish();
        recording
            .trails
            .iter_mut()
            .for_each(|it| self.mark_absences(it));
        let (persons, all) = (self.persons, recording.trails.len());
        let what = match persons {
            0 => format!("SUMO's FCD, with {all} vehicles"),
            _ => format!(
                "SUMO's FCD, with {all} vehicles and persons, of which {persons} walk or ride"
            ),
        };
        let has_heights = recording.samples().any(|it| it.place.z != 0.0);
        Recording {
            has_steps: true,
            states_metres: reading.coordinates.is_some(),
            heights: if has_heights {
                Heights::Unspecified
            } else {
                Heights::Absent
            },
            clock: Clock {
                counts: Counts::RunTime,
                start: 0.0,
            },
            understood: vec![what],
            ..recording
        }
    }

    /// Who is away stays where it left from. Whoever is in the last step stays.
    fn mark_absences(&self, trail: &mut Trail) {
        let after =
            |times: &[f64], time: f64| times.get(times.partition_point(|it| *it <= time)).copied();
        let mut waits = Vec::new();
        for pair in trail.samples.windows(2) {
            let [left, back] = [pair[0], pair[1]];
            if after(&self.filled, left.time).is_some_and(|next| next < back.time) {
                trail
                    .absences
                    .extend(after(&self.times, left.time).map(|from| [from, back.time]));
                waits.push(Sample {
                    time: back.time,
                    ..left
                });
            }
        }
        if !waits.is_empty() {
            trail.samples.splice(..0, waits);
            trail.samples.sort_by(|a, b| a.time.total_cmp(&b.time));
        }
        let gone = after(&self.times, trail.span()[1]);
        trail
            .absences
            .extend(gone.map(|from| [from, f64::INFINITY]));
    }
}
