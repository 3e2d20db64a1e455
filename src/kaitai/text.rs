//! The encodings of strings. Bytes that an encoding does not allow are an error, as in Python.

use std::borrow::Cow;

#[derive(Debug, Clone, Copy)]
pub enum Encoding {
    Ascii,
    /// The web's Latin-1 is Windows-1252, so this is not left to `encoding_rs`.
    Latin1,
    Other(&'static encoding_rs::Encoding),
}

impl Encoding {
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

    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
        let (text, name) = match self {
            Self::Ascii => (
                str::from_utf8(bytes)
                    .ok()
                    .filter(|text| text.is_ascii())
                    .map(Cow::Borrowed),
                "ASCII",
            ),
            Self::Latin1 => (Some(encoding_rs::mem::decode_latin1(bytes)), ""),
            Self::Other(encoding) => (
                encoding.decode_without_bom_handling_and_without_replacement(bytes),
                encoding.name(),
            ),
        };
        text.ok_or_else(|| format!("it is not {name}"))
    }
}
