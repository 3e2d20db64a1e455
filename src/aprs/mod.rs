//! The parts of APRS that stations and telemetry share.

pub mod base91;
mod form;
mod message;
mod position;

pub use form::Form;
pub use message::{MAX_TEXT, Message};
pub use position::{Position, comment};

use crate::ax25::{Call, Frame};

/// Who first sent a frame's info, and that info. A gateway wraps other stations' packets in `}`.
pub fn original(frame: &Frame) -> (Call, &[u8]) {
    std::iter::successors(Some((frame.source(), frame.info())), |(_, info)| {
        let packet = info.strip_prefix(b"}")?;
        let (header, info) = packet.split_at(memchr::memchr(b':', packet)?);
        Some((
            Call::from_log(&header[..memchr::memchr(b'>', header)?])?,
            &info[1..],
        ))
    })
    .last()
    .unwrap_or((frame.source(), frame.info()))
}
