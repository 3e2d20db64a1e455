//! Takes birdies and dead carriers out of a spectrum. They would draw the filters away from the signals.

use crate::modem::dsp::mean;

/// A carrier is this many times as strong as the bins that lie so far from it on both sides.
const CONTRAST: f32 = 10.0;
const WIDTH: usize = 4;
/// A strong carrier leaks into the bins up to so far from it. They are those with this many times the noise's power.
const MAX_SKIRT: usize = 32;
const SKIRT_POWER: f32 = 1.5;
/// A bin's steady power may rise by this factor in a block. So a new carrier is noticed within about half a second.
const RISE: f32 = 1.15;
/// FM with a steady tone is a row of lines, and is a signal. They are at most this many hertz apart, and each has a
/// neighbour with at least this share of its power.
const MAX_TONE: f32 = 3000.0;
const SIDEBAND_SHARE: f32 = 0.03;

/// Remembers which bins have been strong for a while.
pub struct SteadyCarriers {
    /// The lowest recent power of each bin.
    steady: Vec<f32>,
    /// `MAX_TONE` in bins.
    tone_bins: usize,
}

impl SteadyCarriers {
    /// For spectra of this many bins.
    pub fn new(size: usize, hertz_per_bin: f32) -> Self {
        Self {
            steady: vec![f32::MAX; size],
            tone_bins: (MAX_TONE / hertz_per_bin) as usize,
        }
    }

    /// Takes the next spectrum, in which noise has the power `floor`.
    pub fn remove_from(&mut self, powers: &mut [f32], floor: f32) {
        for (steady, &power) in self.steady.iter_mut().zip(powers.iter()) {
            *steady = power.min(steady.max(floor) * RISE);
        }
        let steady = &self.steady;
        let is_line =
            |&bin: &usize| steady[bin] > CONTRAST * steady[bin - WIDTH].max(steady[bin + WIDTH]);
        let lines: Vec<usize> = (WIDTH..steady.len() - WIDTH).filter(is_line).collect();
        for &bin in &lines {
            let is_sideband = |&other: &usize| {
                (2 * WIDTH..=self.tone_bins).contains(&other.abs_diff(bin))
                    && steady[other] > SIDEBAND_SHARE * steady[bin]
            };
            if lines.iter().any(is_sideband) {
                continue;
            }
            let reach = self.skirt(bin, floor);
            let beside = powers[bin - reach].min(powers[bin + reach]).max(floor);
            for power in &mut powers[bin - reach + 1..bin + reach] {
                *power = power.min(beside);
            }
        }
    }

    /// How far from a carrier the first clean bins are.
    fn skirt(&self, bin: usize, floor: f32) -> usize {
        let most = MAX_SKIRT.min(bin).min(self.steady.len() - 1 - bin);
        let is_clean = |first: usize| mean(&self.steady[first..first + 2]) <= SKIRT_POWER * floor;
        (WIDTH..most)
            .find(|reach| is_clean(bin - reach - 1) || is_clean(bin + reach))
            .unwrap_or(most)
    }
}
