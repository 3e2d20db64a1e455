//! The scale of a discriminator's audio. It shows in the noise: steps of phase wrap at ±π, so the samples fill a range
//! right up to a sharp edge.

use std::f32::consts::TAU;

use crate::modem::dsp::{Lanes, autocorrelation, simd};

/// The range is cut into this many cells. Noise alone puts about as many samples into each.
const CELLS: f32 = 16.0;
/// Both outermost cells must hold between these shares of an even spread. Clipped audio has more, and other audio less.
/// The steady carrier leaves a seventh if the stick's noise is two steps.
const EDGE_SHARES: std::ops::Range<f32> = 0.05..1.6;
/// A sample of noise says little about the next ones, though the steady carrier gives the first lag up to −0.5. A
/// signal has more autocorrelation than this at some lag.
const MAX_CORRELATIONS: [(usize, f32); 3] = [(1, 0.52), (2, 0.3), (3, 0.3)];
/// Audio whose range is wider than the scale by more than this share shows that the scale is wrong, or has changed.
const TOLERANCE: f32 = 0.03;
/// A range between these is that of `rtl_fm` itself, which gives a whole turn as half of the range of its samples.
const RTL_FM_WIDTHS: std::ops::RangeInclusive<f32> = 0.88..=1.0;
/// `rtl_fm -A fast` crowds its steps around 45° and the other diagonals. The mean of −cos(4 · step) is then 0.15.
const MIN_CROWDING: f32 = 0.09;

/// How the audio stands for steps of phase.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    /// The value for no step, and the range of a whole turn.
    pub(super) middle: f32,
    pub(super) width: f32,
    /// Whether the steps come from `rtl_fm`'s rough arctangent.
    pub(super) is_rough: bool,
}

simd!(
    fn range_of(audio: &[f32]) -> [f32; 2] {
        let mut highs = Lanes::splat(f32::MIN);
        let mut negated_lows = highs;
        for &group in audio.as_chunks().0 {
            highs = highs.max(Lanes(group));
            negated_lows = negated_lows.max(-Lanes(group));
        }
        [-negated_lows.greatest(), highs.greatest()]
    }
);

impl Scale {
    /// The scale of this audio, if its samples are uncorrelated and fill their range.
    pub(super) fn of_even_spread(audio: &[f32]) -> Option<Self> {
        let is_uncorrelated =
            |&(lag, most): &(usize, f32)| autocorrelation(audio, lag).abs() < most;
        if !MAX_CORRELATIONS.iter().all(is_uncorrelated) {
            return None;
        }
        let [low, high] = range_of(audio);
        let is_edge = |edge: f32| {
            let is_near = |sample: &&f32| (*sample - edge).abs() < (high - low) / CELLS;
            let count = audio.iter().filter(is_near).count();
            EDGE_SHARES.contains(&(count as f32 * CELLS / audio.len() as f32))
        };
        if !(is_edge(low) && is_edge(high)) {
            return None;
        }
        let is_centred = (low + high).abs() < 2.0 * TOLERANCE * (high - low);
        let mut scale = Self {
            middle: if is_centred { 0.0 } else { low.midpoint(high) },
            width: if RTL_FM_WIDTHS.contains(&(high - low)) {
                1.0
            } else {
                high - low
            },
            is_rough: false,
        };
        let crowding = |sample: &f32| -(4.0 * (sample - scale.middle) / scale.per_radian()).cos();
        scale.is_rough =
            audio.iter().map(crowding).sum::<f32>() > MIN_CROWDING * audio.len() as f32;
        Some(scale)
    }

    /// The audio's value for a step of one radian.
    pub fn per_radian(&self) -> f32 {
        self.width / TAU
    }

    /// Widens the range to take in more audio. Returns false if that is far too wide for it.
    pub fn widen_to_fit(&mut self, audio: &[f32]) -> bool {
        let [low, high] = range_of(audio);
        let allowed = self.width * (1.0 + TOLERANCE);
        // The width of `rtl_fm` is known to be exactly 1, though a jump of `rtl_fm -E dc` makes it seem wider.
        if self.width != 1.0 {
            self.width = self.width.max(high - low);
        }
        high - low <= allowed
    }
}
