//! The spectra of overlapping blocks of audio, which the carrier searches of all speeds share.

use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use crate::modem::dsp::{Complex, LANES, Lanes, TINY, mean, simd, window};

/// A block lasts this long at most. In more time, Doppler of 100 Hz/s would smear a carrier's line.
const BLOCK_SECONDS: f32 = 0.08;
const BLOCK_SYMBOLS: f32 = 400.0;
/// The share of a block that is tapered at each end.
const TAPER: f32 = 0.1;
/// What a new block weighs in the usual spectrum, and the least share that a group is taken to have of it.
const USUAL_WEIGHT: f32 = 0.01;
const LEAST_SHARE: f32 = 0.001;

/// The spectrum of one block, from 0 Hz to half the sample rate.
pub struct BlockSpectrum {
    pub(super) bins: Vec<Complex>,
    /// Running sums of the bins' magnitudes, by groups. Magnitudes and not powers, so that a whistle counts for little.
    sums: Vec<f32>,
    /// The same with each group divided by its usual magnitude. Hiss of any colour is then flat.
    whitened_sums: Vec<f32>,
}

impl BlockSpectrum {
    /// Bins in a group.
    pub(super) const GROUP: usize = 4;

    /// How many groups of bins it has.
    pub(super) fn groups(&self) -> usize {
        self.sums.len() - 1
    }

    /// The sum of the magnitudes in `count` groups from `first` on.
    #[inline(always)]
    pub(super) fn strength(&self, first: usize, count: usize) -> f32 {
        self.sums[first + count] - self.sums[first]
    }

    /// The same of the magnitudes over their usual values.
    #[inline(always)]
    pub(super) fn whitened_strength(&self, first: usize, count: usize) -> f32 {
        self.whitened_sums[first + count] - self.whitened_sums[first]
    }
}

/// Cuts audio into half-overlapping blocks, and transforms each.
pub struct Spectrogram {
    /// Blocks are two hops long.
    hop: usize,
    window: Vec<f32>,
    plan: Arc<dyn RealToComplex<f32>>,
    block: Vec<f32>,
    scratch: Vec<Complex>,
    waiting: Vec<f32>,
    /// Each group's mean share of the spectrum of late, where a flat one has 1.
    usual: Vec<f32>,
}

impl Spectrogram {
    /// For signals of this speed and faster.
    pub fn new(rate: u32, slowest_baud: u32) -> Self {
        let (hop, size) = Self::hop_and_size(rate, slowest_baud);
        let plan = RealFftPlanner::new().plan_fft_forward(size);
        Self {
            hop,
            window: window(2 * hop, TAPER),
            block: plan.make_input_vec(),
            scratch: plan.make_scratch_vec(),
            usual: vec![1.0; plan.len() / 2 / BlockSpectrum::GROUP],
            plan,
            waiting: Vec::new(),
        }
    }

    /// The samples from one block to the next, and the length of the transform.
    pub(super) fn hop_and_size(rate: u32, slowest_baud: u32) -> (usize, usize) {
        let seconds = BLOCK_SECONDS.min(BLOCK_SYMBOLS / slowest_baud as f32);
        let hop = (rate as f32 * seconds / 2.0) as usize;
        (hop, (2 * hop).next_power_of_two())
    }

    /// The spectra of the blocks that this audio completes.
    pub fn push(&mut self, audio: &[f32]) -> Vec<BlockSpectrum> {
        self.waiting.extend_from_slice(audio);
        let mut spectra = Vec::new();
        while let Some(audio) = self.waiting.get(..2 * self.hop) {
            let middle = mean(audio);
            self.block[audio.len()..].fill(0.0);
            for ((slot, sample), weight) in self.block.iter_mut().zip(audio).zip(&self.window) {
                *slot = (sample - middle) * weight;
            }
            let mut bins = self.plan.make_output_vec();
            // It fails only if the buffers are not the plan's own.
            let _ = self
                .plan
                .process_with_scratch(&mut self.block, &mut bins, &mut self.scratch);
            bins.pop();
            let sums = running_sums(&bins);
            spectra.push(BlockSpectrum {
                whitened_sums: whiten(&sums, &mut self.usual),
                sums,
                bins,
            });
            self.waiting.drain(..self.hop);
        }
        spectra
    }
}

/// Returns the running sums of the spectrum divided by its long-term mean, and updates that mean.
fn whiten(sums: &[f32], usual: &mut [f32]) -> Vec<f32> {
    let scale = usual.len() as f32 / (sums[usual.len()] + TINY);
    let mut whitened_sums = vec![0.0; sums.len()];
    for (whitened_strength, usual, below, above) in
        itertools::izip!(&mut whitened_sums[1..], usual, sums, &sums[1..])
    {
        let share = (above - below) * scale;
        *whitened_strength = share / (*usual + LEAST_SHARE);
        *usual += (share - *usual) * USUAL_WEIGHT;
    }
    let mut sum = 0.0;
    for whitened_strength in &mut whitened_sums {
        sum += *whitened_strength;
        *whitened_strength = sum;
    }
    whitened_sums
}

simd!(
    fn running_sums(bins: &[Complex]) -> Vec<f32> {
        let mut sums = vec![0.0; bins.len() / BlockSpectrum::GROUP + 1];
        let mut sum = 0.0;
        for (eight, two) in bins
            .as_chunks::<LANES>()
            .0
            .iter()
            .zip(sums[1..].chunks_exact_mut(2))
        {
            let [a, b, c, d, e, f, g, h] = Lanes::from_fn(|lane| eight[lane].norm_sqr()).sqrt().0;
            two[0] = sum + ((a + b) + (c + d));
            sum = two[0] + ((e + f) + (g + h));
            two[1] = sum;
        }
        sums
    }
);

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;

    #[test]
    fn blocks_overlap_by_half_and_show_a_tone_in_its_group() {
        let tone: Vec<f32> = (0..9600)
            .map(|n| (TAU * 3020.0 * n as f32 / 48_000.0).sin())
            .collect();
        let mut spectrogram = Spectrogram::new(48_000, 1200);
        assert_eq!(spectrogram.push(&tone[..3000]).len(), 0);
        let spectra = spectrogram.push(&tone[3000..]);
        assert_eq!(spectra.len(), 4);
        let strongest =
            (0..spectra[3].groups()).max_by_key(|&group| spectra[3].strength(group, 1).to_bits());
        assert_eq!(strongest, Some(3020 * 4096 / 48_000 / BlockSpectrum::GROUP));
    }
}
