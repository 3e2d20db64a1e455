//! What a line of a log means for telemetry.

use super::definitions::Definition;
use super::sample::{Malformed, Sample};
use crate::aprs::{self, Message};
use crate::ax25::Call;
use crate::format::{Item, Packet, Record, Stamp, escape};
use crate::logs::Unread;

/// Whose telemetry it is. A bare `T#` line has no station.
pub type Station = Option<Call>;

#[derive(Debug, Clone, PartialEq)]
pub enum Body {
    Sample(Sample),
    Definition(Definition),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub time: Option<Stamp>,
    pub station: Station,
    pub body: Body,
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
            })),
            None => {
                let is_report = |at: usize| matches!(text[at + 2..], [b'0'..=b'9' | b'M', ..]);
                let holds_report = memchr::memmem::find_iter(&text, b"T#").any(is_report);
                holds_report.then(|| Err(Malformed(line.cause.to_string())))
            }
        }
    }
}
