//! AFSK on FM, detected on a carrier that is rebuilt from the filtered audio of an SDR program or a radio.
//!
//! The integral of the audio is the carrier's phase, if the audio's filters are undone and its scale is known. Both are
//! found from each burst.

use std::ops::Range;

use super::audio_path::AudioPath;
use super::burst::BurstPass;
use super::quieting::Quieting;
use super::scale;
use crate::modem::demod::iq::{Discriminated, Discriminator};
use crate::modem::demod::{
    BLOCK, Demodulator, Input, MIN_CORE, Measurement, OVERSAMPLE, Sliced, Span, SymbolSink,
};
use crate::modem::dsp::{Complex, History, Resampler};

/// The carrier is rebuilt with this many samples a symbol, which is about three times the bandwidth of its filter.
const PER_SYMBOL: usize = 32;
/// The path and the scale are found from at most this many symbols.
const MAX_EXAMINED: usize = 1024;
/// This many symbols of silence carry the end of a span through the filters.
const FLUSH: usize = 4;

/// The demodulator of one pair of tones at one speed.
pub struct FmAfskFromAudio {
    rate: u32,
    baud: u32,
    bandwidth: f32,
    tones: [f32; 2],
    audio: History,
    has_tones: bool,
    quieting: Quieting,
    /// All zeros, as in `FmAfsk`.
    eye: History,
    /// It is made for the first weak signal.
    pass: Option<BurstPass>,
    /// The audio of each tone for a deviation of one radian a second, as the last burst pass saw it.
    gains: [f32; 2],
}

impl FmAfskFromAudio {
    /// For audio from behind a filter of about this bandwidth. The tones are mark and space, in hertz.
    pub fn new(rate: u32, bandwidth: f32, baud: u32, tones: [f32; 2]) -> Self {
        Self {
            rate,
            baud,
            bandwidth,
            tones,
            audio: History::default(),
            has_tones: false,
            quieting: Quieting::default(),
            eye: History::default(),
            pass: None,
            gains: [0.0; 2],
        }
    }

    fn samples(&self, symbols: &Range<u64>) -> Range<u64> {
        let sample = |symbol: u64| symbol * u64::from(self.rate) / u64::from(self.baud);
        sample(symbols.start)..sample(symbols.end)
    }

    /// The carrier of the span with a magnitude of 1, unless the audio has no clicks.
    fn rebuild(&mut self, span: &Span, rate: u32) -> Option<Vec<Complex>> {
        let edge = self.rate.min(rate) as f32 / 2.0;
        let mut resampler = Resampler::low_pass(self.rate, rate, 0.9 * edge, 0.3 * edge);
        let mut audio = Vec::new();
        resampler.push(self.audio.get(self.samples(&span.all)), [&mut audio]);
        resampler.push(
            &vec![0.0; FLUSH * (self.rate / self.baud) as usize],
            [&mut audio],
        );
        let core = span.core_samples(PER_SYMBOL);
        let core = core.start..core.end.min(audio.len());
        if core.len() < MIN_CORE * PER_SYMBOL {
            return None;
        }
        let examined = core.start..core.end.min(core.start + MAX_EXAMINED * PER_SYMBOL);
        // A flat path is the commonest, and a fit of it may be a little off.
        let mut paths = vec![
            AudioPath::FLAT,
            AudioPath::fit(&audio[examined.clone()], rate),
        ];
        paths.dedup();
        let tried = paths.into_iter().filter_map(|path| {
            let phase = path.phase(&audio, core.clone(), rate);
            Some((
                scale::find(&phase[examined.clone()], PER_SYMBOL)?,
                path,
                phase,
            ))
        });
        let (revival, path, phase) = tried.max_by(|a, b| a.0.height.total_cmp(&b.0.height))?;
        self.gains = self
            .tones
            .map(|hertz| path.gain(hertz) / (revival.radians * rate as f32));
        Some(
            phase
                .iter()
                .map(|phase| Complex::cis(phase * revival.radians))
                .collect(),
        )
    }
}

impl Demodulator for FmAfskFromAudio {
    fn push(&mut self, input: Input) {
        self.audio.buffer().extend_from_slice(input.audio);
        self.has_tones = input.has_signal;
        let symbols = self.audio.end() * u64::from(self.baud) / u64::from(self.rate);
        self.eye
            .grow((symbols * OVERSAMPLE as u64 - self.eye.end()) as usize);
    }

    fn forget(&mut self, before: u64) {
        self.audio.forget(self.samples(&(before..before)).start);
        self.eye.forget(before * OVERSAMPLE as u64);
    }

    fn eye(&self) -> &History {
        &self.eye
    }

    fn evidence(&mut self, block: Sliced) -> f32 {
        let audio = self
            .audio
            .get(self.samples(&(block.end - BLOCK..block.end)));
        self.quieting.evidence(audio, self.has_tones)
    }

    fn detect(&mut self, span: &Span, sink: &mut dyn SymbolSink) {
        let rate = self.baud * PER_SYMBOL as u32;
        let Some(carrier) = self.rebuild(span, rate) else {
            return self.quieting.forget();
        };
        // Filtering takes away most of what the loss of the magnitude has added.
        let mut discriminator = Discriminator::new(rate, self.bandwidth, self.baud);
        let mut filtered = Discriminated::default();
        discriminator.push(&carrier, 0.0, &mut filtered);
        let new_pass = || BurstPass::new(discriminator.rate, self.bandwidth, self.baud, self.tones);
        let pass = self.pass.get_or_insert_with(new_pass);
        pass.detect(&filtered.audio, &filtered.envelope, span, sink);
    }

    fn measure(&self, _: Range<u64>) -> Measurement {
        let of_pass = |pass: &BurstPass| pass.measurement(self.gains);
        self.pass
            .as_ref()
            .map_or(Measurement::of_levels(&[]), of_pass)
    }
}
