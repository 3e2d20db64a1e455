//! Lines of the stream that are not frames: carrier sense, and settings for the transmitter.

use std::fmt;
use std::time::Duration;

use super::{Direction, ParseError, Record, Stamp, excerpt};

/// The channel parameters of KISS, numbered as its commands are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    TxDelay = 1,
    Persist,
    SlotTime,
    TxTail,
    FullDuplex,
}

impl Parameter {
    /// Every parameter, with its name in the text stream.
    pub const ALL: [(Self, &str); 5] = [
        (Self::TxDelay, "txdelay"),
        (Self::Persist, "persist"),
        (Self::SlotTime, "slottime"),
        (Self::TxTail, "txtail"),
        (Self::FullDuplex, "fullduplex"),
    ];
    /// The unit of time in KISS parameters.
    pub const TICK: Duration = Duration::from_millis(10);
}

/// A change in the channel's state, or a setting for the transmitter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Event {
    /// Whether the channel is busy.
    Carrier(bool),
    Set(Parameter, u8),
    /// An earlier stage marked frames `[rx]` that were meant to be sent. The transmitting command then exits 1.
    Unsent,
}

impl Event {
    /// What a transmitting command says when it gets `Unsent`.
    pub const UNSENT_CAUSE: &str =
        "some frames were not sent, because the command that made them had no -k";

    /// Parses the words after `[event]`.
    pub fn read(text: &[u8]) -> Result<Self, ParseError> {
        let setting = |name: &str, value: &str| {
            Some(Self::Set(
                Parameter::ALL.iter().find(|entry| entry.1 == name)?.0,
                value.parse().ok()?,
            ))
        };
        let event = match String::from_utf8_lossy(text)
            .split_whitespace()
            .collect::<Vec<_>>()[..]
        {
            ["dcd", "busy"] => Some(Self::Carrier(true)),
            ["dcd", "clear"] => Some(Self::Carrier(false)),
            ["unsent"] => Some(Self::Unsent),
            [name, value] => setting(name, value),
            _ => None,
        };
        event.ok_or_else(|| ParseError::Event(excerpt(text)))
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Carrier(busy) => write!(f, "dcd {}", if busy { "busy" } else { "clear" }),
            Self::Unsent => f.write_str("unsent"),
            Self::Set(parameter, value) => {
                write!(f, "{} {value}", Parameter::ALL[parameter as usize - 1].1)
            }
        }
    }
}

/// One line of the stream.
#[derive(Debug, Clone, PartialEq)]
pub enum Item {
    Frame(Record),
    Event(Option<Stamp>, Event),
}

impl Item {
    /// The item's timestamp, if it has one.
    pub fn time(&self) -> Option<Stamp> {
        match self {
            Self::Frame(record) => record.time,
            Self::Event(time, _) => *time,
        }
    }

    /// Gives a frame this direction unless it has one.
    pub fn marked(mut self, direction: Direction) -> Self {
        if let Self::Frame(record) = &mut self {
            record.direction.get_or_insert(direction);
        }
        self
    }

    /// The frame's record, or `None` for an event.
    pub fn record(&self) -> Option<&Record> {
        match self {
            Self::Frame(record) => Some(record),
            Self::Event(..) => None,
        }
    }

    /// Returns the frame's record, or `None` for an event.
    pub fn into_record(self) -> Option<Record> {
        match self {
            Self::Frame(record) => Some(record),
            Self::Event(..) => None,
        }
    }
}
