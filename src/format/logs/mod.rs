//! Lines of any log as records: our own formats, and what other programs write. docs/logs.md lists them.

mod monitor;
mod prefix;
mod zone;

use std::borrow::Cow;

use jiff::Timestamp;

pub use zone::zone_named;

use super::{
    Decoded, Dialect, Event, Format, Item, Packet, ParseError, Record, Stamp, Unread, hex, json,
    text,
};
use monitor::Header;

#[derive(Default)]
pub struct LogReader {
    dialect: Dialect,
    /// A time that a comment gave for the next frame.
    announced: Option<Stamp>,
    /// A frame whose info is on the following lines, with its line number.
    waiting: Option<(u64, Header)>,
}

impl LogReader {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            ..Self::default()
        }
    }

    pub fn push(&mut self, number: u64, line: &[u8], found: &mut impl FnMut(Decoded)) {
        if self.waiting.is_none()
            && self
                .dialect
                .sieve
                .zip(plain_info(line))
                .is_some_and(|(may_be_of_use, info)| !may_be_of_use(info))
        {
            self.announced = None;
            return;
        }
        let line = without_colour(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line));
        if let Some((_, header)) = &mut self.waiting {
            let is_next_frame = monitor::read(&line, self.dialect.zone.as_ref()).is_some();
            let taken = !is_next_frame && header.take(&line);
            if !taken || header.is_complete() {
                self.finish(found);
            }
            if taken {
                return;
            }
        }
        let record = match (self.dialect.format, line.trim_ascii_start()) {
            (_, []) => return,
            (_, [b'#', comment @ ..]) => return self.announced = xastir_time(comment),
            (Some(Format::Json), _) | (None, [b'{', ..]) => {
                json::read(&line).map_err(|cause| Unread::new(cause, &line))
            }
            (Some(Format::Hex), _) => hex_record(&line).map_err(|cause| Unread::new(cause, &line)),
            (_, line) => match monitor::read(line, self.dialect.zone.as_ref()) {
                Some(header) if header.is_complete() => Ok(Item::Frame(header.into_record())),
                Some(header) => return self.waiting = Some((number, header)),
                None => self.read_text(line),
            },
        };
        found((number, record));
    }

    /// Gives up waiting for more of a frame's info.
    pub fn finish(&mut self, found: &mut impl FnMut(Decoded)) {
        if let Some((number, header)) = self.waiting.take() {
            found((number, Ok(Item::Frame(header.into_record()))));
        }
    }

    fn read_text(&mut self, line: &[u8]) -> Result<Item, Unread> {
        let announced = self.announced.take();
        let (mut record, rest) = prefix::read(line, self.dialect.zone.as_ref())
            .map_err(|cause| Unread::new(cause, line))?;
        record.time = record.time.or(announced);
        let time = record.time;
        let item = match rest.strip_prefix(text::EVENT_TAG.as_bytes()) {
            Some(event) => Event::read(event).map(|event| Item::Event(time, event)),
            None => text::read_packet(&rest).map(|packet| Item::Frame(Record { packet, ..record })),
        };
        item.map_err(|cause| Unread {
            time,
            ..Unread::new(cause, &rest)
        })
    }
}

/// The info of a line that is `A>B:info` with nothing before it and no more of it to come.
fn plain_info(line: &[u8]) -> Option<&[u8]> {
    let (header, rest) = line.split_at(memchr::memchr3(b':', b' ', b'{', line)?);
    rest.strip_prefix(b":")
        .filter(|info| memchr::memchr(b'>', header).is_some() && !info.starts_with(b" <<"))
}

fn hex_record(line: &[u8]) -> Result<Item, ParseError> {
    Packet::from_bytes(&hex::read(line).ok_or(ParseError::Hex)?)
        .map(Record::new)
        .map(Item::Frame)
}

/// `# 1477464064  Wed Oct 26 06:41:04 UTC 2016`
fn xastir_time(comment: &[u8]) -> Option<Stamp> {
    let (seconds, _) = text::split_word(comment.trim_ascii_start());
    let seconds = str::from_utf8(seconds)
        .ok()
        .filter(|digits| (9..=10).contains(&digits.len()))?
        .parse()
        .ok()?;
    Timestamp::from_second(seconds).ok().map(Stamp::Utc)
}

/// The line without a terminal's control sequences: ESC, `[`, parameters and a final letter.
fn without_colour(mut line: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr(0x1b, line).is_none() {
        return line.into();
    }
    let mut plain = Vec::new();
    while let Some(at) = memchr::memmem::find(line, b"\x1b[") {
        plain.extend_from_slice(&line[..at]);
        let sequence = &line[at + 2..];
        line = sequence
            .iter()
            .position(|byte| !(0x20..0x40).contains(byte))
            .map_or(&[], |end| &sequence[end + 1..]);
    }
    plain.extend_from_slice(line);
    plain.into()
}
