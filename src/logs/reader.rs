//! Lines to records. A line is ours if `format` can read it, and only otherwise is it guessed at.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::dire_wolf::{Console, Tag};
use super::hex::{Dump, Row};
use super::info_lines::{Look, Numbered, Pending};
use super::json::Splitter;
use super::line::{self, Line, Parsed};
use super::{Dialect, Findings, Found, Notice, Unread, prefix};
use crate::ax25::fcs;
use crate::format::{self, Format, Item, Packet, ParseError, Record, Stamp, excerpt, hex};

/// A prefix up to this long has no room for a time and a frame in hex with a useful info field.
const MAX_SIEVED_PREFIX: usize = 64;

#[derive(Default)]
pub struct LogReader {
    dialect: Dialect,
    /// What earlier lines have said of the next frame.
    next_time: Option<Stamp>,
    next_length: Option<usize>,
    /// A frame that runs over several lines, and is not complete yet.
    pending: Option<Pending>,
    dump: Option<Dump>,
    /// Lines that were held as info and turned out not to be.
    released: VecDeque<Numbered>,
    console: Console,
    has_one_line_frames: bool,
    /// SDRangel logs each frame with its FCS.
    has_fcs: bool,
    /// Frames that the sieve kept back.
    pub sieved: u64,
}

impl LogReader {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            ..Self::default()
        }
    }

    pub fn push(&mut self, number: u64, line: &[u8], out: &mut Findings) {
        if self.is_sieved(line) {
            self.sieved += 1;
            self.has_one_line_frames = true;
            self.next_time = None;
            return;
        }
        // We write neither a byte-order mark nor colours, so taking them out changes no line of ours.
        let line = without_colour(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line));
        self.take(number, &line, out);
        self.take_released(out);
    }

    /// Whether a frame is held back only because more of it may follow.
    pub fn is_holding(&self) -> bool {
        self.dump.is_some() || self.pending.as_ref().is_some_and(Pending::has_info)
    }

    /// Gives up waiting for more lines of a frame.
    pub fn finish(&mut self, out: &mut Findings) {
        while let Some(count) = self.pending.as_ref().map(Pending::count_at_end) {
            self.end_pending(count, out);
            self.take_released(out);
        }
        if let Some(dump) = self.dump.take() {
            dump.finish(out);
        }
    }

    /// Whether the line is a whole frame whose info is of no use. This is the fast path of a big log.
    fn is_sieved(&mut self, line: &[u8]) -> bool {
        let Some(may_be_of_use) = self.dialect.sieve else {
            return false;
        };
        if self.pending.is_some() || self.dump.is_some() {
            return false;
        }
        let start = match memchr::memchr3(b'>', b' ', b':', line) {
            Some(at) if line[at] == b'>' && line[0].is_ascii_alphanumeric() => 0,
            _ => match prefix::find_addresses(line) {
                Some(start) if start < MAX_SIEVED_PREFIX && line[0] != b'{' => start,
                _ => return false,
            },
        };
        let frame = &line[start..];
        let info = memchr::memchr2(b':', b' ', frame).and_then(|at| frame[at..].strip_prefix(b":"));
        // Kantronics has its control field there, and Dire Wolf has that of a connection.
        let is_useless = |info: &[u8]| {
            !info.starts_with(b" <<") && !info.starts_with(b"(") && !may_be_of_use(info)
        };
        if !info.is_some_and(is_useless) {
            return false;
        }
        if start > 0
            && line[..start]
                .split(|&byte| byte == b' ')
                .any(|word| Tag::read(word).is_some())
        {
            self.console.saw(frame);
        }
        true
    }

    fn take_released(&mut self, out: &mut Findings) {
        while let Some(Numbered { number, text }) = self.released.pop_front() {
            self.take(number, &text, out);
        }
    }

    fn take(&mut self, number: u64, line: &[u8], out: &mut Findings) {
        if line.trim_ascii().is_empty() {
            return;
        }
        if self.pending.is_some() {
            return self.hold(number, line, out);
        }
        let line = line.trim_ascii_start();
        if let Some(mut dump) = self.dump.take() {
            if Row::read(line).is_some_and(|row| dump.add(row).is_ok()) {
                self.dump = Some(dump);
                return;
            }
            dump.finish(out);
        }
        if self.console.is_quote(line) {
            return out.push_back((number, Found::Notice(Notice::Remark(excerpt(line)))));
        }
        match (self.dialect.format, line) {
            (_, [b'#', comment @ ..]) => self.next_time = line::xastir_time(comment),
            (Some(Format::Hex), _) => self.give(number, hex_line(line), line, out),
            (Some(Format::Json), _) | (None, [b'{', ..]) => self.take_json(number, line, out),
            _ => match format::text::read_line(line) {
                Ok(item) => self.give(number, Ok(item), line, out),
                Err(ParseError::ShortHex(_))
                    if self.dialect.takes_short_hex && hex::read(line).is_some() =>
                {
                    self.give(number, hex_line(line), line, out);
                }
                Err(_) => self.guess(number, line, out),
            },
        }
    }

    fn take_json(&mut self, number: u64, line: &[u8], out: &mut Findings) {
        match format::json::read(line) {
            Err(_) if line.starts_with(b"{") && line.trim_ascii_end().ends_with(b"}") => {
                let mut splitter = Splitter::at_line(number);
                splitter.push(line, out);
                splitter.finish(out);
            }
            item => self.give(number, item, line, out),
        }
    }

    fn guess(&mut self, number: u64, text: &[u8], out: &mut Findings) {
        let Parsed {
            line,
            start,
            tag,
            unknown,
            mut notices,
        } = line::parse(text, &mut self.dialect);
        let is_quote = tag.is_none() && self.console.is_quote(&text[start..]);
        let line = match line {
            Line::Item(_) | Line::Header(..) if is_quote => Line::Remark,
            Line::Row(_) if self.console.is_recognised => Line::Remark,
            Line::Unread(unread)
                if self.console.is_recognised && unread.cause == ParseError::NotAFrame =>
            {
                Line::Remark
            }
            line => line,
        };
        match (&line, unknown) {
            (Line::Item(_) | Line::Header(..), Some(word)) if self.dialect.is_for_sending => {
                return self.give(number, Err(ParseError::Prefix(word)), text, out);
            }
            (Line::Item(_) | Line::Header(..), Some(word)) => notices.push(Notice::Prefix(word)),
            (Line::Remark, _) => notices = vec![Notice::Remark(excerpt(text))],
            _ => {}
        }
        out.extend(
            notices
                .into_iter()
                .map(|notice| (number, Found::Notice(notice))),
        );
        match line {
            Line::Item(mut item) => {
                if let (
                    Some(tag),
                    Item::Frame(Record {
                        packet: Packet::Frame(frame),
                        ..
                    }),
                ) = (tag, &item)
                {
                    self.console.saw(&text[start..]);
                    if self.console.is_copy(tag, frame) {
                        return out.push_back((number, Found::Notice(Notice::GatedCopy)));
                    }
                }
                if self.has_fcs {
                    strip_fcs(&mut item);
                }
                self.give(number, Ok(item), text, out);
            }
            Line::Header(mut record, header) => {
                record.time = record.time.or(self.next_time.take());
                let expects_info = header.expects_info();
                let is_mixed = self.has_one_line_frames;
                self.pending = Some(Pending::new(
                    number,
                    record,
                    header,
                    &text[..start],
                    is_mixed,
                ));
                if !expects_info {
                    self.end_pending(0, out);
                }
            }
            Line::Row(row) => {
                self.dump = Some(Dump::new(
                    number,
                    self.next_time.take(),
                    self.next_length.take(),
                    row,
                ));
            }
            Line::Time(time) => self.next_time = Some(time),
            Line::Length(length) => self.next_length = Some(length),
            Line::Remark => {
                self.has_fcs |= text.starts_with(line::SDRANGEL_HEADING.as_bytes());
                self.console.is_recognised |= text.starts_with(b"Dire Wolf");
            }
            Line::Unread(mut unread) => {
                unread.time = unread.time.or(self.next_time.take());
                out.push_back((number, Found::Unread(unread)));
            }
        }
    }

    /// Hands over the record of a single line.
    fn give(
        &mut self,
        number: u64,
        item: Result<Item, ParseError>,
        line: &[u8],
        out: &mut Findings,
    ) {
        let time = self.next_time.take();
        let found = match item {
            Ok(mut item) => {
                if let Item::Frame(record) = &mut item {
                    record.time = record.time.or(time);
                    self.has_one_line_frames = true;
                }
                Found::Item(item)
            }
            Err(cause) => Found::Unread(Unread::new(cause, line)),
        };
        out.push_back((number, found));
    }

    fn hold(&mut self, number: u64, line: &[u8], out: &mut Findings) {
        let look = self.look_of(line.trim_ascii_start());
        let line = Numbered {
            number,
            text: line.to_vec(),
        };
        if let Some(count) = self
            .pending
            .as_mut()
            .and_then(|pending| pending.hold(line, look))
        {
            self.end_pending(count, out);
        }
    }

    fn look_of(&self, line: &[u8]) -> Look {
        if line.starts_with(b"# ") {
            return Look::Remark;
        }
        if format::read_line(line).is_ok() {
            return Look::Record;
        }
        // A date in what may be info must not teach the calendar anything.
        match line::parse(line, &mut self.dialect.clone()).line {
            Line::Header(_, header) => Look::Header(header.style),
            Line::Item(_) | Line::Row(_) => Look::Record,
            Line::Remark | Line::Length(_) => Look::Remark,
            Line::Time(_) | Line::Unread(_) => Look::Text,
        }
    }

    fn end_pending(&mut self, count: usize, out: &mut Findings) {
        let Some(pending) = self.pending.take() else {
            return;
        };
        let number = pending.number;
        let gathered = pending.finish(count);
        out.extend(
            gathered
                .notice
                .map(|notice| (number, Found::Notice(notice))),
        );
        out.push_back((number, Found::Item(Item::Frame(gathered.record))));
        for line in gathered.rest.into_iter().rev() {
            self.released.push_front(line);
        }
    }
}

fn hex_line(line: &[u8]) -> Result<Item, ParseError> {
    let packet = Packet::from_bytes(&hex::read(line).ok_or(ParseError::Hex)?)?;
    Ok(Item::Frame(Record::new(packet)))
}

fn strip_fcs(item: &mut Item) {
    if let Item::Frame(record) = item
        && let Ok(bytes) = record.packet.to_bytes()
        && let Some(Ok(packet)) = fcs::strip(&bytes).map(Packet::from_bare_hex)
    {
        record.packet = packet;
    }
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
