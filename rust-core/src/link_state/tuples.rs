//! A set of tuples, each of which expires at its own time (section 4).

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use crate::time::{Time, earlier};

/// A full set takes no new tuples. It has room for a thousand nodes that advertise 60 links each.
const CAPACITY: usize = 1 << 16;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tuples<K, V> {
    tuples: BTreeMap<K, (V, Time)>,
    /// No tuple expires before this.
    next_expiry: Option<Time>,
    has_changed: bool,
}

impl<K, V> Default for Tuples<K, V> {
    fn default() -> Self {
        Self {
            tuples: BTreeMap::new(),
            next_expiry: None,
            has_changed: false,
        }
    }
}

impl<K: Ord + Copy, V: PartialEq + Copy> Tuples<K, V> {
    /// Records a tuple or renews it. A renewal alone is no change.
    pub fn insert(&mut self, key: K, value: V, until: Time) {
        if self.tuples.len() < CAPACITY || self.tuples.contains_key(&key) {
            let old = self.tuples.insert(key, (value, until));
            self.has_changed |= old.is_none_or(|(old, _)| old != value);
            self.next_expiry = earlier(self.next_expiry, Some(until));
        }
    }

    pub fn remove(&mut self, key: K) {
        self.has_changed |= self.tuples.remove(&key).is_some();
    }

    pub fn retain(&mut self, keep: impl Fn(K) -> bool) {
        let before = self.len();
        self.tuples.retain(|&key, _| keep(key));
        self.has_changed |= self.len() < before;
    }

    /// Removes what has expired, and says whether the set has changed since the last call.
    pub fn update(&mut self, now: Time) -> bool {
        if self.next_expiry.is_some_and(|due| due <= now) {
            let before = self.len();
            self.tuples.retain(|_, (_, until)| *until > now);
            self.has_changed |= self.len() < before;
            self.next_expiry = self.tuples.values().map(|&(_, until)| until).min();
        }
        std::mem::take(&mut self.has_changed)
    }

    pub fn deadline(&self) -> Option<Time> {
        self.next_expiry
    }

    pub fn get(&self, key: K) -> Option<V> {
        self.tuples.get(&key).map(|&(value, _)| value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, V)> {
        self.tuples.iter().map(|(&key, &(value, _))| (key, value))
    }

    pub fn len(&self) -> usize {
        self.tuples.len()
    }
}

/// Sets of links, each from one node to another.
impl<V: Copy> Tuples<(Ipv4Addr, Ipv4Addr), V> {
    pub fn leaving(&self, node: Ipv4Addr) -> impl Iterator<Item = (Ipv4Addr, V)> {
        let ends = (node, Ipv4Addr::UNSPECIFIED)..=(node, Ipv4Addr::BROADCAST);
        let links = self.tuples.range(ends);
        links.map(|(&(_, to), &(value, _))| (to, value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_renewal_is_no_change_and_puts_off_the_expiry() {
        let (mut set, at) = (Tuples::default(), Time::from_nanos);
        set.insert(1, 'a', at(10));
        assert!(set.update(at(0)));
        set.insert(1, 'a', at(20));
        assert!(!set.update(at(10)));
        assert_eq!((set.get(1), set.deadline()), (Some('a'), Some(at(20))));
        assert!(set.update(at(20)));
        assert_eq!((set.get(1), set.deadline()), (None, None));
    }

    #[test]
    fn a_full_set_still_renews_its_tuples() {
        let (mut set, at) = (Tuples::default(), Time::from_nanos);
        (0..2 * CAPACITY).for_each(|key| set.insert(key, (), at(10)));
        assert_eq!(set.len(), CAPACITY);
        set.insert(0, (), at(20));
        set.update(at(10));
        assert_eq!(set.len(), 1);
    }
}
