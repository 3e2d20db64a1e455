//! Hears `rtl_fm`'s audio as I/Q, which gains many decibels below the discriminator's threshold.

use std::collections::VecDeque;

use super::Heard;
use super::chain::ChainSettings;
use super::fm::FmReceiverPool;
use super::modems::fm_bandwidths;
use crate::modem::demod::Afsk;
use crate::modem::demod::iq::{ChannelAnalyser, Passband, Rebuilder, Scale};
use crate::modem::dsp::Complex;
use crate::modem::{Mode, Modulation};

/// Only one piece in this many is tested, since nearly all audio is of another kind.
const TEST_INTERVAL: u64 = 8;
/// At a lower sample rate, AFSK changes as fast as noise does, and would be taken for a discriminator's noise.
const LEAST_AUDIO_RATE: u32 = 16_000;
/// The audio's rate must also be this many times the narrowest filter's bandwidth, or nothing is gained.
const LEAST_RATE: f32 = 1.2;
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
    /// The modes, in groups that share a modem.
    groups: Vec<Vec<Mode>>,
    rate: u32,
    pub settings: ChainSettings,
    pieces: u64,
    samples: u64,
    running: Option<Box<IqPath>>,
}

impl RebuiltIqReceiver {
    /// `None` if none of the modems is sent by FM and suits the rate.
    pub fn new(groups: &[Vec<Mode>], rate: u32, settings: ChainSettings) -> Option<Self> {
        let benefits = |group: &&Vec<Mode>| {
            let is_by_fm = match group[0].modulation {
                Modulation::Afsk { mark, space } => {
                    !Afsk::is_by_ssb(mark, space) && group[0].wide_shift().is_none()
                }
                Modulation::Fsk => true,
                Modulation::Bpsk { .. } => false,
            };
            is_by_fm && rate as f32 >= LEAST_RATE * fm_bandwidths(group[0])[0]
        };
        let groups: Vec<Vec<Mode>> = groups.iter().filter(benefits).cloned().collect();
        (!groups.is_empty() && rate >= LEAST_AUDIO_RATE).then_some(Self {
            groups,
            rate,
            settings,
            pieces: 0,
            samples: 0,
            running: None,
        })
    }

    /// Takes a piece of audio, and adds the frames that it completes.
    pub fn push(&mut self, audio: &[f32], heard: &mut Vec<Heard>) {
        self.running
            .take_if(|running| !running.scale.widen_to_fit(audio));
        if self.running.is_none() && self.pieces.is_multiple_of(TEST_INTERVAL) {
            self.running = Scale::of_noise(audio).map(|scale| IqPath::new(scale, self.rate));
        }
        self.pieces += 1;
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
                .groups
                .iter()
                .map(|modes| FmReceiverPool::new(modes, self.rate, settings));
            running.receivers = receivers.collect();
        }
        for piece in running.backlog.drain(..) {
            for receivers in &mut running.receivers {
                receivers.audio_scale = Some(running.scale.per_radian() / self.rate as f32);
                receivers.push(&piece, heard);
            }
        }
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
