//! Where signals begin and end, by Page's cumulative-sum test (CUSUM).
//!
//! `S ← clamp(S + evidence, 0, CERTAIN)` after each block, where the evidence is a log-likelihood ratio.
//! A burst is declared when S reaches `DECLARED`, and is over when S is back at 0. It began when S last left 0.

use std::ops::Range;

use crate::modem::demod::BLOCK;

/// Noise gets this far about once in e⁷ tries.
const DECLARED: f32 = 7.0;
/// The sum stops growing here, so that the end of a long burst is noticed as soon as that of a short one.
const CERTAIN: f32 = 12.0;
/// One block alone must not end a burst. Scrambled data has a block of one level in about one frame of 700.
const LEAST_EVIDENCE: f32 = -CERTAIN / 2.0;

/// White noise gives about this much evidence in a block. Hiss is learnt over this many seconds, and is taken to give
/// at most so much more.
const WHITE_EVIDENCE: f32 = -1.8;
const HISS_SECONDS: f32 = 3.0;
const MAX_DISCOUNT: f32 = 2.0;

/// What the test says after a block.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct BurstState {
    pub phase: Phase,
    /// The symbols that seem to be signal.
    pub signal: Range<u64>,
}

/// Whether a burst is on.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Phase {
    #[default]
    Quiet,
    On,
    JustEnded,
}

/// The state of the test.
#[derive(Default)]
pub struct BurstDetector {
    sum: f32,
    /// The sum at the signal's end.
    peak: f32,
    burst: BurstState,
}

impl BurstDetector {
    /// Takes the evidence of the block that ends at `now`.
    pub fn observe(&mut self, now: u64, evidence: f32) -> BurstState {
        let burst = &mut self.burst;
        if self.sum == 0.0 {
            burst.signal = now - BLOCK..now;
            self.peak = 0.0;
        }
        self.sum = (self.sum + evidence.max(LEAST_EVIDENCE)).clamp(0.0, CERTAIN);
        if evidence > 0.0 && self.sum >= self.peak.min(CERTAIN / 2.0) {
            burst.signal.end = now;
            self.peak = self.sum;
        }
        burst.phase = match burst.phase {
            Phase::On if self.sum > 0.0 => Phase::On,
            Phase::On => Phase::JustEnded,
            _ if self.sum >= DECLARED => Phase::On,
            _ => Phase::Quiet,
        };
        burst.clone()
    }
}

/// The hiss of an FM receiver is not white, and to some demodulators it looks almost like a signal. This learns how
/// much evidence there is when no frames come, and takes that off.
pub struct NoiseBias {
    /// The mean evidence of late, and what a new block weighs in it.
    usual: f32,
    weight: f32,
}

impl NoiseBias {
    /// For a demodulator of this speed.
    pub fn new(baud: u32) -> Self {
        Self {
            usual: WHITE_EVIDENCE,
            weight: BLOCK as f32 / (HISS_SECONDS * baud as f32),
        }
    }

    /// Takes a block's evidence, and returns what is left of it.
    pub fn discount(&mut self, evidence: f32) -> f32 {
        self.usual += (evidence - self.usual) * self.weight;
        evidence - (self.usual - WHITE_EVIDENCE).clamp(0.0, MAX_DISCOUNT)
    }

    /// Call this when a frame is decoded. The recent evidence then came from a signal, so it is discarded.
    pub fn forget(&mut self) {
        self.usual = WHITE_EVIDENCE;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_burst_is_declared_late_but_its_edges_are_found() {
        let mut detector = BurstDetector::default();
        let observe = |block: u64| {
            let evidence = if (20..60).contains(&block) { 3.0 } else { -3.0 };
            detector.observe((block + 1) * BLOCK, evidence)
        };
        let bursts: Vec<BurstState> = (0..70).map(observe).collect();
        assert_eq!(
            [21, 22, 62, 64].map(|block| bursts[block].phase),
            [Phase::Quiet, Phase::On, Phase::On, Phase::Quiet]
        );
        assert_eq!(
            bursts[63],
            BurstState {
                phase: Phase::JustEnded,
                signal: 320..960
            }
        );
    }
}
