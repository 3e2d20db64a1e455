//! What is on the air: modulation, speed, tones and framing.

use std::fmt;
use std::ops::RangeInclusive;

use super::framing::{Codec, Framing, LORA};
use super::lora::Lora;
use super::modulation::{BAUDS, Modem, Modulation};

/// The sample rates of audio and of I/Q.
pub const RATES: RangeInclusive<u32> = 8000..=192_000;
pub const MAX_IQ_RATE: u32 = 20_000_000;
/// Tones below this speed that are this many bauds apart are searched for in the whole passband.
const SLOW_BAUD: u32 = 300;
const WIDE_SHIFT: f32 = 3.0;

/// A modulation at a speed, and the framing that it carries.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mode {
    pub(crate) modulation: Modulation,
    pub(crate) baud: u32,
    /// Whether AX.25 has G3RUH's scrambler.
    pub(crate) scrambled: bool,
    pub(crate) framing: Framing,
}

/// Why a mode cannot be sent or received at a sample rate.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModeError {
    /// The speed is outside what the modem does.
    #[error("{0} baud is outside the range {min} to {max}", min = BAUDS.start(), max = BAUDS.end())]
    Baud(u32),
    /// The sample rate is outside what the modem does.
    #[error("a sample rate of {0} Hz is outside the range {min} to {max}", min = RATES.start(), max = RATES.end())]
    Rate(u32),
    /// The audio has too little bandwidth for the mode.
    #[error("{mode} needs a sample rate of at least {needed} Hz, not {rate}")]
    TooNarrow {
        /// The mode asked for.
        mode: Mode,
        /// The lowest rate that carries it.
        needed: u32,
        /// The rate given.
        rate: u32,
    },
    /// The mode has no audio form.
    #[error("LoRa is not audio: it needs I/Q, with --iq")]
    NeedsIq,
    /// The two tones cannot carry the speed.
    #[error(
        "at {0} baud the tones must be above {low} Hz and {shift} to {wide} Hz apart",
        low = .0 / 2,
        shift = .0 / 4,
        wide = .0 * 10
    )]
    Tones(u32),
    /// The signal would reach below 0 Hz.
    #[error("at {0} baud the carrier must be above {low} Hz", low = .0 / 2)]
    Carrier(u32),
    /// The I/Q is too fast, too slow, or has the signal outside it.
    #[error(
        "I/Q must have {min} to {MAX_IQ_RATE} samples a second and at least twice its offset, \
         and this has {0}", min = RATES.start())]
    Iq(u32),
}

/// Whether I/Q of this rate reaches so many hertz from its centre.
pub fn is_inside_iq(rate: u32, offset: f32) -> bool {
    2.0 * offset.abs() < rate as f32
}

/// Whether I/Q of this rate can be received, with a signal this many hertz above its centre.
pub(super) fn check_iq(rate: u32, offset: f32) -> Result<(), ModeError> {
    if is_inside_iq(rate, offset) && (*RATES.start()..=MAX_IQ_RATE).contains(&rate) {
        Ok(())
    } else {
        Err(ModeError::Iq(rate))
    }
}

impl Mode {
    /// What packet radio means by this speed: AFSK up to 2400 baud, G3RUH FSK above.
    pub fn usual(baud: u32) -> Self {
        Self::of(Modem::usual(baud), Framing::default())
    }

    /// A framing other than AX.25 brings its own scrambling.
    pub(crate) fn of(modem: Modem, framing: Framing) -> Self {
        Self {
            modulation: modem.modulation,
            baud: modem.baud,
            scrambled: modem.scrambled && framing.is_ax25(),
            framing,
        }
    }

    fn modem(&self) -> Modem {
        Modem {
            modulation: self.modulation,
            baud: self.baud,
            scrambled: self.scrambled,
        }
    }

    /// What receives its framing. The first also sends it.
    pub(super) fn codecs(&self) -> Vec<Box<dyn Codec>> {
        self.framing.codecs(self.modem())
    }

    /// AFSK with the usual tones.
    pub(crate) fn usual_afsk(baud: u32) -> Self {
        Self::of(Modem::usual_afsk(baud), Framing::default())
    }

    /// AFSK with these tones, in hertz.
    pub fn afsk(baud: u32, mark: f32, space: f32) -> Self {
        Self::of(Modem::afsk(baud, mark, space), Framing::default())
    }

    /// G3RUH-scrambled FSK.
    pub fn fsk(baud: u32) -> Self {
        Self::of(Modem::fsk(baud), Framing::default())
    }

    /// G3RUH-scrambled BPSK.
    pub fn bpsk(baud: u32) -> Self {
        Self::of(Modem::bpsk(baud), Framing::default())
    }

    /// LoRa with these settings.
    pub(crate) fn lora(lora: Lora) -> Self {
        Self {
            modulation: Modulation::Lora(lora),
            baud: lora.bandwidth,
            scrambled: false,
            framing: Framing::of(&LORA),
        }
    }

    /// Its settings, if it is LoRa.
    pub(crate) fn as_lora(&self) -> Option<Lora> {
        match self.modulation {
            Modulation::Lora(lora) => Some(lora),
            Modulation::Afsk { .. } | Modulation::Fsk | Modulation::Bpsk { .. } => None,
        }
    }

    /// The same without the G3RUH scrambler.
    #[must_use]
    pub fn unscrambled(self) -> Self {
        Self {
            scrambled: false,
            ..self
        }
    }

    /// The same without AX.25's scrambler, or without another framing's randomiser.
    pub(crate) fn without_scrambler(mut self) -> Self {
        self.framing.options.is_unrandomised = !self.framing.is_ax25();
        self.unscrambled()
    }

    /// Whether it leaves out the scrambler or the randomiser that its modem and framing usually have.
    pub(crate) fn lacks_scrambler(&self) -> bool {
        self.framing.options.is_unrandomised
            || self.framing.is_ax25() && !self.scrambled && !self.is_afsk()
    }

    /// The same with another framing, which brings its own scrambling.
    #[must_use]
    pub fn with_framing(self, framing: Framing) -> Self {
        Self::of(self.modem(), framing)
    }

    /// Symbols a second. For LoRa it is the bandwidth.
    pub fn baud(&self) -> u32 {
        self.baud
    }

    /// How its frames are marked off and checked.
    pub fn framing(&self) -> Framing {
        self.framing
    }

    /// The same framing at another speed, with the modem that is usual there.
    pub(crate) fn at_speed(self, baud: u32) -> Self {
        Self::of(self.framing.kind.usual(baud), self.framing)
    }

    /// Whether G3RUH's scrambler is on the air.
    pub(crate) fn has_g3ruh(&self) -> bool {
        self.codecs()
            .first()
            .is_some_and(|codec| codec.line_code().has_g3ruh())
    }

    /// Whether the two differ only in their framing, and so can share a demodulator.
    pub(crate) fn has_modem_of(&self, other: &Self) -> bool {
        self.modulation == other.modulation && self.baud == other.baud
    }

    /// Whether it is AFSK, with any tones.
    pub(crate) fn is_afsk(&self) -> bool {
        matches!(self.modulation, Modulation::Afsk { .. })
    }

    /// Whether it is BPSK, on any carrier.
    pub(crate) fn is_bpsk(&self) -> bool {
        self.modem().is_bpsk()
    }

    /// Whether it is the FSK of a radio chip, which is often set to a wide deviation.
    pub(crate) fn is_often_wide(&self) -> bool {
        self.modulation == Modulation::Fsk && self.framing.kind.is_described()
    }

    /// For slow FSK with a wide shift, as an SSB receiver gives it: how far its tones are apart, in hertz.
    pub(crate) fn wide_shift(&self) -> Option<f32> {
        let Modulation::Afsk { mark, space } = self.modulation else {
            return None;
        };
        let shift = (mark - space).abs();
        (self.baud < SLOW_BAUD && shift >= WIDE_SHIFT * self.baud as f32).then_some(shift)
    }

    /// Where a transmitter puts BPSK unless it is told: in the middle of an SSB passband, if it fits one.
    pub(crate) fn usual_carrier(&self) -> f32 {
        (1.25 * self.baud as f32).max(1500.0)
    }

    /// The peak deviation that a transmitter has unless it is told, in hertz.
    pub(crate) fn usual_deviation(&self) -> f32 {
        match self.modulation {
            Modulation::Afsk { .. } => self.wide_shift().map_or(3000.0, |shift| shift / 2.0),
            Modulation::Fsk => {
                let shift = self.with_ssb_form().iter().find_map(Self::wide_shift);
                shift.map_or(self.baud as f32 / 3.0, |shift| shift / 2.0)
            }
            Modulation::Bpsk { .. } | Modulation::Lora(_) => 0.0,
        }
    }

    /// How far its radio signal reaches from the carrier with this deviation, in hertz. For FM that is Carson's rule.
    pub(crate) fn reach(&self, deviation: f32) -> f32 {
        let baud = self.baud as f32;
        match self.modulation {
            Modulation::Afsk { mark, space } if self.wide_shift().is_none() => {
                deviation + mark.max(space)
            }
            Modulation::Afsk { .. } | Modulation::Fsk => deviation + baud / 2.0,
            Modulation::Bpsk { .. } => 0.75 * baud,
            Modulation::Lora(_) => baud / 2.0,
        }
    }

    /// As the output writes it: `afsk`, `fsk`, `bpsk` or `lora`.
    pub(crate) fn modem_name(&self) -> &'static str {
        match self.modulation {
            Modulation::Afsk { .. } => "afsk",
            Modulation::Fsk => "fsk",
            Modulation::Bpsk { .. } => "bpsk",
            Modulation::Lora(_) => "lora",
        }
    }

    /// Whether samples of this rate can carry it.
    pub(crate) fn check_input(&self, rate: u32, is_iq: bool) -> Result<(), ModeError> {
        match (self.as_lora(), is_iq) {
            (_, false) => self.check(rate),
            (None, true) => self.check(rate.min(*RATES.end())),
            (Some(_), true) if rate >= self.baud => Ok(()),
            (Some(_), true) => Err(ModeError::TooNarrow {
                mode: *self,
                needed: self.baud,
                rate,
            }),
        }
    }

    /// Those of the modes that this rate can carry. If that is none, the error says why.
    pub(super) fn carried(modes: &[Self], rate: u32, is_iq: bool) -> Result<Vec<Self>, ModeError> {
        let mut usable = modes.to_vec();
        usable.retain(|mode| mode.check_input(rate, is_iq).is_ok());
        if let ([], [first, ..]) = (&usable[..], modes) {
            first.check_input(rate, is_iq)?;
        }
        Ok(usable)
    }

    /// Whether it can be sent and received at this sample rate.
    pub(crate) fn check(&self, rate: u32) -> Result<(), ModeError> {
        if !BAUDS.contains(&self.baud) && self.as_lora().is_none() {
            return Err(ModeError::Baud(self.baud));
        }
        if !RATES.contains(&rate) {
            return Err(ModeError::Rate(rate));
        }
        let baud = self.baud as f32;
        // The highest frequency that the signal needs.
        let highest = match self.modulation {
            Modulation::Afsk { mark, space } => {
                let usable = mark.min(space) >= baud / 2.0
                    && (0.25..=10.0).contains(&((mark - space).abs() / baud));
                if !usable {
                    return Err(ModeError::Tones(self.baud));
                }
                mark.max(space) + baud / 2.0
            }
            Modulation::Fsk => 0.75 * baud,
            Modulation::Lora(_) => return Err(ModeError::NeedsIq),
            Modulation::Bpsk { carrier: None } => 1.1 * baud,
            Modulation::Bpsk {
                carrier: Some(carrier),
            } if carrier < baud / 2.0 => {
                return Err(ModeError::Carrier(self.baud));
            }
            Modulation::Bpsk {
                carrier: Some(carrier),
            } => carrier + 0.6 * baud,
        };
        match (2.0 * highest) as u32 {
            needed if rate < needed => Err(ModeError::TooNarrow {
                mode: *self,
                needed,
                rate,
            }),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(lora) = self.as_lora() {
            return lora.fmt(f);
        }
        write!(f, "{} baud ", self.baud)?;
        if self.framing.is_ax25() && self.lacks_scrambler() {
            f.write_str("unscrambled ")?;
        }
        f.write_str(&self.modem_name().to_uppercase())?;
        if !self.framing.is_ax25() {
            write!(f, " with {} framing", self.framing.kind.title)?;
        }
        Ok(())
    }
}
