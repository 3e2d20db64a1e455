//! What is on the air: modulation, speed, tones and line coding.

use std::fmt;
use std::ops::RangeInclusive;

pub const BAUDS: RangeInclusive<u32> = 300..=19_200;
pub const RATES: RangeInclusive<u32> = 8000..=192_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Modulation {
    /// Two audio tones, in hertz.
    Afsk { mark: f32, space: f32 },
    /// Levels that shift an FM carrier directly.
    Fsk,
}

/// A modulation at a speed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mode {
    pub(crate) modulation: Modulation,
    pub(crate) baud: u32,
    pub(crate) scrambled: bool,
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
    /// The two tones cannot carry the speed.
    #[error("at {0} baud the tones must be above {low} Hz and {shift} to {wide} Hz apart", low = .0 / 2, shift = .0 / 4, wide = .0 * 10)]
    Tones(u32),
}

impl Mode {
    /// What packet radio means by this speed: AFSK up to 2400 baud, G3RUH FSK above.
    pub fn usual(baud: u32) -> Self {
        match baud {
            ..600 => Self::afsk(baud, 1600.0, 1800.0),
            600..=2400 => Self::afsk(baud, 1200.0, 2200.0),
            _ => Self::fsk(baud),
        }
    }

    /// AFSK with these tones, in hertz.
    pub fn afsk(baud: u32, mark: f32, space: f32) -> Self {
        Self { modulation: Modulation::Afsk { mark, space }, baud, scrambled: false }
    }

    /// G3RUH-scrambled FSK.
    pub fn fsk(baud: u32) -> Self {
        Self { modulation: Modulation::Fsk, baud, scrambled: true }
    }

    pub(crate) fn modem_name(&self) -> &'static str {
        match self.modulation {
            Modulation::Afsk { .. } => "afsk",
            Modulation::Fsk => "fsk",
        }
    }

    pub(crate) fn check(&self, rate: u32) -> Result<(), ModeError> {
        if !BAUDS.contains(&self.baud) {
            return Err(ModeError::Baud(self.baud));
        }
        if !RATES.contains(&rate) {
            return Err(ModeError::Rate(rate));
        }
        let baud = self.baud as f32;
        let highest = match self.modulation {
            Modulation::Afsk { mark, space } => {
                let usable = mark.min(space) >= baud / 2.0 && (0.25..=10.0).contains(&((mark - space).abs() / baud));
                usable.then(|| mark.max(space) + baud / 2.0).ok_or(ModeError::Tones(self.baud))?
            }
            Modulation::Fsk => 0.75 * baud,
        };
        match (2.0 * highest) as u32 {
            needed if rate < needed => Err(ModeError::TooNarrow { mode: *self, needed, rate }),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} baud {}", self.baud, self.modem_name().to_uppercase())
    }
}
