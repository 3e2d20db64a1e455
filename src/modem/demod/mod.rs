//! Samples to soft symbols. Nothing here knows a framing.
//!
//! Each demodulator works in two passes. The *stream pass* gives an eye signal for the slicer, and
//! costs little. The *burst pass* goes over a stored span, with estimates from the whole of it.

mod afsk;
mod bpsk;
mod equaliser;
mod fm_afsk;
mod fsk;
pub mod iq;
mod mlse;
mod slicer;
mod symbols;
#[cfg(test)]
mod testing;
mod timing;
mod wide_shift;

use std::ops::Range;

use super::dsp::{History, TINY, decibels};
pub use afsk::Afsk;
pub use bpsk::{BlockSpectrum, Bpsk, Spectrogram};
pub use fm_afsk::{FmAfsk, FmAfskFromAudio};
pub use fsk::{Baseline, Fsk};
pub use slicer::{BLOCK, Sliced, Slicer};
pub use symbols::{DOUBTFUL, ErrorEvent, SoftSymbols, error_chance};
pub use timing::{Clock, MAX_RATE_ERROR};
pub use wide_shift::WideShift;

/// Samples a symbol in an eye signal.
pub const OVERSAMPLE: usize = 4;
/// With fewer symbols of signal than this, nothing can be estimated.
const MIN_CORE: usize = 68;
/// Two clocks whose periods differ by less than this share would give the same symbols.
const OTHER_RATE: f32 = 0.001;

/// The next stretch of a signal.
#[derive(Clone, Copy, Default)]
pub struct Input<'a> {
    pub audio: &'a [f32],
    /// The carrier's magnitude at each sample, if the audio came from our own discriminator.
    pub envelope: &'a [f32],
    /// The power that the envelope would have with no signal.
    pub noise: f32,
    /// In a band: the signal's power over that of the noise in one hertz.
    pub strength: f32,
    /// Whether another demodulator of the same audio has a burst.
    pub has_signal: bool,
    /// For BPSK: the spectra that this audio completes.
    pub spectra: &'a [BlockSpectrum],
}

/// Symbols for a burst pass, counted since the stream began.
#[derive(Debug, Clone, PartialEq)]
pub struct Span {
    pub all: Range<u64>,
    /// The part that surely holds signal, from which to estimate.
    pub core: Range<u64>,
    /// Whether it is a block of a code. That may have lost its signal in the middle, and needs finer soft values.
    pub is_coded: bool,
}

impl Span {
    /// The clock of the span's eye signal, if enough of its symbols lie in the core.
    fn clock(&self, eye: &[f32], threshold: f32) -> Option<Clock> {
        self.with_core(Clock::recover(eye, threshold, self.is_coded))
    }

    fn with_core(&self, mut clock: Clock) -> Option<Clock> {
        let core = self.core_samples(OVERSAMPLE);
        let index = |sample: usize| clock.times.partition_point(|&time| time < sample as f32);
        clock.core = index(core.start)..index(core.end);
        (clock.core.len() >= MIN_CORE).then_some(clock)
    }

    /// Another clock to try when the first gave no frame, if there is one with a different speed.
    ///
    /// The baud line comes from the signal's band edges. The receive filter cuts those off a transmitter that is fast,
    /// and the clock may then lock to the data's own noise. So this one is recovered with the edges lifted.
    fn second_clock(&self, eye: &[f32], first: &Clock) -> Option<Clock> {
        let second = self.clock(&timing::high_passed(eye), 0.0)?;
        ((second.period() - first.period()).abs() > OTHER_RATE).then_some(second)
    }

    /// Where the core lies among the span's samples.
    fn core_samples(&self, per_symbol: usize) -> Range<usize> {
        let place = |symbol: u64| {
            (symbol.clamp(self.all.start, self.all.end) - self.all.start) as usize * per_symbol
        };
        place(self.core.start)..place(self.core.end)
    }
}

/// Where a burst pass sends its attempts at a span, the cheapest first.
pub trait SymbolSink {
    /// Returns whether nothing is left that a better attempt could find.
    fn take(&mut self, symbols: SoftSymbols) -> bool;

    /// Whether the attempts so far have shown anything that is worth more effort.
    fn is_promising(&self) -> bool;

    /// Whether the span is a block that may have long runs of one level.
    fn expects_runs(&self) -> bool {
        false
    }
}

/// What differs between modulations. Times are in symbols since the stream began.
pub trait Demodulator: Send {
    fn push(&mut self, input: Input);

    /// Nothing before this symbol will be asked for again.
    fn forget(&mut self, before: u64);

    /// A signal of `OVERSAMPLE` samples a symbol that is high or low with the level sent.
    fn eye(&self) -> &History;

    /// A slicer that suits the eye signal.
    fn slicer(&self) -> Slicer {
        Slicer::default()
    }

    /// The log of the odds that a block which the slicer has passed holds a signal.
    fn evidence(&mut self, block: Sliced) -> f32;

    /// The burst pass.
    fn detect(&mut self, span: &Span, sink: &mut dyn SymbolSink);

    fn measure(&self, symbols: Range<u64>) -> Measurement;

    /// The frequency of the carrier at a symbol, in bauds, if the demodulator has to find that.
    fn carrier(&self, _symbol: u64) -> Option<f32> {
        None
    }

    /// Midway between FSK's two levels at a symbol of the last burst pass, in the units of the audio.
    fn baseline(&self, _symbol: u64) -> Option<f32> {
        None
    }

    /// The carrier in finer detail, from each cell of `step` symbols to the next. It is empty unless this is BPSK.
    fn carrier_track(&self, _symbols: Range<u64>, _step: u64) -> Vec<f32> {
        Vec::new()
    }

    /// Where the lower and the higher tone really are in these symbols, in bauds, if the signal has tones.
    fn tones(&self, _symbols: &Range<u64>) -> Option<[f32; 2]> {
        None
    }

    /// The eye signal of all that is held, before any hum is cancelled.
    fn eye_with_hum(&self) -> Vec<f32> {
        self.eye().since(0).to_vec()
    }
}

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
    pub fn of_levels(values: &[f32]) -> Self {
        let count = values.len() as f32 + TINY;
        let swing = values.iter().map(|value| value.abs()).sum::<f32>() / count;
        let power = values.iter().map(|value| value * value).sum::<f32>() / count;
        let signal = swing * swing;
        let noise = (power - signal).max(signal * 1e-6 + TINY);
        Self {
            level: decibels(signal),
            snr: decibels(signal / (2.0 * noise)),
            twist: None,
        }
    }
}

/// A log-likelihood ratio that is a straight line in some statistic of a block.
///
/// `neutral` lies between the statistic's means on noise and on the weakest signal worth having, and
/// `weight` is about their distance over their variance, as for two Gaussians.
struct Evidence {
    neutral: f32,
    weight: f32,
}

impl Evidence {
    fn of(&self, statistic: f32) -> f32 {
        (statistic - self.neutral) * self.weight
    }
}

fn eye_samples(symbols: &Range<u64>) -> Range<u64> {
    symbols.start * OVERSAMPLE as u64..symbols.end * OVERSAMPLE as u64
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::testing::{RATE, afsk, levels, with_noise};
    use super::*;

    const BAUD: u32 = 1200;
    const SYMBOLS: usize = 400;
    const PER_SYMBOL: usize = (RATE / BAUD) as usize;

    /// Asks for every attempt, and checks that none has many more symbols than the span.
    struct Insatiable;

    impl SymbolSink for Insatiable {
        fn take(&mut self, symbols: SoftSymbols) -> bool {
            assert!(symbols.bits.len() < 2 * SYMBOLS);
            false
        }

        fn is_promising(&self) -> bool {
            true
        }
    }

    fn stretch() -> impl Strategy<Value = Range<usize>> {
        (0..SYMBOLS, 0..SYMBOLS).prop_map(|(a, b)| a.min(b)..a.max(b))
    }

    fn hostile_value() -> impl Strategy<Value = f32> {
        let huge = [f32::MAX, f32::MIN, 1e20, f32::INFINITY, f32::NEG_INFINITY];
        prop::sample::select([&huge[..], &[f32::NAN, 0.0, 1e-40]].concat())
    }

    proptest! {
        #![proptest_config(Config {
            cases: 48,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            max_shrink_iters: 0,
            ..Config::default()
        })]

        #[test]
        fn every_burst_pass_ends_whatever_its_samples_are(
            value in hostile_value(),
            spoilt in stretch(),
            core in stretch(),
            spoils_audio: bool,
            is_coded: bool,
        ) {
            let mut audio = with_noise(&afsk(&levels(SYMBOLS), BAUD as f32, [1200.0, 2200.0]), 0.1);
            let mut envelope = vec![1.0; audio.len()];
            let samples = spoilt.start * PER_SYMBOL..spoilt.end * PER_SYMBOL;
            envelope[samples.clone()].fill(value);
            if spoils_audio {
                audio[samples].fill(value);
            }
            let mut spectrogram = Spectrogram::new(RATE, BAUD);
            let bpsk = Bpsk::new(RATE, BAUD, None, None);
            let plain = Input { audio: &audio, ..Input::default() };
            let from_iq = Input { envelope: &envelope, noise: 0.01, ..plain };
            let with_spectra = Input { spectra: &spectrogram.push(&audio), ..plain };
            let fm_afsk = FmAfsk::new(RATE, 13_000.0, BAUD, [1200.0, 2200.0]);
            let demodulators: [(Box<dyn Demodulator>, Input); 7] = [
                (Box::new(Afsk::new(RATE, BAUD, 1200.0, 2200.0)), plain),
                (Box::new(Fsk::new(RATE, BAUD)), plain),
                (Box::new(Fsk::new(RATE, BAUD)), from_iq),
                (Box::new(WideShift::new(RATE, BAUD, 1000.0)), plain),
                (Box::new(bpsk), with_spectra),
                (Box::new(fm_afsk), from_iq),
                (Box::new(FmAfskFromAudio::new(RATE, 13_000.0, BAUD, [1200.0, 2200.0])), plain),
            ];
            for (mut demodulator, input) in demodulators {
                demodulator.push(input);
                let end = demodulator.eye().end() / OVERSAMPLE as u64;
                for core in [&core, &spoilt] {
                    let core = end.min(core.start as u64)..end.min(core.end as u64);
                    let span = Span { all: 0..end, core: core.clone(), is_coded };
                    demodulator.detect(&span, &mut Insatiable);
                    demodulator.measure(core);
                }
            }
        }
    }
}
