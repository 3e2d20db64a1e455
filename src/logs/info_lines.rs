//! Decides which of the lines after a monitor's header are the frame's info field.
//!
//! Info comes from the air and may look like anything, so it must not be read as frames of its own. Where the header
//! gives a length that fits, that decides. Otherwise the info runs up to the next header of the same style.

use super::Notice;
use super::monitor::{MonitorHeader, MonitorStyle};
use crate::ax25::MAX_INFO;
use crate::format::{Packet, Record, escape, excerpt};

/// The longest info accepted when the header states no length. Lines beyond this are taken to be other records.
const MAX_UNMEASURED: usize = 512;
/// The most characters that axlisten prints in one row.
const ROW: usize = 64;

/// What a line would be if it stood alone.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LineKind {
    Header(MonitorStyle),
    Record,
    Remark,
    Text,
}

/// A line of the log, with its number.
pub struct Numbered {
    pub number: u64,
    pub text: Vec<u8>,
    pub kind: LineKind,
}

struct Held {
    line: Numbered,
    kind: LineKind,
    follows_blank: bool,
    /// What it would add to the info, with the line ends before it.
    info: Vec<u8>,
}

/// A frame whose info is being gathered.
pub struct Pending {
    /// The header's line number.
    pub number: u64,
    record: Record,
    header: MonitorHeader,
    /// The text before the header. A logger puts similar text before each line of info too.
    prefix: Vec<u8>,
    /// Whether the log also has one-line frames. If so, the next such frame ends the info.
    is_mixed: bool,
    held: Vec<Held>,
    /// The length of the info in bytes, if all the held lines are info.
    length: usize,
    /// How many held lines add up to the length that the header states, once they do.
    matched: Option<usize>,
}

/// A frame with its info, and the held lines that turned out not to be info.
pub struct Gathered {
    pub record: Record,
    pub notice: Option<Notice>,
    pub rest: Vec<Numbered>,
}

impl Pending {
    /// Begins a frame with its header, on this line of the log.
    pub fn new(
        number: u64,
        record: Record,
        mut header: MonitorHeader,
        prefix: &[u8],
        is_mixed: bool,
    ) -> Self {
        // Ignore a stated length that is too long for any frame.
        header.length = header.length.filter(|&stated| stated <= MAX_INFO);
        Self {
            matched: None,
            number,
            record,
            prefix: prefix.to_vec(),
            is_mixed: is_mixed || !header.frame.info.is_empty(),
            held: Vec::new(),
            length: header.frame.info.len(),
            header,
        }
    }

    /// Whether any info has come, so that the frame may be complete.
    pub fn has_info(&self) -> bool {
        self.length > 0
    }

    /// Removes a prefix shaped like the header's, if it contains a digit and so could be a timestamp.
    pub fn without_prefix<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        let is_alike = |(a, b): &(&u8, &u8)| a == b || a.is_ascii_digit() && b.is_ascii_digit();
        let alike = self.prefix.iter().zip(line).take_while(is_alike).count();
        let Some(space) = line[..alike].iter().rposition(u8::is_ascii_whitespace) else {
            return line;
        };
        // Only one word of the header's prefix may be left unmatched: the monitor's name for its port.
        let is_whole = !self.prefix[space..].trim_ascii().contains(&b' ');
        if is_whole && line[..space].iter().any(u8::is_ascii_digit) {
            &line[space + 1..]
        } else {
            line
        }
    }

    /// Holds one more line. Returns how many of those held are info, as soon as that is known.
    pub fn hold(&mut self, line: Numbered) -> Option<usize> {
        let previous = self
            .held
            .last()
            .map_or(self.number, |held| held.line.number);
        let line_ends = line.number.saturating_sub(previous).min(MAX_INFO as u64) as usize;
        let text = self.without_prefix(&line.text);
        let row = self.row(text);
        let kind = if row.is_some() {
            LineKind::Text
        } else {
            line.kind
        };
        let info = match row {
            Some(row) => row,
            None if self.has_info() => [vec![b'\r'; line_ends], escape::read(text)].concat(),
            None => escape::read(text),
        };
        self.length += info.len();
        self.held.push(Held {
            line,
            kind,
            follows_blank: line_ends > 1,
            info,
        });
        let Some(stated) = self.header.length else {
            return self.count_by_kinds();
        };
        if self.matched.is_some() {
            // A record should follow a frame. If text follows, the length matched by chance inside another record.
            if kind == LineKind::Text {
                self.matched = None;
            }
            return Some(self.count_at_end());
        }
        // The stated length may include a final CR, which the log does not show.
        if self.length == stated || self.length + 1 == stated {
            self.matched = Some(self.held.len());
            return self.matched.filter(|_| !self.holds_header());
        }
        (self.length > stated).then(|| self.count_at_end())
    }

    /// Whether one of the lines held looks like the header of the log's next record.
    fn holds_header(&self) -> bool {
        let header = LineKind::Header(self.header.style);
        self.held.iter().any(|held| held.kind == header)
    }

    /// Parses an axlisten row, `0040  text`. Trailing spaces lost from the previous row are put before the text.
    fn row(&self, line: &[u8]) -> Option<Vec<u8>> {
        let (offset, text) = line.split_at_checked(4)?;
        let offset = usize::from_str_radix(str::from_utf8(offset).ok()?, 16).ok()?;
        let lost = offset.checked_sub(self.length).filter(|&lost| lost < ROW)?;
        let text = text.strip_prefix(b"  ")?;
        (self.header.style == MonitorStyle::Axlisten)
            .then(|| [&vec![b' '; lost][..], text].concat())
    }

    /// How many lines are info if no more come.
    pub fn count_at_end(&self) -> usize {
        if let Some(count) = self.matched {
            return count;
        }
        let count = self.count_by_kinds().unwrap_or(self.held.len());
        let Some(stated) = self.header.length else {
            return count;
        };
        let mut length = 0;
        for (place, held) in self.held[..count].iter().enumerate() {
            length += held.info.len();
            if length > stated {
                // The first line is info even if it is longer than the header says.
                return place.max(1);
            }
        }
        count
    }

    /// Counts the lines of info by what each line would be on its own. Returns `None` if more may follow.
    fn count_by_kinds(&self) -> Option<usize> {
        let mut first_record = None;
        for (place, held) in self.held.iter().enumerate() {
            let is_next_header = held.kind == LineKind::Header(self.header.style);
            if place == 0 && self.header.frame.info.is_empty() {
                // The frame is empty.
                if is_next_header {
                    return Some(0);
                }
                continue;
            }
            let is_record = matches!(held.kind, LineKind::Record | LineKind::Header(_));
            if is_next_header
                || held.follows_blank
                || held.kind == LineKind::Remark
                || is_record && self.is_mixed
            {
                return Some(place);
            }
            if is_record {
                first_record.get_or_insert(place);
            }
        }
        let has_overrun = self.header.length.is_none() && self.length > MAX_UNMEASURED;
        let all_but_last = self.held.len().saturating_sub(1).max(1);
        has_overrun.then(|| first_record.unwrap_or(all_but_last))
    }

    /// The first held line that is only guessed to be info.
    fn first_guess(&self) -> Option<&Held> {
        // Every monitor prints one line of text after a bare header, so that line is not a guess.
        let first = self.held.first()?;
        let is_record = matches!(first.kind, LineKind::Record | LineKind::Header(_));
        if self.header.frame.info.is_empty() && !is_record {
            self.held.get(1)
        } else {
            Some(first)
        }
    }

    /// Completes the frame, with the first `count` held lines as its info.
    pub fn finish(mut self, count: usize) -> Gathered {
        let rest = self.held.split_off(count);
        let notice = match (self.header.length, self.matched) {
            (None, _) => self
                .first_guess()
                .map(|held| Notice::TakenAsInfo(excerpt(self.without_prefix(&held.line.text)))),
            (Some(_), Some(_)) => self.holds_header().then_some(Notice::RecordsInInfo),
            (Some(stated), None) => (!rest.is_empty()).then_some(Notice::WrongLength(stated)),
        };
        let mut frame = self.header.frame;
        frame
            .info
            .extend(self.held.iter().flat_map(|held| &held.info));
        if let (MonitorStyle::Axlisten, Some(stated)) = (self.header.style, self.header.length) {
            frame.info.truncate(stated);
        }
        Gathered {
            record: Record {
                packet: Packet::Frame(frame),
                ..self.record
            },
            notice,
            rest: rest.into_iter().map(|held| held.line).collect(),
        }
    }
}
