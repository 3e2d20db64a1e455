//! What a line of a log means for telemetry.

use super::definitions::Definition;
use super::sample::{Malformed, Sample};
use crate::aprs::{self, Aprs, Fix, Message};
use crate::ax25::{Call, address_length};
use crate::format::{Item, Packet, Record, Stamp, escape};
use crate::logs::Unread;

/// Whose telemetry it is. A bare `T#` line has no station.
pub type Station = Option<Call>;

#[derive(Debug, Clone, PartialEq)]
pub enum Body {
    Sample(Sample),
    Definition(Definition),
    /// A position report with no sample in it.
    Position,
    /// For a layout to read: a whole frame, and how many of its first bytes are its path's to change.
    Frame(Vec<u8>, usize),
}

/// What is looked for in an input.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Wanted {
    Aprs,
    AprsAndPositions,
    Frames,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub time: Option<Stamp>,
    pub station: Station,
    pub body: Body,
    pub fix: Option<Fix>,
}

impl Entry {
    /// A quick test of an info field that may still hold escapes or colour codes.
    pub fn may_be_in(info: &[u8]) -> bool {
        matches!(info.first(), Some(b'T' | b':' | b'}' | b'<' | 0x1b))
            || memchr::memchr(b'|', info).is_some()
    }

    /// `None` if the line has nothing to do with telemetry.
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

    /// Like `read`, but for what is wanted.
    pub fn read_for(
        wanted: Wanted,
        line: &Result<Item, Unread>,
    ) -> Option<Result<Self, Malformed>> {
        match (wanted, line) {
            (Wanted::Frames, Ok(Item::Frame(record))) => Some(Self::of_frame(record)),
            (Wanted::Frames, _) => None,
            (
                Wanted::AprsAndPositions,
                Ok(Item::Frame(Record {
                    packet: Packet::Frame(frame),
                    time,
                    ..
                })),
            ) => {
                // An object's position is not that of its sender.
                let packet = Aprs::parse(frame)
                    .ok()
                    .filter(|packet| packet.name.is_none());
                let fix = packet
                    .as_ref()
                    .and_then(Aprs::fix)
                    .filter(|fix| !fix.is_nowhere())
                    .map(crate::tracks::tidy);
                let station = packet.map(|packet| packet.source().to_uppercase());
                match Self::read(line) {
                    None => fix.map(|_| {
                        Ok(Self {
                            time: *time,
                            station,
                            body: Body::Position,
                            fix,
                        })
                    }),
                    Some(entry) => Some(entry.map(|entry| Self { fix, ..entry })),
                }
            }
            _ => Self::read(line),
        }
    }

    fn of_frame(record: &Record) -> Result<Self, Malformed> {
        let bytes = record
            .packet
            .to_bytes()
            .map_err(|error| Malformed(error.to_string()))?
            .into_owned();
        let (station, addresses) = match &record.packet {
            Packet::Frame(frame) => (
                Some(frame.source().to_uppercase()),
                address_length(&bytes).unwrap_or(0),
            ),
            Packet::Raw(_) => (None, 0),
        };
        Ok(Self {
            time: record.time,
            station,
            body: Body::Frame(bytes, addresses),
            fix: None,
        })
    }

    fn read_info(
        time: Option<Stamp>,
        source: Station,
        info: &[u8],
    ) -> Option<Result<Self, Malformed>> {
        let (station, body) = match Message::read(info) {
            Some(message) => (
                Some(message.addressee),
                Definition::read(message.text)?.map(Body::Definition),
            ),
            None => (
                source.map(Call::to_uppercase),
                Sample::read(info)?.map(Body::Sample),
            ),
        };
        Some(body.map(|body| Self {
            time,
            station,
            body,
            fix: None,
        }))
    }

    /// An info field with no header, a definition alone, or one as the MIM document lists it: `To N3MIM:PARM.…`.
    fn read_bare(line: &Unread) -> Option<Result<Self, Malformed>> {
        let text = escape::read(&line.text);
        if text.starts_with(b"T#") || text.starts_with(b":") {
            return Self::read_info(line.time, None, &text);
        }
        let (station, definition) = match text
            .strip_prefix(b"To ")
            .and_then(|rest| Some(rest.split_at(memchr::memchr(b':', rest)?)))
        {
            Some((call, rest)) => (
                Call::from_log(call.trim_ascii()).map(Call::to_uppercase),
                &rest[1..],
            ),
            None => (None, &text[..]),
        };
        match Definition::read(Message::split_id(definition).0) {
            Some(definition) => Some(definition.map(|definition| Self {
                time: line.time,
                station,
                body: Body::Definition(definition),
                fix: None,
            })),
            None => {
                let is_report = |at: usize| matches!(text[at + 2..], [b'0'..=b'9' | b'M', ..]);
                let holds_report = memchr::memmem::find_iter(&text, b"T#").any(is_report);
                holds_report.then(|| Err(Malformed(line.cause.to_string())))
            }
        }
    }
}
