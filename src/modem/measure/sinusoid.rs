//! The frequency and amplitude of a tone that sounds in several stretches of audio, with any phase in each.
//!
//! In white noise the likeliest frequency is the one at which a least-squares fit of `a·cos ωn + b·sin ωn`
//! to each stretch explains the most energy.

use std::f64::consts::TAU;

use num_complex::Complex64;

/// The first search has this many steps each way. Each of the later ones halves the step.
const STEPS: i32 = 16;
const HALVINGS: usize = 9;

/// Stretches of audio that hold the same tone, with no DC.
pub struct Stretches<'a> {
    pub parts: Vec<&'a [f32]>,
    pub rate: u32,
}

impl Stretches<'_> {
    /// The tone's frequency, which must be within `reach` of `guess`. All are in hertz.
    pub fn frequency(&self, guess: f32, reach: f32) -> f32 {
        let best_of = |frequencies: &mut dyn Iterator<Item = f64>| {
            let fits = frequencies.map(|hertz| (hertz, self.explained(hertz)));
            fits.max_by(|a, b| a.1.total_cmp(&b.1))
                .map_or(f64::NAN, |(hertz, _)| hertz)
        };
        let mut step = f64::from(reach) / f64::from(STEPS);
        let mut best =
            best_of(&mut (-STEPS..=STEPS).map(|steps| f64::from(guess) + f64::from(steps) * step));
        for _ in 0..HALVINGS {
            step /= 2.0;
            best = best_of(&mut [best - step, best, best + step].into_iter());
        }
        best as f32
    }

    /// The amplitude at this frequency, without what noise adds to a fit.
    pub fn amplitude(&self, hertz: f32, noise: f32) -> f32 {
        // Each fit has two weights, and each weight takes in one sample's worth of noise.
        let energy =
            self.explained(f64::from(hertz)) - 2.0 * f64::from(noise) * self.parts.len() as f64;
        (2.0 * energy.max(0.0) / self.samples()).sqrt() as f32
    }

    /// The standard deviation of `frequency` in white noise of this power: the Cramér-Rao bound
    /// (Rife and Boorstyn, 1974).
    pub fn scatter(&self, amplitude: f32, noise: f32) -> f32 {
        let cubes: f32 = self
            .parts
            .iter()
            .map(|part| (part.len() as f32).powi(3))
            .sum();
        (24.0 * noise / cubes).sqrt() / amplitude * self.rate as f32 / TAU as f32
    }

    /// The power that is left when the tone is taken out.
    pub fn residue(&self, hertz: f32) -> f32 {
        let samples = self.parts.iter().copied().flatten();
        let energy: f64 = samples.map(|&sample| f64::from(sample).powi(2)).sum();
        ((energy - self.explained(f64::from(hertz))).max(0.0) / self.samples()) as f32
    }

    /// The third harmonic as a percentage of the tone, which is what clipping adds most of.
    ///
    /// The noise is taken from frequencies beside it, since a radio's noise is not white. It is not a number
    /// if the rate is too low to hold those.
    pub fn distortion(&self, hertz: f32) -> f32 {
        if 3.5 * hertz > self.rate as f32 / 2.0 {
            return f32::NAN;
        }
        let [below, third, above] =
            [2.6, 3.0, 3.4].map(|times| self.amplitude(times * hertz, 0.0).powi(2));
        100.0 * (third - below.max(above)).max(0.0).sqrt() / self.amplitude(hertz, 0.0)
    }

    fn samples(&self) -> f64 {
        self.parts.iter().map(|part| part.len() as f64).sum()
    }

    fn explained(&self, hertz: f64) -> f64 {
        let turn = Complex64::cis(TAU * hertz / f64::from(self.rate));
        self.parts
            .iter()
            .map(|part| SinusoidFit::new(part, turn).energy)
            .sum()
    }
}

/// The sinusoid of one frequency that fits a stretch best.
pub struct SinusoidFit {
    energy: f64,
    /// At the first sample, in radians.
    pub phase: f64,
}

impl SinusoidFit {
    /// `turn` is the sinusoid's, from sample to sample.
    pub fn new(samples: &[f32], turn: Complex64) -> Self {
        let mut phasor = Complex64::new(1.0, 0.0);
        let mut correlation = Complex64::default();
        // In a short stretch the cosine and the sine are not orthogonal. This sum says by how much.
        let mut overlap = Complex64::default();
        for &sample in samples {
            correlation += phasor * f64::from(sample);
            overlap += phasor * phasor;
            phasor *= turn;
        }
        let count = samples.len() as f64;
        let determinant = count * count - overlap.norm_sqr();
        if determinant <= 1e-6 * count * count {
            return Self {
                energy: 0.0,
                phase: 0.0,
            };
        }
        let weights = 2.0 * (count * correlation - overlap * correlation.conj()) / determinant;
        Self {
            energy: (weights * correlation.conj()).re,
            phase: -weights.arg(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_tone_from_stretches_shorter_than_its_period() {
        let sample = |n: usize| 0.3 * (TAU * 1234.0 * n as f64 / 48_000.0).sin() as f32;
        let audio: Vec<f32> = (0..4000).map(sample).collect();
        let stretches = Stretches {
            parts: audio.chunks(30).step_by(2).collect(),
            rate: 48_000,
        };
        let hertz = stretches.frequency(1200.0, 300.0);
        assert!((hertz - 1234.0).abs() < 0.2, "{hertz}");
        assert!((stretches.amplitude(hertz, 0.0) - 0.3).abs() < 0.005);
    }
}
