//! Slow FSK with a wide shift, as an SSB receiver gives it: two tones that may be anywhere in the passband, and moving.
//!
//! A short transform is a bank of matched filters. The two filters are chosen whose difference swings most, and that
//! difference is the eye signal.

use std::collections::VecDeque;
use std::ops::Range;

use super::timing::Clock;
use super::{
    Demodulator, Evidence, Input, Measurement, OVERSAMPLE, Sliced, SoftSymbols, Span, SymbolSink,
    eye_samples,
};
use crate::modem::dsp::{Complex, History, Transform, argmax, magnitude, mean, median};

/// The transform is at least this many symbols long, with zeros after the first. Its bins are then that much finer.
const PADDING: usize = 4;
/// The tones are chosen by this many symbols on each side of the present one.
const REACH: usize = 24;
/// The tones that are followed are kept unless others swing this many times as much.
const HYSTERESIS: f32 = 1.1;
/// Noise opens the eye to 0.66, and the weakest signal worth having to 0.85.
const OPENING: Evidence = Evidence {
    neutral: 0.77,
    weight: 22.0,
};

/// The demodulator of one shift at one speed.
pub struct WideShift {
    rate: u64,
    baud: u64,
    transform: Transform,
    audio: History,
    /// How many spectra have been made.
    spectra: u64,
    /// How far the tones are apart, in bins.
    shift: usize,
    /// For each recent spectrum: by how much the bin `shift` above each bin is stronger than it.
    differences: VecDeque<Vec<f32>>,
    /// For each lower bin: the sums of those differences and of their sizes.
    sums: Vec<f32>,
    sizes: Vec<f32>,
    /// The lower tone's bin, now and at each sample of the eye signal.
    low: usize,
    lows: History,
    eye: History,
}

impl WideShift {
    /// `shift` is how far the tones are apart, in hertz.
    pub fn new(rate: u32, baud: u32, shift: f32) -> Self {
        let size = (PADDING * (rate / baud) as usize).next_power_of_two();
        let shift = ((shift * size as f32 / rate as f32).round() as usize).min(size / 2 - 1);
        let pairs = size / 2 - shift;
        Self {
            rate: rate.into(),
            baud: baud.into(),
            transform: Transform::new(size),
            audio: History::default(),
            spectra: 0,
            shift,
            differences: vec![vec![0.0; pairs]; REACH * OVERSAMPLE].into(),
            sums: vec![0.0; pairs],
            sizes: vec![0.0; pairs],
            low: 0,
            lows: History::default(),
            eye: History::default(),
        }
    }

    /// The audio of the next spectrum: one symbol, whose middle is at its own sample of the eye signal.
    fn next_window(&self) -> Range<u64> {
        let length = self.rate / self.baud;
        let middle = self.spectra * self.rate / (self.baud * OVERSAMPLE as u64);
        middle.saturating_sub(length / 2)..middle + length.div_ceil(2)
    }

    /// The frequency of a bin.
    fn in_bauds(&self, bin: f32) -> f32 {
        bin * self.rate as f32 / (self.transform.bins.len() as u64 * self.baud) as f32
    }

    fn add_spectrum(&mut self, window: Range<u64>) {
        let audio = self.audio.get(window);
        let (middle, scale) = (mean(audio), 2.0 / audio.len() as f32);
        let bins = self.transform.of(audio
            .iter()
            .map(|sample| Complex::from((sample - middle) * scale)));
        let levels: Vec<f32> = bins[..bins.len() / 2]
            .iter()
            .map(|&bin| magnitude(bin))
            .collect();
        let newest: Vec<f32> = levels[self.shift..]
            .iter()
            .zip(&levels)
            .map(|(high, low)| high - low)
            .collect();
        self.differences.push_back(newest);
        self.spectra += 1;
        if self.differences.len() <= 2 * REACH * OVERSAMPLE {
            return;
        }
        if self.eye.end().is_multiple_of(2 * OVERSAMPLE as u64) {
            self.choose_tones();
        }
        self.eye
            .buffer()
            .push(self.differences[REACH * OVERSAMPLE][self.low]);
        self.lows.buffer().push(self.low as f32);
        self.differences.pop_front();
    }

    /// A steady carrier makes a large difference too, but only to one side.
    fn choose_tones(&mut self) {
        self.sums.fill(0.0);
        self.sizes.fill(0.0);
        for differences in self.differences.iter().step_by(2) {
            for (sum, size, difference) in
                itertools::izip!(&mut self.sums, &mut self.sizes, differences)
            {
                *sum += difference;
                *size += difference.abs();
            }
        }
        let swing = |low: usize| {
            let favour = if low.abs_diff(self.low) <= 1 {
                HYSTERESIS
            } else {
                1.0
            };
            (self.sizes[low] - self.sums[low].abs()) * favour
        };
        self.low = argmax(0..self.sums.len(), swing).unwrap_or(0);
    }
}

impl Demodulator for WideShift {
    fn push(&mut self, input: Input) {
        self.audio.buffer().extend_from_slice(input.audio);
        while self.next_window().end <= self.audio.end() {
            self.add_spectrum(self.next_window());
        }
        self.audio.forget(self.next_window().start);
    }

    fn forget(&mut self, before: u64) {
        self.eye.forget(before * OVERSAMPLE as u64);
        self.lows.forget(before * OVERSAMPLE as u64);
    }

    fn eye(&self) -> &History {
        &self.eye
    }

    fn evidence(&mut self, block: Sliced) -> f32 {
        OPENING.of(block.opening)
    }

    fn detect(&mut self, span: &Span, sink: &mut dyn SymbolSink) {
        let eye = self.eye.get(eye_samples(&span.all));
        if let Some(clock) = span.clock(eye, 0.0) {
            sink.take(SoftSymbols::sliced(&clock.sample(eye, 0.0), &clock, span));
        }
    }

    fn measure(&self, symbols: Range<u64>) -> Measurement {
        let eye = self.eye.get(eye_samples(&symbols));
        Measurement::of_levels(&Clock::recover(eye, 0.0, false).sample(eye, 0.0))
    }

    fn carrier(&self, symbol: u64) -> Option<f32> {
        let middle = self.lows.since(symbol * OVERSAMPLE as u64).first()? + self.shift as f32 / 2.0;
        Some(self.in_bauds(middle))
    }

    fn tones(&self, symbols: &Range<u64>) -> Option<[f32; 2]> {
        let low = median(self.lows.get(eye_samples(symbols)));
        Some([low, low + self.shift as f32].map(|bin| self.in_bauds(bin)))
    }
}
