//! Hears `rtl_fm`'s audio as I/Q, which gains many decibels below the discriminator's threshold.

use std::collections::VecDeque;
use std::ops::Range;

use super::Heard;
use super::chain::ChainSettings;
use super::fm::FmReceiverPool;
use super::route::RoutedModem;
use crate::modem::demod::iq::{ChannelAnalyser, Passband, Rebuilder, Scale};
use crate::modem::dsp::Complex;

/// A test begins only at one piece in this many, since nearly all audio is of another kind. The interval grows by a
/// piece for so many tests that fail, up to a second.
const TEST_INTERVALS: Range<u64> = 8..40;
const FAILURES_PER_PIECE: u64 = 2;
/// A test takes at least this many samples. Fewer could look like a discriminator's noise by chance.
const TESTED_SAMPLES: usize = 1000;
/// The modems sleep while there is only noise. They wake this many pieces before the signal was noticed, and stay awake
/// for this many after it.
const LOOK_BACK: usize = 12;
const HANG: u64 = 30;
/// Signals are looked for in bands of these widths, in hertz, in one block of this many.
const WATCHED_WIDTHS: [f32; 3] = [1800.0, 5000.0, 13_000.0];
const WATCH_INTERVAL: u64 = 3;
const WATCHED_BAUD: u32 = 1200;

struct IqPath {
    scale: Scale,
    rebuilder: Rebuilder,
    analyser: ChannelAnalyser,
    blocks: u64,
    /// The latest pieces that no modem has had.
    backlog: VecDeque<Vec<Complex>>,
    /// Pieces since the last that had a signal.
    quiet: u64,
    /// Empty while they sleep.
    receivers: Vec<FmReceiverPool>,
}

/// Watches one channel of audio, and receives it as I/Q once it has proved to be a discriminator's.
pub struct RebuiltIqReceiver {
    modems: Vec<RoutedModem>,
    rate: u32,
    pub settings: ChainSettings,
    /// The pieces until the next test, and the tests that have failed in a row.
    untested: u64,
    failures: u64,
    samples: u64,
    /// The audio that has been collected for the next test.
    excerpt: Vec<f32>,
    running: Option<Box<IqPath>>,
}

impl RebuiltIqReceiver {
    /// For audio of this rate.
    pub fn new(modems: &[RoutedModem], rate: u32, settings: ChainSettings) -> Self {
        Self {
            modems: modems.to_vec(),
            rate,
            settings,
            untested: 0,
            failures: 0,
            samples: 0,
            excerpt: Vec::new(),
            running: None,
        }
    }

    /// The receivers of each modem, while they are awake.
    pub fn pools(&self) -> &[FmReceiverPool] {
        self.running
            .as_ref()
            .map_or(&[], |running| &running.receivers)
    }

    /// Takes a piece of audio, and adds the frames that it completes.
    pub fn push(&mut self, audio: &[f32], heard: &mut Vec<Heard>) {
        self.running
            .take_if(|running| !running.scale.widen_to_fit(audio));
        if self.running.is_none() {
            self.running = self.test(audio).map(|scale| IqPath::new(scale, self.rate));
        }
        self.samples += audio.len() as u64;
        let Some(running) = &mut self.running else {
            return;
        };
        running.push(audio);
        if running.quiet > HANG && !running.receivers.iter().any(FmReceiverPool::is_waiting) {
            running.receivers.clear();
            return;
        }
        if running.receivers.is_empty() {
            let first = self.samples - running.backlog.iter().map(Vec::len).sum::<usize>() as u64;
            let settings = ChainSettings {
                start: first as f64 / f64::from(self.rate),
                ..self.settings
            };
            let receivers = self
                .modems
                .iter()
                .map(|modem| FmReceiverPool::new(modem, self.rate, settings));
            running.receivers = receivers.collect();
        }
        for piece in running.backlog.drain(..) {
            for receivers in &mut running.receivers {
                receivers.audio_scale = Some(running.scale);
                receivers.push(&piece, 0.0, heard);
            }
        }
    }

    /// Returns the audio's scale if this piece completes an excerpt that looks like a discriminator's noise.
    fn test(&mut self, audio: &[f32]) -> Option<Scale> {
        self.untested = self.untested.saturating_sub(1);
        if self.untested > 0 || audio.iter().all(|&sample| sample == 0.0) {
            return None;
        }
        self.excerpt.extend_from_slice(audio);
        if self.excerpt.len() < TESTED_SAMPLES {
            return None;
        }
        let scale = Scale::of_noise(&std::mem::take(&mut self.excerpt));
        self.failures = if scale.is_some() {
            0
        } else {
            self.failures + 1
        };
        self.untested = TEST_INTERVALS
            .end
            .min(TEST_INTERVALS.start + self.failures / FAILURES_PER_PIECE);
        scale
    }
}

impl IqPath {
    fn new(scale: Scale, rate: u32) -> Box<Self> {
        Box::new(Self {
            scale,
            rebuilder: Rebuilder::default(),
            analyser: ChannelAnalyser::new(rate, WATCHED_BAUD),
            blocks: 0,
            backlog: VecDeque::new(),
            quiet: 0,
            receivers: Vec::new(),
        })
    }

    /// Rebuilds a piece, and looks for a signal in it.
    fn push(&mut self, audio: &[f32]) {
        let piece = self.rebuilder.push(audio, self.scale);
        self.quiet += 1;
        self.analyser.push(&piece, |_, spectrum| {
            self.blocks += 1;
            let has_signal =
                |&width: &f32| Passband::strongest(spectrum, width).has_signal(spectrum);
            if self.blocks.is_multiple_of(WATCH_INTERVAL) && WATCHED_WIDTHS.iter().any(has_signal) {
                self.quiet = 0;
            }
        });
        if self.backlog.len() == LOOK_BACK {
            self.backlog.pop_front();
        }
        self.backlog.push_back(piece);
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;
    use crate::modem::receiver::PIECES_PER_SECOND;
    use crate::modem::{Mode, Noise, Transmitter};

    fn is_rebuilt(audio: &[f32], rate: u32) -> bool {
        let mut receiver = RebuiltIqReceiver::new(&[], rate, ChainSettings::new(0));
        let mut pieces = audio.chunks_exact((rate / PIECES_PER_SECOND) as usize);
        pieces.any(|piece| {
            receiver.push(piece, &mut Vec::new());
            receiver.running.is_some()
        })
    }

    #[test]
    fn the_noise_of_a_discriminator_is_recognised_within_half_a_second_at_any_rate() {
        for rate in [8000, 12_000, 24_000, 48_000, 192_000] {
            // A discriminator sees only the phase, and that of white noise is random.
            let mut random = fastrand::Rng::with_seed(1);
            let iq: Vec<Complex> = (0..rate / 2)
                .map(|_| Complex::cis(TAU * random.f32()))
                .collect();
            let step = |pair: &[Complex]| (pair[1] * pair[0].conj()).arg() / 8.0;
            let audio: Vec<f32> = iq.windows(2).map(step).collect();
            assert!(is_rebuilt(&audio, rate), "{rate} Hz");
        }
    }

    #[test]
    fn a_signal_that_changes_as_fast_as_noise_is_not_taken_for_it() {
        let mut random = fastrand::Rng::with_seed(1);
        let frames: Vec<Vec<u8>> = (0..40)
            .map(|_| (0..100).map(|_| random.u8(..)).collect())
            .collect();
        for (mode, rate) in [
            (Mode::usual(300), 8000),
            (Mode::usual(1200), 8000),
            (Mode::usual(1200), 11_025),
            (Mode::fsk(9600), 16_000),
            (Mode::fsk(19_200), 32_000),
            (Mode::bpsk(9600), 48_000),
        ] {
            let transmitter = Transmitter::new(mode, rate).unwrap();
            for decibels in [6.0, 12.0, 20.0, 60.0] {
                let mut noise = Noise::new(&transmitter, decibels, 1);
                let burst = transmitter.burst(&frames);
                let audio: Vec<f32> = burst.map(|sample| noise.add_to(sample)).collect();
                assert!(
                    !is_rebuilt(&audio, rate),
                    "{mode}, {rate} Hz, {decibels} dB"
                );
            }
        }
    }
}
