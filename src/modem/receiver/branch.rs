//! A front end and the chains that it feeds. Branches share nothing, so each can run on a core of its own.

use super::Heard;
use super::chain::{Chain, ChainSettings};
use super::fm::FmReceiverPool;
use super::modems::{audio_chains, by_modem, lower_rate};
use super::rebuilt::RebuiltIqReceiver;
use crate::modem::demod::iq::Sideband;
use crate::modem::demod::{Bpsk, Input, Spectrogram};
use crate::modem::dsp::{Complex, Resampler};
use crate::modem::{Mode, Modulation};

/// How long after its end a frame may wait for a burst pass, in seconds. BPSK and I/Q have already
/// used up most of the time, in looking ahead for their carrier.
const PATIENCE: f32 = 0.15;
const PATIENCE_AFTER_LOOKING_AHEAD: f32 = 0.04;

/// A stretch of the input.
pub enum Piece {
    /// Each channel's samples.
    Audio(Vec<Vec<f32>>),
    Iq(Vec<Complex>),
}

enum FrontEnd {
    /// This channel of the audio.
    Audio(usize),
    /// The same, at a lower rate.
    Decimated(usize, Box<Resampler<1>>),
    /// The same as I/Q, if it is a discriminator's. Its receivers have their own chains.
    RebuiltIqReceiver(usize, RebuiltIqReceiver),
    /// FM in I/Q. Its receivers have their own chains.
    Fm(Box<FmReceiverPool>),
    Ssb(Sideband),
}

/// One front end with its chains.
pub struct Branch {
    front_end: FrontEnd,
    /// For BPSK.
    spectrogram: Option<Spectrogram>,
    chains: Vec<Chain>,
}

impl Branch {
    /// The branches that receive these modes on one channel of audio.
    pub fn for_audio(modes: &[Mode], rate: u32, channel: usize) -> Vec<Self> {
        let (bpsk, others): (Vec<_>, Vec<_>) = by_modem(modes)
            .into_iter()
            .partition(|group| group[0].is_bpsk());
        let settings = ChainSettings::new(channel, PATIENCE);
        let looking_ahead = ChainSettings::new(channel, PATIENCE_AFTER_LOOKING_AHEAD);
        let plain =
            |group: &Vec<Mode>| match lower_rate(group[0]).filter(|&lower| 2 * lower <= rate) {
                Some(lower) => {
                    let resampler =
                        Resampler::low_pass(rate, lower, lower as f32 / 2.0, lower as f32 / 3.0);
                    Self::new(
                        FrontEnd::Decimated(channel, Box::new(resampler)),
                        audio_chains(group, lower, settings),
                    )
                }
                None => Self::new(
                    FrontEnd::Audio(channel),
                    audio_chains(group, rate, settings),
                ),
            };
        let mut branches: Vec<Self> = others.iter().map(plain).collect();
        let rebuilt =
            |rebuilt| Self::new(FrontEnd::RebuiltIqReceiver(channel, rebuilt), Vec::new());
        branches.extend(RebuiltIqReceiver::new(&others, rate, looking_ahead).map(rebuilt));
        branches.extend(Self::bpsk(
            FrontEnd::Audio(channel),
            &bpsk,
            rate,
            looking_ahead,
        ));
        branches
    }

    /// The branches that receive these modes in a channel of I/Q. `capture_range` is as in `ChainSettings`.
    pub fn for_iq(modes: &[Mode], rate: u32, capture_range: Option<f32>) -> Vec<Self> {
        let (mut bpsk, others): (Vec<_>, Vec<_>) = by_modem(modes)
            .into_iter()
            .partition(|group| group[0].is_bpsk());
        // A hint of the carrier is meant for audio.
        for mode in bpsk.iter_mut().flatten() {
            mode.modulation = Modulation::Bpsk { carrier: None };
        }
        let settings = ChainSettings {
            centre: Some(rate as f32 / 2.0),
            capture_range,
            ..ChainSettings::new(0, PATIENCE_AFTER_LOOKING_AHEAD)
        };
        let fm = |group: &Vec<Mode>| {
            if group[0].wide_shift().is_some() {
                return Self::new(
                    FrontEnd::Ssb(Sideband::new(rate)),
                    audio_chains(group, 2 * rate, settings),
                );
            }
            Self::new(
                FrontEnd::Fm(Box::new(FmReceiverPool::new(group, rate, settings))),
                Vec::new(),
            )
        };
        let mut branches: Vec<Self> = others.iter().map(fm).collect();
        branches.extend(Self::bpsk(
            FrontEnd::Ssb(Sideband::new(rate)),
            &bpsk,
            2 * rate,
            settings,
        ));
        branches
    }

    fn new(front_end: FrontEnd, chains: Vec<Chain>) -> Self {
        Self {
            front_end,
            spectrogram: None,
            chains,
        }
    }

    /// All speeds of BPSK share one spectrogram. Where there are several, each sleeps until it sees a carrier.
    fn bpsk(
        front_end: FrontEnd,
        groups: &[Vec<Mode>],
        rate: u32,
        settings: ChainSettings,
    ) -> Option<Self> {
        let slowest = groups.iter().map(|group| group[0].baud).min()?;
        let spectrogram = Spectrogram::new(rate, slowest);
        let chain = |group: &Vec<Mode>| {
            let hint = match group[0].modulation {
                Modulation::Bpsk { carrier } => carrier,
                _ => None,
            };
            let mut demodulator =
                Bpsk::new(rate, group[0].baud, hint, &spectrogram, groups.len() > 1);
            if let Some(capture_range) = settings.capture_range {
                demodulator.keep_to_middle(capture_range / rate as f32);
            }
            Chain::new(Box::new(demodulator), group, settings)
        };
        let chains = groups.iter().map(chain).collect();
        Some(Self {
            spectrogram: Some(spectrogram),
            ..Self::new(front_end, chains)
        })
    }

    /// The chains whose bursts count as signals on the channel.
    pub fn chains(&self) -> impl Iterator<Item = &Chain> {
        let fm = match &self.front_end {
            FrontEnd::Fm(receivers) => Some(receivers.chains()),
            _ => None,
        };
        self.chains.iter().chain(fm.into_iter().flatten())
    }

    /// Whether a frame may have begun that has not yet come out.
    pub fn is_waiting(&self) -> bool {
        self.chains().any(Chain::is_waiting)
    }

    /// Gives only frames whose FCS was right as detected. It must be called before the first piece.
    pub fn forbid_repair(&mut self) {
        for chain in &mut self.chains {
            chain.settings.repairs = false;
        }
        if let FrontEnd::Fm(receivers) = &mut self.front_end {
            receivers.settings.repairs = false;
        }
        if let FrontEnd::RebuiltIqReceiver(_, rebuilt) = &mut self.front_end {
            rebuilt.settings.repairs = false;
        }
    }

    /// Adds the frames that the piece completes, and returns whether a burst is on.
    pub fn push(&mut self, piece: &Piece, heard: &mut Vec<Heard>) -> bool {
        match (&mut self.front_end, piece) {
            (&mut FrontEnd::Audio(channel), Piece::Audio(channels)) => {
                self.feed(&channels[channel], heard)
            }
            (FrontEnd::Decimated(channel, resampler), Piece::Audio(channels)) => {
                let mut audio = Vec::new();
                resampler.push(&channels[*channel], [&mut audio]);
                self.feed(&audio, heard);
            }
            (FrontEnd::RebuiltIqReceiver(channel, rebuilt), Piece::Audio(channels)) => {
                rebuilt.push(&channels[*channel], heard)
            }
            (FrontEnd::Fm(receivers), Piece::Iq(samples)) => receivers.push(samples, heard),
            (FrontEnd::Ssb(sideband), Piece::Iq(samples)) => {
                let audio = sideband.push(samples);
                self.feed(&audio, heard);
            }
            _ => {}
        }
        self.chains().any(Chain::is_busy)
    }

    fn feed(&mut self, audio: &[f32], heard: &mut Vec<Heard>) {
        let spectra = self
            .spectrogram
            .as_mut()
            .map(|spectrogram| spectrogram.push(audio));
        let input = Input {
            audio,
            spectra: spectra.as_deref().unwrap_or_default(),
            ..Input::default()
        };
        for chain in &mut self.chains {
            chain.push(input, heard);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn framings_share_a_demodulator_and_bpsk_shares_a_spectrogram() {
        let modes = [
            Mode::fsk(9600),
            Mode::bpsk(1200),
            Mode::fsk(9600).unscrambled(),
            Mode::bpsk(9600),
        ];
        let branches = Branch::for_audio(&modes, 48_000, 0);
        let chains: Vec<usize> = branches
            .iter()
            .map(|branch| branch.chains().count())
            .collect();
        assert_eq!(chains, [1, 0, 2]);
    }
}
