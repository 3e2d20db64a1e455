//! What a transmitter does to the carrier's phase in one symbol.
//!
//! A tone `sin φ(t)` swings the phase by `−β cos φ(t)`, where β is the deviation over the tone's frequency. Filters in
//! the transmitter add what is left of the symbol before, and distortion adds harmonics. All of that is a Fourier
//! series in the tone's phase φ at the start of the symbol, so each sample is `Σ Re(a[h] · e^(jhφ))`.

use std::f32::consts::TAU;

use crate::modem::dsp::{Complex, LANES, Lanes, Phasors, magnitude};

pub const MARK: usize = 0;
pub const SPACE: usize = 1;
/// The most samples in a symbol.
pub const MAX_SAMPLES: usize = 16;
/// The series has the terms h = 0, 1 and 2.
pub const HARMONICS: usize = 3;

/// Each harmonic's coefficient at each sample.
pub type Series = [[Complex; MAX_SAMPLES]; HARMONICS];

/// A transmitter. Phases are measured from the mean phase of the symbol before.
#[derive(Clone)]
pub struct Model {
    pub per_symbol: usize,
    /// The cycles of each tone in a symbol.
    pub turns: [f32; 2],
    /// Each tone's β, in radians.
    pub modulation_indices: [f32; 2],
    /// The share of the carrier's mean phase that a high-pass filter takes away in each symbol.
    pub leak: f32,
    /// By the tone before and the tone itself: how the transmitter differs from an ideal one.
    pub learned: [[Series; 2]; 2],
}

/// A symbol for each of `GROUPS × LANES` starting phases of its tone.
#[derive(Clone, Copy)]
pub struct Template<const GROUPS: usize> {
    /// The conjugate of the carrier, at each sample.
    pub samples: [[Phasors; GROUPS]; MAX_SAMPLES],
    /// The mean phase.
    pub advance: [Lanes; GROUPS],
}

impl Model {
    /// An ideal transmitter.
    pub fn new(per_symbol: usize, turns: [f32; 2], modulation_indices: [f32; 2]) -> Self {
        Self {
            per_symbol,
            turns,
            modulation_indices,
            leak: 0.0,
            learned: Default::default(),
        }
    }

    /// The middle of a sample, as a share of the symbol.
    pub fn time(&self, sample: usize) -> f32 {
        (sample as f32 + 0.5) / self.per_symbol as f32
    }

    /// The series of a symbol of this tone after one of the tone `before`.
    pub fn series(&self, before: usize, tone: usize) -> Series {
        let phasor = |tone: usize, time: f32| Complex::cis(TAU * self.turns[tone] * time);
        let earlier: Complex = (0..self.per_symbol)
            .map(|sample| phasor(before, self.time(sample) - 1.0))
            .sum();
        let at_start = (earlier / self.per_symbol as f32 - 1.0) * self.modulation_indices[before];
        let mut series = self.learned[before][tone];
        for (sample, fundamental) in series[1][..self.per_symbol].iter_mut().enumerate() {
            *fundamental +=
                at_start - (phasor(tone, self.time(sample)) - 1.0) * self.modulation_indices[tone];
        }
        series
    }

    /// The peak deviation of each tone, in radians a symbol.
    pub fn deviations(&self) -> [f32; 2] {
        [MARK, SPACE].map(|tone| {
            let fundamental = &self.series(tone, tone)[1][..self.per_symbol];
            let unwound = |(sample, pair): (usize, &[Complex])| {
                (pair[1] - pair[0]) * Complex::cis(-TAU * self.turns[tone] * self.time(sample))
            };
            let slope: Complex = fundamental.windows(2).enumerate().map(unwound).sum();
            let per_sample = TAU * self.turns[tone] / self.per_symbol as f32;
            let swing =
                magnitude(slope) / (self.per_symbol - 1) as f32 / (2.0 * (per_sample / 2.0).sin());
            swing * TAU * self.turns[tone]
        })
    }

    /// The templates, by the tone before and the tone itself.
    pub fn templates<const GROUPS: usize>(&self) -> [[Template<GROUPS>; 2]; 2] {
        let bins = (GROUPS * LANES) as f32;
        let tone_phases: [Phasors; GROUPS] = std::array::from_fn(|group| {
            Phasors::from_angle(Lanes::from_fn(|lane| {
                TAU * (group * LANES + lane) as f32 / bins
            }))
        });
        [MARK, SPACE].map(|before| {
            [MARK, SPACE].map(|tone| self.template(&self.series(before, tone), &tone_phases))
        })
    }

    fn template<const GROUPS: usize>(
        &self,
        series: &Series,
        tone_phases: &[Phasors; GROUPS],
    ) -> Template<GROUPS> {
        let mut template = Template {
            samples: [[Phasors::ZERO; GROUPS]; MAX_SAMPLES],
            advance: [Lanes::ZERO; GROUPS],
        };
        for (group, &fundamental) in tone_phases.iter().enumerate() {
            let harmonics = [Phasors::ONE, fundamental, fundamental * fundamental];
            let mut sum = Lanes::ZERO;
            for sample in 0..self.per_symbol {
                let mut phase = Lanes::ZERO;
                for (harmonic, coefficients) in harmonics.iter().zip(series) {
                    phase += harmonic.re * coefficients[sample].re
                        - harmonic.im * coefficients[sample].im;
                }
                template.samples[sample][group] = Phasors::from_angle(-phase);
                sum += phase;
            }
            template.advance[group] = sum / self.per_symbol as f32;
        }
        template
    }
}
