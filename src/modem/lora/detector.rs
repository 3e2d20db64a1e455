//! Finds preambles of one spreading factor and bandwidth, at any frequency.
//!
//! With the chirp taken out, a stretch of one symbol holds the end of one upchirp and the start of the next. They are
//! two tones, a bandwidth apart. In a preamble they are the same in every stretch.

use itertools::{Itertools, izip};

use super::Lora;
use super::chirp::dechirper;
use super::samples::Samples;
use crate::modem::dsp::{Complex, TINY, Transform, mean, simd};

/// A bin's score keeps this share from one symbol to the next. That suits a preamble of eight.
const DECAY: f32 = 0.82;
/// A bin adds at most this many times the noise, so that one strong symbol is no preamble.
const CLIP: f32 = 7.0;
/// The noise is measured in runs of this many bins.
const RUN: usize = 128;
/// A preamble is reported again after this many symbols, if it lasts so long.
const QUIET_SYMBOLS: u64 = 3;

/// How hard a detector looks.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The transform is this many times as long as a symbol, so that a tone between two bins is not lost.
    padding: f64,
    /// Noise alone gives two bins a score of 11 together.
    threshold: f32,
}

impl Effort {
    /// For one channel, where false alarms cost little, and for a whole band.
    pub const CHANNEL: Self = Self {
        padding: 2.0,
        threshold: 27.0,
    };
    pub const BAND: Self = Self {
        padding: 1.0,
        threshold: 30.5,
    };
}

/// A rising line that may belong to a preamble. Inverted I/Q is turned the right way first.
#[derive(Clone, Copy)]
pub struct Trigger {
    pub lora: Lora,
    /// The line passes this frequency at this time, in cycles a sample and in samples.
    pub time: f64,
    pub frequency: f64,
    /// In bins a symbol.
    pub drift: f64,
    /// The power that noise has in a sum over one symbol.
    pub noise: f32,
}

/// The scores for a tone that moves by `shift` bins in each symbol.
struct Scores {
    shift: isize,
    bins: Vec<f32>,
}

/// A pair of bins that has passed the threshold.
struct Peak {
    score: f32,
    /// The stronger of the two.
    bin: usize,
    shift: isize,
}

/// The search for one kind of preamble.
pub struct Detector {
    lora: Lora,
    effort: Effort,
    /// The samples in a symbol, and the bandwidth in cycles a sample.
    length: f64,
    width: f64,
    dechirper: Vec<Complex>,
    transform: Transform,
    powers: Vec<f32>,
    noises: Vec<f32>,
    scores: Vec<Scores>,
    symbols: u64,
    /// The recent triggers, each with its symbol and bin.
    recent: Vec<(u64, usize)>,
    pub triggers: Vec<Trigger>,
}

/// A size that is quick to transform, and in which the bandwidth is nearly a whole number of bins.
fn good_size(least: f64, width: f64) -> usize {
    let factors = itertools::iproduct!([1, 3, 9, 27], [1, 5]).map(|(threes, fives)| threes * fives);
    let sizes = factors
        .map(|factor: usize| factor * (least.ceil() as usize).div_ceil(factor).next_power_of_two());
    let cost = |size: &usize| {
        let bins = *size as f64 * width;
        *size as f64 / least + (bins - bins.round()).abs() / 2.0
    };
    sizes
        .min_by(|a, b| cost(a).total_cmp(&cost(b)))
        .unwrap_or(1)
}

impl Detector {
    /// For I/Q of this rate.
    pub fn new(lora: Lora, rate: f64, effort: Effort) -> Self {
        let length = lora.symbol_seconds() * rate;
        let width = f64::from(lora.bandwidth) / rate;
        let size = good_size(length * effort.padding, width);
        let step = effort.padding as isize;
        let most =
            ((lora.max_drift() + lora.max_slip()) * size as f64 / length).round() as isize / step;
        let scores = |shift| Scores {
            shift: shift * step,
            bins: vec![1.0 / (1.0 - DECAY); size],
        };
        Self {
            lora,
            effort,
            length,
            width,
            dechirper: dechirper(0.0, width / length, length as usize),
            transform: Transform::new(size),
            powers: vec![0.0; size],
            noises: Vec::new(),
            scores: (-most..=most).map(scores).collect(),
            symbols: 0,
            recent: Vec::new(),
            triggers: Vec::new(),
        }
    }

    /// Looks at all the whole symbols that are new.
    pub fn run(&mut self, samples: &Samples) {
        while (self.symbols + 1) as f64 * self.length + 1.0 <= samples.end() {
            let start = (self.symbols as f64 * self.length).round();
            let stretch = samples.get(start as i64, self.dechirper.len());
            multiply(
                &stretch,
                &self.dechirper,
                self.lora.is_inverted,
                &mut self.transform.bins,
            );
            self.transform.run();
            self.noises.clear();
            normalise(&self.transform.bins, &mut self.powers, &mut self.noises);
            let mut peaks = Vec::new();
            for Scores { shift, bins } in &mut self.scores {
                let turned = shift.rem_euclid(bins.len() as isize) as usize;
                bins.rotate_right(turned);
                accumulate(bins, &self.powers);
                let apart = (self.width * bins.len() as f64).round() as usize % bins.len();
                let found = find_peaks(bins, apart, self.effort.threshold).into_iter();
                peaks.extend(found.map(|(score, bin)| Peak {
                    score,
                    bin,
                    shift: *shift,
                }));
            }
            self.report(start, peaks);
            self.symbols += 1;
        }
    }

    /// Makes a trigger of the best peak in each bandwidth, unless it has had one.
    fn report(&mut self, time: f64, peaks: Vec<Peak>) {
        let size = self.powers.len();
        let apart = (self.width * size as f64).round() as usize;
        let near = 2 * self.effort.padding as usize;
        let distance = |a: usize, b: usize| a.abs_diff(b).min(size - a.abs_diff(b));
        self.recent
            .retain(|&(symbol, _)| symbol + QUIET_SYMBOLS > self.symbols);
        // The bins beside a strong tone have the same clipped score, but less power.
        let merit = |&Peak { score, bin, .. }: &Peak| {
            score + self.transform.bins[bin].norm_sqr() / self.noises[bin / RUN] / 4.0
        };
        let mut taken: Vec<usize> = Vec::new();
        for Peak { bin, shift, .. } in peaks
            .into_iter()
            .sorted_by(|a, b| merit(b).total_cmp(&merit(a)))
        {
            if taken
                .iter()
                .any(|&other| distance(other, bin) <= apart + near)
            {
                continue;
            }
            taken.push(bin);
            let is_same = |&(_, other): &(u64, usize)| {
                distance(other, bin) <= near || distance(other, bin).abs_diff(apart) <= near
            };
            if !self.recent.iter().any(is_same) {
                self.recent.push((self.symbols, bin));
                self.triggers.push(Trigger {
                    lora: self.lora,
                    time,
                    frequency: bin as f64 / size as f64,
                    drift: shift as f64 * self.length / size as f64,
                    noise: self.noises[bin / RUN],
                });
            }
        }
    }
}

simd!(
    fn multiply(
        samples: &[Complex],
        dechirper: &[Complex],
        is_inverted: bool,
        bins: &mut [Complex],
    ) {
        let sign = if is_inverted { -1.0 } else { 1.0 };
        for (bin, sample, weight) in izip!(&mut *bins, samples, dechirper) {
            *bin = Complex::new(sample.re, sign * sample.im) * weight;
        }
        bins[samples.len()..].fill(Complex::ZERO);
    }
);

simd!(
    /// Gives each bin's power against the noise near it, and that noise for each run.
    fn normalise(bins: &[Complex], powers: &mut [f32], noises: &mut Vec<f32>) {
        for (bins, powers) in bins.chunks(RUN).zip(powers.chunks_mut(RUN)) {
            for (power, bin) in powers.iter_mut().zip(bins) {
                *power = bin.norm_sqr();
            }
            let noise = mean(powers) + TINY;
            noises.push(noise);
            let scale = 1.0 / noise;
            for power in powers {
                let share = *power * scale;
                *power = if share < CLIP { share } else { CLIP };
            }
        }
    }
);

simd!(
    fn accumulate(scores: &mut [f32], powers: &[f32]) {
        for (score, power) in scores.iter_mut().zip(powers) {
            // The constant keeps the scores of silence from becoming subnormal numbers, which are slow.
            *score = *score * DECAY + power + 1e-20;
        }
    }
);

simd!(
    /// Each pair of bins that passes the threshold, with its score and the stronger of the two.
    fn find_peaks(scores: &[f32], apart: usize, threshold: f32) -> Vec<(f32, usize)> {
        let size = scores.len();
        let mut peaks = Vec::new();
        // The frequencies go round in a circle.
        for (lower, upper, count) in [(0, apart, size - apart), (size - apart, 0, apart)] {
            let runs = scores[lower..][..count]
                .chunks(RUN)
                .zip(scores[upper..][..count].chunks(RUN));
            for (run, (a, b)) in runs.enumerate() {
                if a.iter()
                    .zip(b)
                    .fold(false, |is_any, (a, b)| is_any | (a + b > threshold))
                {
                    let pairs = a
                        .iter()
                        .zip(b)
                        .enumerate()
                        .filter(|(_, (a, b))| *a + *b > threshold);
                    peaks.extend(pairs.map(|(place, (a, b))| {
                        (a + b, run * RUN + place + if a > b { lower } else { upper })
                    }));
                }
            }
        }
        peaks
    }
);
