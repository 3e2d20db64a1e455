//! Audio to frames. docs/receiver.md tells how the parts fit together.

mod afsk;
mod bpsk;
mod burst;
mod clock;
mod cpfsk;
mod equaliser;
mod fsk;
mod harvest;
mod iq;
mod listener;
mod plausible;
mod reading;
mod receiver;
mod repair;
mod scout;

use std::ops::Range;

use super::dsp::{TINY, Tape, decibels};
use burst::Span;
use harvest::Harvest;
pub use receiver::{Heard, Receiver, Report, Signal};

/// Samples a symbol in an eye signal.
const OVERSAMPLE: usize = 4;

/// What a demodulator can tell of a frame's signal, in decibels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measurement {
    /// Its amplitude, against full scale.
    pub level: f32,
    /// Eb/N0 in the audio.
    pub snr: f32,
    /// The space tone against the mark tone.
    pub twist: Option<f32>,
}

impl Measurement {
    /// Of symbols that should all be the same distance from zero.
    fn of_levels(values: impl Iterator<Item = f32>) -> Self {
        let (count, swing, power) =
            values.fold((TINY, 0.0, 0.0), |(count, swing, power), value| {
                (count + 1.0, swing + value.abs(), power + value * value)
            });
        let signal = (swing / count).powi(2);
        let noise = (power / count - signal).max(signal * 1e-6 + TINY);
        Self {
            level: decibels(signal),
            snr: decibels(signal / (2.0 * noise)),
            twist: None,
        }
    }
}

/// What differs between modulations. Times are in symbols since the stream began.
trait Demodulator: Send {
    fn push(&mut self, audio: &[f32]);

    /// Takes the carrier's magnitude at each sample of the audio just pushed, if that came from our own discriminator.
    fn push_envelope(&mut self, _envelope: &[f32]) {}

    /// Nothing before this symbol will be asked for again.
    fn forget(&mut self, before: u64);

    /// A signal of `OVERSAMPLE` samples a symbol that is high or low with the level sent.
    fn eye(&self) -> &Tape;

    /// The log of the odds that a block holds a signal; `opening` is what the scout saw of it.
    fn evidence(&self, block: Range<u64>, opening: f32) -> f32;

    /// Offers readings of the span, cheapest first, until the harvest is complete.
    fn study(&mut self, span: &Span, harvest: &mut Harvest);

    fn measure(&self, symbols: Range<u64>) -> Measurement;
}

fn eye_samples(symbols: &Range<u64>) -> Range<u64> {
    symbols.start * OVERSAMPLE as u64..symbols.end * OVERSAMPLE as u64
}
