//! A map that forgets.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use crate::time::Time;

/// Entries end a fixed time after they were made, or earlier when there are too many.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Expiring<K, V> {
    values: BTreeMap<K, V>,
    ends: VecDeque<(Time, K)>,
}

impl<K, V> Default for Expiring<K, V> {
    fn default() -> Self {
        Self {
            values: BTreeMap::new(),
            ends: VecDeque::new(),
        }
    }
}

impl<K: Ord + Copy, V: Default> Expiring<K, V> {
    const CAPACITY: usize = 4096;

    /// The entry for `key`, made empty if there is none.
    pub fn entry(&mut self, now: Time, lifetime: Duration, key: K) -> &mut V {
        self.entry_with(now, lifetime, key, V::default)
    }

    pub fn entry_with(
        &mut self,
        now: Time,
        lifetime: Duration,
        key: K,
        new: impl FnOnce() -> V,
    ) -> &mut V {
        self.forget_ended(now);
        self.values.entry(key).or_insert_with(|| {
            self.ends.push_back((now + lifetime, key));
            new()
        })
    }

    /// The entry for `key`, unless it has ended.
    pub fn get_mut(&mut self, now: Time, key: K) -> Option<&mut V> {
        self.forget_ended(now);
        self.values.get_mut(&key)
    }

    fn forget_ended(&mut self, now: Time) {
        while let Some(&(end, oldest)) = self.ends.front()
            && (end <= now || self.ends.len() > Self::CAPACITY)
        {
            self.ends.pop_front();
            self.values.remove(&oldest);
        }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }
}
