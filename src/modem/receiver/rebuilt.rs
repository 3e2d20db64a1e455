//! Hears `rtl_fm`'s audio as I/Q, which gains many decibels below the discriminator's threshold.

use super::Heard;
use super::chain::ChainSettings;
use super::fm::FmReceivers;
use super::modems::fm_bandwidths;
use crate::modem::demod::iq::{Rebuilder, Scale};
use crate::modem::{Mode, Modulation};

/// Only one piece in so many is tested, since nearly all audio is of another kind.
const TEST_INTERVAL: u64 = 8;
/// The audio's rate must be so many times the narrowest filter's bandwidth, or nothing is gained.
const LEAST_RATE: f32 = 1.2;

struct Running {
    scale: Scale,
    rebuilder: Rebuilder,
    receivers: FmReceivers,
}

/// Watches one channel of audio for one modem, and receives it as I/Q once it has proved to be a discriminator's.
pub struct Rebuilt {
    modes: Vec<Mode>,
    rate: u32,
    pub settings: ChainSettings,
    pieces: u64,
    samples: u64,
    running: Option<Box<Running>>,
}

impl Rebuilt {
    /// `None` if the modes are not sent by FM, or the rate is too low.
    pub fn new(modes: &[Mode], rate: u32, settings: ChainSettings) -> Option<Self> {
        let is_by_fm = match modes[0].modulation {
            Modulation::Afsk { mark, space } => !crate::modem::demod::Afsk::is_by_ssb(mark, space),
            Modulation::Fsk => true,
            Modulation::Bpsk { .. } => false,
        };
        (is_by_fm && rate as f32 >= LEAST_RATE * fm_bandwidths(modes[0])[0]).then(|| Self {
            modes: modes.to_vec(),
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
            .take_if(|running| !running.scale.take_in(audio));
        if self.running.is_none() && self.pieces.is_multiple_of(TEST_INTERVAL) {
            self.running = Scale::of_noise(audio).map(|scale| self.start(scale));
        }
        self.pieces += 1;
        self.samples += audio.len() as u64;
        let Some(running) = &mut self.running else {
            return;
        };
        running.receivers.audio_scale = Some(running.scale.per_radian() / self.rate as f32);
        running
            .receivers
            .push(&running.rebuilder.push(audio, running.scale), heard);
    }

    fn start(&self, scale: Scale) -> Box<Running> {
        let settings = ChainSettings {
            start: self.samples as f64 / f64::from(self.rate),
            ..self.settings
        };
        Box::new(Running {
            scale,
            rebuilder: Rebuilder::default(),
            receivers: FmReceivers::new(&self.modes, self.rate, settings),
        })
    }
}
