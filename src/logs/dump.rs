//! Reads frames from hex dumps with numbered rows.

use super::{Findings, Found};
use crate::format::{Item, MAX_RAW, Packet, ParseError, Record, Stamp, kiss};
use crate::util::hex;

/// The size limit of a dump. It fits a KISS frame with every byte escaped, and a time frame before it.
const MAX_DUMP: usize = 2 * MAX_RAW + 32;

/// One row of a dump: `0010: 88 8a 64 40` or `21 > 88 8A 64 40`, with or without a column of text after it.
pub struct DumpRow {
    offset: usize,
    bytes: Vec<u8>,
}

impl DumpRow {
    /// Parses a row. Returns `None` if the line is not a row of a dump.
    pub fn read(line: &[u8]) -> Option<Self> {
        let (offset, rest) = hex_offset(line).or_else(|| decimal_place(line))?;
        // A gap of three or more spaces separates the bytes from the column of text.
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

/// The offset in `0010: 88 8a`, and what follows it.
fn hex_offset(line: &[u8]) -> Option<(usize, &[u8])> {
    let digits = line
        .iter()
        .take_while(|byte| byte.is_ascii_hexdigit())
        .count();
    if !(3..=8).contains(&digits) || line[0] != b'0' {
        return None;
    }
    let (number, rest) = line.split_at(digits);
    let offset = usize::from_str_radix(str::from_utf8(number).ok()?, 16).ok()?;
    Some((
        offset,
        rest.strip_prefix(b":").or(rest.strip_prefix(b"  "))?,
    ))
}

/// Like `hex_offset`, for `21 > 88 8A`, where the position is decimal and counts from 1.
fn decimal_place(line: &[u8]) -> Option<(usize, &[u8])> {
    let digits = line.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (number, rest) = line.split_at(digits);
    let rest = rest.strip_prefix(b" > ")?;
    let place: usize = str::from_utf8(number).ok()?.parse().ok()?;
    Some((place.checked_sub(1)?, rest))
}

/// Whether this is the heading of a dump, after its time: `[51 Bytes KISS Frame (without CRC)]`.
pub fn is_heading(text: &[u8]) -> bool {
    text.starts_with(b"[") && memchr::memmem::find(text, b" Bytes KISS Frame").is_some()
}

/// The rows of one frame, as gr-satellites, GetKISS and Online Kiss print them.
pub struct Dump {
    line: u64,
    time: Option<Stamp>,
    /// The length in bytes that the log stated.
    length: Option<usize>,
    bytes: Vec<u8>,
    /// Whether no row is missing.
    is_whole: bool,
}

impl Dump {
    /// Begins a dump with its first row, on this line of the log.
    pub fn new(line: u64, time: Option<Stamp>, length: Option<usize>, first: DumpRow) -> Self {
        Self {
            line,
            time,
            length,
            is_whole: first.offset == 0,
            bytes: first.bytes,
        }
    }

    /// Adds a row. Returns the row as an error if it begins another dump.
    pub fn add(&mut self, row: DumpRow) -> Result<(), DumpRow> {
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

    /// Outputs the dump's frame, or an error.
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
