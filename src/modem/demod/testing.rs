//! Signals for the demodulators' tests, and a count of the errors made on them.

use std::f32::consts::TAU;

use super::{Demodulator, Input, SoftSymbols, Span, SymbolSink};

pub const RATE: u32 = 48_000;

/// Random levels of ±1.
pub fn levels(count: usize) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count)
        .map(|_| if random.bool() { 1.0 } else { -1.0 })
        .collect()
}

/// Endless Gaussian noise.
pub fn noise(deviation: f32) -> impl Iterator<Item = f32> {
    let mut random = fastrand::Rng::with_seed(2);
    std::iter::repeat_with(move || {
        deviation * (-2.0 * (1.0 - random.f32()).ln()).sqrt() * (TAU * random.f32()).cos()
    })
}

/// Each level held for a symbol of this many samples.
pub fn held(levels: &[f32], period: f32) -> Vec<f32> {
    let count = (levels.len() as f32 * period) as usize - 1;
    (0..count)
        .map(|n| levels[(n as f32 / period) as usize])
        .collect()
}

/// Continuous-phase tones for the low and the high level.
pub fn afsk(levels: &[f32], baud: f32, tones: [f32; 2]) -> Vec<f32> {
    let mut phase = 0.0;
    let next = |&level: &f32| {
        phase = (phase + TAU * tones[usize::from(level > 0.0)] / RATE as f32) % TAU;
        phase.sin()
    };
    held(levels, RATE as f32 / baud).iter().map(next).collect()
}

pub fn with_noise(signal: &[f32], deviation: f32) -> Vec<f32> {
    signal
        .iter()
        .zip(noise(deviation))
        .map(|(sample, noise)| sample + noise)
        .collect()
}

/// The errors of each attempt in the middle of what was sent, at its best alignment and polarity.
pub struct Errors<'a> {
    sent: &'a [f32],
    pub counts: Vec<usize>,
}

impl SymbolSink for Errors<'_> {
    fn take(&mut self, symbols: SoftSymbols) -> bool {
        let middle = &self.sent[50..self.sent.len() * 4 / 5];
        let errors = |shift: usize| {
            let differs =
                |&(at, &level): &(usize, &f32)| symbols.bits.get(at + shift) != (level > 0.0);
            let count = middle.iter().enumerate().filter(differs).count();
            count.min(middle.len() - count)
        };
        self.counts.extend((40..60).map(errors).min());
        false
    }

    fn is_promising(&self) -> bool {
        true
    }
}

/// Runs a burst pass over all of the input, and gives the errors of each attempt.
pub fn errors(demodulator: &mut dyn Demodulator, input: Input, sent: &[f32]) -> Vec<usize> {
    demodulator.push(input);
    let end = demodulator.eye().end() / 4;
    let span = Span {
        all: 0..end,
        core: 0..end,
        is_coded: false,
    };
    let mut errors = Errors {
        sent,
        counts: Vec::new(),
    };
    demodulator.detect(&span, &mut errors);
    errors.counts
}

pub fn audio(audio: &[f32]) -> Input<'_> {
    Input {
        audio,
        ..Input::default()
    }
}
