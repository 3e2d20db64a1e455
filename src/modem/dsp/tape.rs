//! The recent past of an endless signal.

use std::ops::Range;

/// Samples addressed by their number since the stream began.
#[derive(Default)]
pub struct Tape {
    samples: Vec<f32>,
    first: u64,
}

impl Tape {
    /// The number of the next sample.
    pub fn end(&self) -> u64 {
        self.first + self.samples.len() as u64
    }

    /// The buffer to append to.
    pub fn recorder(&mut self) -> &mut Vec<f32> {
        &mut self.samples
    }

    /// Lets go of the samples before this one, once they are enough to be worth moving the rest.
    pub fn forget(&mut self, before: u64) {
        let old = (before.clamp(self.first, self.end()) - self.first) as usize;
        if old > self.samples.len() * 2 / 3 {
            self.samples.drain(..old);
            self.first += old as u64;
        }
    }

    /// Appends `count` zeros to be filled in.
    pub fn grow(&mut self, count: usize) -> &mut [f32] {
        let samples = self.recorder();
        let old = samples.len();
        samples.resize(old + count, 0.0);
        &mut samples[old..]
    }

    /// The part of `range` that is held.
    pub fn get(&self, range: Range<u64>) -> &[f32] {
        let index = |number: u64| (number.clamp(self.first, self.end()) - self.first) as usize;
        &self.samples[index(range.start.min(range.end))..index(range.end)]
    }

    pub fn since(&self, start: u64) -> &[f32] {
        self.get(start..self.end())
    }
}
