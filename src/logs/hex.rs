//! Frames in hex: as a field of a line, or as a dump of numbered rows.

use std::ops::Range;

use super::{Findings, Found};
use crate::ax25::{Frame, MIN_FRAME};
use crate::format::{Item, MAX_RAW, Packet, ParseError, Record, Stamp, hex, kiss};

/// A KISS frame with every byte escaped, and a time frame before it.
const MAX_DUMP: usize = 2 * MAX_RAW + 32;

/// A table, since this is asked of every byte of an archive.
const IS_SEPARATOR: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = matches!(
            byte as u8,
            b' ' | b'\t' | b'|' | b',' | b';' | b'"' | b'\'' | b'='
        );
        byte += 1;
    }
    table
};

/// Bytes in hex somewhere on a line.
pub struct Field {
    pub span: Range<usize>,
    pub bytes: Vec<u8>,
}

impl Field {
    /// The first word, or run of pairs with spaces between them, that is long enough for a frame.
    pub fn find(line: &[u8]) -> Option<Self> {
        let mut field = Self {
            span: 0..0,
            bytes: Vec::new(),
        };
        let mut start = 0;
        for word in line.split(|&byte| IS_SEPARATOR[usize::from(byte)]) {
            let span = start..start + word.len();
            start = span.end + 1;
            let bytes = hex::read(word).unwrap_or_default();
            let is_joined = line[field.span.end..span.start].trim_ascii().is_empty();
            if word.is_empty() {
                continue;
            } else if bytes.len() == 1 && is_joined && !field.bytes.is_empty() {
                field.span.end = span.end;
                field.bytes.extend(bytes);
            } else if field.bytes.len() >= MIN_FRAME {
                break;
            } else if bytes.len() >= MIN_FRAME {
                return Some(Self { span, bytes });
            } else {
                field.span = span;
                field.bytes = if bytes.len() == 1 { bytes } else { Vec::new() };
            }
        }
        (field.bytes.len() >= MIN_FRAME).then_some(field)
    }

    /// Whether the bytes begin with AX.25 addresses.
    pub fn is_ax25(&self) -> bool {
        Frame::from_bytes(&self.bytes).is_some()
    }
}

/// `0010: 88 8a 64 40`, with or without a column of text after it.
pub struct Row {
    offset: usize,
    bytes: Vec<u8>,
}

impl Row {
    /// `None` if the line is no row of a dump.
    pub fn read(line: &[u8]) -> Option<Self> {
        let digits = line
            .iter()
            .take_while(|byte| byte.is_ascii_hexdigit())
            .count();
        if !(3..=8).contains(&digits) || line[0] != b'0' {
            return None;
        }
        let offset = usize::from_str_radix(str::from_utf8(&line[..digits]).ok()?, 16).ok()?;
        let rest = line[digits..]
            .strip_prefix(b":")
            .or(line[digits..].strip_prefix(b"  "))?;
        // The column of text stands further off than the bytes do from each other.
        let rest = rest.trim_ascii_start();
        let rest = &rest[..memchr::memmem::find(rest, b"   ").unwrap_or(rest.len())];
        let mut bytes = Vec::new();
        for word in rest.split(|&byte| byte == b' ') {
            match hex::read(word) {
                Some(more) if more.len() <= 2 && bytes.len() < 32 => bytes.extend(more),
                _ => break,
            }
        }
        (!bytes.is_empty()).then_some(Self { offset, bytes })
    }
}

/// The rows of one frame, as gr-satellites and GetKISS print them.
pub struct Dump {
    line: u64,
    time: Option<Stamp>,
    /// How many bytes the log said that there would be.
    length: Option<usize>,
    bytes: Vec<u8>,
    /// No row is missing.
    is_whole: bool,
}

impl Dump {
    /// Begins a dump with its first row, on this line of the log.
    pub fn new(line: u64, time: Option<Stamp>, length: Option<usize>, first: Row) -> Self {
        Self {
            line,
            time,
            length,
            is_whole: first.offset == 0,
            bytes: first.bytes,
        }
    }

    /// Adds a row, unless it begins another dump.
    pub fn add(&mut self, row: Row) -> Result<(), Row> {
        if row.offset == 0 {
            return Err(row);
        }
        if row.offset != self.bytes.len() || self.bytes.len() >= MAX_DUMP {
            self.is_whole = false;
        }
        if self.is_whole {
            self.bytes.extend(row.bytes);
        }
        Ok(())
    }

    /// Hands over the dump's frame, or why it has none.
    pub fn finish(self, out: &mut Findings) {
        let mut found = |mut item: Result<Item, ParseError>| {
            if let Ok(Item::Frame(record)) = &mut item {
                record.time = record.time.or(self.time);
            }
            out.push_back((self.line, Found::from(item)));
        };
        if !self.is_whole || self.length.is_some_and(|length| length != self.bytes.len()) {
            found(Err(ParseError::HexDump));
        } else if let [kiss::FEND, .., kiss::FEND] = self.bytes[..] {
            kiss::Reader::default().push(&self.bytes, |received| found(received.item));
        } else if self.bytes.starts_with(&[kiss::FEND, kiss::DATA]) && self.length.is_none() {
            found(Err(ParseError::KissCut));
        } else {
            let packet = if self.length.is_some() {
                Packet::from_bytes(&self.bytes)
            } else {
                Packet::from_bare_hex(&self.bytes)
            };
            found(packet.map(|packet| Item::Frame(Record::new(packet))));
        }
    }
}
