//! How symbols go on the air, whatever framing they carry.

use std::ops::RangeInclusive;

use super::lora::Lora;

/// The speeds that the modem can send and receive.
pub const BAUDS: RangeInclusive<u32> = 200..=57_600;

/// How symbols become audio.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Modulation {
    /// Two audio tones, in hertz.
    Afsk { mark: f32, space: f32 },
    /// Levels that shift an FM carrier directly.
    Fsk,
    /// An audio carrier, in hertz, whose phase is reversed. A receiver takes it as a hint.
    Bpsk { carrier: Option<f32> },
    /// Chirps, which only I/Q can hold. Its speed is its chips a second, which is its bandwidth.
    Lora(Lora),
}

/// A modulation at a speed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Modem {
    pub modulation: Modulation,
    pub baud: u32,
    /// Whether AX.25 has G3RUH's scrambler.
    pub scrambled: bool,
}

impl Modem {
    /// What packet radio means by this speed: AFSK up to 2400 baud, G3RUH FSK above.
    pub fn usual(baud: u32) -> Self {
        match baud {
            ..600 => Self::afsk(baud, 1600.0, 1800.0),
            600..=2400 => Self::afsk(baud, 1200.0, 2200.0),
            _ => Self::fsk(baud),
        }
    }

    /// AFSK with the usual tones, which above 2400 baud are Bell 202's scaled up.
    pub fn usual_afsk(baud: u32) -> Self {
        if baud > 2400 {
            Self::afsk(baud, baud as f32, baud as f32 * 11.0 / 6.0)
        } else {
            Self::usual(baud)
        }
    }

    /// AFSK with these tones, in hertz.
    pub fn afsk(baud: u32, mark: f32, space: f32) -> Self {
        Self {
            modulation: Modulation::Afsk { mark, space },
            baud,
            scrambled: false,
        }
    }

    /// G3RUH-scrambled FSK.
    pub fn fsk(baud: u32) -> Self {
        Self {
            modulation: Modulation::Fsk,
            baud,
            scrambled: true,
        }
    }

    /// G3RUH-scrambled BPSK.
    pub fn bpsk(baud: u32) -> Self {
        Self {
            modulation: Modulation::Bpsk { carrier: None },
            ..Self::fsk(baud)
        }
    }

    /// The same without the G3RUH scrambler.
    pub fn unscrambled(self) -> Self {
        Self {
            scrambled: false,
            ..self
        }
    }

    /// Whether it is BPSK, on any carrier.
    pub fn is_bpsk(&self) -> bool {
        matches!(self.modulation, Modulation::Bpsk { .. })
    }
}
