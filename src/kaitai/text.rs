//! The encodings of strings. Bytes that an encoding does not allow are an error, as in Python.

use std::borrow::Cow;

/// A string's `encoding`.
#[derive(Debug, Clone, Copy)]
pub enum Encoding {
    Ascii,
    /// ISO 8859-1. It is a separate case because `encoding_rs` takes that name to mean Windows-1252.
    Latin1,
    Other(&'static encoding_rs::Encoding),
}

impl Encoding {
    /// The encoding of this name, in any of its spellings.
    pub fn named(name: &str) -> Result<Self, String> {
        let other = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Other)
        };
        let found = match name.to_lowercase().replace(['-', '_'], "").as_str() {
            "ascii" | "usascii" => Some(Self::Ascii),
            "latin1" | "iso88591" => Some(Self::Latin1),
            "utf16le" => other("utf-16le"),
            "utf16be" => other("utf-16be"),
            bare => other(name).or_else(|| other(bare)),
        };
        found.ok_or_else(|| format!("the encoding `{name}` is not supported"))
    }

    /// Decodes bytes to text.
    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
        match self {
            Self::Ascii => match str::from_utf8(bytes) {
                Ok(text) if text.is_ascii() => Ok(text.into()),
                _ => Err("it is not ASCII".to_owned()),
            },
            Self::Latin1 => Ok(encoding_rs::mem::decode_latin1(bytes)),
            Self::Other(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .ok_or_else(|| format!("it is not {}", encoding.name())),
        }
    }
}
