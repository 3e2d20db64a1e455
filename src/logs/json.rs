//! Reads JSON that is not one of our one-line objects: SatNOGS DB's API, lists, and indented objects.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Findings, Found, Notice};
use crate::format::{self, Item, MAX_LINE, Packet, ParseError, Record};
use crate::util::hex;

/// How a page of the API may begin.
const PAGE_OPENINGS: [&[u8]; 4] = [b"\"next\"", b"\"previous\"", b"\"results\"", b"\"count\""];

/// Whether an input with this start is one JSON document instead of lines. `None` if more input is needed.
pub fn is_document(start: &[u8]) -> Option<bool> {
    let (&first, rest) = start.trim_ascii_start().split_first()?;
    let inside = rest.trim_ascii_start();
    match first {
        b'[' => inside.first().map(|next| b"{]".contains(next)),
        b'{' if matches!(rest, [b'\n' | b'\r', ..]) => Some(true),
        b'{' if PAGE_OPENINGS.iter().any(|key| inside.starts_with(key)) => Some(true),
        b'{' if PAGE_OPENINGS.iter().any(|key| key.starts_with(inside)) => None,
        _ => Some(false),
    }
}

/// Cuts the records out of a document of any size. A record is an object that holds no list of objects.
#[derive(Default)]
pub struct Splitter {
    /// Whether to warn of unknown keys. A misspelled key would change what is sent.
    pub warns_of_keys: bool,
    /// The number of complete lines so far.
    lines: u64,
    depth: u32,
    /// A stack with one bit per open bracket, 1 for a list. The lowest bit is the innermost bracket.
    lists: u64,
    is_in_string: bool,
    is_escaped: bool,
    record: Option<OpenRecord>,
    /// The last line that had text outside any list or object.
    stray_line: Option<u64>,
}

struct OpenRecord {
    line: u64,
    depth: u32,
    text: Vec<u8>,
}

impl Splitter {
    /// Makes a splitter for a document that begins on this line.
    pub fn at_line(number: u64) -> Self {
        Self {
            lines: number - 1,
            ..Self::default()
        }
    }

    /// Takes the next bytes, and outputs each record that they complete.
    pub fn push(&mut self, bytes: &[u8], out: &mut Findings) {
        for &byte in bytes {
            if let Some(record) = &mut self.record
                && record.text.len() <= MAX_LINE
            {
                record.text.push(byte);
            }
            if byte == b'\n' {
                self.lines += 1;
            }
            if self.is_in_string {
                self.take_in_string(byte);
            } else {
                self.take_punctuation(byte, out);
            }
        }
    }

    /// Handles a byte in a string. A line end also closes the string, so a lost quote spoils only its own record.
    fn take_in_string(&mut self, byte: u8) {
        match byte {
            _ if self.is_escaped => self.is_escaped = false,
            b'\\' => self.is_escaped = true,
            b'"' | b'\n' => self.is_in_string = false,
            _ => {}
        }
    }

    fn take_punctuation(&mut self, byte: u8, out: &mut Findings) {
        let line = self.lines + 1;
        match byte {
            b'{' | b'[' => {
                if byte == b'{' && (self.depth == 0 || self.lists & 1 == 1) {
                    self.record = Some(OpenRecord {
                        line,
                        depth: self.depth,
                        text: vec![byte],
                    });
                }
                self.depth = self.depth.saturating_add(1);
                self.lists = self.lists << 1 | u64::from(byte == b'[');
            }
            b'}' | b']' if self.depth > 0 => {
                self.depth -= 1;
                self.lists >>= 1;
                if let Some(record) = self.record.take_if(|record| record.depth == self.depth)
                    && let Some(item) = read_record(&record.text).transpose()
                {
                    // Other programs' objects have keys of their own.
                    if self.warns_of_keys
                        && format::json::read(&record.text).is_ok()
                        && let Some(key) = format::json::unknown_key(&record.text)
                    {
                        out.push_back((record.line, Found::Notice(Notice::UnknownKey(key))));
                    }
                    out.push_back((record.line, item.into()));
                }
            }
            b'"' if self.depth > 0 => self.is_in_string = true,
            _ if self.depth > 0 || byte.is_ascii_whitespace() || self.stray_line == Some(line) => {}
            _ => {
                self.stray_line = Some(line);
                out.push_back((line, fault("it stands outside any list or object")));
            }
        }
    }

    /// Reports a document that ends inside a list or an object.
    pub fn finish(&self, out: &mut Findings) {
        if self.depth > 0 {
            out.push_back((self.lines + 1, fault("it is cut short")));
        }
    }
}

fn fault(cause: &str) -> Found {
    Err(ParseError::Json(cause.to_owned())).into()
}

/// One result from SatNOGS DB's API, or a page with no results.
#[derive(Deserialize)]
struct Satnogs {
    frame: Option<String>,
    timestamp: Option<String>,
    results: Option<IgnoredAny>,
}

fn read_record(text: &[u8]) -> Result<Option<Item>, ParseError> {
    if text.len() > MAX_LINE {
        return Err(ParseError::TooLong(MAX_LINE));
    }
    match serde_json::from_slice(text) {
        Ok(Satnogs {
            frame: Some(digits),
            timestamp,
            ..
        }) => {
            let bytes = hex::read(digits.as_bytes()).ok_or(ParseError::Hex)?;
            let mut record = Record::new(Packet::from_bytes(&bytes)?);
            record.time = timestamp.map(|time| time.parse()).transpose()?;
            Ok(Some(Item::Frame(record)))
        }
        Ok(Satnogs {
            results: Some(_), ..
        }) => Ok(None),
        _ => format::json::read(text).map(Some),
    }
}
