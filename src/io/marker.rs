//! Marks the input of a chain as heard, and notices when that is a mistake.
//!
//! In `tlm-encode | beacon -k | mod`, the telemetry has no mark, and so looks like the output of `demod`. It must not
//! be sent, because a heard frame can carry our call sign too. A receiver soon hears other stations, so input that has
//! only our own frames probably lacks a -k.

use anyhow::anyhow;

use super::FrameWriter;
use super::report::{self, Problems};
use crate::ax25::{Call, Frame};
use crate::format::{Direction, Event, Item, Packet, Record};

/// What the unmarked input has shown of the command that wrote it.
#[derive(PartialEq)]
enum Writer {
    Unknown,
    /// Every frame so far is one that we would transmit.
    Ours,
    Receiver,
}

/// The call signs that show a frame to be our own.
#[derive(Clone, Copy)]
pub enum OwnCall {
    Unknown,
    /// For a stage that listens. It may well hear its owner's other stations.
    Exactly(Call),
    WithAnySsid(Call),
}

impl OwnCall {
    fn matches(self, other: Call) -> bool {
        match self {
            Self::Unknown => false,
            Self::Exactly(call) => other.to_uppercase() == call,
            Self::WithAnySsid(call) => other.base().eq_ignore_ascii_case(call.base()),
        }
    }

    /// Whether we have repeated the frame, or else are its source.
    fn has_transmitted(self, frame: &Frame) -> bool {
        let mut digipeaters = frame.path().filter(|&(_, is_used)| is_used).peekable();
        match digipeaters.peek() {
            Some(_) => digipeaters.any(|(digipeater, _)| self.matches(digipeater)),
            None => self.matches(frame.source()),
        }
    }
}

/// Gives `[rx]` to the frames that have no mark.
pub struct Marker {
    call: OwnCall,
    writer: Writer,
}

impl Marker {
    /// One that has seen no input.
    pub fn new(call: OwnCall) -> Self {
        Self {
            call,
            writer: Writer::Unknown,
        }
    }

    /// Returns the item as it is passed on.
    pub fn mark(&mut self, item: Item) -> Item {
        match &item {
            Item::Frame(record) if record.direction.is_some() => {}
            Item::Frame(record) if self.may_be_ours(record) => self.suspect(),
            Item::Frame(_) | Item::Event(_, Event::Carrier(_)) => self.writer = Writer::Receiver,
            Item::Event(..) => {}
        }
        item.marked(Direction::Rx)
    }

    fn may_be_ours(&self, record: &Record) -> bool {
        let Packet::Frame(frame) = &record.packet else {
            return false;
        };
        let is_unmeasured = !record.is_measured() && !record.was_sent;
        is_unmeasured && !record.is_from_internet() && self.call.has_transmitted(frame)
    }

    fn suspect(&mut self) {
        if self.writer == Writer::Unknown {
            self.writer = Writer::Ours;
            report::error(
                "a frame with our own call sign has no [tx] mark, so it is taken as heard and will not be sent. If an \
                 earlier command made it, give that command -k too, as in `sattnc tlm-encode -k ... | sattnc beacon \
                 -k ... | sattnc mod`. If it was really heard, `demod --to json` avoids this message",
            );
        }
    }

    /// Fails the run if the input held only our own frames. An event tells `mod`, whose status is the pipeline's.
    pub fn finish(&self, output: &mut FrameWriter, problems: &Problems) {
        if self.writer == Writer::Ours {
            problems.failure(&anyhow!(
                "the frames of the earlier command were not sent: give it -k"
            ));
            // Only frames can be refused by a format.
            let _ = output.write_item(&Item::Event(None, Event::Unsent));
        }
    }
}
