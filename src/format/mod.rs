//! Our own stream as text, JSON, hex and KISS. docs/formats.md is the specification.
//!
//! Nothing here guesses, and all output reads back unchanged. Other programs' logs are read in `logs`.

pub mod csv;
pub mod encoding;
pub mod escape;
mod event;
mod heard;
pub mod json;
pub mod json_line;
pub mod kiss;
mod lines;
pub mod lora_aprs;
mod record;
mod satellite;
mod stamp;
pub mod text;

use std::str::FromStr;

pub use crate::util::text::excerpt;
pub use event::{Event, Item, Parameter};
pub use lines::{Lines, MAX_LINE};
pub use record::{Direction, MAX_RAW, Packet, Reception, Record};
pub use satellite::Satellite;
pub use stamp::Stamp;

use crate::ax25::{Frame, FrameError, MAX_FRAME, MAX_INFO, MIN_FRAME};
use crate::util::hex;

/// How a stream of frames is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Format {
    /// TNC2 monitor lines: SRC>DST,DIGI*:info
    #[default]
    Text,
    /// One object a line
    Json,
    /// The frame's bytes without FCS, one frame a line
    Hex,
    /// KISS data frames
    Kiss,
}

/// How a list of things that are not frames is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum TableFormat {
    /// Columns for people.
    #[default]
    Table,
    Csv,
    /// One object a line.
    Json,
}

impl Format {
    /// Appends the record, with its line end. Hex and KISS can hold only what is legal on the air.
    pub fn write(self, record: &Record, out: &mut Vec<u8>) -> Result<(), FrameError> {
        match self {
            Self::Text => text::write_record(record, out),
            Self::Json => json::write(record, out),
            Self::Hex => hex::write(&record.packet.to_bytes()?, out),
            Self::Kiss => kiss::write(kiss::DATA, &record.packet.to_bytes()?, out),
        }
        if self != Self::Kiss {
            out.push(b'\n');
        }
        Ok(())
    }

    /// Appends a frame or an event. Hex omits all events, and KISS omits those that it has no command for.
    pub fn write_item(self, item: &Item, out: &mut Vec<u8>) -> Result<(), FrameError> {
        match (self, item) {
            (Self::Kiss, _) => return kiss::write_item(item, 0, out),
            (_, Item::Frame(record)) => return self.write(record, out),
            (Self::Hex, _) => return Ok(()),
            (Self::Text, Item::Event(time, event)) => text::write_event(*time, *event, out),
            (Self::Json, Item::Event(time, event)) => json::write_event(*time, *event, out),
        }
        out.push(b'\n');
        Ok(())
    }
}

/// Reads a line of text, JSON or hex as we write it.
pub fn read_line(line: &[u8]) -> Result<Item, ParseError> {
    if line.starts_with(b"{") {
        json::read(line)
    } else {
        text::read_line(line)
    }
}

/// Why a line or a KISS frame could not be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant is")]
pub enum ParseError {
    #[error("not a frame: expected SOURCE>DESTINATION:info")]
    NotAFrame,
    #[error("there is no colon after the addresses: expected SOURCE>DESTINATION:info")]
    NoColon,
    #[error("{0:?} is not a call sign")]
    Call(String),
    #[error("{0:?} does not belong in the angle brackets of this frame")]
    Control(String),
    #[error("{0:?} is not a time such as 2026-12-20T10:00:00Z or +12.345")]
    Time(String),
    #[error("the time zone {0} is not known: give it with --timezone")]
    Zone(String),
    #[error("{0:?} is not an event")]
    Event(String),
    #[error("not hex: expected pairs of the digits 0-9 and a-f")]
    Hex,
    #[error("not a frame in JSON: {0}")]
    Json(String),
    #[error("a frame has 1 to {MAX_FRAME} bytes, or to {MAX_RAW} if it is not AX.25, not {0}")]
    Length(usize),
    #[error("the info field has {0} bytes, and the limit is {MAX_INFO}")]
    LongInfo(usize),
    #[error(
        "hex is taken for a frame only from {MIN_FRAME} bytes on, not {0}: if it is one, put \
         [raw] before it or give --from hex"
    )]
    ShortHex(usize),
    #[error("longer than the limit of {0} bytes")]
    TooLong(usize),
    #[error("a KISS escape is followed by neither TFEND nor TFESC")]
    KissEscape,
    #[error("the input ends inside a KISS frame")]
    KissCut,
    #[error("the CRC of a SMACK or FlexNet frame is wrong")]
    KissCrc,
    #[error(
        "none of these {0} KISS frames begins with the command byte for data, 00: the program \
         that wrote them may have left it out"
    )]
    KissNoData(u64),
    #[error("the line gives a length of {stated} bytes, and has {found}")]
    StatedLength { stated: usize, found: usize },
    #[error("the hex dump has lost rows, or does not begin at offset 0")]
    HexDump,
    #[error(
        "{0:?} comes before the frame: to send what a log holds, pass it through `sattnc convert`"
    )]
    Prefix(String),
    #[error(
        "this is the CSV of Dire Wolf's -l or -L, which holds decoded values and no frames: \
         save its console output instead"
    )]
    DireWolfCsv,
}

impl FromStr for Frame {
    type Err = ParseError;

    fn from_str(line: &str) -> Result<Self, ParseError> {
        text::read_frame(line.as_bytes())
    }
}

impl std::fmt::Display for Frame {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut line = Vec::new();
        text::write_frame(self, &mut line);
        f.write_str(&String::from_utf8_lossy(&line))
    }
}
