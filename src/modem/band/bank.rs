//! An overlap-save filter bank. The input is transformed once, and each channel is then a short inverse transform of
//! its own bins.

use std::sync::Arc;

use rustfft::Fft;

use crate::modem::demod::iq::{swings_across, without_pulses};
use crate::modem::dsp::{Complex, Transform, forward_plan, from_interleaved, simd, usable, window};

/// A bin is at most this many hertz wide, and more than half of that. The slowest signals then fill a few bins.
const MAX_BIN_WIDTH: u32 = 375;
const MIN_SIZE: usize = 256;
/// One part in this many at each end of a block is spoilt by the channel's filter, and is not used.
const EDGE: usize = 8;
/// A channel's centre is a multiple of this many bins. Its phase then runs on from one block to the next.
const CENTRE_STEP: isize = 4;
/// The channel's filter slopes over this share of its bins at each end.
const SLOPE: f32 = 0.08;
/// The band is worked on in steps of about this many seconds.
const STEP_SECONDS: f64 = 0.025;
/// An SDR's spike at 0 Hz is the mean of this many steps. With fewer, a preamble on that frequency would count.
const DC_STEPS: f32 = 100.0;

/// How the band is cut up in frequency and time.
#[derive(Debug, Clone, Copy)]
pub struct Grid {
    pub rate: u32,
    /// Bins in a block.
    pub size: usize,
    /// Blocks in a step.
    pub blocks: usize,
}

impl Grid {
    /// For I/Q of `rate` pairs a second.
    pub fn new(rate: u32) -> Self {
        let size = (rate.div_ceil(MAX_BIN_WIDTH) as usize)
            .next_power_of_two()
            .max(MIN_SIZE);
        let blocks = STEP_SECONDS * f64::from(rate) / hop(size) as f64;
        Self {
            rate,
            size,
            blocks: (blocks.round() as usize).max(Self::MIN_BLOCKS),
        }
    }

    /// With fewer blocks in a step, noise varies too much to tell signals from it.
    const MIN_BLOCKS: usize = 8;

    pub fn bin_width(&self) -> f32 {
        self.rate as f32 / self.size as f32
    }

    /// The number of bins nearest to this many hertz, and at least one.
    pub fn bins(&self, hertz: f32) -> usize {
        ((hertz / self.bin_width()).round() as usize).max(1)
    }

    /// The bins of a channel with at least this rate, or with the input's if that is lower.
    pub fn channel_size(&self, least_rate: f32) -> usize {
        self.bins(least_rate).next_power_of_two().min(self.size)
    }

    /// The samples a second of a channel with this many bins, which need not be a whole number.
    pub fn channel_rate(&self, size: usize) -> f64 {
        f64::from(self.rate) * size as f64 / self.size as f64
    }

    /// The frequency of a place among the bins, in hertz above the band's centre.
    pub fn hertz(&self, place: f32) -> f32 {
        (place - (self.size / 2) as f32) * self.bin_width()
    }

    /// The time at which a step begins.
    pub fn seconds(&self, step: u64) -> f64 {
        step as f64 * (self.blocks * hop(self.size)) as f64 / f64::from(self.rate)
    }

    /// The fewest steps that last so long.
    pub fn steps(&self, seconds: f64) -> u64 {
        (seconds / self.seconds(1)).ceil() as u64
    }
}

/// How far each block begins after the one before.
fn hop(size: usize) -> usize {
    size - 2 * size / EDGE
}

/// The spectra of one step's blocks, one after the other. Each runs from the lowest frequency up.
pub type Spectra = Vec<Complex>;

/// Turns the input into spectra.
pub struct FilterBank {
    grid: Grid,
    plan: Arc<dyn Fft<f32>>,
    scratch: Vec<Complex>,
    /// Interleaved I and Q, from the start of the next block.
    waiting: Vec<f32>,
    /// The next step, and how many of its blocks are there.
    spectra: Spectra,
    filled: usize,
    /// The spike, and how many steps it is the mean of.
    dc: Complex,
    dc_steps: f32,
}

impl FilterBank {
    pub fn new(grid: Grid) -> Self {
        let plan = forward_plan(grid.size);
        Self {
            grid,
            scratch: vec![Complex::default(); plan.get_inplace_scratch_len()],
            plan,
            // So the part of the first block that is used begins with the first sample.
            waiting: vec![0.0; 2 * grid.size / EDGE],
            spectra: Vec::new(),
            filled: 0,
            dc: Complex::ZERO,
            dc_steps: 0.0,
        }
    }

    /// Takes interleaved I and Q from the front of `samples` until a step is whole, and returns that.
    pub fn next_step(&mut self, samples: &mut &[f32]) -> Option<Spectra> {
        let Grid { size, blocks, .. } = self.grid;
        self.spectra.resize(size * blocks, Complex::ZERO);
        while self.filled < blocks {
            let (taken, rest) = samples.split_at(samples.len().min(2 * size - self.waiting.len()));
            self.waiting.extend_from_slice(taken);
            *samples = rest;
            if self.waiting.len() < 2 * size {
                return None;
            }
            if let Some(blanked) = without_pulses(&self.waiting, self.grid.rate) {
                self.waiting = blanked;
            }
            let block = &mut self.spectra[self.filled * size..][..size];
            copy_centred(&self.waiting, block);
            self.plan.process_with_scratch(block, &mut self.scratch);
            self.filled += 1;
            self.waiting.drain(..2 * hop(size));
        }
        self.filled = 0;
        self.remove_dc();
        Some(std::mem::take(&mut self.spectra))
    }

    /// A block of interleaved I and Q that holds nothing but the spike at 0 Hz.
    pub fn silence(&self) -> Vec<f32> {
        let dc = self.dc / self.grid.size as f32;
        [dc.re, dc.im].repeat(self.grid.size)
    }

    /// Takes back a step that is no longer needed, to use its memory for the next.
    pub fn recycle(&mut self, spectra: Spectra) {
        if self.spectra.is_empty() {
            self.spectra = spectra;
        }
    }

    /// The blocks have no window, so all of the spike is in the middle bin.
    fn remove_dc(&mut self) {
        let Grid { size, blocks, .. } = self.grid;
        let is_signal = self.dc_steps < DC_STEPS && self.has_fm_at_zero();
        let middles = &mut self.spectra[size / 2..];
        let mean = middles.iter().step_by(size).sum::<Complex>() / blocks as f32;
        self.dc_steps = DC_STEPS.min(self.dc_steps + 1.0);
        if !is_signal {
            self.dc += (mean - self.dc) / self.dc_steps;
        }
        for middle in middles.iter_mut().step_by(size) {
            *middle -= self.dc;
        }
    }

    /// Whether the mean of the newest samples is that of FM at exactly 0 Hz, and so is no spike.
    fn has_fm_at_zero(&self) -> bool {
        let samples: Vec<Complex> = from_interleaved(&self.waiting).collect();
        swings_across(&samples, samples.iter().sum())
    }
}

simd!(
    /// Copies the samples with every other one negated, which moves 0 Hz to the middle of their spectrum.
    fn copy_centred(interleaved: &[f32], block: &mut [Complex]) {
        for (pair, &[a, b, c, d]) in block
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(interleaved.as_chunks().0)
        {
            *pair = [
                Complex::new(usable(a), usable(b)),
                Complex::new(-usable(c), -usable(d)),
            ];
        }
    }
);

/// Cuts one channel out of the spectra.
pub struct ChannelFilter {
    pub grid: Grid,
    /// The lowest of its bins. A channel at the edge of the band goes on at the other edge, as sampling makes it.
    first: usize,
    /// In hertz above the band's centre.
    pub centre: f32,
    weights: Vec<f32>,
    transform: Transform,
}

impl ChannelFilter {
    /// A channel near `centre` with at least this rate, or with the input's if that is lower.
    pub fn new(grid: Grid, centre: f32, least_rate: f32) -> Self {
        let size = grid.channel_size(least_rate);
        let middle =
            (centre / grid.bin_width() / CENTRE_STEP as f32).round() as isize * CENTRE_STEP;
        let first = middle + (grid.size / 2 - size / 2) as isize;
        let weights = window(size, SLOPE);
        Self {
            grid,
            first: first.rem_euclid(grid.size as isize) as usize,
            centre: middle as f32 * grid.bin_width(),
            weights: weights
                .iter()
                .map(|weight| weight / grid.size as f32)
                .collect(),
            transform: Transform::new(size),
        }
    }

    /// Samples a second.
    pub fn rate(&self) -> f64 {
        self.grid.channel_rate(self.weights.len())
    }

    /// The channel's samples in one step.
    pub fn cut(&mut self, spectra: &Spectra) -> Vec<Complex> {
        let size = self.weights.len();
        let mut samples = Vec::with_capacity(self.grid.blocks * hop(size));
        for block in spectra.chunks_exact(self.grid.size) {
            // The conjugate of the forward transform of the conjugate is the inverse transform.
            let (upper, lower) = self.transform.bins.split_at_mut(size / 2);
            for (half, first) in [(lower, 0), (upper, size / 2)] {
                for (place, (bin, weight)) in
                    half.iter_mut().zip(&self.weights[first..]).enumerate()
                {
                    *bin =
                        (block[(self.first + first + place) & (block.len() - 1)] * weight).conj();
                }
            }
            self.transform.run();
            let used = &self.transform.bins[size / EDGE..][..hop(size)];
            samples.extend(used.iter().map(Complex::conj));
        }
        samples
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_channel_keeps_its_own_tone_unbroken_beside_one_60_db_stronger() {
        let grid = Grid::new(480_000);
        let tone =
            |hertz: f64, seconds: f64| Complex::cis((TAU * (hertz * seconds).fract()) as f32);
        let sample = |n: u32| {
            let time = f64::from(n) / 480_000.0;
            tone(-101_234.0, time) + tone(-20_100.0, time) * 1000.0 + 5.0
        };
        let input: Vec<f32> = (0..48_000).map(sample).flat_map(|z| [z.re, z.im]).collect();
        let mut bank = FilterBank::new(grid);
        let mut filter = ChannelFilter::new(grid, -100_000.0, 30_000.0);
        let mut rest = &input[..];
        let mut channel = Vec::new();
        while let Some(spectra) = bank.next_step(&mut rest) {
            channel.extend(filter.cut(&spectra));
        }

        assert!(channel.len() > 2000);
        let hertz = -101_234.0 - f64::from(filter.centre);
        let errors = channel.iter().enumerate().skip(100).map(|(n, sample)| {
            (sample * sample - tone(2.0 * hertz, n as f64 / filter.rate())).norm_sqr()
        });
        assert!(errors.sum::<f32>() / (channel.len() as f32) < 0.05);
    }
}
