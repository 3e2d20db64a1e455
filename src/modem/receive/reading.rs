//! One detector's opinion of a burst: its bits, and where it was unsure.

use std::ops::Range;

use super::OVERSAMPLE;
use super::clock::Clock;
use crate::modem::bits::Bits;
use crate::modem::dsp::{TINY, mean, simd};
use crate::modem::fx25::{self, Code};
use crate::modem::hdlc::{self, FLAG_BITS};
use crate::modem::line;

/// Doubts are kept up to this share of the mean margin.
pub const MAX_DOUBT: f32 = 0.4;

/// Other bits that the detector nearly chose.
#[derive(Debug, Clone, Copy)]
pub struct Doubt {
    pub at: usize,
    /// The data bits that would change, from `at` on.
    pub pattern: u64,
    /// By how much they lost, as a share of the mean margin.
    pub margin: f32,
}

/// How likely a choice with this relative margin is to be wrong, roughly, near a detector's threshold.
fn risk(margin: f32) -> f32 {
    let nearness = (1.0 - margin / MAX_DOUBT).max(0.0);
    0.5 * nearness * nearness * nearness * nearness
}

pub struct Reading {
    pub data: Bits,
    /// In the order of the bits.
    pub doubts: Vec<Doubt>,
    /// Where each flag begins.
    pub flags: Vec<usize>,
    /// Where each FX.25 block begins.
    pub tags: Vec<(usize, Code)>,
    /// The time of every 64th bit, in symbols since the span began.
    milestones: Vec<f32>,
}

simd! {
    fn tags(data: &Bits) -> Vec<(usize, Code)> {
        let mut tags = Vec::new();
        fx25::find_tags(data, 0..data.len(), &mut tags);
        tags
    }
}

impl Reading {
    /// `margins[k]` is by how much the closest rival lost at level `k`, and `rival(k)` gives the first level in
    /// which it differs with the pattern of differences.
    pub fn new(
        levels: &Bits,
        clock: &Clock,
        scrambled: bool,
        margins: &[f32],
        rival: impl Fn(usize) -> Option<(usize, u64)>,
    ) -> Self {
        let scale = 1.0 / (mean(&margins[clock.core.clone()]) + TINY);
        let close = margins
            .iter()
            .enumerate()
            .filter(|&(_, margin)| margin * scale < MAX_DOUBT);
        let doubt = |(level, margin): (usize, &f32)| {
            let (at, pattern) = rival(level)?;
            Some(Doubt {
                at,
                pattern: line::spread(pattern, scrambled),
                margin: margin * scale,
            })
        };
        let data = line::decode(levels, scrambled);
        Self {
            flags: hdlc::flags(&data, 0..data.len()).collect(),
            tags: tags(&data),
            data,
            doubts: close.filter_map(doubt).collect(),
            milestones: clock
                .times
                .iter()
                .step_by(64)
                .map(|time| time / OVERSAMPLE as f32)
                .collect(),
        }
    }

    /// The reading of a detector that decides each symbol alone, by the sign of `values`.
    pub fn sliced(values: &[f32], clock: &Clock, scrambled: bool) -> Self {
        let margins: Vec<f32> = values.iter().map(|value| value.abs()).collect();
        Self::new(
            &Bits::from_signs(values, |&value| value),
            clock,
            scrambled,
            &margins,
            |level| Some((level, 1)),
        )
    }

    /// When a bit was sent, in symbols since the span began.
    pub fn time(&self, bit: usize) -> u64 {
        let milestone = (bit / 64).min(self.milestones.len().saturating_sub(1));
        self.milestones
            .get(milestone)
            .map_or(0, |&time| time as u64)
            + (bit - 64 * milestone) as u64
    }

    pub fn doubts_in(&self, bits: &Range<usize>) -> impl Iterator<Item = &Doubt> {
        self.doubts.iter().filter(|doubt| {
            doubt.at < bits.end
                && doubt.at + 64 - doubt.pattern.leading_zeros() as usize > bits.start
        })
    }

    /// About how many errors these bits hold.
    pub fn risk(&self, bits: &Range<usize>) -> f32 {
        self.doubts_in(bits).map(|doubt| risk(doubt.margin)).sum()
    }

    /// The stretches between flags that are long enough for a frame.
    pub fn gaps(&self) -> impl Iterator<Item = Range<usize>> {
        self.flags
            .windows(2)
            .map(|pair| pair[0] + FLAG_BITS..pair[1])
            .filter(|gap| gap.len() >= hdlc::MIN_BITS)
    }

    /// Whether another flag follows the one at `at` directly, which noise and data seldom fake.
    pub fn is_double_flag(&self, at: usize) -> bool {
        self.flags.binary_search(&(at + FLAG_BITS)).is_ok()
    }
}
