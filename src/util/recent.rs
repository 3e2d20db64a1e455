//! A map that forgets its oldest entries, so that a stream of any length fits in bounded memory.

use std::collections::HashMap;
use std::hash::Hash;

/// Holds at least the last `capacity` keys inserted, and at most twice as many.
pub struct Recent<K, V> {
    new: HashMap<K, V>,
    old: HashMap<K, V>,
    capacity: usize,
}

impl<K: Hash + Eq, V> Recent<K, V> {
    /// An empty map.
    pub fn new(capacity: usize) -> Self {
        Self {
            new: HashMap::new(),
            old: HashMap::new(),
            capacity,
        }
    }

    /// The value that was last inserted for a key, unless it has been forgotten.
    pub fn get(&self, key: &K) -> Option<&V> {
        self.new.get(key).or_else(|| self.old.get(key))
    }

    /// Inserts a value, and forgets the older half of the map if it is full.
    pub fn insert(&mut self, key: K, value: V) {
        if self.new.len() >= self.capacity {
            std::mem::swap(&mut self.new, &mut self.old);
            self.new.clear();
        }
        self.new.insert(key, value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_the_newest_and_forgets_the_oldest() {
        let mut recent = Recent::new(10);
        for key in 0..95 {
            recent.insert(key, ());
        }
        assert!((85..95).all(|key| recent.get(&key).is_some()));
        assert!((0..75).all(|key| recent.get(&key).is_none()));
    }
}
