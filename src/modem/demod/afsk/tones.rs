//! The matched filters of the two tones, and an estimate of where the tones really are.
//!
//! A filter gives `y[n] = Σ x[n + k] · e^(−jωk) / N` over the N samples of a symbol. While its tone lasts,
//! `y[n + N] · y*[n]` has the angle `ω′N`, where ω′ is the true frequency: the delay-and-multiply estimator.

use std::ops::Range;

use crate::modem::demod::OVERSAMPLE;
use crate::modem::dsp::{
    Complex, History, Lanes, Phasors, TINY, add_filtered, magnitude, mean, simd,
};

/// What the direction of a tone's products keeps of its past at each block, and how much the nominal
/// tone's weighs beside it. A steady tone adds about 0.3 a block, and noise 0.1 in any direction.
const MEMORY: f32 = 0.85;
const NOMINAL_WEIGHT: f32 = 0.5;

/// The places of the two tones in a pair.
pub const LOW: usize = 0;
pub const HIGH: usize = 1;

/// One tone's matched filter.
struct Filter {
    cos: Vec<f32>,
    sin: Vec<f32>,
    minus_sin: Vec<f32>,
    /// Undoes the turn of one symbol.
    unturn: Complex,
    /// The recent delay-and-multiply products, each over its block's power, with that turn undone.
    recent: Complex,
    /// Real and imaginary parts. Sample `n` covers the symbol that begins at `n`.
    output: [History; 2],
}

impl Filter {
    fn new(frequency: f32, per_symbol: usize) -> Self {
        let taps = |part: fn(f32) -> f32| {
            (0..per_symbol)
                .map(|n| part(frequency * n as f32) / per_symbol as f32)
                .collect()
        };
        Self {
            cos: taps(f32::cos),
            sin: taps(f32::sin),
            minus_sin: taps(|x| -x.sin()),
            unturn: Complex::cis(-frequency * per_symbol as f32),
            recent: Complex::default(),
            output: Default::default(),
        }
    }

    fn extend(&mut self, [re, im]: [&[f32]; 2], count: usize) {
        let [out_re, out_im] = self.output.each_mut().map(|part| part.grow(count));
        add_filtered(re, &self.cos, out_re);
        add_filtered(im, &self.sin, out_re);
        add_filtered(im, &self.cos, out_im);
        add_filtered(re, &self.minus_sin, out_im);
    }

    fn get(&self, samples: &Range<u64>) -> [&[f32]; 2] {
        self.output.each_ref().map(|part| part.get(samples.clone()))
    }
}

/// The filters of the low and the high tone, and the eye signal that they give.
pub struct TonePair {
    /// In radians a sample.
    pub frequencies: [f32; 2],
    per_symbol: usize,
    filters: [Filter; 2],
    pub eye: History,
}

impl TonePair {
    /// The frequencies are in radians a sample, the lower first.
    pub fn new(frequencies: [f32; 2], per_symbol: usize) -> Self {
        Self {
            frequencies,
            per_symbol,
            filters: frequencies.map(|frequency| Filter::new(frequency, per_symbol)),
            eye: History::default(),
        }
    }

    /// The number of the next sample to be filtered.
    pub fn end(&self) -> u64 {
        self.filters[0].output[0].end()
    }

    /// Filters the whole symbols that the analytic signal completes. It must begin at `end`.
    pub fn extend(&mut self, analytic: [&[f32]; 2]) {
        let symbols = (analytic[0].len() / self.per_symbol).saturating_sub(1);
        let count = symbols * self.per_symbol;
        let fresh = self.end()..self.end() + count as u64;
        for filter in &mut self.filters {
            filter.extend(analytic, count);
        }
        let [low, high] = self.filters.each_ref().map(|filter| filter.get(&fresh));
        if self.per_symbol == OVERSAMPLE {
            compare(low, high, self.eye.grow(count));
        } else {
            let mut difference = vec![0.0; count];
            compare(low, high, &mut difference);
            self.eye
                .buffer()
                .extend(difference.iter().step_by(self.per_symbol / OVERSAMPLE));
        }
    }

    /// Lets go of the output before this symbol.
    pub fn forget(&mut self, before_symbol: u64) {
        self.eye.forget(before_symbol * OVERSAMPLE as u64);
        for part in self
            .filters
            .iter_mut()
            .flat_map(|filter| &mut filter.output)
        {
            part.forget(before_symbol * self.per_symbol as u64);
        }
    }

    /// The real and imaginary output of each tone's filter, from this sample on.
    pub fn outputs(&self, first: u64) -> [[&[f32]; 2]; 2] {
        self.filters
            .each_ref()
            .map(|filter| filter.get(&(first..self.end())))
    }

    /// How well the tones keep their phase from symbol to symbol in the next block: 1 for a steady
    /// tone, and 0 for noise.
    ///
    /// Each is expected to turn as it has lately, so tones that are off frequency count too.
    pub fn steadiness(&mut self, samples: Range<u64>) -> f32 {
        let reach = samples.start..samples.end + self.per_symbol as u64;
        let [low, high] = self.filters.each_ref().map(|filter| {
            let [re, im] = filter.get(&reach);
            delay_and_multiply(re, im, self.per_symbol.min(re.len()))
        });
        let scale = 1.0 / (low.power + high.power + TINY);
        let mut steadiness = 0.0;
        for (filter, sums) in self.filters.iter_mut().zip([low, high]) {
            let product = sums.product * filter.unturn * scale;
            let expected = filter.recent + NOMINAL_WEIGHT;
            steadiness += (product * expected.conj()).re / (magnitude(expected) + TINY);
            filter.recent = filter.recent * MEMORY + product + TINY;
        }
        steadiness
    }

    /// The true frequencies in these symbols, if each is within half the baud rate of its filter's.
    ///
    /// A product counts by how far its tone leads the other throughout, each against its own mean.
    pub fn estimate(&self, symbols: &Range<u64>) -> [f32; 2] {
        let samples = symbols.start * self.per_symbol as u64..symbols.end * self.per_symbol as u64;
        // Two samples a symbol are enough.
        let outputs = self.filters.each_ref().map(|filter| {
            let [re, im] = filter.get(&samples);
            let sample = |at: usize| Complex::new(re[at], im[at]);
            (0..re.len())
                .step_by(self.per_symbol / 2)
                .map(sample)
                .collect::<Vec<_>>()
        });
        let [low, high] = outputs
            .each_ref()
            .map(|output| output.iter().map(|&z| magnitude(z)).collect::<Vec<_>>());
        let [low_scale, high_scale] = [&low, &high].map(|sizes| 1.0 / (mean(sizes) + TINY));
        let leads: Vec<f32> = low
            .iter()
            .zip(&high)
            .map(|(low, high)| high * high_scale - low * low_scale)
            .collect();
        let estimate = |tone: usize, sign: f32| {
            let mut sum = Complex::default();
            for (output, leads) in outputs[tone].windows(3).zip(leads.windows(3)) {
                let weight = (sign * leads[0]).min(sign * leads[1]).min(sign * leads[2]);
                sum += output[2] * output[0].conj() * weight.max(0.0);
            }
            self.frequencies[tone]
                + (sum * self.filters[tone].unturn).arg() / self.per_symbol as f32
        };
        [estimate(0, -1.0), estimate(1, 1.0)]
    }
}

/// The level midway between the two tones' strengths.
pub fn threshold(values: &[f32]) -> f32 {
    let split = mean(values);
    let mut sums = [0.0; 2];
    let mut counts = [TINY; 2];
    for &value in values {
        let side = if value > split { HIGH } else { LOW };
        sums[side] += value;
        counts[side] += 1.0;
    }
    (sums[LOW] / counts[LOW]).midpoint(sums[HIGH] / counts[HIGH])
}

simd!(
    /// |high| − |low|.
    fn compare(low: [&[f32]; 2], high: [&[f32]; 2], difference: &mut [f32]) {
        let parts = low[0].iter().zip(low[1]).zip(high[0].iter().zip(high[1]));
        for (out, ((a, b), (c, d))) in difference.iter_mut().zip(parts) {
            *out = (c * c + d * d).sqrt() - (a * a + b * b).sqrt();
        }
    }
);

#[derive(Clone, Copy)]
struct Sums {
    product: Complex,
    power: f32,
}

simd!(
    /// The sum of the signal times itself `lag` samples earlier, and the sum of its power.
    fn delay_and_multiply(re: &[f32], im: &[f32], lag: usize) -> Sums {
        let mut product = Phasors::ZERO;
        let mut power = Lanes::ZERO;
        let early = re.as_chunks().0.iter().zip(im.as_chunks().0);
        let late = re[lag..].as_chunks().0.iter().zip(im[lag..].as_chunks().0);
        for ((&re, &im), (&late_re, &late_im)) in early.zip(late) {
            let early = Phasors {
                re: Lanes(re),
                im: Lanes(im),
            };
            let late = Phasors {
                re: Lanes(late_re),
                im: Lanes(late_im),
            };
            product += late * early.conj();
            power += late.power();
        }
        Sums {
            product: Complex::new(product.re.sum(), product.im.sum()),
            power: power.sum(),
        }
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::{held, levels};

    #[test]
    fn estimates_tones_that_are_not_where_they_should_be() {
        let sent = [1.45, 3.1];
        let mut phase = 0.0;
        let next = |level: f32| {
            phase += sent[usize::from(level > 0.0)];
            f32::sin_cos(phase)
        };
        let (im, re): (Vec<f32>, Vec<f32>) = held(&levels(500), 4.0).into_iter().map(next).unzip();
        let mut pair = TonePair::new([1.57, 2.88], 4);
        pair.extend([&re, &im]);
        let found = pair.estimate(&(0..490));
        assert!(
            (found[0] - sent[0]).abs() < 0.03 && (found[1] - sent[1]).abs() < 0.03,
            "{found:?}"
        );
        assert!(pair.steadiness(0..1900) > 0.2);
    }
}
