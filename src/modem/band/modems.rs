//! Which modems a signal of some width may be.

use std::ops::Range;

use crate::modem::framing::LONGEST;
use crate::modem::receiver::{STRONG, by_modem, fm_bandwidths, widest_fsk};
use crate::modem::{Mode, Modulation, RATES};

/// A modem's narrowest filter must lie within this share of its channel's rate.
const FLAT_SHARE: f64 = 0.84;
/// Any signal that is sent through an FM voice radio is between these widths, in hertz.
const VOICE_RADIO: Range<f32> = 2500.0..15_000.0;
/// Even slow FSK may be this many hertz wider than its baud rate.
const MAX_SHIFT: f32 = 14_000.0;
/// Doppler shift and the errors of oscillators take a signal up to this share away from its listed frequency.
const MAX_SHARE_OFF: f64 = 46e-6;
/// Some coded blocks have more symbols than the longest AX.25 frame. They last at most this many seconds.
const LEAST_WAIT: f64 = 8.0;

/// How well a signal's width suits a modem.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Likely,
    Possible,
    Impossible,
}

/// The modes asked for, in groups that share a demodulator. A modem is known by its place in the list.
#[derive(Clone)]
pub struct Modems {
    groups: Vec<Vec<Mode>>,
    /// The modes that are used only near some offsets, in hertz.
    places: Vec<(Mode, Range<f32>)>,
}

/// A mode, and the frequency in hertz on which it is sent. With no frequency it may be anywhere.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Placed {
    pub mode: Mode,
    pub frequency: Option<f64>,
}

impl Placed {
    /// A mode that may be on any frequency.
    pub fn anywhere(mode: Mode) -> Self {
        Self {
            mode,
            frequency: None,
        }
    }
}

impl Modems {
    pub fn new(modes: &[Mode]) -> Self {
        Self {
            groups: by_modem(modes),
            places: Vec::new(),
        }
    }

    /// From now on, a mode is used only near its frequencies. `slack` is how far a channel may be from its signal.
    pub fn keep_in_place(&mut self, placed: &[Placed], centre: f64, slack: f32) {
        for &Placed { mode, frequency } in placed {
            if let Some(frequency) = frequency
                && !placed.contains(&Placed::anywhere(mode))
            {
                let offset = (frequency - centre) as f32;
                let reach = (MAX_SHARE_OFF * frequency) as f32 + slack;
                self.places.push((mode, offset - reach..offset + reach));
            }
        }
    }

    /// The modes of one modem that are used at this offset.
    pub fn modes(&self, modem: usize, offset: f32) -> impl Iterator<Item = Mode> {
        self.groups[modem].iter().copied().filter(move |mode| {
            let mut places = self
                .places
                .iter()
                .filter(|(placed, _)| placed == mode)
                .peekable();
            places.peek().is_none() || places.any(|(_, offsets)| offsets.contains(&offset))
        })
    }

    /// The modems that are used at this offset.
    pub fn used_at(&self, offset: f32) -> impl Iterator<Item = usize> {
        (0..self.groups.len()).filter(move |&modem| self.modes(modem, offset).next().is_some())
    }

    /// Those of them that a channel of this rate can carry.
    pub fn carried_by(&self, rate: f64, offset: f32) -> impl Iterator<Item = usize> {
        self.used_at(offset).filter(move |&modem| {
            let mode = self.groups[modem][0];
            let narrowest = fm_bandwidths(mode).first().copied();
            let is_inside = narrowest.is_none_or(|width| f64::from(width) <= FLAT_SHARE * rate);
            (is_inside || self.groups.len() == 1)
                && mode.check((rate as u32).min(*RATES.end())).is_ok()
        })
    }

    /// Whether a signal is so strong that this modem would recognise its own kind of data at once. That is never true
    /// of 1200 baud AFSK, which may follow speech, or if there is only one modem.
    pub fn is_plain_to(&self, modem: usize, strength: f32) -> bool {
        let mode = self.groups[modem][0];
        strength > STRONG * mode.baud as f32
            && !mode.has_modem_of(&Mode::usual(1200))
            && self.groups.len() > 1
    }

    /// For how many seconds a frame that has begun is waited for, after its signal has gone or drifted away.
    pub fn longest_frame(&self, modem: usize) -> f64 {
        LEAST_WAIT.max(LONGEST as f64 / f64::from(self.groups[modem][0].baud))
    }

    /// The highest baud rate among them.
    pub fn fastest(&self) -> Option<u32> {
        self.groups.iter().map(|modes| modes[0].baud).max()
    }

    /// The lowest baud rate among those that could make a signal of this width.
    pub fn slowest_that_fits(&self, width: f32, offset: f32) -> Option<u32> {
        let fitting = self
            .used_at(offset)
            .filter(|&modem| self.fit(modem, width) != Fit::Impossible);
        fitting.map(|modem| self.groups[modem][0].baud).min()
    }

    /// `width` holds nine tenths of the signal's power. For GMSK that is 0.8 bauds, and for BPSK 1 to 1.7.
    pub fn fit(&self, modem: usize, width: f32) -> Fit {
        let mode = self.groups[modem][0];
        let baud = mode.baud as f32;
        let (likely, possible) = match mode.modulation {
            Modulation::Fsk => (
                0.6 * baud..1.5 * baud,
                0.35 * baud..widest_fsk(mode.baud).max(2.0 * baud + MAX_SHIFT),
            ),
            Modulation::Bpsk { .. } => (0.7 * baud..2.0 * baud, 0.45 * baud..4.0 * baud),
            Modulation::Lora(_) => return Fit::Impossible,
            Modulation::Afsk { mark, space } => {
                let tone = mark.max(space);
                // Other kinds of AFSK are rare on satellites.
                let likely = if mode.has_modem_of(&Mode::usual(1200)) {
                    VOICE_RADIO
                } else {
                    0.0..0.0
                };
                (likely, 0.5 * tone..VOICE_RADIO.end + 2.0 * tone)
            }
        };
        if likely.contains(&width) || self.groups.len() == 1 && possible.contains(&width) {
            Fit::Likely
        } else if possible.contains(&width) {
            Fit::Possible
        } else {
            Fit::Impossible
        }
    }
}
