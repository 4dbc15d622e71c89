//! An ordered map for what is looked up at every packet and seldom added to.

/// In a simulation each node's state has left the processor's caches by its next event, so a
/// search costs what memory it touches. These keys lie side by side, apart from the values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FlatMap<K, V> {
    /// Ascending.
    keys: Vec<K>,
    values: Vec<V>,
}

impl<K, V> Default for FlatMap<K, V> {
    fn default() -> Self {
        Self {
            keys: Vec::new(),
            values: Vec::new(),
        }
    }
}

impl<K: Ord + Copy, V: Default> FlatMap<K, V> {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn contains(&self, key: K) -> bool {
        self.find(key).is_ok()
    }

    pub fn get(&self, key: K) -> Option<&V> {
        Some(&self.values[self.find(key).ok()?])
    }

    pub fn get_mut(&mut self, key: K) -> Option<&mut V> {
        let place = self.find(key).ok()?;
        Some(&mut self.values[place])
    }

    /// The value for `key`, made empty if there is none.
    pub fn entry(&mut self, key: K) -> &mut V {
        let place = self.find(key).unwrap_or_else(|place| {
            self.keys.insert(place, key);
            self.values.insert(place, V::default());
            place
        });
        &mut self.values[place]
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, &V)> {
        self.keys.iter().copied().zip(&self.values)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (K, &mut V)> {
        self.keys.iter().copied().zip(&mut self.values)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.values.iter()
    }

    /// Asks `keep` about each entry once, in the order of the keys.
    pub fn retain(&mut self, mut keep: impl FnMut(K, &mut V) -> bool) {
        let (mut seen, mut kept) = (0, 0);
        self.values.retain_mut(|value| {
            let key = self.keys[seen];
            let stays = keep(key, value);
            self.keys[kept] = key;
            seen += 1;
            kept += usize::from(stays);
            stays
        });
        self.keys.truncate(kept);
    }

    fn find(&self, key: K) -> Result<usize, usize> {
        self.keys.binary_search(&key)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn it_behaves_as_the_standard_ordered_map() {
        let (mut flat, mut tree) = (FlatMap::<u32, u32>::default(), BTreeMap::new());
        for step in 0..500u32 {
            let key = step * step % 61;
            *flat.entry(key) += step;
            *tree.entry(key).or_default() += step;
            if step % 17 == 0 {
                flat.retain(|key, value| (key + *value) % 3 != 0);
                tree.retain(|key, value| (key + *value) % 3 != 0);
            }
            assert!(flat.iter().eq(tree.iter().map(|(&k, v)| (k, v))));
            assert_eq!(flat.get(step % 61), tree.get(&(step % 61)));
        }
    }
}
