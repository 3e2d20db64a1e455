//! A frame with its metadata: time, direction and measurements.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{ParseError, Satellite, Stamp};
use crate::ax25::{Call, Frame, FrameError, MAX_FRAME, MIN_FRAME, irregular_source};

/// Whether a frame was heard, or is ours to send.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Rx,
    Tx,
}

/// The longest frame that is not AX.25. Fox-1's high-speed frames have 5,272 bytes.
pub const MAX_RAW: usize = 8192;

/// The contents of a frame, in any framing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Packet {
    Frame(Frame),
    /// Bytes that are not AX.25, as most coded framings carry.
    Raw(Vec<u8>),
}

impl Packet {
    /// Parses the bytes as AX.25 if possible, or else keeps them raw. Fails if there are none or too many.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ParseError> {
        let is_too_long =
            bytes.len() > MAX_RAW || bytes.len() > MAX_FRAME && Frame::from_bytes(bytes).is_some();
        if bytes.is_empty() || is_too_long {
            return Err(ParseError::Length(bytes.len()));
        }
        Ok(Self::from_air(bytes))
    }

    /// Like `from_bytes`, for hex that is not marked as a frame. Rejects short hex, which could be a word or a number.
    pub fn from_bare_hex(bytes: &[u8]) -> Result<Self, ParseError> {
        if (1..MIN_FRAME).contains(&bytes.len()) {
            return Err(ParseError::ShortHex(bytes.len()));
        }
        Self::from_bytes(bytes)
    }

    pub(super) fn from_air(bytes: &[u8]) -> Self {
        let frame =
            Frame::from_bytes(bytes).filter(|frame| frame.info.len() <= crate::ax25::MAX_INFO);
        frame.map_or_else(|| Self::Raw(bytes.to_vec()), Self::Frame)
    }

    /// The sender's call sign. It can sometimes be found even in bytes that are not valid AX.25.
    pub fn source(&self) -> Option<Call> {
        match self {
            Self::Frame(frame) => Some(frame.source()),
            Self::Raw(bytes) => irregular_source(bytes),
        }
    }

    /// Returns the bytes as they are transmitted. Fails for call signs that a log can hold but AX.25 cannot.
    pub fn to_bytes(&self) -> Result<Cow<'_, [u8]>, FrameError> {
        match self {
            Self::Frame(frame) => frame.to_bytes().map(Cow::Owned),
            Self::Raw(bytes) => Ok(Cow::Borrowed(bytes)),
        }
    }
}

/// What the receiver measured. Levels are in decibels. Another program may have given only a few of these.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Reception {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub modem: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub baud: Option<u32>,
    /// LoRa has these four in place of a speed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spreading_factor: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bandwidth: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coding_rate: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sync_word: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scrambled: Option<bool>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub framing: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub channel: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub snr: Option<f32>,
    pub twist: Option<f32>,
    pub repaired: bool,
    /// Whether some of its blocks failed their check.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
    pub fx25: Option<usize>,
    pub corrected: Option<usize>,
    /// For I/Q: the hertz above its centre, and the frequency if that of the centre is known.
    #[serde(
        skip_serializing_if = "Option::is_none",
        deserialize_with = "whole_hertz"
    )]
    pub offset: Option<i64>,
    #[serde(
        skip_serializing_if = "Option::is_none",
        deserialize_with = "whole_hertz"
    )]
    pub frequency: Option<i64>,
    /// The name of the recording, if it was one of several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
}

fn whole_hertz<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Option<i64>, D::Error> {
    Ok(Option::<f64>::deserialize(input)?.map(|hertz| hertz.round() as i64))
}

/// One frame of the stream.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    pub time: Option<Stamp>,
    pub direction: Option<Direction>,
    /// The speed to send it at, if not the modem's own.
    pub send_baud: Option<u32>,
    /// The Eb/N0 in decibels at which `mod` has sent it.
    pub noise: Option<f32>,
    /// Set for a frame from APRS-IS whose path does not show that it came from there.
    pub is_marked_internet: bool,
    /// Set for a frame that a log shows as sent by its own station. Unlike `Direction::Tx`, it does not ask for the
    /// frame to be transmitted.
    pub was_sent: bool,
    /// The satellite that sent it.
    pub satellite: Option<Arc<Satellite>>,
    /// If `identify` could not name it: the numbers of the satellites that it fits, of which there may be none.
    pub candidates: Option<Vec<u32>>,
    pub packet: Packet,
    pub reception: Option<Box<Reception>>,
}

impl From<Frame> for Record {
    fn from(frame: Frame) -> Self {
        Self::new(Packet::Frame(frame))
    }
}

impl Record {
    /// Makes a record with no time, direction or measurements.
    pub fn new(packet: Packet) -> Self {
        Self {
            time: None,
            direction: None,
            send_baud: None,
            noise: None,
            is_marked_internet: false,
            was_sent: false,
            satellite: None,
            candidates: None,
            packet,
            reception: None,
        }
    }

    /// Whether it reached us through the internet. A frame that our own receiver measured did not, whatever its path.
    pub fn is_from_internet(&self) -> bool {
        let has_internet_path =
            matches!(&self.packet, Packet::Frame(frame) if frame.has_internet_path());
        self.is_marked_internet || has_internet_path && !self.is_measured()
    }

    /// Whether our own receiver heard it.
    pub fn is_measured(&self) -> bool {
        self.reception
            .as_ref()
            .is_some_and(|reception| !reception.modem.is_empty())
    }

    /// Whether this station sent it, or is to send it.
    pub fn is_own(&self) -> bool {
        self.was_sent || self.direction == Some(Direction::Tx)
    }

    /// The call sign of the station that was heard directly.
    pub fn transmitter(&self) -> Option<Call> {
        match &self.packet {
            Packet::Frame(frame) => Some(frame.transmitter()),
            Packet::Raw(_) => self.packet.source(),
        }
        .map(Call::to_uppercase)
    }

    /// The digipeater that it last came through.
    pub fn digipeater(&self) -> Option<Call> {
        match &self.packet {
            Packet::Frame(frame) => frame.digipeater().map(Call::to_uppercase),
            Packet::Raw(_) => None,
        }
    }

    /// Whether it has been through `identify`.
    pub fn is_identified(&self) -> bool {
        self.satellite.is_some() || self.candidates.is_some()
    }

    /// The satellite whose own frame it is. One that a satellite has only repeated has none.
    pub fn own_satellite(&self) -> Option<&Arc<Satellite>> {
        self.satellite
            .as_ref()
            .filter(|_| self.digipeater().is_none())
    }

    /// Whether a transmitter should send it.
    pub fn is_outgoing(&self) -> bool {
        self.direction != Some(Direction::Rx)
    }
}
