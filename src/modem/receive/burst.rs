//! Where signals begin and end, and when the part of one that gave no frame is worth studying.

use std::ops::Range;

use super::OVERSAMPLE;
use super::clock::Clock;
use super::scout::BLOCK;
use crate::modem::hdlc::{MAX_BITS, MIN_BITS};

/// The summed evidence at which a burst is declared, and at which the sum stops growing.
const DECLARED: f32 = 7.0;
const CERTAIN: f32 = 12.0;
/// Symbols studied on each side of a burst, since its edges are uncertain.
const MARGIN: u64 = 96;
/// Symbols studied before a flag: the descrambler and the detectors need a run-up.
pub const RUN_UP: u64 = 64;
/// A burst whose eye stays shut is studied this often, in symbols, since its flags may go unseen.
const BLIND_INTERVAL: u64 = 1536;
/// The most symbols studied at once: the longest frame from a slow clock, and the wait for its study.
const HISTORY: u64 = MAX_BITS as u64 + 4096;
/// An eye this open hides no flag.
const CLEAR_OPENING: f32 = 0.88;

/// Symbols to study.
#[derive(Debug, Clone, PartialEq)]
pub struct Span {
    pub all: Range<u64>,
    /// The part that surely holds signal, from which to estimate.
    pub core: Range<u64>,
    pub scrambled: bool,
    /// Whether it is an FX.25 block, which may have lost its signal in the middle.
    pub is_block: bool,
}

impl Span {
    /// The clock of the span's eye signal, if enough of its symbols lie in the core.
    pub fn clock(&self, eye: &[f32], threshold: f32) -> Option<Clock> {
        let clock = Clock::recover(eye, threshold, self.is_block);
        let index = |symbol: u64| {
            let time = ((symbol - self.all.start) as usize * OVERSAMPLE) as f32;
            clock.times.partition_point(|&instant| instant < time)
        };
        let core = index(self.core.start)..index(self.core.end);
        (core.len() >= MIN_BITS / 2).then_some(Clock { core, ..clock })
    }
}

/// A cumulative-sum test for a signal, and the schedule of studies.
#[derive(Default)]
pub struct Bursts {
    /// How long a study may wait for more flags, in symbols.
    patience: u64,
    scrambled: bool,
    evidence: f32,
    /// The evidence at `signal.end`.
    peak: f32,
    active: bool,
    signal: Range<u64>,
    /// No frame is still to be found before this.
    settled: u64,
    due: Option<u64>,
    blind_for: u64,
}

impl Bursts {
    pub fn new(patience: u64, scrambled: bool) -> Self {
        Self {
            patience,
            scrambled,
            ..Self::default()
        }
    }

    pub fn is_active(&self) -> bool {
        self.active
    }

    /// Takes the block that ends at `now`. `evidence` is the log of the odds that it holds a signal.
    #[inline(always)]
    pub fn observe(&mut self, now: u64, evidence: f32, opening: f32) -> Option<Span> {
        if self.evidence == 0.0 {
            (self.signal, self.peak) = (now - BLOCK..now, 0.0);
        }
        self.evidence = (self.evidence + evidence).clamp(0.0, CERTAIN);
        if self.evidence >= self.peak.min(CERTAIN / 2.0) && evidence > 0.0 {
            (self.signal.end, self.peak) = (now, self.evidence);
        }
        self.active |= self.evidence >= DECLARED;
        if !self.active {
            return None;
        }
        self.blind_for += if opening < CLEAR_OPENING { BLOCK } else { 0 };
        self.active = self.evidence > 0.0;
        let due = !self.active
            || self.due.is_some_and(|due| now >= due)
            || self.blind_for >= BLIND_INTERVAL;
        due.then(|| self.pending(now)).flatten()
    }

    /// Takes a flag that closed no frame, by the gap before it.
    pub fn flag(&mut self, gap: &Range<u64>) {
        let signal = gap.end.saturating_sub(self.settled.max(self.signal.start));
        if self.active && signal >= MIN_BITS as u64 {
            self.due.get_or_insert(gap.end + self.patience);
        } else if self.due.is_none() && gap.is_empty() {
            self.settle(gap.end);
        }
    }

    /// Takes a good frame, and gives what must be studied before it.
    pub fn frame(&mut self, symbols: &Range<u64>) -> Option<Span> {
        let earlier = self
            .due
            .and_then(|_| self.pending(symbols.start + RUN_UP / 2));
        self.settle(symbols.end);
        earlier
    }

    pub fn settle(&mut self, time: u64) {
        self.settled = self.settled.max(time);
        self.blind_for = 0;
    }

    /// Where a study would begin. No later one begins before that.
    pub fn earliest(&self, now: u64) -> u64 {
        let settled = self.settled.max(now.saturating_sub(HISTORY));
        self.signal
            .start
            .saturating_sub(MARGIN)
            .max(settled.saturating_sub(RUN_UP))
    }

    /// What is unsettled up to `now`, if it could hold a frame.
    pub fn pending(&mut self, now: u64) -> Option<Span> {
        (self.due, self.blind_for) = (None, 0);
        let settled = self.settled.max(now.saturating_sub(HISTORY));
        let core = self.signal.start.max(settled)..self.signal.end.min(now);
        let start = self.earliest(now);
        (core.start + MIN_BITS as u64 * 3 / 4 <= core.end).then(|| Span {
            all: start..now.min(core.end + MARGIN),
            core,
            scrambled: self.scrambled,
            is_block: false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn feed(bursts: &mut Bursts, blocks: Range<u64>, evidence: f32) -> Vec<Span> {
        blocks
            .filter_map(|block| bursts.observe((block + 1) * BLOCK, evidence, 0.7))
            .collect()
    }

    #[test]
    fn a_burst_that_gave_no_frame_is_studied_once_it_ends() {
        let mut bursts = Bursts::new(100, false);
        assert_eq!(feed(&mut bursts, 0..20, -3.0), []);
        assert_eq!(feed(&mut bursts, 20..60, 3.0), []);
        assert_eq!(
            feed(&mut bursts, 60..90, -3.0),
            [Span {
                all: 224..1024,
                core: 320..960,
                scrambled: false,
                is_block: false
            }]
        );
    }

    #[test]
    fn a_burst_that_gave_its_frame_is_not() {
        let mut bursts = Bursts::new(100, false);
        feed(&mut bursts, 0..40, 3.0);
        assert_eq!(bursts.frame(&(100..620)), None);
        assert_eq!(feed(&mut bursts, 40..90, -3.0), []);
    }
}
