//! Parses one line of another program's log, without the lines around it.

use jiff::Timestamp;

use super::dire_wolf::{self, Tag};
use super::dump::{self, DumpRow};
use super::hex::{HexField, read_any, stated_length};
use super::monitor::{self, MonitorHeader, MonitorStyle};
use super::prefix::{self, Prefix};
use super::{Calendar, Dialect, Notice, Unread, aprs_fi};
use crate::format::{Event, Item, Packet, ParseError, Record, Stamp, excerpt, text};
use crate::util::hex;

/// The beginnings of messages that programs print between frames: gr-satellites, GetKISS, multimon-ng, Dire Wolf,
/// SDRangel and TNCs.
const REMARK_OPENINGS: [&str; 19] = [
    "* MESSAGE DEBUG",
    "***",
    "((",
    "()",
    "contents =",
    "pdu vector contents",
    "Packet number",
    "multimon-ng",
    "(C) ",
    "Available demodulators",
    "Enabled demodulators",
    "Dire Wolf version",
    "Fix Bits level",
    "Channel 0:",
    "[ig] #",
    SDRANGEL_HEADING,
    "cmd:",
    "-> Packet from",
    "Container: ",
];
/// Phrases that identify such messages anywhere in the line.
const REMARK_WORDS: [&str; 4] = [
    "audio level =",
    " samples per second",
    " audio bytes in file",
    " packets decoded in ",
];
/// How the first line of SDRangel's packet log begins.
pub const SDRANGEL_HEADING: &str = "Date,Time,Data,";
const DIRE_WOLF_HEADING: &[u8] = b"chan,utime,isotime,";

/// What a line holds.
pub enum Line {
    Item(Item),
    /// A monitor's header, which lines of info may follow. The record has everything except the frame.
    Header(Record, MonitorHeader),
    Row(DumpRow),
    /// The time of the next frame.
    Time(Stamp),
    /// The heading of a hex dump, with its time. Lines that describe the frame may come before the rows.
    DumpHeading(Option<Stamp>),
    /// The length of the next hex dump.
    Length(usize),
    /// One of the logging program's own messages.
    Remark,
    Unread(Unread),
}

/// A parsed line, with the details of its prefix and any notices.
pub struct Parsed {
    pub line: Line,
    /// The length of the prefix in bytes.
    pub start: usize,
    pub tag: Option<Tag>,
    /// Whether the logging station sent the frame itself.
    pub is_sent: bool,
    /// The first word of the prefix that was not recognised.
    pub unknown: Option<String>,
    pub notices: Vec<Notice>,
}

impl From<Line> for Parsed {
    fn from(line: Line) -> Self {
        Self {
            line,
            start: 0,
            tag: None,
            is_sent: false,
            unknown: None,
            notices: Vec::new(),
        }
    }
}

impl Parsed {
    fn after(prefix: Prefix, start: usize, line: impl FnOnce(Record) -> Line) -> Self {
        Self {
            line: line(prefix.record),
            start,
            tag: prefix.tag,
            is_sent: prefix.is_sent,
            unknown: prefix.unknown,
            notices: prefix.notices,
        }
    }
}

/// Parses a line. Its dates may update the date order and the year in the dialect's calendar.
pub fn parse(line: &[u8], dialect: &mut Dialect) -> Parsed {
    try_parse(line, dialect).unwrap_or_else(|cause| Line::Unread(Unread::new(cause, line)).into())
}

/// Tries each frame format. The one that starts first on the line wins, since the rest may be its info.
fn try_parse(line: &[u8], dialect: &mut Dialect) -> Result<Parsed, ParseError> {
    let calendar = &mut dialect.calendar;
    if let Some(row) = DumpRow::read(line) {
        return Ok(Line::Row(row).into());
    }
    let addresses = prefix::find_addresses(line);
    let before = &line[..addresses.unwrap_or(line.len())];
    if let Some(start) = monitor::find_words(before)
        && let Some(header) = monitor::read_words(&line[..start], &line[start..])
    {
        return read_header(line, start, header, calendar);
    }
    if let Some(field) = HexField::find(before)
        && let Some(parsed) = read_hex(line, field, addresses.is_none(), calendar)?
    {
        return Ok(parsed);
    }
    match addresses {
        Some(start) => match monitor::read_tnc(&line[start..]) {
            Some(header) => read_header(line, start, header, calendar),
            None => read_frame(line, start, calendar),
        },
        None => read_other(line, dialect),
    }
}

fn read_frame(line: &[u8], start: usize, calendar: &mut Calendar) -> Result<Parsed, ParseError> {
    let mut prefix = Prefix::read(&line[..start], calendar)?;
    let mut written = line[start..].to_vec();
    if prefix.is_aprs_fi
        && let Some(at) = aprs_fi::find_remark(&written)
    {
        let remark = written.split_off(at);
        prefix
            .notices
            .push(Notice::AprsFiRemark(excerpt(remark.trim_ascii())));
    }
    if let Some(arrow) = memchr::memchr2(b'>', b']', &written) {
        written[arrow] = b'>';
    }
    let mut frame = text::read_frame(&written)?;
    let notice = match prefix.tag {
        Some(_) => dire_wolf::take_control(&mut frame),
        None => None,
    };
    let mut parsed = Parsed::after(prefix, start, |record| {
        Line::Item(Item::Frame(Record {
            packet: Packet::Frame(frame),
            ..record
        }))
    });
    parsed.notices.extend(notice);
    Ok(parsed)
}

fn read_header(
    line: &[u8],
    start: usize,
    header: MonitorHeader,
    calendar: &mut Calendar,
) -> Result<Parsed, ParseError> {
    let is_in_words = !matches!(header.style, MonitorStyle::Tnc | MonitorStyle::Kantronics);
    let mut before = line[..start].trim_ascii_end();
    if is_in_words && before.ends_with(b":") {
        // Drop the name of the port or the demodulator.
        before = &before[..memchr::memrchr(b' ', before).unwrap_or(0)];
    }
    let mut prefix = Prefix::read(before, calendar)?;
    // A TNC's own dates have the month first by default.
    let stamp = &line[start..][header.stamp.clone()];
    let own = calendar.month_first_by_default().read(stamp)?;
    if own.time.is_some() || prefix.record.time.is_none() && prefix.notices.is_empty() {
        prefix.record.time = own.time;
        prefix.notices = own.notice.into_iter().chain(own.assumptions).collect();
    }
    // UZ7HO and AGWPE end the time with R or T: `[15:05:49T]`.
    prefix.is_sent |= stamp
        .windows(3)
        .any(|end| matches!(end, [b'0'..=b'9', b'T', b']']));
    Ok(Parsed::after(prefix, start, |record| {
        Line::Header(record, header)
    }))
}

/// Reads a frame in hex. Hex that is not AX.25 could be a checksum or a key, so unknown words may not precede it.
fn read_hex(
    line: &[u8],
    field: HexField,
    is_alone: bool,
    calendar: &mut Calendar,
) -> Result<Option<Parsed>, ParseError> {
    let is_ax25 = field.is_ax25();
    if !is_ax25 && !is_alone {
        return Ok(None);
    }
    let prefix = Prefix::read(&line[..field.span.start], calendar)?;
    let is_field = matches!(
        line[field.span.end..].trim_ascii(),
        [] | [b'|' | b',' | b';', ..]
    );
    if !is_ax25 && (prefix.unknown.is_some() || !is_field) {
        return Ok(None);
    }
    let packet = Packet::from_bytes(&field.bytes)?;
    Ok(Some(Parsed::after(prefix, field.span.start, |record| {
        Line::Item(Item::Frame(Record { packet, ..record }))
    })))
}

/// Parses a line in which no frame was found.
fn read_other(line: &[u8], dialect: &mut Dialect) -> Result<Parsed, ParseError> {
    let calendar = &mut dialect.calendar;
    if line.starts_with(DIRE_WOLF_HEADING) {
        return Err(ParseError::DireWolfCsv);
    }
    if let Some(time) = dire_wolf::atest_time(line) {
        return Ok(Line::Time(time).into());
    }
    if let Some(length) = pdu_length(line) {
        return Ok(Line::Length(length).into());
    }
    if let Some(start) = memchr::memmem::find(line, text::EVENT_TAG.as_bytes()) {
        let event = Event::read(&line[start + text::EVENT_TAG.len()..])?;
        let prefix = Prefix::read(&line[..start], calendar)?;
        return Ok(Parsed::after(prefix, start, |record| {
            Line::Item(Item::Event(record.time, event))
        }));
    }
    let start = end_of_time(line, calendar);
    let prefix = Prefix::read(&line[..start], calendar)?;
    let rest = &line[start..];
    if is_remark(rest) {
        return Ok(Line::Remark.into());
    }
    if dump::is_heading(rest) {
        return Ok(Parsed::after(prefix, start, |record| {
            Line::DumpHeading(record.time)
        }));
    }
    if let Some((stated, digits)) = stated_length(rest)
        && let Some(bytes) = read_any(digits).filter(|bytes| !bytes.is_empty())
    {
        let found = bytes.len();
        if found != stated {
            return Err(ParseError::StatedLength { stated, found });
        }
        let packet = Packet::from_bytes(&bytes)?;
        return Ok(Parsed::after(prefix, start, |record| {
            Line::Item(Item::Frame(Record { packet, ..record }))
        }));
    }
    let is_after_bar = line[..start].ends_with(b"|");
    if is_after_bar
        && dialect.takes_short_hex
        && let Some(bytes) = hex::read(rest).filter(|bytes| !bytes.is_empty())
    {
        let packet = Packet::from_bytes(&bytes)?;
        return Ok(Parsed::after(prefix, start, |record| {
            Line::Item(Item::Frame(Record { packet, ..record }))
        }));
    }
    Ok(Parsed::after(prefix, start, |record| match record.time {
        Some(time) if rest.is_empty() => Line::Time(time),
        time => read_rest(rest, is_after_bar, record).unwrap_or_else(|cause| {
            Line::Unread(Unread {
                time,
                ..Unread::new(cause, rest)
            })
        }),
    }))
}

/// Parses the rest of a line as a last resort: it may be a frame with unusual names, or oddly grouped hex.
fn read_rest(rest: &[u8], is_after_bar: bool, mut record: Record) -> Result<Line, ParseError> {
    let mut rest = rest;
    loop {
        let (word, after) = text::split_tag(rest);
        if !text::apply_tag(&mut record, word) && Tag::read(word).is_none() {
            break;
        }
        rest = after;
    }
    record.packet = match text::read_frame(rest) {
        Err(ParseError::NotAFrame) if rest.starts_with(text::RAW_TAG) => {
            Packet::from_bytes(&hex::read(&rest[text::RAW_TAG.len()..]).ok_or(ParseError::Hex)?)?
        }
        Err(ParseError::NotAFrame) => {
            let field = rest.split(|&byte| byte == b'|').next().unwrap_or(rest);
            let bytes = hex::read(field)
                .filter(|bytes| bytes.len() > 4)
                .ok_or(ParseError::NotAFrame)?;
            // SatNOGS' export has short frames too. Digits mixed with letters are neither a word nor a number.
            if is_after_bar
                && field.iter().any(u8::is_ascii_digit)
                && field.iter().any(u8::is_ascii_alphabetic)
            {
                Packet::from_bytes(&bytes)?
            } else {
                Packet::from_bare_hex(&bytes)?
            }
        }
        frame => Packet::Frame(frame?),
    };
    Ok(Line::Item(Item::Frame(record)))
}

/// The offset just after the time at the start of the line, or 0 if there is none.
fn end_of_time(line: &[u8], calendar: &Calendar) -> usize {
    let skip_marks = |from: usize| {
        let marks = line[from..]
            .iter()
            .take_while(|byte| b" \t|,;])".contains(byte));
        let end = from + marks.count();
        if line[end..].starts_with(b": ") {
            end + 2
        } else {
            end
        }
    };
    if line.starts_with(b"+") {
        return skip_marks(text::split_word(line).0.len());
    }
    let mut end = 0;
    let spans = calendar.clone().read(line).map(|dated| dated.spans);
    for span in spans.unwrap_or_default() {
        if !matches!(line[end.min(span.start)..span.start], [] | [b'[' | b'(']) {
            break;
        }
        end = skip_marks(span.end);
    }
    end
}

fn is_remark(text: &[u8]) -> bool {
    let opens = |opening: &&str| text.starts_with(opening.as_bytes());
    let holds = |words: &&str| memchr::memmem::find(text, words.as_bytes()).is_some();
    REMARK_OPENINGS.iter().any(opens) || REMARK_WORDS.iter().any(holds)
}

/// Parses GNU Radio's `pdu_length = 57` or `pdu length = 57 bytes`.
fn pdu_length(line: &[u8]) -> Option<usize> {
    let (name, value) = str::from_utf8(line.strip_prefix(b"pdu")?)
        .ok()?
        .split_once('=')?;
    let number = value.split_whitespace().next()?;
    number.parse().ok().filter(|_| name.contains("length"))
}

/// Reads the next frame's time from a comment. The comment must hold only a time, or be in Xastir's format.
pub fn read_comment(comment: &[u8], calendar: &mut Calendar) -> Parsed {
    if let Some(time) = xastir_time(comment) {
        return Line::Time(time).into();
    }
    // A date among other words must not update the calendar.
    let is_only_time = calendar.clone().read(comment).is_ok_and(|dated| {
        let has_words = dated
            .blank_out(comment)
            .iter()
            .any(u8::is_ascii_alphanumeric);
        !has_words && !matches!(dated.notice, Some(Notice::NoClock(_) | Notice::NoDate(_)))
    });
    if is_only_time && let Ok(prefix) = Prefix::read(comment, calendar) {
        return Parsed::after(prefix, 0, |record| {
            record.time.map_or(Line::Remark, Line::Time)
        });
    }
    Line::Remark.into()
}

/// Parses Xastir's comment, which has the time twice: `# 1477464064  Wed Oct 26 06:41:04 UTC 2016`.
fn xastir_time(comment: &[u8]) -> Option<Stamp> {
    let (digits, rest) = text::split_word(comment.trim_ascii_start());
    // The second time may be in a zone that we do not know.
    let has_date = || {
        Calendar::default()
            .read(rest)
            .map_or(true, |dated| !dated.spans.is_empty())
    };
    if !(9..=10).contains(&digits.len()) || !has_date() {
        return None;
    }
    let seconds = str::from_utf8(digits).ok()?.parse().ok()?;
    Timestamp::from_second(seconds).ok().map(Stamp::Utc)
}
