//! Measures the rising line of a trigger: its exact frequency and drift, and where along it the symbols lie.

use std::f32::consts::TAU;
use std::ops::RangeInclusive;

use itertools::{Itertools, iproduct};

use super::chirp::{PREAMBLE, dechirper};
use super::detector::Trigger;
use super::samples::Samples;
use crate::modem::dsp::{Complex, LANES, Lanes, Phasors, aliased, simd};

/// The symbols around a trigger that are measured.
const SYMBOLS: RangeInclusive<i32> = -7..=4;
/// A symbol is summed in this many parts. It may begin up to so many parts before or after the trigger.
const PARTS: usize = 16;
const LEEWAY: usize = 12;
const SPAN: usize = PARTS + 2 * LEEWAY;
/// The line's frequency is tried in these steps, in bins, and its drift in these, in bins a symbol.
const FREQUENCY_STEP: f32 = 0.2;
const DRIFT_STEP: f64 = 0.05;
/// A trigger's drift is wrong by up to this much.
const DRIFT_ERROR: f64 = 0.7;
/// A symbol counts with what it has above this many times the noise. A preamble has at least so many such symbols.
const USUAL_NOISE: f32 = 3.0;
pub const LEAST_SYMBOLS: usize = 4;
/// What is left of a symbol beside its tone counts as noise, by this share, if that is more than the trigger's noise.
/// So a signal that only crosses the line counts for little.
const REMAINDER_SHARE: f32 = 0.7;

/// A first estimate of a preamble.
pub struct Rough {
    /// Where one of its symbols begins, in samples.
    pub start: f64,
    /// In cycles a sample, and in bins a symbol.
    pub carrier: f64,
    pub drift: f64,
    /// The energy of one symbol, divided by the noise density.
    pub energy: f32,
}

/// The samples around one symbol, with the chirp taken out.
struct Stretch {
    /// How many symbols after the trigger it begins.
    time: f32,
    /// By how many bins the rounding of its start has moved it.
    moved: f32,
    /// The sum of each part, against the noise of a whole symbol.
    parts: [Complex; SPAN],
}

/// `period` is the samples in a chip, and the carrier is within `reach` of 0, in cycles a sample.
pub fn measure(trigger: &Trigger, samples: &Samples, period: f64, reach: f64) -> Option<Rough> {
    let length = period * trigger.lora.chips() as f64;
    let shares = |first: usize| (first as f64 - LEEWAY as f64) / PARTS as f64;
    let carrier_at = |first: usize| aliased(trigger.frequency + (shares(first) + 0.5) / period);
    let is_in_reach =
        |&first: &usize| carrier_at(first).abs() <= reach + 1.0 / (period * PARTS as f64);
    let firsts = (0..=2 * LEEWAY).filter(is_in_reach).collect_vec();
    if firsts.is_empty() {
        return None;
    }
    let stretches = stretches(trigger, samples, period);
    let most = trigger.lora.max_drift() + trigger.lora.max_slip();
    let drifts = (most.min(DRIFT_ERROR) / DRIFT_STEP).round() as i32;
    // A tone that moves was smeared over more bins.
    let groups = i32::from(drifts > 2);
    let mut best = None;
    let mut best_score = trigger.sensitivity.least_line_score;
    for (group, step) in iproduct!(-groups..=groups, -drifts..=drifts) {
        let drift = trigger.drift + f64::from(step) * DRIFT_STEP;
        let bins = Lanes::from_fn(|lane| {
            FREQUENCY_STEP * (lane as f32 + (group as f32 - 0.5) * LANES as f32 + 0.5)
        });
        let energies = energies(&stretches, bins, drift as f32);
        for &first in &firsts {
            let excess = |energies: &[Lanes; _]| {
                (energies[first] - Lanes::splat(USUAL_NOISE)).max(Lanes::ZERO)
            };
            let scores = energies
                .iter()
                .map(excess)
                .fold(Lanes::ZERO, |sum, excess| sum + excess);
            if scores.greatest() <= best_score {
                continue;
            }
            best_score = scores.greatest();
            let lane = scores.0.iter().position(|&score| score == best_score)?;
            let least = USUAL_NOISE.max(best_score / (4 * PREAMBLE) as f32);
            let strong = energies
                .iter()
                .map(|energies| energies[first].0[lane])
                .filter(|&energy| energy > least)
                .collect_vec();
            best = (strong.len() >= LEAST_SYMBOLS).then(|| Rough {
                start: trigger.time + shares(first) * length,
                carrier: carrier_at(first)
                    + (f64::from(bins.0[lane]) + drift * (shares(first) + 0.5)) / length,
                drift,
                energy: strong.iter().sum::<f32>() / strong.len() as f32 - 1.0,
            });
        }
    }
    best
}

fn stretches(trigger: &Trigger, samples: &Samples, period: f64) -> Vec<Stretch> {
    let length = period * trigger.lora.chips() as f64;
    let (part, slope) = (length / PARTS as f64, 1.0 / (period * length));
    let lead = LEEWAY as f64 * part;
    let edge = |index: usize| (index as f64 * part) as usize;
    let mut line = dechirper(trigger.frequency - slope * lead, slope, edge(SPAN));
    if trigger.lora.is_inverted {
        line.iter_mut().for_each(|weight| *weight = weight.conj());
    }
    let stretch = |number: i32| {
        let start = trigger.time + f64::from(number) * length - lead;
        let stretch = samples.get(start.round() as i64, line.len());
        let sum = |index: usize| {
            let range = edge(index)..edge(index + 1);
            let sum = product(&stretch[range.clone()], &line[range]) / trigger.noise.sqrt();
            if trigger.lora.is_inverted {
                sum.conj()
            } else {
                sum
            }
        };
        Stretch {
            time: number as f32 - LEEWAY as f32 / PARTS as f32,
            moved: ((start.round() - start) / period) as f32,
            parts: std::array::from_fn(sum),
        }
    };
    SYMBOLS.map(stretch).collect()
}

simd!(
    fn product(samples: &[Complex], weights: &[Complex]) -> Complex {
        let ((whole, rest), (weights, last)) =
            (samples.as_chunks::<LANES>(), weights.as_chunks::<LANES>());
        let mut sums = [Complex::ZERO; LANES];
        for (samples, weights) in whole.iter().zip(weights) {
            for lane in 0..LANES {
                sums[lane] += samples[lane] * weights[lane];
            }
        }
        for (sample, weight) in rest.iter().zip(last) {
            sums[0] += sample * weight;
        }
        sums.iter().sum()
    }
);

simd!(
    /// For each stretch, the energy of a symbol that begins at each part. Each lane has its own frequency.
    fn energies(stretches: &[Stretch], bins: Lanes, drift: f32) -> Vec<[Lanes; 2 * LEEWAY + 1]> {
        let radians = -TAU / PARTS as f32;
        let turn = Phasors::splat(Complex::cis(radians * drift / PARTS as f32));
        let mut energies = Vec::with_capacity(stretches.len());
        for stretch in stretches {
            let frequency = bins + Lanes::splat(stretch.moved + drift * stretch.time);
            let mut step = Phasors::from_exact_angle(frequency * Lanes::splat(radians));
            let mut weight = Phasors::ONE;
            let mut sums = [Phasors::ZERO; SPAN + 1];
            let mut powers = [0.0; SPAN + 1];
            for (index, &part) in stretch.parts.iter().enumerate() {
                sums[index + 1] = sums[index] + weight * Phasors::splat(part);
                powers[index + 1] = powers[index] + part.norm_sqr();
                weight = weight * step;
                step = step * turn;
            }
            let mut symbols = [Lanes::ZERO; 2 * LEEWAY + 1];
            for (first, energy) in symbols.iter_mut().enumerate() {
                let tone = (sums[first + PARTS] + sums[first] * -Lanes::ONE).power();
                let remainder =
                    Lanes::splat(powers[first + PARTS] - powers[first]) - tone / PARTS as f32;
                *energy = tone / (remainder * REMAINDER_SHARE).max(Lanes::ONE);
            }
            energies.push(symbols);
        }
        energies
    }
);
