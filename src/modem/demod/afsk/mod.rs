//! AFSK: two audio tones. The eye signal is the higher tone's strength less the lower one's.

mod burst;
mod limiter;
mod tones;
mod whine;

use std::f32::consts::TAU;
use std::ops::Range;

use super::mlse::Detector;
use super::timing::Clock;
use super::{
    BLOCK, Demodulator, Evidence, Input, Measurement, OVERSAMPLE, Sliced, Span, SymbolSink,
    eye_samples,
};
use crate::modem::dsp::{History, Resampler, TINY, decibels};
use tones::{HIGH, LOW, TonePair};

use whine::WhineCanceller;

/// How far the passband reaches past the tones, in bauds. Below, it stops short of CTCSS tones and
/// hum; above, it is wide so that an FM click stays short.
const BELOW: f32 = 0.75;
const ABOVE: f32 = 1.55;
const TRANSITION: f32 = 0.9;
/// The passband stops this far above 0 Hz at least, in bauds, to keep out the signal's mirror image.
const LOWEST: f32 = 0.1;
/// A steady tone this close to one of the signal's, in bauds, is taken to be that one.
const TONE_ROOM: f32 = 0.45;
/// HF packet's tones have a ratio of 1.125, and those sent by FM of 1.5 or more.
const SSB_RATIO: f32 = 1.3;
/// The two statistics of a block. They are nearly independent, so their evidence adds.
const STEADINESS: Evidence = Evidence {
    neutral: 0.13,
    weight: 11.0,
};
const OPENING: Evidence = Evidence {
    neutral: 0.725,
    weight: 15.0,
};

/// The demodulator of one pair of tones at one speed.
pub struct Afsk {
    /// Samples a symbol in `analytic` and the tone filters: `OVERSAMPLE` or, for a wide shift, a multiple.
    per_symbol: usize,
    /// The impulse limiter's buffer, if it is in use.
    limited: Option<Vec<f32>>,
    band_pass: Resampler<2>,
    /// The band-pass filter's noise bandwidth, in bauds.
    bandwidth: f32,
    analytic: [History; 2],
    whine: WhineCanceller,
    /// The filters of the nominal tones.
    tones: TonePair,
    space_is_higher: bool,
    detector: Detector<8>,
}

impl Afsk {
    /// The tones are in hertz.
    pub fn new(rate: u32, baud: u32, mark: f32, space: f32) -> Self {
        let speed = baud as f32;
        let tones = [mark.min(space), mark.max(space)];
        let low = (tones[0] - BELOW * speed).max(LOWEST * speed);
        let high = tones[1] + ABOVE * speed;
        let per_symbol = (((high - low) / speed).ceil() as usize).next_multiple_of(OVERSAMPLE);
        let inner_rate = baud * per_symbol as u32;
        let signal_band = tones[0] - TONE_ROOM * speed..tones[1] + TONE_ROOM * speed;
        Self {
            per_symbol,
            limited: Some(Vec::new()),
            band_pass: Resampler::band_pass(
                rate,
                inner_rate,
                low.midpoint(high),
                (high - low) / 2.0,
                TRANSITION * speed,
            ),
            bandwidth: (high - low) / speed - TRANSITION / 3.0,
            analytic: Default::default(),
            whine: WhineCanceller::new(inner_rate as f32, signal_band),
            tones: TonePair::new(
                tones.map(|hertz| TAU * hertz / inner_rate as f32),
                per_symbol,
            ),
            space_is_higher: space > mark,
            detector: Detector::default(),
        }
    }

    /// The same without the impulse limiter.
    pub fn without_limiter(self) -> Self {
        Self {
            limited: None,
            ..self
        }
    }

    /// Whether these tones are so close that they are sent by SSB, where tuning matters and tilt does not.
    pub fn is_by_ssb(mark: f32, space: f32) -> bool {
        mark.max(space) < SSB_RATIO * mark.min(space)
    }

    fn samples(&self, symbols: &Range<u64>) -> Range<u64> {
        symbols.start * self.per_symbol as u64..symbols.end * self.per_symbol as u64
    }
}

impl Demodulator for Afsk {
    fn push(&mut self, input: Input) {
        let audio = match &mut self.limited {
            Some(buffer) => limiter::limit(input.audio, buffer),
            None => input.audio,
        };
        self.band_pass
            .push(audio, self.analytic.each_mut().map(History::buffer));
        let clean_end = self.whine.cancel(&mut self.analytic);
        let fresh = self.tones.end()..clean_end;
        self.tones
            .extend(self.analytic.each_ref().map(|part| part.get(fresh.clone())));
    }

    fn forget(&mut self, before: u64) {
        self.tones.forget(before);
        for part in &mut self.analytic {
            part.forget(before * self.per_symbol as u64);
        }
    }

    fn eye(&self) -> &History {
        &self.tones.eye
    }

    /// A tone keeps its phase from one symbol to the next and noise does not, whatever the timing.
    /// Tones that alternate do not show that, but they do open the eye.
    fn evidence(&mut self, block: Sliced) -> f32 {
        let steadiness = self
            .tones
            .steadiness(self.samples(&(block.end - BLOCK..block.end)));
        STEADINESS.of(steadiness.max(0.0)) + OPENING.of(block.opening)
    }

    fn detect(&mut self, span: &Span, sink: &mut dyn SymbolSink) {
        burst::detect(self, span, sink);
    }

    fn tones(&self, symbols: &Range<u64>) -> Option<[f32; 2]> {
        let radians = self.tones.estimate(symbols);
        Some(radians.map(|tone| tone * self.per_symbol as f32 / TAU))
    }

    fn measure(&self, symbols: Range<u64>) -> Measurement {
        let samples = self.samples(&symbols);
        let analytic = self
            .analytic
            .each_ref()
            .map(|part| part.since(samples.start));
        let clock = Clock::recover(self.eye().get(eye_samples(&symbols)), 0.0, false);
        // Of the symbols in which the low tone was stronger, and the high one.
        let mut powers = [TINY; 2];
        let mut counts = [TINY; 2];
        let mut unexplained = 0.0;
        let outputs = self.tones.outputs(samples.start);
        for time in clock.times {
            let at = (time * (self.per_symbol / OVERSAMPLE) as f32 + 0.5) as usize;
            if at >= outputs[LOW][0].len() {
                break;
            }
            let [low, high] = outputs.map(|[re, im]| re[at] * re[at] + im[at] * im[at]);
            let stronger = if high > low { HIGH } else { LOW };
            powers[stronger] += low.max(high);
            counts[stronger] += 1.0;
            let energy = |part: &[f32]| {
                part[at..at + self.per_symbol]
                    .iter()
                    .map(|value| value * value)
                    .sum::<f32>()
            };
            let total = (energy(analytic[0]) + energy(analytic[1])) / self.per_symbol as f32;
            unexplained += total - low.max(high);
        }
        // What the tone does not explain is the noise in the passband, less the one baud that the tone takes.
        let noise = unexplained / (self.bandwidth - 1.0);
        let signal = powers[0] + powers[1] - noise;
        let twist = decibels(powers[HIGH] / counts[HIGH]) - decibels(powers[LOW] / counts[LOW]);
        Measurement {
            level: decibels(signal / (counts[0] + counts[1])),
            snr: decibels(signal / (noise + TINY)),
            twist: Some(if self.space_is_higher { twist } else { -twist }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::{RATE, afsk, audio, levels, with_noise};

    #[test]
    fn measures_level_and_noise() {
        // Eb/N0 is the power × 40 samples a symbol / (2 × the noise's variance): 15 dB.
        let signal = with_noise(&afsk(&levels(600), 1200.0, [1200.0, 2200.0]), 0.562);
        let mut demodulator = Afsk::new(RATE, 1200, 1200.0, 2200.0);
        demodulator.push(audio(&signal));
        let measured = demodulator.measure(50..500);
        assert!(measured.level.abs() < 0.5, "{measured:?}");
        assert!((measured.snr - 15.0).abs() < 1.5, "{measured:?}");
    }
}
