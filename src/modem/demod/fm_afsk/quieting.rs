//! Notices a weak FM signal in a discriminator's audio by how it quiets the hiss, long before its tones can be seen.

use std::collections::VecDeque;
use std::ops::Range;

use crate::modem::demod::Evidence;
use crate::modem::dsp::{LANES, Lanes, TINY, simd};

/// A block of hiss varies by 7 %, and the weakest signal that can be decoded lowers it by 18 %.
const QUIETING: Evidence = Evidence {
    neutral: 0.085,
    weight: 36.0,
};
const MAX_EVIDENCE: f32 = 4.0;
/// A block with less than this share of the hiss is silence, or a signal so strong that it has no clicks.
const STRONG: f32 = 0.3;
/// The hiss is learnt from a block when this many more have come, so that a signal has been noticed by then.
const DELAY: usize = 6;
/// What a new block weighs in the hiss, if the latest blocks have about its level. If they have more, it weighs more.
/// If they have less, they are a signal, or the volume has been turned down.
const USUAL_LEVELS: Range<f32> = 0.93..1.1;
const USUAL_WEIGHT: f32 = 0.04;
const RISING_WEIGHT: f32 = 0.25;
const FALLING_WEIGHT: f32 = 0.0005;

simd!(
    /// The mean size of the steps from sample to sample. The hiss has far more of those than the tones.
    fn level_of(audio: &[f32]) -> f32 {
        let earlier = audio.as_chunks::<LANES>().0;
        let later = audio.get(1..).unwrap_or_default().as_chunks().0;
        let mut sum = Lanes::ZERO;
        for (&earlier, &later) in earlier.iter().zip(later) {
            sum += (Lanes(later) - Lanes(earlier)).abs();
        }
        sum.sum() / (later.len() * LANES).max(1) as f32
    }
);

/// Follows the level of the hiss.
#[derive(Default)]
pub struct Quieting {
    hiss: f32,
    recent: VecDeque<f32>,
}

impl Quieting {
    /// The log of the odds that this block holds a weak signal. `has_tones` says that it is known not to be hiss.
    pub fn evidence(&mut self, audio: &[f32], has_tones: bool) -> f32 {
        let level = level_of(audio);
        if self.hiss == 0.0 {
            self.hiss = level;
        }
        self.recent.push_back(level);
        if has_tones {
            self.recent.clear();
        } else if self.recent.len() > DELAY {
            let share = self.mean_level() / (self.hiss + TINY);
            let weight = match share {
                _ if share < USUAL_LEVELS.start => FALLING_WEIGHT,
                _ if share < USUAL_LEVELS.end => USUAL_WEIGHT,
                _ => RISING_WEIGHT,
            };
            self.hiss += weight * (self.recent.pop_front().unwrap_or(level) - self.hiss);
        }
        match level / (self.hiss + TINY) {
            ..STRONG => -MAX_EVIDENCE,
            share => QUIETING.of(1.0 - share).clamp(-MAX_EVIDENCE, MAX_EVIDENCE),
        }
    }

    fn mean_level(&self) -> f32 {
        self.recent.iter().sum::<f32>() / self.recent.len().max(1) as f32
    }

    /// Call this when what seemed to be a signal has no clicks. The level of the hiss is then learnt afresh.
    pub fn forget(&mut self) {
        self.hiss = self.mean_level();
    }
}
