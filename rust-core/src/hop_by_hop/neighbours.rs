//! The nodes whose beacons have been heard.

use std::fmt::Write;

use crate::finite::Finite;
use crate::host::{InterfaceId, Neighbour};
use crate::idea::{Candidate, Note};
use crate::link::Observations;
use crate::store::FlatMap;
use crate::time::Time;
use crate::wire::Motion;

/// Forged beacons cannot make the table larger than this.
const MAX_NEIGHBOURS: usize = 4096;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Neighbours(FlatMap<Neighbour, Entry>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Entry {
    expires: Time,
    motion: Option<Motion>,
    notes: Vec<Note>,
}

impl Neighbours {
    pub fn note_beacon(
        &mut self,
        now: Time,
        from: Neighbour,
        expires: Time,
        motion: Option<Motion>,
        notes: Vec<Note>,
    ) {
        if let Some(entry) = self.entry(now, from) {
            *entry = Entry {
                expires,
                motion,
                notes,
            };
        }
    }

    /// The header of a data packet does a beacon's job (Karp and Kung, 2000, section 2.1).
    pub fn note_position(
        &mut self,
        now: Time,
        from: Neighbour,
        expires: Time,
        position: [Finite; 3],
    ) {
        if let Some(entry) = self.entry(now, from) {
            entry.expires = entry.expires.max(expires);
            entry.motion.get_or_insert_default().position = position;
        }
    }

    pub fn remove(&mut self, is_gone: impl Fn(Neighbour) -> bool) {
        self.0.retain(|neighbour, _| !is_gone(neighbour));
    }

    pub fn valid(&self, now: Time) -> impl Iterator<Item = Neighbour> {
        self.entries(now).map(|(neighbour, _)| neighbour)
    }

    /// Those on the interface `bound_to`, if that is given.
    pub fn candidates(
        &self,
        now: Time,
        observations: &Observations,
        bound_to: Option<InterfaceId>,
    ) -> Vec<Candidate<'_>> {
        let usable = self
            .entries(now)
            .filter(|(neighbour, _)| bound_to.is_none_or(|id| id == neighbour.interface));
        let candidates = usable.map(|(neighbour, entry)| {
            let mut link = observations.readings(now, neighbour);
            link.position = entry.motion.map(|motion| motion.position.map(Finite::get));
            link.velocity = entry.motion.map(|motion| motion.velocity.map(Finite::get));
            Candidate {
                link,
                notes: &entry.notes,
            }
        });
        candidates.collect()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn text(&self, now: Time) -> String {
        let mut text = format!(
            "{:<16}{:<10}{:<10}Position\n",
            "Neighbour", "Interface", "Expires"
        );
        for (Neighbour { address, interface }, entry) in self.entries(now) {
            let expires = format!("{:.2}s", entry.expires.since(now).as_secs_f64());
            let position = entry.motion.map(|motion| {
                motion
                    .position
                    .map(|part| format!("{:.1}", part.get()))
                    .join(" ")
            });
            // Writing to a string cannot fail.
            let _ = writeln!(
                text,
                "{address:<16}{interface:<10}{expires:<10}{}",
                position.as_deref().unwrap_or("-")
            );
        }
        text
    }

    fn entries(&self, now: Time) -> impl Iterator<Item = (Neighbour, &Entry)> {
        self.0.iter().filter(move |(_, entry)| entry.expires > now)
    }

    fn entry(&mut self, now: Time, neighbour: Neighbour) -> Option<&mut Entry> {
        if !self.0.contains(neighbour) {
            self.0.retain(|_, entry| entry.expires > now);
            if self.0.len() >= MAX_NEIGHBOURS {
                return None;
            }
        }
        Some(self.0.entry(neighbour))
    }
}
