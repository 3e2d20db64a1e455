//! A complex oscillator that can be retuned without a jump in phase.

use std::f64::consts::TAU;
use std::ops::Mul;

use num_complex::Complex64;

use super::{Complex, magnitude};

/// Samples between corrections of the amplitude. Each is made from a table, so none waits for the one before.
const STRIDE: usize = 64;

/// A numerically controlled oscillator.
pub struct Oscillator {
    phasor: Complex,
    turns: Vec<Complex>,
    /// In cycles a sample.
    frequency: f32,
}

impl Oscillator {
    /// The frequency is in cycles a sample.
    pub fn new(frequency: f32) -> Self {
        // Products are much cheaper than sines, and exact enough in double precision.
        let step = Complex64::cis(TAU * f64::from(frequency));
        let powers = std::iter::successors(Some(Complex64::ONE), |turn| Some(turn * step));
        let turns = powers
            .take(STRIDE + 1)
            .map(|turn| Complex::new(turn.re as f32, turn.im as f32))
            .collect();
        Self {
            phasor: Complex::new(1.0, 0.0),
            turns,
            frequency,
        }
    }

    /// In cycles a sample.
    pub fn frequency(&self) -> f32 {
        self.frequency
    }

    /// Changes the frequency, and keeps the phase.
    pub fn tune(&mut self, frequency: f32) {
        if frequency != self.frequency {
            *self = Self {
                phasor: self.phasor,
                ..Self::new(frequency)
            };
        }
    }

    /// The real and imaginary parts of the samples, with the oscillator's frequency moved to 0 Hz.
    pub fn mix_down<T: Copy + Mul<Complex, Output = Complex>>(
        &mut self,
        samples: &[T],
    ) -> [Vec<f32>; 2] {
        let [mut re, mut im] = [(); 2].map(|()| vec![0.0; samples.len()]);
        for (stretch, re, im) in itertools::izip!(
            samples.chunks(STRIDE),
            re.chunks_mut(STRIDE),
            im.chunks_mut(STRIDE)
        ) {
            let phasor = self.phasor;
            for (&sample, turn, re, im) in itertools::izip!(stretch, &self.turns, re, im) {
                Complex { re: *re, im: *im } = sample * (turn * phasor).conj();
            }
            let next = phasor * self.turns[stretch.len()];
            self.phasor = next / magnitude(next);
        }
        [re, im]
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;

    #[test]
    fn a_tone_that_changes_with_the_tuning_stays_still() {
        let mut oscillator = Oscillator::new(0.1);
        let mut phase = 0.0;
        for frequency in [0.1, -0.23] {
            oscillator.tune(frequency);
            let tone: Vec<Complex> = (0..100)
                .map(|n| Complex::cis(phase + TAU * frequency * n as f32))
                .collect();
            phase += TAU * frequency * 100.0;
            let [re, _] = oscillator.mix_down(&tone);
            assert!(re.iter().all(|value| (value - 1.0).abs() < 1e-4));
        }
    }
}
