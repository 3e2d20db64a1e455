//! Direct FSK, as an FM discriminator gives it.

mod baseline;
mod study;

use std::ops::Range;

use super::burst::Span;
use super::clock::Clock;
use super::cpfsk::Detector;
use super::harvest::Harvest;
use super::{Demodulator, Measurement, OVERSAMPLE, eye_samples};
use crate::modem::dsp::{Resampler, Tape, add_filtered, interpolate, low_pass, mean};

/// The receive filter: its length in samples, and its cutoff in bauds.
const TAPS: usize = 13;
const CUTOFF: f32 = 0.62;

pub struct Fsk {
    resampler: Resampler<1>,
    /// The audio with all its bandwidth, in which a click is still one whole turn of the carrier.
    wide: Tape,
    /// From I/Q: the carrier's magnitude, and the radians that audio of 1 turns it in a sample of `wide`.
    envelope: (Resampler<1>, Tape),
    radians: f32,
    taps: Vec<f32>,
    eye: Tape,
    detector: Detector<4>,
}

impl Fsk {
    pub fn new(rate: u32, baud: u32) -> Self {
        let speed = baud as f32;
        let cutoff = (0.5 * rate as f32).min(1.8 * speed);
        let transition = (rate as f32 - 1.5 * speed).clamp(0.2 * speed, 1.5 * speed);
        let resampler = || Resampler::low_pass(rate, baud * OVERSAMPLE as u32, cutoff, transition);
        let mut eye = Tape::default();
        // These stand for the filter's delay, so that both tapes tell the same time.
        eye.grow(TAPS / 2);
        Self {
            resampler: resampler(),
            envelope: (resampler(), Tape::default()),
            radians: rate as f32 / (speed * OVERSAMPLE as f32),
            wide: Tape::default(),
            taps: low_pass(TAPS, CUTOFF / OVERSAMPLE as f32),
            eye,
            detector: Detector::default(),
        }
    }
}

impl Demodulator for Fsk {
    fn push(&mut self, audio: &[f32]) {
        self.resampler.push(audio, [self.wide.recorder()]);
        let fresh = self.wide.since(self.eye.end() - (TAPS / 2) as u64);
        add_filtered(
            fresh,
            &self.taps,
            self.eye.grow(fresh.len().saturating_sub(TAPS - 1)),
        );
    }

    fn push_envelope(&mut self, envelope: &[f32]) {
        self.envelope.0.push(envelope, [self.envelope.1.recorder()]);
    }

    fn forget(&mut self, before: u64) {
        [&mut self.eye, &mut self.wide, &mut self.envelope.1]
            .into_iter()
            .for_each(|tape| tape.forget(before * OVERSAMPLE as u64));
    }

    fn eye(&self) -> &Tape {
        &self.eye
    }

    /// A discriminator's noise opens the eye to 0.73, and the weakest signal worth having to 0.84.
    fn evidence(&self, _block: Range<u64>, opening: f32) -> f32 {
        (opening - 0.795) * 22.0
    }

    fn study(&mut self, span: &Span, harvest: &mut Harvest) {
        study::run(self, span, harvest);
    }

    fn measure(&self, symbols: Range<u64>) -> Measurement {
        let eye = self.eye.get(eye_samples(&symbols));
        let middle = mean(eye);
        Measurement::of_levels(
            Clock::recover(eye, middle, false)
                .times
                .iter()
                .map(|&time| interpolate(eye, time) - middle),
        )
    }
}
