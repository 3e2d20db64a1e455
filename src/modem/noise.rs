//! White Gaussian noise for the test bench.

use std::f32::consts::TAU;

use super::Transmitter;
use super::dsp::{Complex, power_ratio};

/// The noise is beyond this many standard deviations in only 7 samples of a million.
const PEAK_DEVIATIONS: f32 = 4.5;

/// A seeded source of noise at a set level against a transmitter.
pub struct Noise {
    random: fastrand::Rng,
    /// The variance that gives an Eb/N0 of 0 dB.
    at_0_db: f32,
    deviation: f32,
    /// Signal and noise are turned down together, so that their sum stays under a peak.
    gain: f32,
}

impl Noise {
    /// Noise that leaves this transmitter's audio with an Eb/N0 of this many decibels.
    pub fn new(transmitter: &Transmitter, decibels: f32, seed: u64) -> Self {
        Self::against(
            transmitter,
            transmitter.power(),
            transmitter.rate,
            decibels,
            seed,
        )
    }

    /// The same for its I/Q at this rate.
    pub fn for_iq(transmitter: &Transmitter, rate: u32, decibels: f32, seed: u64) -> Self {
        Self::against(transmitter, transmitter.power_of_iq(), rate, decibels, seed)
    }

    fn against(transmitter: &Transmitter, power: f32, rate: u32, decibels: f32, seed: u64) -> Self {
        let samples_per_bit = rate as f32 / transmitter.mode.baud as f32;
        let mut noise = Self {
            random: fastrand::Rng::with_seed(seed),
            at_0_db: power * samples_per_bit / 2.0,
            deviation: 0.0,
            gain: 1.0,
        };
        noise.set_level(decibels);
        noise.keep_under(transmitter, 1.0);
        noise
    }

    /// Changes the Eb/N0. The signal's level stays as it is.
    pub fn set_level(&mut self, decibels: f32) {
        self.deviation = (self.at_0_db / power_ratio(decibels)).sqrt();
    }

    /// Turns the signal and the present noise down, so that their sum stays under this share of full scale.
    pub fn keep_under(&mut self, transmitter: &Transmitter, peak: f32) {
        self.gain = (peak / (transmitter.keying.level + PEAK_DEVIATIONS * self.deviation)).min(1.0);
    }

    /// The sample with noise.
    pub fn add_to(&mut self, sample: f32) -> f32 {
        let gaussian = self.radius() * (TAU * self.random.f32()).cos();
        (sample + self.deviation * gaussian) * self.gain
    }

    /// The same for I/Q.
    pub fn add_to_iq(&mut self, sample: Complex) -> Complex {
        let radius = self.deviation * self.radius();
        (sample + Complex::from_polar(radius, TAU * self.random.f32())) * self.gain
    }

    /// The first half of the Box-Muller transform.
    fn radius(&mut self) -> f32 {
        (-2.0 * (1.0 - self.random.f32()).ln()).sqrt()
    }
}
