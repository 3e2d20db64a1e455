//! AFSK: two audio tones.

mod study;
mod tone;

use std::f32::consts::TAU;
use std::ops::Range;

use super::burst::Span;
use super::clock::Clock;
use super::cpfsk::Detector;
use super::harvest::Harvest;
use super::{Demodulator, Measurement, OVERSAMPLE, eye_samples};
use crate::modem::dsp::{Resampler, TINY, Tape, decibels, dot, simd};
use tone::Tone;

/// How far the passband reaches past the tones, in bauds. Below, it stops short of CTCSS tones and hum; above, it
/// is wide so that an FM click stays short.
const BELOW: f32 = 0.75;
const ABOVE: f32 = 1.55;
const TRANSITION: f32 = 0.9;

pub struct Afsk {
    /// Samples a symbol in `analytic` and the tone filters: `OVERSAMPLE` or, for a wide shift, a multiple.
    per_symbol: usize,
    band_pass: Resampler<2>,
    analytic: [Tape; 2],
    /// The lower tone, then the higher.
    tones: [Tone; 2],
    space_is_higher: bool,
    eye: Tape,
    detector: Detector<8>,
}

impl Afsk {
    pub fn new(rate: u32, baud: u32, mark: f32, space: f32) -> Self {
        let speed = baud as f32;
        let (low, high) = (
            mark.min(space) - BELOW * speed,
            mark.max(space) + ABOVE * speed,
        );
        let per_symbol = (((high - low) / speed).ceil() as usize).next_multiple_of(OVERSAMPLE);
        let inner_rate = baud * per_symbol as u32;
        Self {
            per_symbol,
            band_pass: Resampler::band_pass(
                rate,
                inner_rate,
                low.midpoint(high),
                (high - low) / 2.0,
                TRANSITION * speed,
            ),
            analytic: Default::default(),
            tones: [mark.min(space), mark.max(space)]
                .map(|hertz| Tone::new(TAU * hertz / inner_rate as f32, per_symbol)),
            space_is_higher: space > mark,
            eye: Tape::default(),
            detector: Detector::default(),
        }
    }

    fn samples(&self, symbols: &Range<u64>) -> Range<u64> {
        symbols.start * self.per_symbol as u64..symbols.end * self.per_symbol as u64
    }

    /// From the centre to either tone, in radians a symbol.
    fn deviation(&self) -> f32 {
        (self.tones[1].frequency - self.tones[0].frequency) / 2.0 * self.per_symbol as f32
    }
}

simd! {
    fn compare(low: [&[f32]; 2], high: [&[f32]; 2], difference: &mut [f32]) {
        let parts = low[0].iter().zip(low[1]).zip(high[0].iter().zip(high[1]));
        for (out, ((a, b), (c, d))) in difference.iter_mut().zip(parts) {
            *out = (c * c + d * d).sqrt() - (a * a + b * b).sqrt();
        }
    }
}

impl Demodulator for Afsk {
    fn push(&mut self, audio: &[f32]) {
        self.band_pass
            .push(audio, self.analytic.each_mut().map(Tape::recorder));
        let done = self.tones[0].output[0].end();
        let fresh = self.analytic.each_ref().map(|tape| tape.since(done));
        let count =
            fresh[0].len().saturating_sub(self.per_symbol) / self.per_symbol * self.per_symbol;
        self.tones
            .iter_mut()
            .for_each(|tone| tone.extend(fresh, count));
        let [low, high] = self
            .tones
            .each_ref()
            .map(|tone| tone.output.each_ref().map(|tape| tape.since(done)));
        match self.per_symbol / OVERSAMPLE {
            1 => compare(low, high, self.eye.grow(count)),
            stride => {
                let mut difference = vec![0.0; count];
                compare(low, high, &mut difference);
                self.eye
                    .recorder()
                    .extend(difference.iter().step_by(stride));
            }
        }
    }

    fn forget(&mut self, before: u64) {
        self.eye.forget(before * OVERSAMPLE as u64);
        let tones = self.tones.iter_mut().flat_map(|tone| &mut tone.output);
        tones
            .chain(&mut self.analytic)
            .for_each(|tape| tape.forget(before * self.per_symbol as u64));
    }

    fn eye(&self) -> &Tape {
        &self.eye
    }

    /// A tone keeps its phase from one symbol to the next and noise does not, whatever the timing. Tones that
    /// alternate do not show that, but they do open the eye.
    fn evidence(&self, block: Range<u64>, opening: f32) -> f32 {
        let [low, high] = self
            .tones
            .each_ref()
            .map(|tone| tone.steadiness(self.samples(&block)));
        let steadiness = (low.0 + high.0) / (low.1 + high.1 + TINY);
        (steadiness.max(0.0) - 0.13) * 11.0 + (opening - 0.725) * 15.0
    }

    fn study(&mut self, span: &Span, harvest: &mut Harvest) {
        study::run(self, span, harvest);
    }

    fn measure(&self, symbols: Range<u64>) -> Measurement {
        let samples = self.samples(&symbols);
        let [re, im] = self
            .analytic
            .each_ref()
            .map(|tape| tape.since(samples.start));
        let tones = self
            .tones
            .each_ref()
            .map(|tone| tone.output.each_ref().map(|tape| tape.get(samples.clone())));
        let clock = Clock::recover(self.eye.get(eye_samples(&symbols)), 0.0, false);
        let starts = clock
            .times
            .iter()
            .map(|time| (time * (self.per_symbol / OVERSAMPLE) as f32).round() as usize);
        let (mut powers, mut counts, mut rest) = ([TINY; 2], [TINY; 2], 0.0);
        for at in starts.filter(|&at| at < tones[0][0].len()) {
            let [low, high] = tones.map(|[re, im]| re[at] * re[at] + im[at] * im[at]);
            powers[usize::from(high > low)] += low.max(high);
            counts[usize::from(high > low)] += 1.0;
            let total: f32 = [re, im]
                .iter()
                .map(|part| dot(&part[at..at + self.per_symbol], &part[at..]))
                .sum();
            rest += total / self.per_symbol as f32 - low.max(high);
        }
        // What the tone does not explain is the noise in the passband, less the one baud that the tone takes.
        let noise = rest / (self.deviation() * 2.0 / TAU + BELOW + ABOVE - TRANSITION / 3.0 - 1.0);
        let signal = powers[0] + powers[1] - noise;
        let twist = decibels(powers[1] / counts[1]) - decibels(powers[0] / counts[0]);
        Measurement {
            level: decibels(signal / (counts[0] + counts[1])),
            snr: decibels(signal / (noise + TINY)),
            twist: Some(if self.space_is_higher { twist } else { -twist }),
        }
    }
}
