//! Notices when the power rises evenly over the width of a LoRa signal. That is far cheaper than looking for chirps.

use std::collections::VecDeque;
use std::ops::Range;

use itertools::Itertools;

use super::bank::Grid;
use super::floor::Step;
use super::powers::windowed;
use crate::modem::dsp::{Complex, TINY, mean, median, quantile};

/// The band is watched in strips of about this many hertz.
const STRIP: f32 = 7812.5;
/// A rise is measured over each of these numbers of steps: few for short packets, and more for weak or slow ones.
const SPANS: [usize; 3] = [1, 2, 6];
/// The usual level of a strip is the mean of this many steps. A step counts as at most this many times that level.
const USUAL_STEPS: f32 = 120.0;
const MAX_SHARE: f32 = 1.5;
/// At the start, at least this share of the band is taken to hold only noise.
const QUIET_SHARE: f32 = 0.3;
/// If more than this share of the band rises, the receiver's gain has changed.
const NEARLY_ALL: f32 = 0.9;
/// After the Hann window, this many bins are as steady as one independent bin.
const DEPENDENT_BINS: f32 = 1.94;
/// A rise counts if it is this many standard deviations of noise, and each quarter has this share of it.
const SIGNIFICANT: f32 = 6.0;
const EVEN: f32 = 0.3;
/// A smaller rise than this share is too often the work of a receiver's own faults. It is an SNR of −14 dB.
const LEAST_RISE: f32 = 0.04;
/// A strip holds a narrow signal if it has risen this many times as much as those two places from it.
const PEAK: f32 = 3.0;
/// A pulse is in at most this many blocks. Without such blocks, this share of a packet's rise must be left.
const PULSE_BLOCKS: usize = 2;
const LASTING: f32 = 0.6;
/// A rise may be the skirt of one that is this many times as strong, within this many of that one's bandwidths.
const SKIRT_POWER: f32 = 10.0;
const SKIRT_BANDWIDTHS: f32 = 2.0;
/// What is this far below the band's mean power is leakage.
const RANGE: f32 = 1e-4;

/// A stretch of the band that has risen.
pub struct Onset {
    pub bandwidth: u32,
    /// In hertz above the band's centre.
    pub centre: f32,
    /// The steps over which it was measured.
    pub span: usize,
    /// Whether it may be only the skirt of a stronger one.
    pub may_be_skirt: bool,
    strips: Range<usize>,
    /// As a share of the usual level, and in standard deviations of noise.
    rise: f32,
    significance: f32,
}

/// The levels of the band's strips.
pub struct Watcher {
    grid: Grid,
    bins: usize,
    /// The newest last. They are not yet part of `usual`, which is the mean of `count` steps.
    recent: VecDeque<Vec<f32>>,
    usual: Vec<f32>,
    count: f32,
    /// Which strips are at or beside a narrow signal.
    is_narrow: Vec<bool>,
}

impl Watcher {
    pub fn new(grid: Grid) -> Self {
        Self {
            grid,
            bins: grid.bins(STRIP),
            recent: VecDeque::new(),
            usual: Vec::new(),
            count: 1.0,
            is_narrow: Vec::new(),
        }
    }

    /// Takes the powers of a step's bins. Returns the onsets of these bandwidths that do not overlap, the best first.
    pub fn push(&mut self, powers: &[f32], bandwidths: &[u32]) -> Vec<Onset> {
        self.record(powers.chunks_exact(self.bins).map(mean).collect());
        self.is_narrow = vec![false; self.usual.len()];
        let mut found = Vec::new();
        for span in SPANS.map(|span| span.min(self.recent.len())) {
            let steps = 1.0 / (1.0 / span as f32 + 1.0 / self.count);
            let deviation =
                (DEPENDENT_BINS / (steps * (self.bins * self.grid.blocks) as f32)).sqrt();
            let mut sums = vec![0.0];
            for rise in self.wide_rises(span, deviation) {
                sums.push(sums[sums.len() - 1] + rise);
            }
            for &bandwidth in bandwidths {
                self.find(&sums, bandwidth, span, deviation, &mut found);
            }
        }
        let mut onsets: Vec<Onset> = Vec::new();
        for onset in found
            .into_iter()
            .sorted_by(|a, b| b.significance.total_cmp(&a.significance))
        {
            let is_apart = |other: &Onset| {
                2.0 * (other.centre - onset.centre).abs()
                    > (other.bandwidth + onset.bandwidth) as f32
            };
            if onsets.iter().all(is_apart) {
                onsets.push(onset);
            }
        }
        self.mark_skirts(&mut onsets);
        onsets
    }

    fn mark_skirts(&self, onsets: &mut [Onset]) {
        if onsets.len() < 2 {
            return;
        }
        let levels = self.levels(SPANS[2]);
        let excess = |onset: &Onset| {
            mean(&levels[onset.strips.clone()]) - mean(&self.usual[onset.strips.clone()])
        };
        for place in 0..onsets.len() {
            let weak = &onsets[place];
            let overshadows = |strong: &Onset| {
                excess(strong) > SKIRT_POWER * excess(weak).max(0.0)
                    && (strong.centre - weak.centre).abs()
                        < SKIRT_BANDWIDTHS * strong.bandwidth as f32
            };
            onsets[place].may_be_skirt = onsets.iter().any(overshadows);
        }
    }

    /// Whether an onset lasts for several blocks in a row. If it does not, it is a pulse.
    pub fn is_lasting(&self, onset: &Onset, steps: &VecDeque<Step>) -> bool {
        let share = |block: &[Complex], strip: usize| {
            let bins = block[strip * self.bins..][..self.bins].windows(3);
            let power: f32 = bins
                .map(|three| windowed(three[0], three[1], three[2]).norm_sqr())
                .sum();
            power / (self.bins - 2) as f32 * self.grid.blocks as f32 / self.usual[strip]
        };
        let level = |block: &[Complex]| {
            let counted = onset.strips.clone().filter(|&strip| !self.is_narrow[strip]);
            mean(&counted.map(|strip| share(block, strip)).collect_vec())
        };
        let spectra = steps.iter().skip(steps.len().saturating_sub(onset.span));
        let levels = spectra
            .flat_map(|step| step.spectra.chunks_exact(self.grid.size))
            .map(level)
            .collect_vec();
        let rise = mean(
            &levels
                .windows(2 * PULSE_BLOCKS + 1)
                .map(median)
                .collect_vec(),
        ) - 1.0;
        rise > LASTING * onset.rise
    }

    /// Takes a pulse out of the recent levels, so that it gives no more onsets.
    pub fn forget_pulse(&mut self, onset: &Onset) {
        let usual = &self.usual[onset.strips.clone()];
        // The newest step may hold the start of a packet.
        for levels in self.recent.iter_mut().rev().skip(1) {
            levels[onset.strips.clone()].copy_from_slice(usual);
        }
    }

    fn record(&mut self, levels: Vec<f32>) {
        if self.usual.is_empty() && !levels.is_empty() {
            // A packet may be on the air from the start.
            let most = MAX_SHARE * quantile(&levels, QUIET_SHARE);
            self.usual = levels.iter().map(|level| level.min(most) + TINY).collect();
        }
        let shares = levels
            .iter()
            .zip(&self.usual)
            // The limit keeps the end of a digital silence from giving infinity.
            .map(|(level, usual)| (level / usual).min(1e20))
            .collect_vec();
        let risen = shares.iter().filter(|&&share| share > MAX_SHARE).count();
        if risen as f32 > NEARLY_ALL * shares.len() as f32 {
            let gain = median(&shares);
            self.usual.iter_mut().for_each(|usual| *usual *= gain);
        }
        self.recent.push_back(levels);
        if self.recent.len() > SPANS[2]
            && let Some(oldest) = self.recent.pop_front()
        {
            self.count = USUAL_STEPS.min(self.count + 1.0);
            for (usual, level) in self.usual.iter_mut().zip(oldest) {
                // A signal that has gone is forgotten at once.
                *usual = (*usual + (level.min(MAX_SHARE * *usual) - *usual) / self.count)
                    .min(2.0 * level + TINY);
            }
        }
    }

    /// The mean level of each strip in the last steps.
    fn levels(&self, span: usize) -> Vec<f32> {
        let mut levels = vec![0.0; self.usual.len()];
        for step in self.recent.iter().rev().take(span) {
            levels
                .iter_mut()
                .zip(step)
                .for_each(|(sum, level)| *sum += level / span as f32);
        }
        levels
    }

    /// By what share each strip has risen, up to 1. Narrow signals are left out.
    fn wide_rises(&mut self, span: usize, deviation: f32) -> Vec<f32> {
        let levels = self.levels(span);
        let least = RANGE * mean(&levels);
        let rises = levels
            .iter()
            .zip(&self.usual)
            .map(|(level, usual)| (level + least) / (usual + least) - 1.0)
            .collect_vec();
        let mut wide = rises.iter().map(|rise| rise.min(1.0)).collect_vec();
        for (first, five) in rises.windows(5).enumerate() {
            if five[2] > SIGNIFICANT * deviation && five[2] > PEAK * five[0].max(five[4]) {
                wide[first..first + 5].fill(0.0);
                self.is_narrow[first..first + 5].fill(true);
            }
        }
        wide
    }

    /// `sums` are the running sums of the rises, and `deviation` is that of one strip.
    fn find(
        &self,
        sums: &[f32],
        bandwidth: u32,
        span: usize,
        deviation: f32,
        found: &mut Vec<Onset>,
    ) {
        let width = (bandwidth as f32 / self.grid.bin_width() / self.bins as f32).round() as usize;
        let scale = 1.0 / (deviation * (width as f32).sqrt());
        for (first, sums) in sums.windows(width + 1).enumerate() {
            let total = sums[width] - sums[0];
            let is_even = |quarter: usize| {
                let [start, end] = [quarter, quarter + 1].map(|edge| edge * width / 4);
                (sums[end] - sums[start]) * width as f32 > EVEN * total * (end - start) as f32
            };
            if total * scale > SIGNIFICANT
                && total > LEAST_RISE * width as f32
                && (0..4).all(is_even)
            {
                found.push(Onset {
                    bandwidth,
                    centre: self
                        .grid
                        .hertz((first as f32 + width as f32 / 2.0) * self.bins as f32),
                    span,
                    may_be_skirt: false,
                    strips: first..first + width,
                    rise: total / width as f32,
                    significance: total * scale,
                });
            }
        }
    }
}
