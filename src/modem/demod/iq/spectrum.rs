//! The running spectrum of a channel. The samples are delayed, so that a filter can be tuned before its signal comes.

use std::collections::VecDeque;
use std::ops::Range;

use super::carriers::SteadyCarriers;
use super::down_converter::CHANNEL_RATE;
use crate::modem::dsp::{Complex, TINY, Transform, dot, mean, quantile, window};

/// How far off tune a signal may be, in hertz: Doppler at 70 cm, and a cheap oscillator's error.
pub const CAPTURE_RANGE: f32 = 15_000.0;
/// A block's spectrum is the mean over this many blocks before it, the block itself, and this many after it.
const BEHIND: usize = 3;
const AHEAD: usize = 4;
const AVERAGED: usize = BEHIND + 1 + AHEAD;
/// The noise floor is measured within this many hertz of the centre, and within this share of the rate.
/// Further out, the filters before us weaken it.
const FLAT_HERTZ: f32 = 26_000.0;
const FLAT_SHARE: f32 = 0.42;
/// That part is cut into this many bands. The floor is taken from a low one, because signals may fill most of them.
const FLOOR_BANDS: usize = 16;
const FLOOR_QUANTILE: f32 = 0.2;
/// In noise, that quantile lies this many standard deviations below the mean.
const FLOOR_SHORTFALL: f32 = 0.8;
/// The window leaves only this share of the bins independent.
const INDEPENDENT: f32 = 0.6;
/// A band holds a signal if its power is above the floor by this many standard deviations, and by this share at least.
const SIGNIFICANCE: f32 = 7.0;
const LEAST_EXCESS: f32 = 0.25;
/// A signal's strongest bin lies within this share of its band, or is at most this many times as strong as those.
const INNER_SHARE: f32 = 0.6;
const CEILING: f32 = 2.0;

/// The spectrum around one block. Frequencies are in hertz from the channel's centre.
#[derive(Clone, Default)]
pub struct ChannelSpectrum {
    /// From the lowest frequency up, with steady carriers taken out.
    pub powers: Vec<f32>,
    pub hertz_per_bin: f32,
    /// The power of a bin that holds only noise.
    pub floor: f32,
    /// The noise power in one hertz, in the units of the samples.
    pub noise_density: f32,
    /// How far from the centre a signal may be.
    pub capture_range: f32,
}

impl ChannelSpectrum {
    /// The bins of a band.
    pub fn bins(&self, centre: f32, width: f32) -> Range<usize> {
        let bin = |hertz: f32| (self.place(hertz) + 0.5).clamp(0.0, self.powers.len() as f32);
        bin(centre - width / 2.0).round() as usize..bin(centre + width / 2.0).round() as usize
    }

    /// Where a frequency lies among the bins.
    fn place(&self, hertz: f32) -> f32 {
        (self.powers.len() / 2) as f32 + hertz / self.hertz_per_bin
    }

    /// The frequency of a place among the bins.
    pub fn hertz(&self, place: f32) -> f32 {
        (place - (self.powers.len() / 2) as f32) * self.hertz_per_bin
    }

    /// How much more power than noise these bins hold.
    pub fn excess(&self, bins: Range<usize>) -> f32 {
        (mean(&self.powers[bins.clone()]) - self.floor) * bins.len() as f32
    }

    /// The least excess in this many bins that is not chance.
    pub fn threshold(&self, count: usize) -> f32 {
        let share = (SIGNIFICANCE * relative_deviation(count)).max(LEAST_EXCESS);
        share * self.floor * count as f32 + TINY
    }

    /// Whether there is a signal in this band.
    pub fn has_signal(&self, centre: f32, width: f32) -> bool {
        let bins = self.bins(centre, width);
        self.excess(bins.clone()) > self.threshold(bins.len())
    }

    /// The most power that a bin of the signal in this band can have. A stronger one belongs to a neighbour.
    pub fn ceiling(&self, centre: f32, width: f32) -> f32 {
        let inner = &self.powers[self.bins(centre, INNER_SHARE * width)];
        CEILING * inner.iter().copied().fold(self.floor, f32::max)
    }

    /// Takes the signal of a band out, so that it is not found again.
    pub fn erase(&mut self, centre: f32, width: f32) {
        let ceiling = self.ceiling(centre, width);
        let bins = self.bins(centre, width);
        for power in self.powers[bins]
            .iter_mut()
            .filter(|power| **power <= ceiling)
        {
            *power = self.floor;
        }
    }
}

fn stretch(rate: u32) -> f32 {
    (rate as f32 / CHANNEL_RATE as f32).max(1.0)
}

/// The relative standard deviation of the mean of this many bins of noise.
fn relative_deviation(count: usize) -> f32 {
    1.0 / (INDEPENDENT * (AVERAGED * count.max(1)) as f32).sqrt()
}

/// Cuts a channel into blocks, and gives each with the spectrum around it.
pub struct ChannelAnalyser {
    rate: u32,
    window: Vec<f32>,
    transform: Transform,
    waiting: Vec<Complex>,
    recent: VecDeque<Vec<f32>>,
    carriers: SteadyCarriers,
    spectrum: ChannelSpectrum,
}

impl ChannelAnalyser {
    /// For signals of this speed, in a channel of `rate` samples a second.
    pub fn new(rate: u32, baud: u32) -> Self {
        // A block has about 64 symbols, but is not so long that frames are late.
        let size = ((rate as f32 * (64.0 / baud as f32).min(0.012)) as usize)
            .next_power_of_two()
            .max(64);
        Self {
            rate,
            window: window(size, 0.3),
            transform: Transform::new(size),
            waiting: Vec::new(),
            recent: VecDeque::new(),
            carriers: SteadyCarriers::new(size, rate as f32 / size as f32, baud),
            spectrum: ChannelSpectrum {
                powers: vec![0.0; size],
                hertz_per_bin: rate as f32 / size as f32,
                capture_range: CAPTURE_RANGE * stretch(rate),
                ..ChannelSpectrum::default()
            },
        }
    }

    /// Looks for signals only within this many hertz of the centre.
    pub fn set_capture_range(&mut self, capture_range: f32) {
        self.spectrum.capture_range = capture_range;
    }

    /// Calls `take` with each block for which these samples complete the spectrum.
    pub fn push(
        &mut self,
        samples: &[Complex],
        mut take: impl FnMut(&[Complex], &ChannelSpectrum),
    ) {
        let size = self.window.len();
        let mut seen = self.waiting.len() / size;
        let mut given = 0;
        self.waiting.extend_from_slice(samples);
        while let Some(block) = self.waiting.get(seen * size..(seen + 1) * size) {
            let windowed = block
                .iter()
                .zip(&self.window)
                .map(|(sample, weight)| sample * weight);
            let (upper, lower) = self.transform.of(windowed).split_at(size / 2);
            let mut powers = Vec::new();
            if self.recent.len() == AVERAGED {
                powers = self.recent.pop_front().unwrap_or_default();
            }
            powers.clear();
            powers.extend(lower.iter().map(Complex::norm_sqr));
            powers.extend(upper.iter().map(Complex::norm_sqr));
            self.recent.push_back(powers);
            seen += 1;
            if seen > given + AHEAD {
                self.average();
                self.carriers
                    .remove_from(&mut self.spectrum.powers, self.spectrum.floor);
                take(&self.waiting[given * size..][..size], &self.spectrum);
                given += 1;
            }
        }
        self.waiting.drain(..given * size);
    }

    fn average(&mut self) {
        let spectrum = &mut self.spectrum;
        spectrum.powers.fill(0.0);
        let share = 1.0 / self.recent.len() as f32;
        for powers in &self.recent {
            for (sum, power) in spectrum.powers.iter_mut().zip(powers) {
                *sum += power * share;
            }
        }
        let flat = spectrum.bins(
            0.0,
            2.0 * (FLAT_HERTZ * stretch(self.rate)).min(FLAT_SHARE * self.rate as f32),
        );
        let band = flat.len() / FLOOR_BANDS;
        let bands: Vec<f32> = spectrum.powers[flat].chunks_exact(band).map(mean).collect();
        spectrum.floor =
            quantile(&bands, FLOOR_QUANTILE) / (1.0 - FLOOR_SHORTFALL * relative_deviation(band));
        let gain: f32 = dot(&self.window, &self.window);
        spectrum.noise_density = spectrum.floor / gain / self.rate as f32;
    }
}
