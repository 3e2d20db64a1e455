//! Converts UTF-16 text, as Windows saves it, to UTF-8. Other input is unchanged, since info fields are bytes.

use encoding_rs::{UTF_16BE, UTF_16LE};

/// Bytes needed to tell the encoding.
const SNIFFED_BYTES: usize = 4;

/// Turns a stream into UTF-8 if its first bytes show it to be UTF-16.
pub enum Transcoder {
    Undecided(Vec<u8>),
    Bytes,
    Utf16(encoding_rs::Decoder),
}

/// Whether enough of an input has come to tell its encoding.
fn shows_encoding(start: &[u8]) -> bool {
    let could_be_utf16 = start
        .iter()
        .take(2)
        .any(|byte| matches!(byte, 0 | 0xfe | 0xff));
    let needed = if could_be_utf16 { SNIFFED_BYTES } else { 2 };
    start.len() >= needed
}

impl Default for Transcoder {
    fn default() -> Self {
        Self::Undecided(Vec::new())
    }
}

impl Transcoder {
    /// Passes `bytes` on to `take`. Empty `bytes` are the end of the input.
    pub fn push(&mut self, bytes: &[u8], take: &mut dyn FnMut(&[u8])) {
        match self {
            Self::Bytes => take(bytes),
            Self::Utf16(decoder) => {
                let room = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0);
                let mut text = String::with_capacity(room);
                let _ = decoder.decode_to_string(bytes, &mut text, false);
                take(text.as_bytes());
            }
            Self::Undecided(start) => {
                start.extend_from_slice(bytes);
                if bytes.is_empty() || shows_encoding(start) {
                    let start = std::mem::take(start);
                    *self = Self::for_start(&start);
                    self.push(&start, take);
                }
            }
        }
    }

    /// UTF-16 begins with a byte-order mark, or with ASCII in which every other byte is zero.
    fn for_start(start: &[u8]) -> Self {
        match start {
            [0xff, 0xfe, ..] | [9..=126, 0, 9..=126, 0, ..] => Self::Utf16(UTF_16LE.new_decoder()),
            [0xfe, 0xff, ..] | [0, 9..=126, 0, 9..=126, ..] => Self::Utf16(UTF_16BE.new_decoder()),
            _ => Self::Bytes,
        }
    }
}
