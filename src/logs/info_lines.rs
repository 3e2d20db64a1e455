//! Which of the lines after a monitor's header are its frame's info.
//!
//! Info comes from the air and may look like anything, so it must not be read as frames of its own. Where the header
//! gives a length that fits, that decides. Otherwise the info runs up to the next header of the same style.

use super::Notice;
use super::monitor::{MonitorHeader, MonitorStyle};
use crate::ax25::MAX_INFO;
use crate::format::{Packet, Record, escape, excerpt};

/// No monitor shows a longer frame without its length. Lines that run past this were other records after all.
const MAX_UNMEASURED: usize = 512;
/// axlisten prints up to so many characters in a row.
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
    /// What stood before the header. A logger puts the like before each line of info too.
    prefix: Vec<u8>,
    /// Whether the log has frames of one line as well, so that the next of those ends the info.
    is_mixed: bool,
    held: Vec<Held>,
    /// Bytes of info, if all that is held is that.
    length: usize,
    /// How many of the lines held make up the header's length, once they do.
    matched: Option<usize>,
}

/// A frame with its info, and the lines that turned out not to be that.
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
        // No frame is so long, so the length says nothing.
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

    /// The line without a prefix of the same shape as the header's, if that has a number and so could be a stamp.
    pub fn without_prefix<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        let is_alike = |(a, b): &(&u8, &u8)| a == b || a.is_ascii_digit() && b.is_ascii_digit();
        let alike = self.prefix.iter().zip(line).take_while(is_alike).count();
        let Some(space) = line[..alike].iter().rposition(u8::is_ascii_whitespace) else {
            return line;
        };
        // At most the monitor's own word for its port may be left of the header's prefix.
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
            // A record follows a whole frame. Text shows that the length has ended inside another record, by chance.
            if kind == LineKind::Text {
                self.matched = None;
            }
            return Some(self.count_at_end());
        }
        // A last CR is counted and not seen.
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

    /// The text of one of axlisten's rows, `0040  text`, after any spaces that the row before it has lost.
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

    /// How many lines are info, going by what each would be alone. `None` if more may follow.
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

    /// The first of the lines held that is taken as info without the log saying so.
    fn first_guess(&self) -> Option<&Held> {
        // One line of text after a bare header is what every monitor prints.
        let first = self.held.first()?;
        let is_record = matches!(first.kind, LineKind::Record | LineKind::Header(_));
        if self.header.frame.info.is_empty() && !is_record {
            self.held.get(1)
        } else {
            Some(first)
        }
    }

    /// Ends the frame after so many of the lines held.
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
