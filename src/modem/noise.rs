//! White Gaussian noise for the test bench.

use std::f32::consts::TAU;

use super::Transmitter;

/// A seeded source of noise at a set level against a transmitter.
pub struct Noise {
    random: fastrand::Rng,
    deviation: f32,
    /// Signal and noise are turned down together, so that their sum does not clip.
    gain: f32,
}

impl Noise {
    /// Noise that leaves this transmitter's bursts with an Eb/N0 of this many decibels.
    pub fn new(transmitter: &Transmitter, decibels: f32, seed: u64) -> Self {
        let samples_per_bit = transmitter.rate as f32 / transmitter.mode.baud as f32;
        let deviation =
            (transmitter.power() * samples_per_bit / 2.0 / 10f32.powf(decibels / 10.0)).sqrt();
        let gain = (1.0 / (transmitter.keying.level + 4.5 * deviation)).min(1.0);
        Self {
            random: fastrand::Rng::with_seed(seed),
            deviation,
            gain,
        }
    }

    /// The sample with noise, turned down if the sum could clip.
    pub fn add_to(&mut self, sample: f32) -> f32 {
        let gaussian =
            (-2.0 * (1.0 - self.random.f32()).ln()).sqrt() * (TAU * self.random.f32()).cos();
        (sample + self.deviation * gaussian) * self.gain
    }
}
