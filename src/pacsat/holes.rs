//! Which parts of something are held, and which are missing.

use std::collections::BTreeMap;
use std::ops::Range;

/// A set of ranges that neither overlap nor touch, stored as a map from start to end.
#[derive(Debug, Clone, Default)]
pub struct Coverage(BTreeMap<u64, u64>);

impl Coverage {
    /// Adds a range. Returns whether any of it was missing.
    pub fn add(&mut self, Range { mut start, mut end }: Range<u64>) -> bool {
        let before = self.0.range(..=start).next_back();
        if start >= end || before.is_some_and(|(_, &held_to)| held_to >= end) {
            return false;
        }
        while let Some((&from, &to)) = self.0.range(..=end).next_back()
            && to >= start
        {
            self.0.remove(&from);
            start = start.min(from);
            end = end.max(to);
        }
        self.0.insert(start, end);
        true
    }

    /// The missing ranges before `end`, in order.
    pub fn holes(&self, end: u64) -> impl Iterator<Item = Range<u64>> {
        let starts = [0].into_iter().chain(self.0.values().copied());
        starts
            .zip(self.0.keys().copied().chain([end]))
            .map(move |(from, to)| from..to.min(end))
            .filter(|hole| !hole.is_empty())
    }

    /// The end of the range that starts at 0, or 0 if there is none.
    pub fn unbroken(&self) -> u64 {
        self.0.get(&0).copied().unwrap_or(0)
    }

    /// The end of the last range.
    pub fn reach(&self) -> u64 {
        self.0.values().next_back().copied().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_list_of_flags() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut coverage = Coverage::default();
        let mut held = [false; 300];
        for _ in 0..60 {
            let start = random.usize(..290);
            let range = start..start + random.usize(..10);
            assert_eq!(
                coverage.add(range.start as u64..range.end as u64),
                held[range.clone()].contains(&false)
            );
            held[range].fill(true);
            assert!(
                coverage
                    .holes(250)
                    .flatten()
                    .eq((0..250).filter(|&at| !held[at as usize]))
            );
        }
    }
}
