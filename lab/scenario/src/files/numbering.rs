//! Turns the trails of a recording into numbered nodes.

use super::movements::Movements;
use super::recording::{Recording, Trail};
use super::values;
use crate::limits::MAX_NODES;
use crate::model::Presence;
use crate::text::quote;
use crate::{Node, Track};
use std::collections::{BTreeSet, HashMap};

impl Recording {
    /// It must be in metres by now. Nodes that come and go are off before their first sample and
    /// during their absences, and are numbered as they enter.
    pub fn into_movements(mut self, presence: Option<Presence>) -> Movements {
        let come_and_go = presence.map_or(self.has_steps, |it| it == Presence::Listed);
        if !self.has_steps {
            self.mark_departures(presence.is_some());
        }
        let mut order = "in the order of their files";
        if !self.is_of_logs {
            if !self.has_steps {
                self.write_whole_ids_plainly();
            }
            self.trails
                .sort_by_cached_key(|trail| natural_order(&trail.id));
            order = "in the order of their ids";
            if come_and_go {
                self.trails
                    .sort_by(|a, b| a.span()[0].total_cmp(&b.span()[0]));
                order = "as they enter";
            }
        }
        self.warn_of_similar_ids();
        let numbers = self
            .own_numbers()
            .filter(|_| !come_and_go && !self.is_of_logs);
        let mut nodes = Vec::new();
        for (index, trail) in self.trails.into_iter().enumerate() {
            let mut node = trail.node(come_and_go);
            match &numbers {
                Some(numbers) => {
                    let absent = Node::absent(Track::starting_in(node.track.place_at(0.0)));
                    nodes.resize(numbers[index], absent);
                }
                None => node.name = trail.id,
            }
            nodes.push(node);
        }
        Movements {
            nodes,
            order,
            come_and_go,
            understood: self.understood,
            warnings: self.warnings,
            slowness: self.slowness,
            is_one_track: self.is_one_track,
            has_known_coordinates: self.in_degrees || self.states_metres,
            ..Movements::default()
        }
    }

    fn mark_departures(&mut self, is_settled: bool) {
        let [start, end] = self.span();
        let margin = (end - start) / 10.0;
        let is_partial =
            |trail: &&Trail| trail.span()[0] > start + margin || trail.span()[1] < end - margin;
        let partial = self.trails.iter().filter(is_partial).count();
        if partial > 0 && !is_settled {
            self.warnings.push(format!(
                "the rows of {partial} of the {} nodes begin late or end early. They rest and relay \
                 meanwhile (mobility.presence = \"always\"), but could also be away (\"listed\")",
                self.trails.len()
            ));
        }
        for trail in &mut self.trails {
            let [_, last] = trail.span();
            trail
                .absences
                .extend((last < end).then_some([last, f64::INFINITY]));
        }
    }

    /// NumPy writes the id 10 as `1.0e+01`.
    fn write_whole_ids_plainly(&mut self) {
        let whole = |trail: &Trail| {
            let value: f64 = trail.id.parse().ok().filter(|_| trail.id.contains('.'))?;
            (value.fract() == 0.0 && value.abs() < 1e15).then_some(value as i64)
        };
        let numbers: Option<Vec<i64>> = self.trails.iter().map(whole).collect();
        let are_distinct = |all: &Vec<i64>| all.iter().collect::<BTreeSet<_>>().len() == all.len();
        for (trail, number) in self
            .trails
            .iter_mut()
            .zip(numbers.filter(are_distinct).into_iter().flatten())
        {
            trail.id = number.to_string();
        }
    }

    fn warn_of_similar_ids(&mut self) {
        let essence = |id: &str| match id.parse::<f64>() {
            Ok(value)
                if value.fract() == 0.0
                    && value.abs() < 1e15
                    && !id.contains(['e', 'E'])
                    && !self.has_steps =>
            {
                value.to_string()
            }
            _ => id
                .to_lowercase()
                .trim_end_matches('.')
                .replace([' ', '_'], ""),
        };
        let mut seen = HashMap::new();
        let mut ids = self.trails.iter().map(|trail| trail.id.as_str());
        if let Some((one, other)) = ids.find_map(|id| Some((seen.insert(essence(id), id)?, id))) {
            self.warnings.push(format!(
                "the ids {} and {} are two nodes; if they are one, spell them alike",
                quote(one),
                quote(other)
            ));
        }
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
pub(super) fn natural_order(id: &str) -> (Vec<u8>, String) {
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
