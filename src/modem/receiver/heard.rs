//! What a receiver gives.

use std::ops::Range;
use std::time::Duration;

use crate::modem::Mode;
use crate::modem::demod::Measurement;
use crate::modem::framing::Correction;

/// Two frames with the same bytes are one if their ends are closer than this share of their length.
const COPY_WITHIN: f64 = 0.9;

/// A frame that has passed its framing's check.
#[derive(Debug, Clone, PartialEq)]
pub struct Heard {
    pub(crate) bytes: Vec<u8>,
    /// In seconds since the stream began.
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// How many symbols it took.
    pub(crate) symbols: usize,
    pub(crate) mode: Mode,
    pub(crate) channel: usize,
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

    /// Whether doubtful bits had to be changed before the FCS was right.
    pub fn is_repaired(&self) -> bool {
        self.correction == Correction::Guessed
    }

    /// How many bytes a Reed-Solomon code corrected, if the frame came out of one.
    pub fn corrected(&self) -> Option<usize> {
        match self.correction {
            Correction::Bytes(count) => Some(count),
            Correction::None | Correction::Guessed => None,
        }
    }

    /// The same bytes at the same time. A retransmission cannot overlap the original.
    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        (self.end - other.end).abs() < (self.end - self.start) * COPY_WITHIN
            && self.bytes == other.bytes
    }
}

/// A stretch in which one demodulator seems to have a signal, whether or not that gave a frame.
#[derive(Debug, Clone, PartialEq)]
pub struct Detection {
    pub mode: Mode,
    pub channel: usize,
    /// In seconds since the stream began.
    pub time: Range<f64>,
    pub has_ended: bool,
}

/// What a receiver noticed.
pub enum Report {
    Frame(Heard),
    /// A signal came or went, so far into the audio.
    Carrier(Duration, bool),
}

impl Report {
    /// The frame, if that is what this is.
    pub(crate) fn into_frame(self) -> Option<Heard> {
        match self {
            Self::Frame(heard) => Some(heard),
            Self::Carrier(..) => None,
        }
    }
}
