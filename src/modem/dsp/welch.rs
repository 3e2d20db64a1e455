//! Power spectra by Welch's method, for finding tones and signals and for plots.

use std::ops::Range;

use super::{Complex, Transform, mean, window};

/// The power of a sinusoid of each frequency, with a full-scale one at 1.
#[derive(Debug, Clone, Default)]
pub struct Spectrum {
    /// The frequencies of the first bin and of the one after the last, in hertz.
    pub band: Range<f32>,
    pub powers: Vec<f32>,
}

impl Spectrum {
    /// The width of a bin, in hertz.
    pub fn step(&self) -> f32 {
        (self.band.end - self.band.start) / self.powers.len() as f32
    }

    /// The bins between these frequencies.
    pub fn bins(&self, hertz: Range<f32>) -> Range<usize> {
        let bin = |hertz: f32| {
            (((hertz - self.band.start) / self.step()).round() as usize).min(self.powers.len())
        };
        bin(hertz.start)..bin(hertz.end)
    }

    /// Adds the powers of another. This one must be empty, or have the same bins.
    pub fn add(&mut self, other: &Self) {
        self.band = other.band.clone();
        self.powers.resize(other.powers.len(), 0.0);
        for (power, more) in self.powers.iter_mut().zip(&other.powers) {
            *power += more;
        }
    }

    /// The sum of the bins within `reach` of a frequency.
    pub fn power_near(&self, hertz: f32, reach: f32) -> f32 {
        self.powers[self.bins(hertz - reach..hertz + reach + self.step())]
            .iter()
            .sum()
    }
}

/// Makes spectra by Welch's method: the mean of half-overlapping blocks under a Hann window.
pub struct Analyser {
    window: Vec<f32>,
    transform: Transform,
}

impl Analyser {
    /// For blocks of this many samples.
    pub fn new(length: usize) -> Self {
        Self {
            window: window(length, 0.5),
            transform: Transform::new(length.next_power_of_two()),
        }
    }

    /// From 0 Hz to half the rate, without the DC.
    pub fn of_audio(&mut self, samples: &[f32], rate: u32) -> Spectrum {
        let dc = mean(samples);
        // A real sinusoid has half of its amplitude at the negative frequency.
        let doubled: Vec<Complex> = samples
            .iter()
            .map(|sample| Complex::from(2.0 * (sample - dc)))
            .collect();
        let mut powers = self.powers(&doubled);
        powers.truncate(powers.len() / 2);
        Spectrum {
            band: 0.0..rate as f32 / 2.0,
            powers,
        }
    }

    /// Of I/Q whose centre is at this frequency.
    pub fn of_iq(&mut self, samples: &[Complex], rate: u32, centre: f32) -> Spectrum {
        let mut powers = self.powers(samples);
        let half = powers.len() / 2;
        powers.rotate_left(half);
        Spectrum {
            band: centre - rate as f32 / 2.0..centre + rate as f32 / 2.0,
            powers,
        }
    }

    fn powers(&mut self, samples: &[Complex]) -> Vec<f32> {
        let length = self.window.len();
        let starts = (0..=samples.len().saturating_sub(length)).step_by(length / 2);
        let scale = 1.0 / (starts.clone().count() as f32 * self.window.iter().sum::<f32>().powi(2));
        let mut powers = vec![0.0; self.transform.bins.len()];
        for start in starts {
            let block = samples[start..].iter().zip(&self.window);
            let bins = self
                .transform
                .of(block.map(|(sample, weight)| sample * weight));
            for (power, bin) in powers.iter_mut().zip(bins) {
                *power += bin.norm_sqr() * scale;
            }
        }
        powers
    }
}
