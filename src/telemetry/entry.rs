//! Extracts telemetry from the lines of a log.

use std::borrow::Cow;
use std::sync::Arc;

use super::Station;
use super::definitions::Definition;
use super::layouts::Sender;
use crate::aprs::telemetry::{Malformed, Sample};
use crate::aprs::{self, Aprs, Fix, Message};
use crate::ax25::{Call, Frame, MIN_FRAME, address_length};
use crate::format::{Item, Packet, Record, Satellite, Stamp, escape};
use crate::logs::Unread;
use crate::util::text::to_text;

/// What an entry holds.
#[derive(Debug, Clone, PartialEq)]
pub enum Body {
    Sample(Sample),
    Definition(Definition),
    /// A position report with no sample in it.
    Position,
    Frame(BinaryFrame),
}

/// A frame for a layout to decode.
#[derive(Debug, Clone, PartialEq)]
pub struct BinaryFrame {
    pub bytes: Vec<u8>,
    /// The length of its addresses, which may differ between copies.
    pub addresses: usize,
    /// The length of all that comes before its info field. It is 0 if the frame has no AX.25 header.
    pub header: usize,
}

impl BinaryFrame {
    /// The whole frame, or only its info field.
    pub fn part(&self, is_info_only: bool) -> &[u8] {
        &self.bytes[if is_info_only { self.header } else { 0 }..]
    }
}

/// What is looked for in an input.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Wanted {
    Aprs,
    AprsAndPositions,
    Frames,
    /// Frames whose path does not matter, so that it may have names that only a log can hold.
    InfoFields,
}

/// A line of a log that has to do with telemetry.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub time: Option<Stamp>,
    pub station: Station,
    /// The satellite that it was heard from, and whether that has only repeated it.
    pub satellite: Option<Arc<Satellite>>,
    pub is_repeated: bool,
    pub body: Body,
    pub fix: Option<Fix>,
    /// Whether it is from another sender than the one that the calibration or the layout is for.
    pub is_stray: bool,
}

impl Entry {
    fn new(time: Option<Stamp>, station: Station, body: Body) -> Self {
        Self {
            time,
            station,
            satellite: None,
            is_repeated: false,
            body,
            fix: None,
            is_stray: false,
        }
    }

    /// A quick test of whether an info field may hold telemetry. It may still have escapes or colour codes.
    pub fn may_be_in(info: &[u8]) -> bool {
        matches!(info.first(), Some(b'T' | b':' | b'}' | b'<' | 0x1b))
            || memchr::memchr(b'|', info).is_some()
    }

    /// Reads APRS telemetry from a line. Returns `None` if the line has none.
    pub fn read(line: &Result<Item, Unread>) -> Option<Result<Self, Malformed>> {
        match line {
            Ok(Item::Frame(Record {
                packet: Packet::Frame(frame),
                time,
                ..
            })) => {
                let (source, info) = aprs::original(frame);
                Self::read_info(*time, Some(source), info)
            }
            Ok(_) => None,
            Err(unread) => Self::read_bare(unread),
        }
    }

    /// Like `read`, but `wanted` may also ask for positions or for whole frames.
    pub fn read_for(
        wanted: Wanted,
        line: &Result<Item, Unread>,
    ) -> Option<Result<Self, Malformed>> {
        let mut read = Self::read_wanted(wanted, line);
        if let (Some(Ok(entry)), Ok(Item::Frame(record))) = (&mut read, line) {
            entry.satellite.clone_from(&record.satellite);
            entry.is_repeated = entry.satellite.is_some() && record.own_satellite().is_none();
        }
        read
    }

    /// Whose own frame it is.
    pub fn sender(&self) -> Sender<'_> {
        Sender {
            station: self.station,
            satellite: self.satellite.as_deref().filter(|_| !self.is_repeated),
        }
    }

    /// The satellite whose telemetry it is.
    pub fn own_satellite(&self) -> Option<Arc<Satellite>> {
        self.satellite.clone().filter(|_| !self.is_repeated)
    }

    fn read_wanted(wanted: Wanted, line: &Result<Item, Unread>) -> Option<Result<Self, Malformed>> {
        match (wanted, line) {
            (Wanted::Frames | Wanted::InfoFields, Ok(Item::Frame(record))) => {
                Some(Self::of_frame(record, wanted))
            }
            (Wanted::Frames | Wanted::InfoFields, _) => None,
            (Wanted::AprsAndPositions, Ok(Item::Frame(record))) => {
                match (Self::read(line), Self::of_position(record)) {
                    (Some(Ok(entry)), Some(position)) => Some(Ok(Self {
                        fix: position.fix,
                        ..entry
                    })),
                    (None, Some(position)) => Some(Ok(position)),
                    (entry, _) => entry,
                }
            }
            _ => Self::read(line),
        }
    }

    /// The sender's own position, if the frame reports one. An object's position is not that of its sender.
    fn of_position(record: &Record) -> Option<Self> {
        let Packet::Frame(frame) = &record.packet else {
            return None;
        };
        let packet = Aprs::parse(frame)
            .ok()
            .filter(|packet| packet.name.is_none())?;
        let fix = packet.fix().filter(|fix| !fix.is_nowhere())?;
        Some(Self {
            fix: Some(fix.rounded()),
            ..Self::new(
                record.time,
                Some(packet.source().to_uppercase()),
                Body::Position,
            )
        })
    }

    fn of_frame(record: &Record, wanted: Wanted) -> Result<Self, Malformed> {
        const CONTROL_AND_PID: usize = 2;
        let bytes = match (record.packet.to_bytes(), &record.packet) {
            (Err(_), Packet::Frame(frame)) if wanted == Wanted::InfoFields => {
                Frame::ui(frame.source(), frame.destination(), &[], frame.info()).to_bytes()
            }
            (bytes, _) => bytes.map(Cow::into_owned),
        };
        let bytes = bytes.map_err(|error| Malformed(error.to_string()))?;
        let station = record.packet.source().map(Call::to_uppercase);
        let (addresses, header) = match (&record.packet, address_length(&bytes)) {
            (Packet::Frame(frame), addresses) => {
                (addresses.unwrap_or(0), bytes.len() - frame.info().len())
            }
            (Packet::Raw(_), Some(addresses)) => (0, addresses + CONTROL_AND_PID),
            (Packet::Raw(_), None) if station.is_some() => (0, MIN_FRAME + 1),
            (Packet::Raw(_), None) => (0, 0),
        };
        Ok(Self::new(
            record.time,
            station,
            Body::Frame(BinaryFrame {
                header: header.min(bytes.len()),
                addresses,
                bytes,
            }),
        ))
    }

    /// Reads a line of a file of definitions. It may have been typed by a person.
    pub fn read_typed(line: &Result<Item, Unread>) -> Option<Result<Self, Malformed>> {
        let text = match line {
            Ok(Item::Frame(Record {
                packet: Packet::Frame(frame),
                ..
            })) => frame.info().to_vec(),
            Ok(_) => return None,
            Err(unread) => escape::read(&unread.text),
        };
        let (station, definition) = match Message::read(&text) {
            Some(message) => (Some(message.addressee), message.text),
            None if line.is_ok() => return Self::read(line),
            None => split_addressee(&text),
        };
        let typed = Definition::read_typed(&to_text(Message::split_id(definition).0));
        // A frame may come from a log, where a message can begin with any word and a name can hold a `#`.
        if line.is_ok() {
            let as_sent = Self::read(line);
            if matches!(as_sent, Some(Ok(_))) || !matches!(typed, Some(Ok(_))) {
                return as_sent;
            }
        }
        Some(typed?.map(|definition| Self::new(None, station, Body::Definition(definition))))
    }

    fn read_info(
        time: Option<Stamp>,
        source: Station,
        info: &[u8],
    ) -> Option<Result<Self, Malformed>> {
        let entry = |station, body| Self::new(time, station, body);
        // A definition is for the station that it is addressed to, whoever sent it.
        if let Some(message) = Message::read(info) {
            let definition = Definition::read(message.text)?;
            return Some(
                definition
                    .map(|definition| entry(Some(message.addressee), Body::Definition(definition))),
            );
        }
        let sample = Sample::read(info)?;
        Some(sample.map(|sample| entry(source.map(Call::to_uppercase), Body::Sample(sample))))
    }

    /// Reads a line with no header: an info field, a definition, or `To N3MIM:PARM.…` as in the MIM document.
    fn read_bare(line: &Unread) -> Option<Result<Self, Malformed>> {
        let text = escape::read(&line.text);
        if text.starts_with(b"T#") || text.starts_with(b":") {
            return Self::read_info(line.time, None, &text);
        }
        let (station, definition) = split_addressee(&text);
        match Definition::read(Message::split_id(definition).0) {
            Some(definition) => Some(
                definition
                    .map(|definition| Self::new(line.time, station, Body::Definition(definition))),
            ),
            None => {
                let is_report = |at: usize| matches!(text[at + 2..], [b'0'..=b'9' | b'M', ..]);
                let holds_report = memchr::memmem::find_iter(&text, b"T#").any(is_report);
                holds_report.then(|| Err(Malformed(line.cause.to_string())))
            }
        }
    }
}

/// Splits `To N3MIM:PARM.…` into the station and the rest. Other text has no station.
fn split_addressee(text: &[u8]) -> (Station, &[u8]) {
    match (text.split_first_chunk::<3>(), memchr::memchr(b':', text)) {
        (Some((start, _)), Some(colon)) if start.eq_ignore_ascii_case(b"To ") => {
            let station = Call::from_log(text[start.len()..colon].trim_ascii());
            (station.map(Call::to_uppercase), &text[colon + 1..])
        }
        _ => (None, text),
    }
}
