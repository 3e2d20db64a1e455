//! Finds preambles of one spreading factor and bandwidth, at any frequency.
//!
//! With the chirp taken out, a stretch of one symbol holds the end of one upchirp and the start of the next. They are
//! two tones, a bandwidth apart. In a preamble they are the same in every stretch.

use std::ops::Range;

use itertools::{Itertools, iproduct, izip};

use super::Lora;
use super::chirp::{PREAMBLE, dechirper};
use super::samples::Samples;
use crate::modem::dsp::{Complex, TINY, Transform, mean, simd};

/// The noise is measured in runs of this many bins.
const RUN: usize = 128;

/// A peak is compared with the bins at these distances, whose mean score may be this share too high by chance.
const NEIGHBOURS: Range<usize> = 4..16;
const CHANCE_RISE: f32 = 0.15;

/// A tone with this many times the power of its neighbours stands out in one symbol. Its score is clipped like those
/// of the bins up to `SPILL` bins away, so its power must tell where it is.
const STRONG: f32 = 20.0;
const SPILL: usize = 4;
/// What a bin's present power weighs beside its score, when the best peak is chosen.
const POWER_WEIGHT: f32 = 0.25;

/// How hard a detector looks. The thresholds were calculated for noise: a bin passes that of a channel in about one
/// stretch of 5 million, and those of a band in one of 20 million.
#[derive(Clone, Copy)]
pub struct Sensitivity {
    /// The transform is this many times as long as a symbol, so that a tone between two bins is not lost.
    padding: f64,
    /// It looks at one symbol in this many.
    stride: u64,
    /// A bin's score keeps this share from one look to the next. That suits a preamble of eight.
    decay: f32,
    /// A bin adds at most this many times the noise, so that one strong symbol is no preamble.
    clip: f32,
    /// For two bins together.
    threshold: f32,
    /// A preamble is reported again after this many symbols, if it lasts so long.
    quiet_symbols: u64,
    /// What the closer look at the line must then find.
    pub least_line_score: f32,
}

impl Sensitivity {
    /// For one channel, where false alarms cost little.
    pub const CHANNEL: Self = Self {
        padding: 2.0,
        stride: 1,
        decay: 0.82,
        clip: 7.0,
        threshold: 28.5,
        quiet_symbols: 3,
        least_line_score: 28.0,
    };

    /// For a whole band. It needs symbols with 10 times the noise density at SF7, and 14 times at the others.
    pub fn in_band(lora: Lora) -> Self {
        let every_symbol = Self {
            padding: 1.0,
            threshold: 29.7,
            quiet_symbols: 8,
            least_line_score: 55.0,
            ..Self::CHANNEL
        };
        if lora.spreading_factor == 7 {
            return every_symbol;
        }
        Self {
            stride: 2,
            decay: 0.75,
            clip: 10.0,
            threshold: 26.5,
            ..every_symbol
        }
    }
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
    pub sensitivity: Sensitivity,
}

/// The scores for a tone that moves by `shift` bins from one look to the next.
struct Scores {
    is_inverted: bool,
    shift: isize,
    bins: Vec<f32>,
}

/// A trigger that is not to be repeated yet.
struct Reported {
    is_inverted: bool,
    symbol: u64,
    bin: usize,
}

/// A pair of bins that has passed the threshold.
struct Peak {
    score: f32,
    /// The stronger of the two, and the other.
    bin: usize,
    partner: usize,
    shift: isize,
}

/// The search for one kind of preamble, with plain and with inverted I/Q.
pub struct Detector {
    lora: Lora,
    sensitivity: Sensitivity,
    /// The samples in a symbol, and the bandwidth in cycles a sample.
    length: f64,
    width: f64,
    dechirper: Vec<Complex>,
    transform: Transform,
    powers: Vec<f32>,
    noises: Vec<f32>,
    scores: Vec<Scores>,
    symbols: u64,
    /// It rests once it has seen a preamble's length beyond this sample.
    pub until: f64,
    recent: Vec<Reported>,
    pub triggers: Vec<Trigger>,
}

/// A size that is quick to transform, and in which the bandwidth is nearly a whole number of bins.
fn good_size(least: f64, width: f64) -> usize {
    let factors = iproduct!([1, 3, 9, 27], [1, 5]).map(|(threes, fives)| threes * fives);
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
    pub fn new(lora: Lora, rate: f64, sensitivity: Sensitivity) -> Self {
        let length = lora.symbol_seconds() * rate;
        let width = f64::from(lora.bandwidth) / rate;
        let size = good_size(length * sensitivity.padding, width);
        let step = sensitivity.padding as isize;
        let drift = (lora.max_drift() + lora.max_slip()) * sensitivity.stride as f64;
        let most = (drift * size as f64 / length).round() as isize / step;
        let scores = |(is_inverted, shift)| Scores {
            is_inverted,
            shift: shift * step,
            bins: vec![1.0 / (1.0 - sensitivity.decay); size],
        };
        Self {
            lora,
            sensitivity,
            length,
            width,
            dechirper: dechirper(0.0, width / length, length as usize),
            transform: Transform::new(size),
            powers: vec![0.0; size],
            noises: Vec::new(),
            scores: iproduct!([false, true], -most..=most).map(scores).collect(),
            symbols: 0,
            until: f64::INFINITY,
            recent: Vec::new(),
            triggers: Vec::new(),
        }
    }

    /// Whether a preamble could still be on that began before `until`.
    pub fn is_listening(&self) -> bool {
        self.symbols as f64 <= self.until / self.length + PREAMBLE as f64
    }

    /// Looks at all the whole symbols that are new.
    pub fn run(&mut self, samples: &Samples) {
        while (self.symbols + 1) as f64 * self.length + 1.0 <= samples.end() {
            let start = (self.symbols as f64 * self.length).round();
            let stretch = samples.get(start as i64, self.dechirper.len());
            if self.is_listening() {
                for is_inverted in [false, true] {
                    let peaks = self.look(&stretch, is_inverted);
                    self.report(start, is_inverted, peaks);
                }
            }
            self.symbols += self.sensitivity.stride;
        }
    }

    fn look(&mut self, stretch: &[Complex], is_inverted: bool) -> Vec<Peak> {
        let Sensitivity {
            decay,
            clip,
            threshold,
            ..
        } = self.sensitivity;
        multiply(
            stretch,
            &self.dechirper,
            is_inverted,
            &mut self.transform.bins,
        );
        self.transform.run();
        self.noises.clear();
        normalise(
            &self.transform.bins,
            clip,
            &mut self.powers,
            &mut self.noises,
        );
        let size = self.powers.len();
        let apart = (self.width * size as f64).round() as usize % size;
        let mut peaks = Vec::new();
        for Scores { shift, bins, .. } in self
            .scores
            .iter_mut()
            .filter(|scores| scores.is_inverted == is_inverted)
        {
            bins.rotate_right(shift.rem_euclid(size as isize) as usize);
            accumulate(bins, &self.powers, decay);
            // A strong tone's leakage looks like an edge where it reaches into the next run.
            let against_neighbours = |bin: usize| {
                if is_strong(&self.transform.bins, bin, self.sensitivity) {
                    bins[bin]
                } else {
                    bins[bin] / background(bins, bin, self.sensitivity).max(1.0)
                }
            };
            for [lower, upper] in find_pairs(bins, apart, threshold) {
                let score = against_neighbours(lower) + against_neighbours(upper);
                if score > threshold {
                    let [bin, partner] = if bins[lower] > bins[upper] {
                        [lower, upper]
                    } else {
                        [upper, lower]
                    };
                    peaks.push(Peak {
                        score,
                        bin,
                        partner,
                        shift: *shift,
                    });
                }
            }
        }
        peaks
    }

    /// The bin of the strongest tone at or beside the peak's two bins, if that is a strong one.
    fn strong_bin(&self, peak: &Peak) -> Option<usize> {
        let size = self.powers.len();
        let spill = SPILL * self.sensitivity.padding as usize;
        let power = |bin: usize| self.transform.bins[bin].norm_sqr();
        let nearby = iproduct!([peak.bin, peak.partner], 0..=2 * spill)
            .map(|(bin, step)| (bin + size + step - spill) % size);
        let strongest = nearby.max_by(|&a, &b| power(a).total_cmp(&power(b)))?;
        is_strong(&self.transform.bins, strongest, self.sensitivity).then_some(strongest)
    }

    /// Makes a trigger of the best peak in each bandwidth, unless it has had one.
    fn report(&mut self, time: f64, is_inverted: bool, mut peaks: Vec<Peak>) {
        let size = self.powers.len();
        let apart = (self.width * size as f64).round() as usize;
        let near = 2 * self.sensitivity.padding as usize;
        let distance = |a: usize, b: usize| a.abs_diff(b).min(size - a.abs_diff(b));
        self.recent
            .retain(|reported| reported.symbol + self.sensitivity.quiet_symbols > self.symbols);
        for peak in &mut peaks {
            peak.bin = self.strong_bin(peak).unwrap_or(peak.bin);
        }
        // A strong tone raises the noise of its own run, and its leakage makes peaks in others. So all are measured
        // against the same noise.
        let noises = peaks.iter().map(|peak| self.noises[peak.bin / RUN]);
        let noise = noises.fold(f32::MAX, f32::min);
        let merit = |peak: &Peak| {
            peak.score + POWER_WEIGHT * self.transform.bins[peak.bin].norm_sqr() / noise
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
            let is_same = |other: &Reported| {
                let bins = distance(other.bin, bin);
                other.is_inverted == is_inverted && (bins <= near || bins.abs_diff(apart) <= near)
            };
            if !self.recent.iter().any(is_same) {
                self.recent.push(Reported {
                    is_inverted,
                    symbol: self.symbols,
                    bin,
                });
                // The preamble may be a long one.
                self.until = self.until.max(time + 2.0 * self.length);
                self.triggers.push(Trigger {
                    lora: Lora {
                        is_inverted,
                        ..self.lora
                    },
                    sensitivity: self.sensitivity,
                    time,
                    frequency: bin as f64 / size as f64,
                    drift: shift as f64 * self.length
                        / size as f64
                        / self.sensitivity.stride as f64,
                    noise: self.noises[bin / RUN],
                });
            }
        }
    }
}

/// The mean level of a bin's neighbours, on the side where that is higher.
fn higher_side(
    level: impl Fn(usize) -> f32,
    size: usize,
    bin: usize,
    sensitivity: Sensitivity,
) -> f32 {
    let side = |step: usize| {
        let places = NEIGHBOURS
            .map(|distance| (bin + distance * sensitivity.padding as usize * step) % size);
        places.map(&level).sum::<f32>() / NEIGHBOURS.len() as f32
    };
    side(1).max(side(size - 1))
}

/// How many times the usual score a bin's neighbours have, less what chance gives. The edge of a filter or of another
/// signal raises them all, and a weak tone does not.
fn background(scores: &[f32], bin: usize, sensitivity: Sensitivity) -> f32 {
    higher_side(|place| scores[place], scores.len(), bin, sensitivity) * (1.0 - sensitivity.decay)
        - CHANCE_RISE
}

fn is_strong(bins: &[Complex], bin: usize, sensitivity: Sensitivity) -> bool {
    let power = |place: usize| bins[place].norm_sqr();
    power(bin) > STRONG * higher_side(power, bins.len(), bin, sensitivity)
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
    fn normalise(bins: &[Complex], clip: f32, powers: &mut [f32], noises: &mut Vec<f32>) {
        for (power, bin) in powers.iter_mut().zip(bins) {
            *power = bin.norm_sqr();
        }
        for powers in powers.chunks_mut(RUN) {
            let noise = mean(powers) + TINY;
            noises.push(noise);
            let scale = 1.0 / noise;
            for power in powers {
                let share = *power * scale;
                *power = if share < clip { share } else { clip };
            }
        }
    }
);

simd!(
    fn accumulate(scores: &mut [f32], powers: &[f32], decay: f32) {
        for (score, power) in scores.iter_mut().zip(powers) {
            // The constant keeps the scores of silence from becoming subnormal numbers, which are slow.
            *score = *score * decay + power + 1e-20;
        }
    }
);

simd!(
    /// Each pair of bins that passes the threshold.
    fn find_pairs(scores: &[f32], apart: usize, threshold: f32) -> Vec<[usize; 2]> {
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
                    let places = (0..a.len()).filter(|&place| a[place] + b[place] > threshold);
                    peaks.extend(
                        places.map(|place| [lower, upper].map(|first| first + run * RUN + place)),
                    );
                }
            }
        }
        peaks
    }
);
