//! Takes birdies and dead carriers out of a spectrum. They would draw the filters away from the signals.

use std::ops::RangeInclusive;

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
/// FSK's preamble of alternating bits is such a tone too, at half the baud rate. The speed may be off by this share.
const SPEED_ERROR: f32 = 0.03;

/// Remembers which bins have been strong for a while.
pub struct SteadyCarriers {
    /// The lowest recent power of each bin.
    steady: Vec<f32>,
    /// `MAX_TONE` in bins.
    tone_bins: usize,
    /// How many bins apart the lines of a preamble are.
    preamble_bins: RangeInclusive<usize>,
}

impl SteadyCarriers {
    /// For spectra of this many bins, in which signals of this speed are wanted.
    pub fn new(size: usize, hertz_per_bin: f32, baud: u32) -> Self {
        let spacing = baud as f32 / 2.0 / hertz_per_bin;
        let slack = 1.0 + SPEED_ERROR * spacing;
        Self {
            steady: vec![f32::MAX; size],
            tone_bins: (MAX_TONE / hertz_per_bin) as usize,
            preamble_bins: (spacing - slack) as usize..=(spacing + slack).ceil() as usize,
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
                let distance = other.abs_diff(bin);
                distance >= 2 * WIDTH
                    && (distance <= self.tone_bins || self.preamble_bins.contains(&distance))
                    && steady[other] > SIDEBAND_SHARE * steady[bin]
            };
            if lines.iter().any(is_sideband) {
                continue;
            }
            let reach = self.skirt(bin, powers, floor);
            let beside = powers[bin - reach].min(powers[bin + reach]).max(floor);
            for power in &mut powers[bin - reach + 1..bin + reach] {
                *power = power.min(beside);
            }
        }
    }

    /// How far from a carrier the first bins are that are clean, or too strong to be its leak. Those are a signal's.
    fn skirt(&self, bin: usize, powers: &[f32], floor: f32) -> usize {
        let most = MAX_SKIRT.min(bin).min(self.steady.len() - 1 - bin);
        let is_clean = |first: usize| mean(&self.steady[first..first + 2]) <= SKIRT_POWER * floor;
        let is_signal = |other: usize| CONTRAST * powers[other] > powers[bin];
        (WIDTH..most)
            .find(|reach| {
                is_clean(bin - reach - 1)
                    || is_clean(bin + reach)
                    || is_signal(bin - reach)
                    || is_signal(bin + reach)
            })
            .unwrap_or(most)
    }
}
