//! Converts UTF-16 text, as Windows saves it, to UTF-8. Other input is unchanged, since info fields are bytes.

use encoding_rs::{Encoding, UTF_8};

/// The length of UTF-16's byte-order mark.
const MARK_LENGTH: usize = 2;

/// Turns a stream into UTF-8 if it begins with UTF-16's byte-order mark.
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
                let room = decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0);
                let mut text = String::with_capacity(room);
                let _ = decoder.decode_to_string(bytes, &mut text, false);
                take(text.as_bytes());
            }
            Self::Undecided(start) => {
                start.extend_from_slice(bytes);
                if bytes.is_empty() || start.len() >= MARK_LENGTH {
                    let start = std::mem::take(start);
                    *self = match Encoding::for_bom(&start) {
                        Some((encoding, _)) if encoding != UTF_8 => {
                            Self::Utf16(encoding.new_decoder())
                        }
                        _ => Self::Bytes,
                    };
                    self.push(&start, take);
                }
            }
        }
    }
}
