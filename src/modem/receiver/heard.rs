//! What a receiver gives.

use std::ops::Range;
use std::time::Duration;

use super::route::Route;
use crate::modem::Mode;
use crate::modem::demod::Measurement;
use crate::modem::framing::Correction;

/// A frame that has passed its framing's check, with what the receiver measured of it.
///
/// ```
/// use sattnc::{Frame, Mode, Receiver, Transmitter};
///
/// let frame: Frame = "N0CALL>APRS:>hello".parse()?;
/// let audio: Vec<f32> = Transmitter::new(Mode::usual(1200), 48_000)?.burst(&[frame.to_bytes()?]).collect();
/// let mut receiver = Receiver::new(Mode::usual(1200), 48_000)?;
/// let heard = [receiver.push(&audio), receiver.finish()].concat().remove(0);
///
/// assert_eq!(heard.mode().to_string(), "1200 baud AFSK");
/// assert_eq!((heard.mode().baud(), heard.mode().framing().name()), (1200, "ax25"));
/// assert!((heard.level() + 6.0).abs() < 1.0 && heard.snr() > 15.0);
/// assert!(heard.twist().is_some_and(|twist| twist.abs() < 1.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Heard {
    /// Empty for a LoRa packet that is damaged. Only `inspect` is given those.
    pub(crate) bytes: Vec<u8>,
    /// In seconds since the stream began.
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// How many symbols it took.
    pub(crate) symbols: usize,
    pub(crate) mode: Mode,
    /// `None` for LoRa, which has no symbols that could be run again.
    pub(in crate::modem) route: Option<Route>,
    pub(crate) channel: usize,
    /// For I/Q: in hertz above its centre.
    pub(crate) offset: Option<f32>,
    pub(crate) correction: Correction,
    pub(crate) signal: Measurement,
}

impl Heard {
    /// The frame without its FCS or parity.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How far into the audio the frame ended.
    pub fn time(&self) -> Duration {
        Duration::from_secs_f64(self.end)
    }

    /// The mode in which it was heard.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// For I/Q: how far the signal was above its centre, in hertz.
    pub fn offset(&self) -> Option<f32> {
        self.offset
    }

    /// The signal's amplitude, in decibels against full scale. From FM in I/Q, full scale is a
    /// radian a sample of the discriminator.
    pub fn level(&self) -> f32 {
        self.signal.level
    }

    /// Eb/N0 in the audio, in decibels. For LoRa it is the SNR in its bandwidth.
    pub fn snr(&self) -> f32 {
        self.signal.snr
    }

    /// For AFSK: the space tone against the mark tone, in decibels.
    pub fn twist(&self) -> Option<f32> {
        self.signal.twist
    }

    /// Whether doubtful bits had to be changed before the FCS was right.
    pub fn is_repaired(&self) -> bool {
        self.correction == Correction::Guessed
    }

    /// Whether some of its blocks failed their CRC. Only a Mobitex frame can be so.
    pub fn is_partial(&self) -> bool {
        self.correction.bad_blocks() > 0
    }

    pub(in crate::modem) fn is_damaged(&self) -> bool {
        self.bytes.is_empty()
    }

    /// How many bytes a Reed-Solomon code corrected, if the frame came out of one.
    pub fn corrected(&self) -> Option<usize> {
        match self.correction {
            Correction::Bytes(count) => Some(count),
            Correction::None | Correction::Guessed | Correction::Partial(_) => None,
        }
    }
}

/// A stretch in which one demodulator seems to have a signal, whether or not that gave a frame.
#[derive(Debug, Clone, PartialEq)]
pub struct Detection {
    pub mode: Mode,
    pub route: Route,
    pub channel: usize,
    /// In seconds since the stream began.
    pub time: Range<f64>,
    pub has_ended: bool,
}

/// What a receiver noticed.
pub enum Report {
    Frame(Box<Heard>),
    /// A signal came or went, so far into the audio.
    Carrier(Duration, bool),
}

impl From<Heard> for Report {
    fn from(heard: Heard) -> Self {
        Self::Frame(Box::new(heard))
    }
}

impl Report {
    /// The frame, if that is what this is.
    pub(crate) fn into_frame(self) -> Option<Heard> {
        match self {
            Self::Frame(heard) => Some(*heard),
            Self::Carrier(..) => None,
        }
    }
}
