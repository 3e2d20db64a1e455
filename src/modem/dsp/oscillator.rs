//! A complex oscillator that can be retuned without a jump in phase.

use std::f32::consts::TAU;
use std::ops::Mul;

use super::{Complex, magnitude};

/// Samples between corrections of the amplitude. Each is made from a table, so none waits for the one before.
const STRIDE: usize = 64;

pub struct Oscillator {
    phasor: Complex,
    turns: Vec<Complex>,
    /// In cycles a sample.
    frequency: f32,
}

impl Oscillator {
    pub fn new(frequency: f32) -> Self {
        let turns = (0..=STRIDE)
            .map(|sample| Complex::cis(TAU * (frequency * sample as f32).fract()))
            .collect();
        Self {
            phasor: Complex::new(1.0, 0.0),
            turns,
            frequency,
        }
    }

    pub fn frequency(&self) -> f32 {
        self.frequency
    }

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
        let mut parts = (
            Vec::with_capacity(samples.len()),
            Vec::with_capacity(samples.len()),
        );
        for stretch in samples.chunks(STRIDE) {
            let phasor = self.phasor;
            let mixed = stretch
                .iter()
                .zip(&self.turns)
                .map(|(&sample, turn)| sample * (turn * phasor).conj());
            parts.extend(mixed.map(|sample| (sample.re, sample.im)));
            let next = phasor * self.turns[stretch.len()];
            self.phasor = next / magnitude(next);
        }
        parts.into()
    }
}
