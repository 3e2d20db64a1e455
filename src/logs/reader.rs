//! Converts lines to records. Each line is tried in our own format first, and other formats are guessed after that.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::dire_wolf::{Console, Tag};
use super::dump::{Dump, DumpRow};
use super::hex::read_any;
use super::info_lines::{LineKind, Numbered, Pending};
use super::json::Splitter;
use super::line::{self, Line, Parsed};
use super::{Dialect, Findings, Found, InputFormat, Notice, Unread, prefix, satnogs};
use crate::ax25::fcs;
use crate::format::{self, Item, Packet, ParseError, Record, Stamp, excerpt, kiss};

/// The prefilter needs a prefix shorter than this. A longer one could hold a time and a useful frame in hex.
const MAX_FILTERED_PREFIX: usize = 64;

/// Reads a log line by line, and keeps the state that carries over from one line to the next.
#[derive(Default)]
pub struct LogReader {
    dialect: Dialect,
    /// The time and length that earlier lines gave for the next frame.
    next_time: Option<Stamp>,
    next_length: Option<usize>,
    /// Whether the heading of a hex dump has been read, but not yet its rows.
    awaits_dump: bool,
    /// A frame that runs over several lines, and is not complete yet.
    pending: Option<Pending>,
    dump: Option<Dump>,
    /// Lines that were held as info and turned out not to be.
    released: VecDeque<Numbered>,
    console: Console,
    has_one_line_frames: bool,
    /// Whether frames end with their FCS, as in SDRangel's logs.
    has_fcs: bool,
    /// How many frames the prefilter has skipped.
    pub filtered: u64,
}

impl LogReader {
    /// A reader at the start of a log.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            ..Self::default()
        }
    }

    /// Takes a line with its number, and outputs any records that it completes.
    pub fn push(&mut self, number: u64, line: &[u8], out: &mut Findings) {
        if self.is_filtered(line) {
            self.filtered += 1;
            self.has_one_line_frames = true;
            self.next_time = None;
            return;
        }
        // We never write a byte-order mark or colours, so removing them cannot change one of our own lines.
        let line = without_colour(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line));
        self.take(number, &line, None, out);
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

    /// Whether the line is a whole frame that the prefilter rejects. This is the fast path for big logs.
    fn is_filtered(&mut self, line: &[u8]) -> bool {
        let Some(may_be_of_use) = self.dialect.prefilter else {
            return false;
        };
        // In these states a line's meaning depends on the lines around it.
        if self.pending.is_some()
            || self.dump.is_some()
            || self.awaits_dump
            || self.console.is_recognised
        {
            return false;
        }
        let start = match memchr::memchr3(b'>', b' ', b':', line) {
            Some(at) if line[at] == b'>' && line[0].is_ascii_alphanumeric() => 0,
            _ => match prefix::find_addresses(line) {
                Some(start) if start < MAX_FILTERED_PREFIX => start,
                _ => return false,
            },
        };
        let frame = &line[start..];
        let info = memchr::memchr2(b':', b' ', frame).and_then(|at| frame[at..].strip_prefix(b":"));
        // Kantronics puts the control field there, and so does Dire Wolf for connected-mode frames.
        let is_useless = |info: &[u8]| {
            !info.starts_with(b" <<") && !info.starts_with(b"(") && !may_be_of_use(info)
        };
        info.is_some_and(is_useless) && (start == 0 || !self.affects_later_lines(&line[..start]))
    }

    /// Whether the full reader could learn something from this prefix.
    fn affects_later_lines(&self, prefix: &[u8]) -> bool {
        let is_comment_or_json = matches!(prefix.trim_ascii_start(), [b'#' | b'{', ..]);
        // A colour code may hide a tag.
        let has_tag = memchr::memchr(b'[', prefix).is_some()
            && prefix
                .split(|&byte| byte == b' ')
                .any(|word| word.contains(&0x1b) || Tag::read(word).is_some());
        is_comment_or_json || has_tag || self.dialect.calendar.may_learn_from(prefix)
    }

    fn take_released(&mut self, out: &mut Findings) {
        while let Some(line) = self.released.pop_front() {
            self.take(line.number, &line.text, Some(line.kind), out);
        }
    }

    /// Processes one line. `kind` is given if the line was held earlier and so is already classified.
    fn take(&mut self, number: u64, line: &[u8], kind: Option<LineKind>, out: &mut Findings) {
        if line.trim_ascii().is_empty() {
            return;
        }
        if self.pending.is_some() {
            return self.hold(number, line, kind, out);
        }
        let line = line.trim_ascii_start();
        if let Some(mut dump) = self.dump.take() {
            if DumpRow::read(line).is_some_and(|row| dump.add(row).is_ok()) {
                self.dump = Some(dump);
                return;
            }
            dump.finish(out);
        }
        if self.console.is_quote(line) {
            return out.push_back((number, Found::Notice(Notice::Remark(excerpt(line)))));
        }
        let is_plain_log =
            !self.has_fcs && !self.awaits_dump && self.dialect.calendar.zone.is_none();
        if is_plain_log
            && matches!(self.dialect.format, None | Some(InputFormat::Text))
            && let Some(record) = satnogs::read_export_line(line)
        {
            return self.give(number, Ok(Item::Frame(record)), line, out);
        }
        match (self.dialect.format, line) {
            (_, [b'#', comment @ ..]) => self.take_comment(number, comment, out),
            (Some(InputFormat::Hex), _) => self.give(number, hex_line(line), line, out),
            (Some(InputFormat::Json), _) | (None, [b'{', ..]) => self.take_json(number, line, out),
            _ => match format::text::read_line(line) {
                Ok(item) => self.give(number, Ok(item), line, out),
                Err(ParseError::ShortHex(_))
                    if self.dialect.takes_short_hex && read_any(line).is_some() =>
                {
                    self.give(number, hex_line(line), line, out);
                }
                Err(_) => self.guess(number, line, out),
            },
        }
    }

    fn take_comment(&mut self, number: u64, comment: &[u8], out: &mut Findings) {
        let parsed = line::read_comment(comment, &mut self.dialect.calendar);
        self.next_time = match parsed.line {
            Line::Time(time) => Some(time),
            _ => None,
        };
        for notice in parsed.notices {
            out.push_back((number, Found::Notice(notice)));
        }
    }

    fn take_json(&mut self, number: u64, line: &[u8], out: &mut Findings) {
        match format::json::read(line) {
            Err(_) if line.starts_with(b"{") && line.trim_ascii_end().ends_with(b"}") => {
                let mut splitter = Splitter::at_line(number);
                splitter.warns_of_keys = self.dialect.is_for_sending;
                splitter.push(line, out);
                splitter.finish(out);
            }
            item => {
                // A misspelled key would change what is sent.
                if self.dialect.is_for_sending
                    && let Some(key) = format::json::unknown_key(line)
                {
                    out.push_back((number, Found::Notice(Notice::UnknownKey(key))));
                }
                self.give(number, item, line, out);
            }
        }
    }

    /// Guesses the format of a line that is not in our own format, and processes it.
    fn guess(&mut self, number: u64, text: &[u8], out: &mut Findings) {
        let Parsed {
            line,
            start,
            tag,
            is_sent,
            unknown,
            mut notices,
        } = line::parse(text, &mut self.dialect);
        let (prefix, body) = text.split_at(start);
        let describes_dump = self.awaits_dump && matches!(line, Line::Unread(_));
        let mut line = if describes_dump || self.is_console_remark(&line, tag, body) {
            Line::Remark
        } else {
            line
        };
        if let Line::Item(Item::Frame(record)) | Line::Header(record, _) = &mut line {
            record.was_sent |= is_sent;
            record.is_marked_internet |= tag == Some(Tag::Internet);
        }
        match (&line, unknown) {
            (Line::Item(_) | Line::Header(..), Some(word)) if self.dialect.is_for_sending => {
                return self.give(number, Err(ParseError::Prefix(word)), text, out);
            }
            (Line::Item(_) | Line::Header(..), Some(word)) => notices.push(Notice::Prefix(word)),
            (Line::Remark, _) => notices = vec![Notice::Remark(excerpt(text))],
            _ => {}
        }
        for notice in notices {
            out.push_back((number, Found::Notice(notice)));
        }
        match line {
            Line::Item(item) if self.is_gated_copy(&item, tag, body) => {
                out.push_back((number, Found::Notice(Notice::GatedCopy)));
            }
            Line::Item(mut item) => {
                if self.has_fcs {
                    strip_fcs(&mut item);
                }
                self.give(number, Ok(item), text, out);
            }
            Line::Header(mut record, header) => {
                self.awaits_dump = false;
                record.time = record.time.or(self.next_time.take());
                let expects_info = header.expects_info();
                let is_mixed = self.has_one_line_frames;
                self.pending = Some(Pending::new(number, record, header, prefix, is_mixed));
                if !expects_info {
                    self.end_pending(0, out);
                }
            }
            Line::Row(row) => {
                self.awaits_dump = false;
                let time = self.next_time.take();
                self.dump = Some(Dump::new(number, time, self.next_length.take(), row));
            }
            Line::Time(time) => self.next_time = Some(time),
            Line::DumpHeading(time) => {
                self.next_time = time;
                self.awaits_dump = true;
            }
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

    /// Whether the line is part of Dire Wolf's explanation of the last frame, whatever it looks like.
    fn is_console_remark(&self, line: &Line, tag: Option<Tag>, body: &[u8]) -> bool {
        match line {
            Line::Item(_) | Line::Header(..) => tag.is_none() && self.console.is_quote(body),
            Line::Row(_) => self.console.is_recognised,
            Line::Unread(unread) => {
                self.console.is_recognised && unread.cause == ParseError::NotAFrame
            }
            _ => false,
        }
    }

    /// Records a frame from Dire Wolf's console. Returns whether it is only the copy that was gated to the internet.
    fn is_gated_copy(&mut self, item: &Item, tag: Option<Tag>, body: &[u8]) -> bool {
        let Some(tag) = tag else { return false };
        let Item::Frame(Record {
            packet: Packet::Frame(frame),
            ..
        }) = item
        else {
            return false;
        };
        self.console.saw(body);
        self.console.is_copy(tag, frame)
    }

    /// Outputs the record or the error from a single line.
    fn give(
        &mut self,
        number: u64,
        item: Result<Item, ParseError>,
        line: &[u8],
        out: &mut Findings,
    ) {
        let time = self.next_time.take();
        self.awaits_dump = false;
        let found = match item {
            Ok(mut item) => {
                if let Item::Frame(record) = &mut item {
                    record.time = record.time.or(time);
                    self.has_one_line_frames = true;
                    let notice = self.unwrap_kiss(&mut record.packet, line);
                    out.extend(notice.map(|notice| (number, Found::Notice(notice))));
                }
                Found::Item(item)
            }
            Err(cause) => Found::Unread(Unread::new(cause, line)),
        };
        out.push_back((number, found));
    }

    /// Removes the KISS bytes that some programs log around a frame. Hex that is marked as exact is not changed.
    fn unwrap_kiss(&self, packet: &mut Packet, line: &[u8]) -> Option<Notice> {
        let Packet::Raw(bytes) = packet else {
            return None;
        };
        if !kiss::is_wrapped(bytes)
            || line.starts_with(b"{")
            || memchr::memmem::find(line, format::text::RAW_TAG).is_some()
        {
            return None;
        }
        let is_exact = self.dialect.format == Some(InputFormat::Hex);
        match kiss::unwrap_ax25(bytes).filter(|_| !is_exact) {
            Some(frame) => {
                *packet = frame;
                Some(Notice::KissInHex)
            }
            None => Some(Notice::KissInHexKept),
        }
    }

    /// Takes a line that may be the info of the pending frame.
    fn hold(&mut self, number: u64, line: &[u8], kind: Option<LineKind>, out: &mut Findings) {
        let line = Numbered {
            number,
            text: line.to_vec(),
            kind: kind.unwrap_or_else(|| self.kind_of(line.trim_ascii_start())),
        };
        if let Some(count) = self.pending.as_mut().and_then(|pending| pending.hold(line)) {
            self.end_pending(count, out);
        }
    }

    fn kind_of(&self, line: &[u8]) -> LineKind {
        if line.starts_with(b"# ") {
            return LineKind::Remark;
        }
        if format::read_line(line).is_ok() {
            return LineKind::Record;
        }
        // The line may be info, so its dates must not update the calendar.
        match line::parse(line, &mut self.dialect.clone()).line {
            Line::Header(_, header) => LineKind::Header(header.style),
            Line::Item(_) | Line::Row(_) => LineKind::Record,
            Line::Remark | Line::Length(_) | Line::DumpHeading(_) => LineKind::Remark,
            Line::Time(_) | Line::Unread(_) => LineKind::Text,
        }
    }

    /// Outputs the pending frame, with the first `count` held lines as its info.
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
    let packet = Packet::from_bytes(&read_any(line).ok_or(ParseError::Hex)?)?;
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

/// Removes a terminal's control sequences: ESC, `[`, parameters and a final letter.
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
