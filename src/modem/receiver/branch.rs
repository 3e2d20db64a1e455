//! A front end and the chains that it feeds. Branches share nothing, so each can run on a core of its own.

use std::mem::discriminant;

use super::Heard;
use super::chain::{Chain, ChainSettings};
use super::fm::FmReceiverPool;
use super::rebuilt::RebuiltIqReceiver;
use super::route::{FrontEnd, InputKind, RoutedModem, by_modem, routes};
use crate::modem::Mode;
use crate::modem::demod::iq::CAPTURE_RANGE;
use crate::modem::demod::iq::Sideband;
use crate::modem::demod::{Input, Spectrogram};
use crate::modem::dsp::{Complex, Resampler};
use crate::modem::lora::LoraReceiver;
use crate::util::parallel::Pool;

/// A stretch of the input. It has either audio or I/Q.
#[derive(Default)]
pub struct Piece {
    /// Each channel's samples.
    pub audio: Vec<Vec<f32>>,
    pub iq: Vec<Complex>,
    /// In a band: the signal's power over that of the noise in one hertz. It is 0 if that is not known.
    pub strength: f32,
}

/// A front end at work.
enum Running {
    Audio,
    Decimated(Box<Resampler<1>>),
    Sideband(Sideband),
    /// These two start and stop their own chains as signals come and go.
    Fm(Box<FmReceiverPool>),
    RebuiltFm(RebuiltIqReceiver),
    Lora(LoraReceiver),
}

/// One front end with its chains.
pub struct Branch {
    channel: usize,
    front_end: Running,
    /// For BPSK.
    spectrogram: Option<Spectrogram>,
    chains: Vec<Chain>,
}

impl Branch {
    /// The branches that hold all routes of these modes, for one channel of the input.
    pub fn all(modes: &[Mode], input: InputKind, rate: u32, settings: ChainSettings) -> Vec<Self> {
        let mut branches = Vec::new();
        // All modems share the rebuilt I/Q, and all speeds of BPSK share a spectrogram.
        let mut rebuilt = Vec::new();
        let mut bpsk = Vec::new();
        for modes in by_modem(modes) {
            let routes = routes(modes[0], input, rate);
            for routes in
                routes.chunk_by(|a, b| discriminant(&a.front_end) == discriminant(&b.front_end))
            {
                let modem = RoutedModem {
                    modes: modes.clone(),
                    routes: routes.to_vec(),
                };
                if let FrontEnd::RebuiltFm { .. } = routes[0].front_end {
                    rebuilt.push(modem);
                } else if routes[0].is_bpsk() {
                    bpsk.push(modem);
                } else {
                    branches.push(Self::new(&[modem], rate, settings));
                }
            }
        }
        for modems in [rebuilt, bpsk].iter().filter(|modems| !modems.is_empty()) {
            branches.push(Self::new(modems, rate, settings));
        }
        let lora: Vec<_> = modes.iter().filter_map(Mode::as_lora).collect();
        if !lora.is_empty() {
            branches.push(Self {
                channel: settings.channel,
                front_end: Running::Lora(LoraReceiver::new(
                    &lora,
                    rate.into(),
                    Some(CAPTURE_RANGE),
                )),
                spectrogram: None,
                chains: Vec::new(),
            });
        }
        branches
    }

    /// The modems all have one kind of front end.
    fn new(modems: &[RoutedModem], rate: u32, mut settings: ChainSettings) -> Self {
        let first = modems[0].routes[0];
        let (front_end, audio_rate) = match first.front_end {
            FrontEnd::Audio => (Running::Audio, Some(rate)),
            FrontEnd::Decimated { rate: lower } => {
                let filter =
                    Resampler::low_pass(rate, lower, lower as f32 / 2.0, lower as f32 / 3.0);
                (Running::Decimated(Box::new(filter)), Some(lower))
            }
            FrontEnd::Sideband => (Running::Sideband(Sideband::new(rate)), Some(2 * rate)),
            FrontEnd::Fm { .. } => {
                let pool = FmReceiverPool::new(&modems[0], rate, settings);
                (Running::Fm(Box::new(pool)), None)
            }
            FrontEnd::RebuiltFm { .. } => {
                let receiver = RebuiltIqReceiver::new(modems, rate, settings);
                (Running::RebuiltFm(receiver), None)
            }
        };
        let mut branch = Self {
            channel: settings.channel,
            front_end,
            spectrogram: None,
            chains: Vec::new(),
        };
        let Some(rate) = audio_rate else {
            return branch;
        };
        if first.is_bpsk() {
            let bauds = modems.iter().map(|modem| modem.modes[0].baud);
            let slowest = bauds.fold(first.baud, u32::min);
            branch.spectrogram = Some(Spectrogram::new(rate, slowest));
            settings.options.slowest_bpsk = (modems.len() > 1).then_some(slowest);
        }
        for modem in modems {
            let chain = |&route| Chain::new(route, &modem.modes, rate, settings);
            branch.chains.extend(modem.routes.iter().map(chain));
        }
        branch
    }

    fn pools(&self) -> &[FmReceiverPool] {
        match &self.front_end {
            Running::Fm(pool) => std::slice::from_ref(pool),
            Running::RebuiltFm(rebuilt) => rebuilt.pools(),
            Running::Audio | Running::Decimated(_) | Running::Sideband(_) | Running::Lora(_) => &[],
        }
    }

    /// The chains whose bursts are symbols.
    pub fn chains(&self) -> impl Iterator<Item = &Chain> {
        let pooled = self.pools().iter().flat_map(FmReceiverPool::chains);
        self.chains
            .iter()
            .filter(|chain| chain.route.has_eye())
            .chain(pooled)
    }

    /// Whether a signal is on the channel.
    pub fn is_busy(&self) -> bool {
        self.chains().any(Chain::is_busy)
            || self.pools().iter().any(FmReceiverPool::is_busy)
            || matches!(&self.front_end, Running::Lora(receiver) if receiver.is_busy())
    }

    /// Whether a frame may have begun that has not yet come out.
    pub fn is_waiting(&self) -> bool {
        self.chains().any(Chain::is_waiting)
    }

    /// Whether the signal has looked like data of its speed in the last so many seconds.
    pub fn has_seen_data(&self, seconds: f64) -> bool {
        self.chains().any(|chain| chain.has_seen_data(seconds))
    }

    /// Gives only frames whose FCS was right as detected. It must be called before the first piece.
    pub fn forbid_repair(&mut self) {
        for chain in &mut self.chains {
            chain.settings.repairs = false;
        }
        match &mut self.front_end {
            Running::Fm(pool) => pool.settings.repairs = false,
            Running::RebuiltFm(rebuilt) => rebuilt.settings.repairs = false,
            Running::Audio | Running::Decimated(_) | Running::Sideband(_) | Running::Lora(_) => {}
        }
    }

    /// Adds the frames that the piece completes.
    pub fn push(&mut self, piece: &Piece, heard: &mut Vec<Heard>) {
        match &mut self.front_end {
            Running::Audio => self.feed(&piece.audio[self.channel], piece.strength, heard),
            Running::Decimated(filter) => {
                let mut audio = Vec::new();
                filter.push(&piece.audio[self.channel], [&mut audio]);
                self.feed(&audio, piece.strength, heard);
            }
            Running::Sideband(sideband) => {
                let audio = sideband.push(&piece.iq);
                self.feed(&audio, piece.strength, heard);
            }
            Running::Fm(pool) => pool.push(&piece.iq, piece.strength, heard),
            Running::Lora(receiver) => {
                let packets = receiver.push(&piece.iq, &Pool::default());
                heard.extend(packets.into_iter().map(Heard::from));
            }
            Running::RebuiltFm(rebuilt) => rebuilt.push(&piece.audio[self.channel], heard),
        }
    }

    fn feed(&mut self, audio: &[f32], strength: f32, heard: &mut Vec<Heard>) {
        let spectra = self
            .spectrogram
            .as_mut()
            .map(|spectrogram| spectrogram.push(audio));
        let input = Input {
            audio,
            spectra: spectra.as_deref().unwrap_or_default(),
            strength,
            ..Input::default()
        };
        Chain::push_all(&mut self.chains, input, heard);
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
        let branches = Branch::all(&modes, InputKind::Audio, 48_000, ChainSettings::new(0));
        let chains: Vec<usize> = branches
            .iter()
            .map(|branch| branch.chains().count())
            .collect();
        assert_eq!(chains, [1, 0, 2]);
    }
}
