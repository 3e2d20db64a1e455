//! Reads frames from any input: our own stream, and other programs' logs. docs/logs.md lists the formats.
//!
//! All guessing of formats is done here, and only for lines that `format` cannot read.

mod aprs_fi;
pub mod comparison;
mod control;
pub mod date;
mod decoder;
mod dire_wolf;
mod dump;
mod hex;
mod info_lines;
mod json;
mod line;
mod monitor;
mod notice;
mod prefix;
mod reader;
pub mod satnogs;
pub mod selection;
pub mod senders;
mod zone;

pub use date::{Calendar, DateOrder};
pub use decoder::InputDecoder;
pub use notice::Notice;
pub use zone::zone_named;

use crate::format::{Item, ParseError, Stamp};

/// The format of an input, as the user states it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InputFormat {
    Text,
    Json,
    Hex,
    Kiss,
    /// Each file is the bytes of one frame.
    Raw,
}

/// How to read an input.
#[derive(Clone, Default)]
pub struct Dialect {
    /// The input's format, or `None` to detect it.
    pub format: Option<InputFormat>,
    pub calendar: Calendar,
    /// The only KISS port to read.
    pub port: Option<u8>,
    /// Set if the frames will be transmitted. A frame after unknown words is then refused, since they may be
    /// part of a mistyped call.
    pub is_for_sending: bool,
    /// Set if non-AX.25 frames are expected. A line of only hex is then a frame, however short it is.
    pub takes_short_hex: bool,
    /// A quick test of whether an info field, still escaped, may be useful. Lines that fail it are
    /// skipped without parsing, for speed.
    pub prefilter: Option<fn(&[u8]) -> bool>,
}

/// Input that could not be read as a frame.
#[derive(Debug)]
pub struct Unread {
    pub cause: ParseError,
    /// The text of the line after its timestamp, for commands that can use such lines.
    pub text: Vec<u8>,
    pub time: Option<Stamp>,
}

impl Unread {
    /// Records why a line could not be read. `text` is the line after its timestamp.
    pub fn new(cause: ParseError, text: &[u8]) -> Self {
        Self {
            cause,
            text: text.to_vec(),
            time: None,
        }
    }
}

/// One result of reading an input: an item, unreadable input or a notice.
#[derive(Debug)]
pub enum Found {
    Item(Item),
    Unread(Unread),
    Notice(Notice),
}

impl From<Result<Item, ParseError>> for Found {
    fn from(item: Result<Item, ParseError>) -> Self {
        match item {
            Ok(item) => Self::Item(item),
            Err(cause) => Self::Unread(Unread::new(cause, &[])),
        }
    }
}

/// What was found, in order, each with its line number (in KISS, its frame number).
pub type Findings = std::collections::VecDeque<(u64, Found)>;
