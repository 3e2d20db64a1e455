//! A front end and the chains that it feeds. Branches share nothing, so each can run on a core of its own.

use super::Heard;
use super::chain::Chain;
use crate::modem::demod::iq::{Sideband, Tuner};
use crate::modem::demod::{Afsk, Bpsk, Demodulator, Fsk, Input, Spectrogram};
use crate::modem::dsp::{Complex, Resampler};
use crate::modem::{Mode, Modulation};

/// How long after its end a frame may wait for a burst pass, in seconds. BPSK and I/Q have already
/// used up most of the time, in looking ahead for their carrier.
const PATIENCE: f32 = 0.15;
const PATIENCE_AFTER_LOOKING_AHEAD: f32 = 0.04;
/// The bandwidth of a voice radio in hertz, and of narrow and wide FSK in bauds.
const VOICE_FM: f32 = 13_000.0;
const NARROW_FSK: f32 = 1.5;
const WIDE_FSK: f32 = 3.2;
/// An SSB receiver may be this far off tune, in hertz, and one demodulator pulls in so many bauds each way.
const SSB_MISTUNING: f32 = 200.0;
const AFSK_PULL: f32 = 0.225;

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
    Fm(Box<Tuner>),
    Ssb(Sideband),
}

/// One front end with its chains.
pub struct Branch {
    front_end: FrontEnd,
    /// For BPSK.
    spectrogram: Option<Spectrogram>,
    pub chains: Vec<Chain>,
}

/// The modes in groups that can share a demodulator.
fn by_modem(modes: &[Mode]) -> Vec<Vec<Mode>> {
    let mut groups: Vec<Vec<Mode>> = Vec::new();
    for &mode in modes {
        let is_same = |group: &&mut Vec<Mode>| group[0].has_modem_of(&mode);
        match groups.iter_mut().find(is_same) {
            Some(group) => group.push(mode),
            None => groups.push(vec![mode]),
        }
    }
    groups
}

/// The mode as each of its demodulators is tuned. Tones that come by SSB get several, tuned apart.
pub fn tunings(mode: Mode) -> Vec<Mode> {
    let Modulation::Afsk { mark, space } = mode.modulation else {
        return vec![mode];
    };
    let pull = AFSK_PULL * mode.baud as f32;
    let mut offsets = vec![0.0];
    if Afsk::is_by_ssb(mark, space) && pull < SSB_MISTUNING {
        offsets.extend([-2.0 * pull, 2.0 * pull]);
    }
    let tuned = |offset: f32| Mode {
        modulation: Modulation::Afsk {
            mark: mark + offset,
            space: space + offset,
        },
        ..mode
    };
    offsets.into_iter().map(tuned).collect()
}

/// The demodulator of AFSK or FSK.
fn demodulator(mode: Mode, rate: u32) -> Box<dyn Demodulator> {
    match mode.modulation {
        Modulation::Afsk { mark, space } => Box::new(Afsk::new(rate, mode.baud, mark, space)),
        _ => Box::new(Fsk::new(rate, mode.baud)),
    }
}

/// For tones that come by SSB: a rate whose first third holds them. One decimator saves each of
/// their demodulators a long filter.
fn lower_rate(mode: Mode) -> Option<u32> {
    let Modulation::Afsk { mark, space } = mode.modulation else {
        return None;
    };
    let highest = (mark.max(space) + SSB_MISTUNING) as u32 + 2 * mode.baud;
    Afsk::is_by_ssb(mark, space).then(|| (3 * highest).next_multiple_of(8000))
}

impl Branch {
    /// What receives these modes on one channel of audio.
    pub fn for_audio(modes: &[Mode], rate: u32, channel: usize) -> Vec<Self> {
        let (bpsk, others): (Vec<_>, Vec<_>) = by_modem(modes)
            .into_iter()
            .partition(|group| group[0].is_bpsk());
        let plain =
            |group: &Vec<Mode>| match lower_rate(group[0]).filter(|&lower| 2 * lower <= rate) {
                Some(lower) => {
                    let resampler =
                        Resampler::low_pass(rate, lower, lower as f32 / 2.0, lower as f32 / 3.0);
                    Self::plain(
                        FrontEnd::Decimated(channel, Box::new(resampler)),
                        group,
                        lower,
                        PATIENCE,
                    )
                }
                None => Self::plain(FrontEnd::Audio(channel), group, rate, PATIENCE),
            };
        let mut branches: Vec<Self> = others.iter().map(plain).collect();
        branches.extend(Self::bpsk(FrontEnd::Audio(channel), &bpsk, rate));
        for chain in branches.iter_mut().flat_map(|branch| &mut branch.chains) {
            chain.channel = channel;
        }
        branches
    }

    /// What receives these modes in a channel of I/Q.
    pub fn for_iq(modes: &[Mode], rate: u32) -> Vec<Self> {
        let mut branches = Vec::new();
        let mut bpsk = Vec::new();
        for mut group in by_modem(modes) {
            if group[0].is_bpsk() {
                // A hint is of the carrier in audio.
                for mode in &mut group {
                    mode.modulation = Modulation::Bpsk { carrier: None };
                }
                bpsk.push(group);
                continue;
            }
            for bandwidth in fm_bandwidths(group[0]) {
                let tuner = Box::new(Tuner::new(rate, bandwidth, group[0].baud));
                let audio_rate = tuner.rate;
                branches.push(Self::plain(
                    FrontEnd::Fm(tuner),
                    &group,
                    audio_rate,
                    PATIENCE_AFTER_LOOKING_AHEAD,
                ));
            }
        }
        branches.extend(Self::bpsk(
            FrontEnd::Ssb(Sideband::new(rate)),
            &bpsk,
            2 * rate,
        ));
        branches
    }

    fn plain(front_end: FrontEnd, modes: &[Mode], rate: u32, patience: f32) -> Self {
        let chain = |tuning| Chain::new(demodulator(tuning, rate), modes, patience);
        Self {
            front_end,
            spectrogram: None,
            chains: tunings(modes[0]).into_iter().map(chain).collect(),
        }
    }

    /// All speeds of BPSK share one spectrogram. Where there are several, each sleeps until it sees a carrier.
    fn bpsk(front_end: FrontEnd, groups: &[Vec<Mode>], rate: u32) -> Option<Self> {
        let slowest = groups.iter().map(|group| group[0].baud).min()?;
        let spectrogram = Spectrogram::new(rate, slowest);
        let chain = |group: &Vec<Mode>| {
            let hint = match group[0].modulation {
                Modulation::Bpsk { carrier } => carrier,
                _ => None,
            };
            let demodulator = Bpsk::new(rate, group[0].baud, hint, &spectrogram, groups.len() > 1);
            Chain::new(Box::new(demodulator), group, PATIENCE_AFTER_LOOKING_AHEAD)
        };
        Some(Self {
            front_end,
            chains: groups.iter().map(chain).collect(),
            spectrogram: Some(spectrogram),
        })
    }

    /// Adds the frames that the piece completes, and returns whether a burst is on.
    pub fn push(&mut self, piece: &Piece, heard: &mut Vec<Heard>) -> bool {
        match (&mut self.front_end, piece) {
            (&mut FrontEnd::Audio(channel), Piece::Audio(channels)) => {
                self.feed(&channels[channel], &[], heard)
            }
            (FrontEnd::Decimated(channel, resampler), Piece::Audio(channels)) => {
                let mut audio = Vec::new();
                resampler.push(&channels[*channel], [&mut audio]);
                self.feed(&audio, &[], heard);
            }
            (FrontEnd::Fm(tuner), Piece::Iq(samples)) => {
                let output = tuner.push(samples);
                self.feed(&output.audio, &output.envelope, heard);
            }
            (FrontEnd::Ssb(sideband), Piece::Iq(samples)) => {
                let audio = sideband.push(samples);
                self.feed(&audio, &[], heard);
            }
            _ => {}
        }
        self.chains.iter().any(Chain::is_busy)
    }

    fn feed(&mut self, audio: &[f32], envelope: &[f32], heard: &mut Vec<Heard>) {
        let spectra = self
            .spectrogram
            .as_mut()
            .map(|spectrogram| spectrogram.push(audio));
        let spectra = spectra.as_deref().unwrap_or_default();
        for chain in &mut self.chains {
            chain.push(
                Input {
                    audio,
                    envelope,
                    spectra,
                },
                heard,
            );
        }
    }
}

/// The filters to try before a discriminator. Slow FSK is sent with any deviation up to a voice radio's.
pub fn fm_bandwidths(mode: Mode) -> Vec<f32> {
    if let Modulation::Afsk { mark, space } = mode.modulation {
        return vec![VOICE_FM.max(3.0 * mark.max(space))];
    }
    let narrow = NARROW_FSK * mode.baud as f32;
    let wider = [WIDE_FSK * mode.baud as f32, VOICE_FM].into_iter();
    [narrow]
        .into_iter()
        .chain(wider.filter(|&width| width > narrow && width <= VOICE_FM))
        .collect()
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
        let chains: Vec<usize> = branches.iter().map(|branch| branch.chains.len()).collect();
        assert_eq!(chains, [1, 2]);
    }
}
