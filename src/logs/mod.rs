//! Any input as frames: our own stream, and other programs' logs. docs/logs.md lists them.
//!
//! All the guesswork is here, and it is tried only on a line that `format` does not take for ours.

mod aprs_fi;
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
mod zone;

pub use date::{Calendar, DateOrder};
pub use decoder::InputDecoder;
pub use notice::Notice;
pub use zone::zone_named;

use crate::format::{Item, ParseError, Stamp};

/// What the user says that an input is.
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
    /// Detected if `None`.
    pub format: Option<InputFormat>,
    pub calendar: Calendar,
    /// The only KISS port to read.
    pub port: Option<u8>,
    /// The frames will go on the air, so one that follows unknown words is refused: they may be
    /// part of a mistyped call.
    pub is_for_sending: bool,
    /// The frames will go to a public service, so those that the logging station did not hear itself are marked.
    pub is_for_gateway: bool,
    /// Frames are expected that are not AX.25, so a line of nothing but hex is one however short it is.
    pub takes_short_hex: bool,
    /// A quick test of which info fields, as written, may be of use. Lines with any other are
    /// skipped unread, for speed.
    pub prefilter: Option<fn(&[u8]) -> bool>,
}

/// Input that is no frame.
#[derive(Debug)]
pub struct Unread {
    pub cause: ParseError,
    /// The line after its time, for commands that have a use for such lines.
    pub text: Vec<u8>,
    pub time: Option<Stamp>,
}

impl Unread {
    /// A line, after its time, that could not be read for this cause.
    pub fn new(cause: ParseError, text: &[u8]) -> Self {
        Self {
            cause,
            text: text.to_vec(),
            time: None,
        }
    }
}

/// What an input held at some place.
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
