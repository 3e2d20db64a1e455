//! What an APRS info field means: one parser, and the builders. APRS 1.0.1, with the additions of 1.1 and 1.2.

pub mod base91;
mod comment;
mod error;
mod fix;
mod form;
mod locator;
mod message;
mod mic_e;
mod nmea;
mod packet;
mod position;
pub mod telemetry;
mod weather;

pub use error::AprsError;
pub use fix::{Fix, KMH_PER_KNOT};
pub use form::Form;
pub use message::{MAX_TEXT, Message};
pub use packet::{Aprs, PacketType};
pub use position::{Motion, Position, comment};
pub use weather::Weather;

use crate::ax25::{Call, Frame};

/// The source, destination and info of a packet as it was first sent, without third-party headers.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    pub source: Call,
    pub destination: Call,
    pub info: &'a [u8],
}

impl<'a> Original<'a> {
    /// Removes a frame's third-party (`}`) headers. Each gateway may add one, so they can be nested.
    pub fn of(frame: &'a Frame) -> Self {
        let mut original = Self {
            source: frame.source(),
            destination: frame.destination(),
            info: frame.info(),
        };
        while let Some(inner) = original.unwrapped() {
            original = inner;
        }
        original
    }

    fn unwrapped(&self) -> Option<Self> {
        let packet = self.info.strip_prefix(b"}")?;
        let (header, info) = packet.split_at(memchr::memchr(b':', packet)?);
        let (source, path) = header.split_at(memchr::memchr(b'>', header)?);
        let destination = path[1..]
            .split(|&byte| byte == b',')
            .next()
            .and_then(Call::from_log);
        Some(Self {
            source: Call::from_log(source)?,
            destination: destination.unwrap_or(self.destination),
            info: &info[1..],
        })
    }
}

/// Returns the original sender and info of a frame, without third-party headers.
pub fn original(frame: &Frame) -> (Call, &[u8]) {
    let original = Original::of(frame);
    (original.source, original.info)
}

/// Parses a number that consists only of decimal digits.
fn digits(text: &[u8]) -> Option<f64> {
    let append = |number: f64, digit: &u8| {
        digit
            .is_ascii_digit()
            .then(|| 10.0 * number + f64::from(digit - b'0'))
    };
    text.iter()
        .try_fold(0.0, append)
        .filter(|_| !text.is_empty())
}

/// Parses decimal digits with an optional minus sign.
fn signed_digits(text: &[u8]) -> Option<f64> {
    match text {
        [b'-', rest @ ..] => digits(rest).map(|number| -number),
        _ => digits(text),
    }
}
