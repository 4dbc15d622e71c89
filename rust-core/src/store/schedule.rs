//! Things that wait for their time.

use std::collections::VecDeque;

use crate::time::Time;

/// Those with one time come out in the order in which they went in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Schedule<T>(VecDeque<(Time, T)>);

impl<T> Default for Schedule<T> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<T> Schedule<T> {
    pub fn add(&mut self, due: Time, item: T) {
        let place = self.0.partition_point(|&(other, _)| other <= due);
        self.0.insert(place, (due, item));
    }

    pub fn deadline(&self) -> Option<Time> {
        self.0.front().map(|&(due, _)| due)
    }

    pub fn take_due(&mut self, now: Time) -> Option<T> {
        self.deadline().filter(|&due| due <= now)?;
        self.0.pop_front().map(|(_, item)| item)
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, item)| item)
    }

    pub fn cancel(&mut self, unwanted: impl Fn(&T) -> bool) {
        self.0.retain(|(_, item)| !unwanted(item));
    }

    pub fn take_all(&mut self) -> impl Iterator<Item = T> + use<T> {
        std::mem::take(&mut self.0)
            .into_iter()
            .map(|(_, item)| item)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}
