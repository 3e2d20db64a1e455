//! Reads symbols, and follows their carrier and timing with a Kalman filter.
//!
//! A carrier that is f bins too high and a symbol that is τ chips late turn the phase by 2π(f·u − τ·ν). Here u is the
//! time and ν the chirp's frequency, both from −½ to ½. They differ where a symbol wraps, which tells f and τ apart.

use std::f64::consts::TAU;

use super::Lora;
use super::block::odds;
use super::chirp::phase;
use super::samples::{ChipSampler, REACH, Samples};
use crate::modem::dsp::{Complex, TINY, Transform, argmax, mean, phasor};

/// The errors at the start: of the carrier and the timing, in bins and chips, and at most of the drift in bins a
/// symbol.
const FIRST_ERROR: f64 = 0.25;
const FIRST_DRIFT_ERROR: f64 = 0.06;
/// An oscillator wanders by this many hertz in a second, and Doppler's drift changes by this many hertz a second in it.
const WANDER: f64 = 5.0;
const DRIFT_WANDER: f64 = 5.0;
/// The carrier and the timing are never taken to be steadier than this, in bins and chips a symbol.
const LEAST_WANDER: f64 = 0.004;
/// A stronger symbol than this is not measured better, because the model is not exact.
const MAX_ENERGY: f64 = 300.0;
/// A symbol with less weight than this would hardly change the estimates, so it is not measured.
const LEAST_WEIGHT: f64 = 0.1;
/// The samples must hold this many chips more than the filter reaches, since its taps are rounded up to whole vectors.
const SPARE_CHIPS: f64 = 8.0;
/// What a new symbol weighs in the estimates of the energy and of the noise.
const ENERGY_WEIGHT: f32 = 0.1;
const NOISE_WEIGHT: f32 = 0.5;

/// What a symbol is known to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    Upchirp,
    Downchirp,
    Data,
}

/// A symbol that has been read.
pub struct Symbol {
    /// The magnitudes of its bins against the noise.
    pub spectrum: Vec<f32>,
    /// The chance that there was a symbol at all.
    pub chance: f32,
}

/// The place of the next symbol.
pub struct Tracker {
    size: usize,
    sampler: ChipSampler,
    /// In samples.
    pub start: f64,
    period: f64,
    /// At the symbol's middle in cycles a sample, and its change in bins a symbol.
    pub carrier: f64,
    drift: f64,
    /// The Kalman covariance of the carrier, the timing, and the change of each in a symbol.
    covariance: [[f64; 4]; 4],
    wander: [f64; 4],
    /// A symbol's energy against the noise density, and the noise's power in a bin.
    pub energy: f32,
    pub noise: f32,
    upchirp: Vec<Complex>,
    /// The powers of the first root of unity.
    roots: Vec<Complex>,
    chips: Vec<Complex>,
    transform: Transform,
}

impl Tracker {
    /// `start` and `period` are in samples, `carrier` in cycles a sample, and `drift` in bins a symbol.
    pub fn new(lora: Lora, start: f64, period: f64, carrier: f64, drift: f64) -> Self {
        let (size, seconds) = (lora.chips(), lora.symbol_seconds());
        let errors = [
            FIRST_ERROR,
            FIRST_ERROR,
            FIRST_DRIFT_ERROR.min(lora.max_drift()),
            lora.max_slip(),
        ];
        let in_bins = |hertz: f64| hertz * seconds.powf(1.5);
        Self {
            size,
            sampler: ChipSampler::new(period, lora.is_inverted),
            start,
            period,
            carrier,
            drift,
            covariance: std::array::from_fn(|row| {
                std::array::from_fn(|column| {
                    if row == column {
                        errors[row].powi(2)
                    } else {
                        0.0
                    }
                })
            }),
            wander: [
                in_bins(WANDER).max(LEAST_WANDER),
                LEAST_WANDER,
                in_bins(DRIFT_WANDER) * seconds,
                0.0,
            ],
            energy: 0.0,
            noise: 0.0,
            upchirp: (0..size)
                .map(|chip| phasor(phase(chip as f64, 0, size)))
                .collect(),
            roots: (0..size)
                .map(|power| phasor(power as f64 / size as f64))
                .collect(),
            chips: vec![Complex::ZERO; size],
            transform: Transform::new(size),
        }
    }

    /// The samples in a symbol.
    pub fn length(&self) -> f64 {
        self.period * self.size as f64
    }

    /// Whether the samples hold the next symbol.
    pub fn is_ready(&self, samples: &Samples) -> bool {
        self.start + self.length() + (REACH + SPARE_CHIPS) * self.period <= samples.end()
    }

    /// Moves on by so many symbols, or back.
    pub fn skip(&mut self, symbols: f64) {
        self.start += symbols * self.length();
        self.carrier += symbols * self.drift / self.length();
    }

    /// Moves along the preamble's line, to a carrier that is so many bins higher.
    pub fn slide(&mut self, bins: f64) {
        self.start += bins * self.period;
        self.carrier += bins / self.length();
    }

    /// The magnitudes of the next symbol's bins as an upchirp, and as a downchirp in a longer transform. They are
    /// measured against all its power, so that a strong chirp of one kind is not taken for the other. It does not move
    /// on.
    pub fn look(&mut self, samples: &Samples, padded: &mut Transform) -> [Vec<f32>; 2] {
        self.sample(samples);
        let scale = 1.0 / (self.chips.iter().map(Complex::norm_sqr).sum::<f32>() + TINY);
        let pairs = || self.chips.iter().zip(&self.upchirp);
        let up = self
            .transform
            .of(pairs().map(|(chip, up)| chip * up.conj()));
        let down = padded.of(pairs().map(|(chip, up)| chip * up));
        [up, down].map(|bins| {
            bins.iter()
                .map(|bin| (bin.norm_sqr() * scale).sqrt())
                .collect()
        })
    }

    fn sample(&mut self, samples: &Samples) {
        self.sampler.chips(
            samples,
            self.start,
            self.period,
            self.carrier,
            &mut self.chips,
        );
        // A drift of less than this bends a symbol too little to matter.
        if self.drift.abs() > 0.2 {
            for (index, chip) in self.chips.iter_mut().enumerate() {
                *chip *=
                    phasor(-self.drift / 2.0 * (index as f64 / self.size as f64 - 0.5).powi(2));
            }
        }
    }

    /// The magnitudes of the next symbol's bins against the noise.
    fn spectrum(&mut self, samples: &Samples, expected: Expected) -> Vec<f32> {
        self.sample(samples);
        let dechirped = |(chip, up): (&Complex, &Complex)| {
            if expected == Expected::Downchirp {
                chip * up
            } else {
                chip * up.conj()
            }
        };
        let bins = self
            .transform
            .of(self.chips.iter().zip(&self.upchirp).map(dechirped));
        let mut powers: Vec<f32> = bins.iter().map(Complex::norm_sqr).collect();
        let peak = powers.iter().fold(0.0, |a: f32, &b| a.max(b));
        let whole = mean(&powers);
        let noise = (whole - peak / self.size as f32).max(whole * 1e-4) + TINY;
        self.noise =
            noise.max(self.noise.min(2.0 * noise) * (1.0 - NOISE_WEIGHT) + noise * NOISE_WEIGHT);
        powers
            .iter_mut()
            .for_each(|power| *power = (*power / self.noise).sqrt());
        powers
    }

    /// Reads the next symbol and moves on.
    pub fn read(&mut self, samples: &Samples, expected: Expected) -> Symbol {
        let spectrum = self.spectrum(samples, expected);
        let choices = if expected == Expected::Data {
            self.size
        } else {
            1
        };
        let value = argmax(0..choices, |bin| spectrum[bin]).unwrap_or(0);
        let magnitude = spectrum[value];
        // A symbol that is weaker than the last may only have faded.
        let evidence = odds(magnitude, self.energy.min(magnitude * magnitude));
        let chance = 1.0 / (1.0 + (choices as f32) * (-evidence).exp());
        self.energy += (magnitude * magnitude - 1.0 - self.energy) * ENERGY_WEIGHT * chance;
        let weight = f64::from(chance) * MAX_ENERGY.min(f64::from(magnitude * magnitude));
        if weight > LEAST_WEIGHT {
            self.correct(expected, value, weight);
        }
        self.skip(1.0);
        self.predict();
        Symbol { spectrum, chance }
    }

    /// Measures (f − τ)/2 along u + ν and (f + τ)/2 along u − ν. Those two are orthogonal.
    fn correct(&mut self, expected: Expected, value: usize, energy: f64) {
        let size = self.size;
        let tone = self.transform.bins[value] / size as f32;
        let reference = tone.conj() / tone.norm_sqr();
        let share = |chip: usize| (chip as f32 + 0.5) / size as f32 - 0.5;
        let [mut moments, mut squares] = [[0.0_f32; 2]; 2];
        for (index, (chip, up)) in self.chips.iter().zip(&self.upchirp).enumerate() {
            let (sent, frequency) = match expected {
                Expected::Downchirp => (up.conj(), -share(index)),
                Expected::Upchirp | Expected::Data => (
                    up * self.roots[(index * value) & (size - 1)],
                    share((index + value) & (size - 1)),
                ),
            };
            let angle = (chip * sent.conj() * reference).im;
            for (side, along) in [share(index) + frequency, share(index) - frequency]
                .into_iter()
                .enumerate()
            {
                moments[side] += angle * along;
                squares[side] += along * along;
            }
        }
        let mut errors = [0.0; 4];
        for (side, sign) in [-0.5, 0.5].into_iter().enumerate() {
            let squares = f64::from(squares[side]);
            if squares > 0.0 {
                let variance = size as f64 / (2.0 * energy * TAU * TAU * squares);
                self.update(
                    &mut errors,
                    [0.5, sign],
                    f64::from(moments[side]) / (TAU * squares),
                    variance,
                );
            }
        }
        // The limit keeps a burst of interference from throwing the tracker out of the stream.
        let [carrier, timing, drift, slip] =
            errors.map(|error| if error.abs() < 1.0 { error } else { 0.0 });
        self.carrier += carrier / self.length();
        self.start += timing * self.period;
        self.drift += drift;
        self.period *= 1.0 + slip / size as f64;
    }

    /// Takes a measurement of the sum of the first two errors with these weights.
    fn update(&mut self, errors: &mut [f64; 4], weights: [f64; 2], measured: f64, variance: f64) {
        let weighted = |values: &[f64; 4]| weights[0] * values[0] + weights[1] * values[1];
        let spread = self.covariance.each_ref().map(weighted);
        let total = weighted(&spread) + variance;
        let surprise = measured - weighted(errors);
        for (row, covariances) in self.covariance.iter_mut().enumerate() {
            errors[row] += spread[row] * surprise / total;
            for (column, covariance) in covariances.iter_mut().enumerate() {
                *covariance -= spread[row] * spread[column] / total;
            }
        }
    }

    /// Each of the first two errors grows by its change.
    fn predict(&mut self) {
        for row in &mut self.covariance {
            row[0] += row[2];
            row[1] += row[3];
        }
        for (row, column) in itertools::iproduct!(0..2, 0..4) {
            self.covariance[row][column] += self.covariance[row + 2][column];
        }
        for (place, wander) in self.wander.iter().enumerate() {
            self.covariance[place][place] += wander * wander;
        }
    }
}
