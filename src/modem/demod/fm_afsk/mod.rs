//! AFSK on FM, detected on the carrier itself.
//!
//! Below about 13 dB of Eb/N0 a discriminator's audio is full of clicks, but the carrier's phase still follows the
//! tones. So this demodulator matches whole symbols of the carrier, and has only a burst pass.

mod audio_path;
mod burst;
mod carrier;
mod ctcss;
mod fit;
mod from_audio;
mod model;
mod quieting;
mod scale;
mod search;
mod trellis;

use std::ops::Range;

use super::{BLOCK, Demodulator, Input, Measurement, OVERSAMPLE, Sliced, Span, SymbolSink};
use crate::modem::dsp::{History, TINY, dot};
use burst::BurstPass;
pub use from_audio::FmAfskFromAudio;
use model::MAX_SAMPLES;

/// A block's power over the noise's, halfway between noise and the weakest signal that can be decoded.
const NEUTRAL_POWER: f32 = 1.2;
/// The evidence for each unit of that ratio, and the most that one block gives.
const EVIDENCE_WEIGHT: f32 = 16.0;
const MAX_EVIDENCE: f32 = 4.0;
/// If even the quietest block has this many times the measured noise, an earlier filter made that measurement too low.
const HIDDEN_NOISE: f32 = 30.0;
/// The lowest recent power may rise by this factor in a block.
const QUIET_RISE: f32 = 1.001;

/// The demodulator of one pair of tones at one speed.
pub struct FmAfsk {
    pass: BurstPass,
    /// The carrier, as its step in phase and its magnitude at each sample.
    steps: History,
    envelope: History,
    /// The noise's power in `envelope`, as the front end has measured it.
    noise: f32,
    /// The lowest power that a block has had lately.
    quietest: f32,
    /// All zeros. It only keeps the slicer's time running, because this demodulator has no stream pass.
    eye: History,
}

impl FmAfsk {
    /// Whether symbols behind a filter of this bandwidth are short enough to need few samples.
    pub fn suits(bandwidth: f32, baud: u32) -> bool {
        (bandwidth / baud as f32) as usize <= MAX_SAMPLES
    }

    /// For a discriminator behind a filter of a bandwidth that suits. The tones are mark and space, in hertz.
    pub fn new(rate: u32, bandwidth: f32, baud: u32, tones: [f32; 2]) -> Self {
        Self {
            pass: BurstPass::new(rate, bandwidth, baud, tones),
            steps: History::default(),
            envelope: History::default(),
            noise: 0.0,
            quietest: f32::MAX,
            eye: History::default(),
        }
    }

    fn samples(&self, symbols: &Range<u64>) -> Range<u64> {
        let sample = |symbol: u64| symbol * u64::from(self.pass.rate) / u64::from(self.pass.baud);
        sample(symbols.start)..sample(symbols.end)
    }

    /// The mean power of these symbols.
    fn power(&self, symbols: &Range<u64>) -> f32 {
        let envelope = self.envelope.get(self.samples(symbols));
        dot(envelope, envelope) / (envelope.len() as f32 + TINY)
    }

    fn noise(&self) -> f32 {
        if self.quietest > HIDDEN_NOISE * self.noise {
            self.quietest
        } else {
            self.noise
        }
    }
}

impl Demodulator for FmAfsk {
    fn push(&mut self, input: Input) {
        self.steps.buffer().extend_from_slice(input.audio);
        self.envelope.buffer().extend_from_slice(input.envelope);
        self.noise = input.noise;
        let end = self.steps.end() * u64::from(self.pass.baud) / u64::from(self.pass.rate)
            * OVERSAMPLE as u64;
        self.eye.grow((end - self.eye.end()) as usize);
    }

    fn forget(&mut self, before: u64) {
        let sample = self.samples(&(before..before)).start;
        self.steps.forget(sample);
        self.envelope.forget(sample);
        self.eye.forget(before * OVERSAMPLE as u64);
    }

    fn eye(&self) -> &History {
        &self.eye
    }

    /// Any carrier counts, because the audio of a weak one shows nothing.
    fn evidence(&mut self, block: Sliced) -> f32 {
        let power = self.power(&(block.end - BLOCK..block.end));
        self.quietest = power.min(self.quietest.max(self.noise) * QUIET_RISE);
        ((power / (self.noise() + TINY) - NEUTRAL_POWER) * EVIDENCE_WEIGHT)
            .clamp(-MAX_EVIDENCE, MAX_EVIDENCE)
    }

    fn detect(&mut self, span: &Span, sink: &mut dyn SymbolSink) {
        let samples = self.samples(&span.all);
        self.pass.detect(
            self.steps.get(samples.clone()),
            self.envelope.get(samples),
            span,
            sink,
        );
    }

    fn measure(&self, _: Range<u64>) -> Measurement {
        self.pass.measurement([1.0 / self.pass.rate as f32; 2])
    }
}
