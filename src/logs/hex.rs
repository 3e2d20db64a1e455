//! Frames in hex, as a field of a line.

use std::ops::Range;

use crate::ax25::{Frame, MIN_FRAME};
use crate::format::kiss;
use crate::util::hex;

/// Which bytes separate fields. It is a table for speed, since every byte of an archive is tested.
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
pub struct HexField {
    pub span: Range<usize>,
    pub bytes: Vec<u8>,
}

impl HexField {
    /// Finds the first hex word, or run of separated hex bytes, that is long enough for a frame.
    pub fn find(line: &[u8]) -> Option<Self> {
        let mut field = Self {
            span: 0..0,
            bytes: Vec::new(),
        };
        let mut start = 0;
        for word in line.split(|&byte| IS_SEPARATOR[usize::from(byte)]) {
            let span = start..start + word.len();
            start = span.end + 1;
            if word.is_empty() {
                continue;
            }
            let bytes = read_word(word).unwrap_or_default();
            // Commas also separate a table's columns, so they join only bytes that begin with `0x`.
            let is_joined =
                word.starts_with(b"0x") || line[field.span.end..span.start].trim_ascii().is_empty();
            if bytes.len() == 1 && is_joined && !field.bytes.is_empty() {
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

    /// Whether the bytes are an AX.25 frame, bare or in KISS.
    pub fn is_ax25(&self) -> bool {
        Frame::from_bytes(&self.bytes).is_some() || kiss::unwrap_ax25(&self.bytes).is_some()
    }
}

/// Parses a text that holds only hex bytes, in any notation that `read_word` accepts.
pub fn read_any(text: &[u8]) -> Option<Vec<u8>> {
    if let Some(bytes) = hex::read(text) {
        return Some(bytes);
    }
    let mut bytes = Vec::new();
    let has_commas = text.contains(&b',');
    for word in text.split(|&byte| byte == b',' || byte.is_ascii_whitespace()) {
        let is_marked = memchr::memchr2(b'x', b'X', word).is_some();
        if has_commas && !word.is_empty() && !is_marked {
            return None;
        }
        bytes.extend(read_word(word)?);
    }
    Some(bytes)
}

/// Parses one word of hex: `86a2`, `86:A2`, `86-A2`, `0x86`, `0x86a2` or `\x86\xa2`.
fn read_word(word: &[u8]) -> Option<Vec<u8>> {
    match word {
        // A list in C or Python has brackets around it.
        [b'[' | b'(', rest @ ..] if rest.starts_with(b"0x") => read_word(rest),
        [b'0', b'x' | b'X', digits @ .., b']' | b')'] | [b'0', b'x' | b'X', digits @ ..] => {
            match digits {
                [digit] => hex::byte([b'0', *digit]).map(|byte| vec![byte]),
                _ => hex::read(digits),
            }
        }
        [b'\\', b'x', ..] => word
            .chunks(4)
            .map(|escape| hex::byte(escape.strip_prefix(b"\\x")?.try_into().ok()?))
            .collect(),
        [_, _, mark @ (b':' | b'-'), ..] => word
            .split(|byte| byte == mark)
            .map(|pair| hex::byte(pair.try_into().ok()?))
            .collect(),
        _ => hex::read(word),
    }
}

/// The length in `len: 064 | 01003E`, and what follows it.
pub fn stated_length(text: &[u8]) -> Option<(usize, &[u8])> {
    let colon = memchr::memchr2(b':', b'=', text)?;
    let name = text[..colon].trim_ascii();
    if !name.eq_ignore_ascii_case(b"len") && !name.eq_ignore_ascii_case(b"length") {
        return None;
    }
    let rest = text[colon + 1..].trim_ascii_start();
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let length = str::from_utf8(&rest[..digits]).ok()?.parse().ok()?;
    let marks = rest[digits..]
        .iter()
        .take_while(|&&byte| IS_SEPARATOR[usize::from(byte)])
        .count();
    Some((length, &rest[digits + marks..]))
}
