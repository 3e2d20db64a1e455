//! The routes from samples to symbols. Only `routes` decides which front ends and demodulators a mode gets.

use crate::modem::demod::iq::{CAPTURE_RANGE, Scale};
use crate::modem::demod::{Afsk, Bpsk, Demodulator, FmAfsk, FmAfskFromAudio, Fsk, WideShift};
use crate::modem::{Mode, Modulation};

/// The bandwidth of a voice radio, in hertz.
const VOICE_FM: f32 = 13_000.0;
/// The narrowest filter for FSK is this many bauds wide, and each further one is so many times as wide.
const NARROW_FSK: f32 = 1.5;
const WIDER: f32 = 1.6;
/// The widest filter holds FSK of this deviation, in hertz.
const MAX_DEVIATION: f32 = 6000.0;
/// The slowest mode needs this many filters to get there.
const MAX_WIDTHS: usize = 9;
/// In I/Q there are wider ones, which start only for a signal that needs them. The widest holds this modulation index.
const MAX_INDEX: f32 = 12.0;
/// A filter wider than this share of the rate leaves too little noise beside it to tell when it is needed.
pub const MAX_WIDTH_SHARE: f32 = 0.6;
/// I/Q is rebuilt only from audio whose rate is this many times the narrowest filter's width. Otherwise nothing is
/// gained.
const LEAST_REBUILT_RATE: f32 = 1.2;
/// An SSB receiver may be this far off tune, in hertz, and one demodulator pulls in this many bauds each way.
const SSB_MISTUNING: f32 = 200.0;
const AFSK_PULL: f32 = 0.225;
/// Tones with a wide shift are looked for in audio of at least this rate, which holds the widest passband of an SSB
/// receiver.
const WIDE_SHIFT_RATE: u32 = 16_000;

/// What a receiver is given.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum InputKind {
    Audio,
    Iq,
}

/// What makes a demodulator's audio from the input.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FrontEnd {
    /// The input's own audio.
    Audio,
    /// The input's audio at a lower rate.
    Decimated { rate: u32 },
    /// I/Q through a filter that is this many hertz wide, and a discriminator.
    Fm { width: f32 },
    /// The same for I/Q that is rebuilt from the audio of `rtl_fm`.
    RebuiltFm { width: f32 },
    /// I/Q as an SSB receiver would give it: audio of twice the rate, with the centre at a quarter of that.
    Sideband,
}

/// A kind of demodulator and what it is tuned to, in hertz. Tones are the mark and the space.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Demodulation {
    Afsk {
        tones: [f32; 2],
    },
    /// AFSK that is detected on the FM carrier itself. This has no eye signal, and takes any carrier for a burst.
    FmAfsk {
        tones: [f32; 2],
    },
    WideShift {
        tones: [f32; 2],
    },
    Fsk,
    Bpsk {
        carrier: Option<f32>,
    },
}

/// One way from the input to symbols.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Route {
    pub front_end: FrontEnd,
    pub demodulation: Demodulation,
    pub baud: u32,
    /// For rebuilt I/Q: the scale of the audio, once the receiver has found it.
    pub audio_scale: Option<Scale>,
}

/// What a demodulator is told besides its route.
#[derive(Clone, Copy, Default)]
pub struct DemodulatorOptions {
    /// For I/Q: how far from its centre a signal may be, in hertz, if that is less than usual.
    pub capture_range: Option<f32>,
    /// For I/Q: about how wide the signal is, in hertz, or 0 if that is not known.
    pub signal_width: f32,
    /// The slowest speed of BPSK, if several share a spectrogram. Each then sleeps until it sees a carrier.
    pub slowest_bpsk: Option<u32>,
    /// Whether AFSK's impulse limiter is left out. It takes the first and last symbols of a burst for impulses.
    pub keeps_impulses: bool,
}

/// The routes of a mode from input of this kind and rate. Those with one kind of front end are next to each other.
pub fn routes(mode: Mode, input: InputKind, rate: u32) -> Vec<Route> {
    let baud = mode.baud;
    let route = |front_end, demodulation| Route {
        front_end,
        demodulation,
        baud,
        audio_scale: None,
    };
    let by_fm = |front_end: fn(f32) -> FrontEnd, widths: Vec<f32>| {
        let mut routes = Vec::new();
        for width in widths {
            let demodulations = behind_a_discriminator(mode, width).into_iter();
            routes.extend(demodulations.map(|kind| route(front_end(width), kind)));
        }
        routes
    };
    let plain_and_rebuilt = |demodulation| {
        let mut routes = vec![route(FrontEnd::Audio, demodulation)];
        if rate as f32 >= LEAST_REBUILT_RATE * fm_bandwidths(mode)[0] {
            routes.extend(by_fm(
                |width| FrontEnd::RebuiltFm { width },
                fm_bandwidths(mode),
            ));
        }
        routes
    };
    match (mode.modulation, input) {
        (Modulation::Afsk { mark, space }, _) if mode.wide_shift().is_some() => {
            let tones = [mark, space];
            let front_end = match input {
                InputKind::Audio => decimated(ssb_rate(tones, baud).max(WIDE_SHIFT_RATE), rate),
                InputKind::Iq => FrontEnd::Sideband,
            };
            vec![route(front_end, Demodulation::WideShift { tones })]
        }
        (Modulation::Afsk { mark, space }, InputKind::Audio) if Afsk::is_by_ssb(mark, space) => {
            let front_end = decimated(ssb_rate([mark, space], baud), rate);
            let demodulations = tuned_apart([mark, space], baud).into_iter();
            demodulations.map(|kind| route(front_end, kind)).collect()
        }
        (Modulation::Afsk { mark, space }, InputKind::Audio) => {
            let tones = [mark, space];
            let mut routes = plain_and_rebuilt(Demodulation::Afsk { tones });
            if mode.has_modem_of(&Mode::usual(1200)) {
                routes.insert(1, route(FrontEnd::Audio, Demodulation::FmAfsk { tones }));
            }
            routes
        }
        (Modulation::Fsk, InputKind::Audio) => plain_and_rebuilt(Demodulation::Fsk),
        (Modulation::Afsk { .. }, InputKind::Iq) => {
            by_fm(|width| FrontEnd::Fm { width }, fm_bandwidths(mode))
        }
        (Modulation::Fsk, InputKind::Iq) => by_fm(
            |width| FrontEnd::Fm { width },
            with_wide_filters(mode, rate),
        ),
        (Modulation::Bpsk { carrier }, InputKind::Audio) => {
            vec![route(FrontEnd::Audio, Demodulation::Bpsk { carrier })]
        }
        // A hint of the carrier is meant for audio.
        (Modulation::Bpsk { .. }, InputKind::Iq) => {
            let carrier = None;
            vec![route(FrontEnd::Sideband, Demodulation::Bpsk { carrier })]
        }
        // LoRa has its own receiver, which gives packets and not symbols.
        (Modulation::Lora(_), InputKind::Audio | InputKind::Iq) => Vec::new(),
    }
}

/// The filters before a discriminator, in hertz, from the narrowest up.
pub fn fm_bandwidths(mode: Mode) -> Vec<f32> {
    match mode.modulation {
        Modulation::Afsk { mark, space } => vec![VOICE_FM.max(3.0 * mark.max(space))],
        // FSK is sent with almost any deviation. Carson's rule gives the bandwidth that the largest needs.
        Modulation::Fsk => {
            let needed = 2.0 * MAX_DEVIATION + mode.baud as f32;
            let wider = |&width: &f32| (width < needed).then_some(width * WIDER);
            let widths = std::iter::successors(Some(NARROW_FSK * mode.baud as f32), wider);
            widths.take(MAX_WIDTHS).collect()
        }
        Modulation::Bpsk { .. } | Modulation::Lora(_) => Vec::new(),
    }
}

/// How wide FSK of this speed can be, in hertz.
pub fn widest_fsk(baud: u32) -> f32 {
    (MAX_INDEX + 2.0) * baud as f32
}

/// The filters of FSK with those for a wide deviation, as far as the rate allows.
fn with_wide_filters(mode: Mode, rate: u32) -> Vec<f32> {
    // A filter that is nearly as wide as the input must run all the time.
    let share = if mode.is_often_wide() {
        1.0
    } else {
        MAX_WIDTH_SHARE
    };
    let widest = widest_fsk(mode.baud).min(share * rate as f32);
    let mut widths = fm_bandwidths(mode);
    let wider = |&width: &f32| (width * WIDER.sqrt() < widest).then_some(widest.min(width * WIDER));
    widths.extend(std::iter::successors(widths.last().and_then(wider), wider).take(MAX_WIDTHS));
    widths
}

/// The width of the widest signal that these modes need in a channel of I/Q, in hertz.
pub fn widest_signal(modes: &[Mode]) -> f32 {
    let fastest = modes.iter().map(|mode| mode.baud).max().unwrap_or(0);
    if modes.iter().all(|mode| mode.as_lora().is_some()) {
        fastest as f32 + 2.0 * CAPTURE_RANGE
    } else if modes.iter().all(Mode::is_often_wide) {
        widest_fsk(fastest)
    } else {
        NARROW_FSK * fastest as f32
    }
}

fn behind_a_discriminator(mode: Mode, width: f32) -> Vec<Demodulation> {
    match mode.modulation {
        Modulation::Afsk { mark, space } => {
            let tones = [mark, space];
            let mut demodulations = tuned_apart(tones, mode.baud);
            if FmAfsk::suits(width, mode.baud) {
                demodulations.push(Demodulation::FmAfsk { tones });
            }
            demodulations
        }
        Modulation::Fsk => vec![Demodulation::Fsk],
        Modulation::Bpsk { .. } | Modulation::Lora(_) => Vec::new(),
    }
}

/// The demodulators of AFSK. Tones that come by SSB get several, because the receiver may be off tune.
fn tuned_apart(tones: [f32; 2], baud: u32) -> Vec<Demodulation> {
    let pull = AFSK_PULL * baud as f32;
    let mut offsets = vec![0.0];
    if Afsk::is_by_ssb(tones[0], tones[1]) && pull < SSB_MISTUNING {
        offsets.extend([-2.0 * pull, 2.0 * pull]);
    }
    let tuned = |offset: f32| Demodulation::Afsk {
        tones: tones.map(|hertz| hertz + offset),
    };
    offsets.into_iter().map(tuned).collect()
}

/// A rate whose first third holds tones that come by SSB.
fn ssb_rate([mark, space]: [f32; 2], baud: u32) -> u32 {
    let highest = (mark.max(space) + SSB_MISTUNING) as u32 + 2 * baud;
    (3 * highest).next_multiple_of(8000)
}

/// One decimator saves each demodulator a long filter, if it at least halves the rate.
fn decimated(rate: u32, input_rate: u32) -> FrontEnd {
    if 2 * rate <= input_rate {
        FrontEnd::Decimated { rate }
    } else {
        FrontEnd::Audio
    }
}

impl FrontEnd {
    /// The width of the filter before its discriminator, in hertz, if it has one.
    pub fn fm_width(self) -> Option<f32> {
        match self {
            Self::Fm { width } | Self::RebuiltFm { width } => Some(width),
            Self::Audio | Self::Decimated { .. } | Self::Sideband => None,
        }
    }
}

impl Route {
    /// Its demodulator, for the front end's audio at this rate.
    pub fn demodulator(&self, rate: u32, options: DemodulatorOptions) -> Box<dyn Demodulator> {
        let baud = self.baud;
        match self.demodulation {
            Demodulation::Afsk { tones } if options.keeps_impulses => {
                Box::new(Afsk::new(rate, baud, tones[0], tones[1]).without_limiter())
            }
            Demodulation::Afsk { tones } => Box::new(Afsk::new(rate, baud, tones[0], tones[1])),
            Demodulation::FmAfsk { tones } => match self.front_end.fm_width() {
                Some(width) => Box::new(FmAfsk::new(rate, width, baud, tones)),
                None => Box::new(FmAfskFromAudio::new(rate, VOICE_FM, baud, tones)),
            },
            Demodulation::WideShift { tones } => {
                Box::new(WideShift::new(rate, baud, (tones[0] - tones[1]).abs()))
            }
            Demodulation::Fsk => Box::new(Fsk::new(rate, baud)),
            Demodulation::Bpsk { carrier } => {
                let mut bpsk = Bpsk::new(rate, baud, carrier, options.slowest_bpsk);
                if let Some(capture_range) = options.capture_range {
                    bpsk.keep_to_middle(capture_range / rate as f32);
                }
                Box::new(bpsk)
            }
        }
    }

    /// AX.25 with the modulation and the speed that it is tuned to.
    pub fn mode(&self) -> Mode {
        match self.demodulation {
            Demodulation::Afsk { tones }
            | Demodulation::FmAfsk { tones }
            | Demodulation::WideShift { tones } => Mode::afsk(self.baud, tones[0], tones[1]),
            Demodulation::Fsk => Mode::fsk(self.baud),
            Demodulation::Bpsk { .. } => Mode::bpsk(self.baud),
        }
    }

    /// The mark and the space that it expects, if its signal has tones.
    pub fn tones(&self) -> Option<[f32; 2]> {
        match self.demodulation {
            Demodulation::Afsk { tones }
            | Demodulation::FmAfsk { tones }
            | Demodulation::WideShift { tones } => Some(tones),
            Demodulation::Fsk | Demodulation::Bpsk { .. } => None,
        }
    }

    /// Whether its demodulator needs a spectrogram.
    pub fn is_bpsk(&self) -> bool {
        matches!(self.demodulation, Demodulation::Bpsk { .. })
    }

    /// Whether its demodulator tells symbols from a bare carrier.
    pub fn has_eye(&self) -> bool {
        !matches!(self.demodulation, Demodulation::FmAfsk { .. })
    }

    /// Whether it holds its audio back while it looks for the carrier.
    pub fn looks_ahead(&self) -> bool {
        match self.front_end {
            FrontEnd::Audio | FrontEnd::Decimated { .. } => self.is_bpsk(),
            FrontEnd::Fm { .. } | FrontEnd::RebuiltFm { .. } | FrontEnd::Sideband => true,
        }
    }
}

/// Modes that share a modem, and their routes through one kind of front end.
#[derive(Clone)]
pub struct RoutedModem {
    pub modes: Vec<Mode>,
    pub routes: Vec<Route>,
}

/// The modes in groups that can share a demodulator.
pub fn by_modem(modes: &[Mode]) -> Vec<Vec<Mode>> {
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
