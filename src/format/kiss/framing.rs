//! Frame boundaries and escapes.

pub use crate::ax25::kiss::{FEND, FESC};
use crate::ax25::kiss::{TFEND, TFESC, unescaped};
use crate::format::{MAX_RAW, ParseError};

/// The most bytes kept of one frame: the longest payload, plus the bytes that KISS puts before it.
const MAX_LENGTH: usize = MAX_RAW + 3;

/// Appends one frame. `kind` is its port and command.
pub fn write(kind: u8, payload: &[u8], out: &mut Vec<u8>) {
    out.push(FEND);
    for &byte in [kind].iter().chain(payload) {
        match byte {
            FEND => out.extend([FESC, TFEND]),
            FESC => out.extend([FESC, TFESC]),
            _ => out.push(byte),
        }
    }
    out.push(FEND);
}

/// Splits a byte stream into frames. Bytes before the first FEND are the TNC's own messages, and are ignored.
#[derive(Default)]
pub struct Deframer {
    started: bool,
    escaped: bool,
    frame: Vec<u8>,
    fault: Option<ParseError>,
}

impl Deframer {
    /// Calls `found` with each frame, type byte first.
    pub fn push(&mut self, bytes: &[u8], mut found: impl FnMut(Result<&[u8], ParseError>)) {
        for &byte in bytes {
            if byte == FEND {
                match self
                    .fault
                    .take()
                    .or(self.escaped.then_some(ParseError::KissEscape))
                {
                    Some(ParseError::TooLong(_)) => {}
                    Some(fault) => found(Err(fault)),
                    None if !self.frame.is_empty() => found(Ok(&self.frame)),
                    None => {}
                }
                self.frame.clear();
                self.started = true;
                self.escaped = false;
            } else if self.started && self.fault.is_none() {
                self.take(byte);
                // Report this at once, since the frame may never end.
                if self.frame.len() > MAX_LENGTH {
                    found(Err(self.fault.insert(ParseError::TooLong(MAX_RAW)).clone()));
                }
            }
        }
    }

    fn take(&mut self, byte: u8) {
        match (std::mem::take(&mut self.escaped), byte) {
            (false, FESC) => self.escaped = true,
            (false, _) => self.frame.push(byte),
            (true, _) => match unescaped(byte) {
                Some(byte) => self.frame.push(byte),
                None => self.fault = Some(ParseError::KissEscape),
            },
        }
    }

    /// Whether a frame has begun and not ended. A line end after the last frame does not count.
    pub fn is_inside_frame(&self) -> bool {
        !self.frame.trim_ascii().is_empty() && self.frame.len() <= MAX_LENGTH
    }
}
