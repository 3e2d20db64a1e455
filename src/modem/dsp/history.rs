//! The recent past of an endless signal.

use std::ops::Range;

/// Samples addressed by their number since the stream began.
#[derive(Default)]
pub struct History {
    samples: Vec<f32>,
    first: u64,
}

impl History {
    /// The number of the next sample.
    pub fn end(&self) -> u64 {
        self.first + self.samples.len() as u64
    }

    /// The buffer to append to.
    pub fn buffer(&mut self) -> &mut Vec<f32> {
        &mut self.samples
    }

    /// Lets go of the samples before this one, once they are enough to be worth moving the rest.
    pub fn forget(&mut self, before: u64) {
        let old = self.index(before);
        if old > self.samples.len() * 2 / 3 {
            self.samples.drain(..old);
            self.first += old as u64;
        }
    }

    /// Appends `count` zeros to be filled in.
    pub fn grow(&mut self, count: usize) -> &mut [f32] {
        let old = self.samples.len();
        self.samples.resize(old + count, 0.0);
        &mut self.samples[old..]
    }

    /// The part of `range` that is held.
    #[inline]
    pub fn get(&self, range: Range<u64>) -> &[f32] {
        &self.samples[self.index(range.start.min(range.end))..self.index(range.end)]
    }

    /// The same, to change it.
    pub fn get_mut(&mut self, range: Range<u64>) -> &mut [f32] {
        let held = self.index(range.start.min(range.end))..self.index(range.end);
        &mut self.samples[held]
    }

    /// All that is held from this sample on.
    pub fn since(&self, start: u64) -> &[f32] {
        self.get(start..self.end())
    }

    #[inline]
    fn index(&self, number: u64) -> usize {
        (number.clamp(self.first, self.end()) - self.first) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_keep_their_numbers_when_earlier_ones_are_forgotten() {
        let mut history = History::default();
        history.buffer().extend((0..10).map(|n| n as f32));
        history.forget(8);
        assert_eq!(history.end(), 10);
        assert_eq!(history.get(3..9), [8.0]);
        assert_eq!(history.since(9), [9.0]);
    }
}
