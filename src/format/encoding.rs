//! Text as Windows saves it: UTF-16 becomes UTF-8. All else passes as it is, since info fields are bytes.

use encoding_rs::{UTF_16BE, UTF_16LE};

/// Bytes needed to tell the encoding.
const SNIFFED_BYTES: usize = 4;

pub enum Transcoder {
    Undecided(Vec<u8>),
    Bytes,
    Utf16(encoding_rs::Decoder),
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
                let mut text =
                    String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
                let _ = decoder.decode_to_string(bytes, &mut text, false);
                take(text.as_bytes());
            }
            Self::Undecided(start) => {
                start.extend_from_slice(bytes);
                let could_be_utf16 = start
                    .iter()
                    .take(2)
                    .any(|byte| matches!(byte, 0 | 0xfe | 0xff));
                if bytes.is_empty()
                    || start.len() >= SNIFFED_BYTES
                    || start.len() >= 2 && !could_be_utf16
                {
                    let start = std::mem::take(start);
                    *self = match start[..] {
                        [0xff, 0xfe, ..] | [9..=126, 0, 9..=126, 0, ..] => {
                            Self::Utf16(UTF_16LE.new_decoder())
                        }
                        [0xfe, 0xff, ..] | [0, 9..=126, 0, 9..=126, ..] => {
                            Self::Utf16(UTF_16BE.new_decoder())
                        }
                        _ => Self::Bytes,
                    };
                    self.push(&start, take);
                }
            }
        }
    }
}
