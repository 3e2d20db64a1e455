//! Direct FSK, as an FM discriminator gives it. The eye signal is the audio, low-pass filtered.

mod baseline;
mod burst;
mod de_emphasis;
mod hum;
mod runs;

use std::ops::Range;

use super::mlse::Detector;
use super::timing::Clock;
use super::{
    Demodulator, Evidence, Input, Measurement, OVERSAMPLE, Sliced, Slicer, Span, SymbolSink,
    eye_samples,
};
use crate::modem::dsp::{History, Resampler, add_filtered, low_pass, mean};
pub use baseline::Baseline;
use hum::HumCanceller;

/// The receive filter: its length in samples, and its cutoff in bauds.
const TAPS: usize = 13;
const CUTOFF: f32 = 0.62;
/// The audio is kept up to this many bauds, so that a click keeps its shape.
const WIDE_CUTOFF: f32 = 1.8;
/// A discriminator's noise opens the eye to 0.73, and the weakest signal worth having to 0.84.
const OPENING: Evidence = Evidence {
    neutral: 0.795,
    weight: 22.0,
};
/// Data is lopsided if its mean is further from the baseline than this share of the swing.
const LOPSIDED: f32 = 0.25;

/// The demodulator of direct FSK at one speed.
pub struct Fsk {
    baud: u32,
    resampler: Resampler<1>,
    /// The audio with all its bandwidth, in which a click is still one whole turn of the carrier.
    wide: History,
    /// From I/Q: the carrier's magnitude.
    envelope: History,
    envelope_resampler: Resampler<1>,
    /// From I/Q: the radians that audio of 1 turns the carrier in a sample of `wide`.
    radians: f32,
    taps: Vec<f32>,
    hum: HumCanceller,
    eye: History,
    detector: Detector<4>,
    last_fit: LastFit,
}

/// The baseline that the last burst pass has fitted, at each symbol from `start` on.
#[derive(Default)]
struct LastFit {
    start: u64,
    offsets: Vec<f32>,
    amplitude: f32,
}

impl Fsk {
    /// For audio at `rate` samples a second.
    pub fn new(rate: u32, baud: u32) -> Self {
        let speed = baud as f32;
        let cutoff = (0.5 * rate as f32).min(WIDE_CUTOFF * speed);
        // The signal ends at 0.75 × baud, and its image must not begin before that.
        let transition = (rate as f32 - 1.5 * speed).clamp(0.2 * speed, 1.5 * speed);
        let resampler = Resampler::low_pass(rate, baud * OVERSAMPLE as u32, cutoff, transition);
        let mut eye = History::default();
        // These stand for the filter's delay, so that both histories tell the same time.
        eye.grow(TAPS / 2);
        Self {
            baud,
            resampler: resampler.clone(),
            wide: History::default(),
            envelope: History::default(),
            envelope_resampler: resampler,
            radians: rate as f32 / (speed * OVERSAMPLE as f32),
            taps: low_pass(TAPS, CUTOFF / OVERSAMPLE as f32),
            hum: HumCanceller::new(baud),
            eye,
            detector: Detector::default(),
            last_fit: LastFit::default(),
        }
    }

    /// The eye signal of a stretch of wide audio.
    fn filtered(&self, wide: &[f32]) -> Vec<f32> {
        let mut eye = wide.to_vec();
        if let Some(inner) = eye.get_mut(TAPS / 2..wide.len().saturating_sub(TAPS / 2)) {
            inner.fill(0.0);
            add_filtered(wide, &self.taps, inner);
        }
        eye
    }
}

impl Demodulator for Fsk {
    fn push(&mut self, input: Input) {
        self.resampler.push(input.audio, [self.wide.buffer()]);
        self.envelope_resampler
            .push(input.envelope, [self.envelope.buffer()]);
        let fresh = self.wide.since(self.eye.end() - (TAPS / 2) as u64);
        let count = fresh.len().saturating_sub(TAPS - 1);
        let eye = self.eye.grow(count - count % self.hum.cell);
        add_filtered(fresh, &self.taps, eye);
        // I/Q has no hum, and each jump of the tuning would make the notches ring.
        if self.envelope.end() == 0 {
            self.hum.cancel(eye);
        }
    }

    fn forget(&mut self, before: u64) {
        for history in [&mut self.eye, &mut self.wide, &mut self.envelope] {
            history.forget(before * OVERSAMPLE as u64);
        }
    }

    fn eye(&self) -> &History {
        &self.eye
    }

    fn eye_with_hum(&self) -> Vec<f32> {
        self.filtered(self.wide.since(0))
    }

    fn slicer(&self) -> Slicer {
        Slicer::of_fsk(de_emphasis::tail(self.baud))
    }

    fn evidence(&mut self, block: Sliced) -> f32 {
        OPENING.of(block.opening)
    }

    fn detect(&mut self, span: &Span, sink: &mut dyn SymbolSink) {
        burst::detect(self, span, sink);
    }

    fn measure(&self, symbols: Range<u64>) -> Measurement {
        let eye = self.eye.get(eye_samples(&symbols));
        let average = mean(eye);
        let is_lopsided =
            |middle: &f32| (middle - average).abs() > LOPSIDED * self.last_fit.amplitude;
        let middle = self.baseline(symbols.start.midpoint(symbols.end));
        let middle = middle.filter(is_lopsided).unwrap_or(average);
        let mut values = Clock::recover(eye, middle, false).sample(eye, 0.0);
        for value in &mut values {
            *value -= middle;
        }
        Measurement::of_levels(&values)
    }

    fn baseline(&self, symbol: u64) -> Option<f32> {
        let place = symbol.checked_sub(self.last_fit.start)?;
        self.last_fit.offsets.get(place as usize).copied()
    }
}
