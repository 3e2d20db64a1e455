//! The encodings of strings. Bytes that an encoding does not allow are an error, as in Python.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE};

/// The letters of code page 437 from 0x80 on.
const IBM437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// A string's `encoding`.
#[derive(Debug, Clone, Copy)]
pub enum Encoding {
    Ascii,
    /// A part of ISO 8859. `encoding_rs` takes some of their names to mean a Windows code page, which has letters
    /// where they have the control characters 0x80 to 0x9f.
    Iso8859(&'static encoding_rs::Encoding),
    Ibm437,
    /// UTF-16 whose byte order is given by its first character, and is little-endian if that is no mark.
    MarkedUtf16,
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
            "ibm437" | "cp437" | "437" => Some(Self::Ibm437),
            "utf16" => Some(Self::MarkedUtf16),
            bare if bare.starts_with("latin") || bare.starts_with("iso8859") => {
                encoding_rs::Encoding::for_label(bare.as_bytes())
                    .or_else(|| encoding_rs::Encoding::for_label(name.as_bytes()))
                    .map(Self::Iso8859)
            }
            "utf16le" => other("utf-16le"),
            "utf16be" => other("utf-16be"),
            bare => other(name).or_else(|| other(bare)),
        };
        found.ok_or_else(|| format!("the encoding `{name}` is not supported"))
    }

    /// How many bytes the zero at the end of a `strz` has.
    pub fn unit_size(self) -> usize {
        match self {
            Self::MarkedUtf16 => 2,
            Self::Other(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => 2,
            _ => 1,
        }
    }

    /// The bytes of a text. They may not read back, if it has a letter that the encoding lacks.
    pub fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Self::Other(order) if order == UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            _ if self.unit_size() == 2 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Iso8859(encoding) | Self::Other(encoding) => encoding.encode(text).0,
            Self::Ascii | Self::Ibm437 | Self::MarkedUtf16 => text.as_bytes().into(),
        }
    }

    /// Decodes bytes to text.
    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, String> {
        match self {
            Self::Ascii => match str::from_utf8(bytes) {
                Ok(text) if text.is_ascii() => Ok(text.into()),
                _ => Err("it is not ASCII".to_owned()),
            },
            Self::Iso8859(encoding) => {
                let text = Self::Other(encoding).decode(bytes)?;
                let letter = |(letter, &byte): (char, &u8)| match byte {
                    0x80..=0x9f => char::from(byte),
                    _ => letter,
                };
                Ok(text.chars().zip(bytes).map(letter).collect())
            }
            Self::Ibm437 => {
                let letter = |&byte: &u8| match byte.checked_sub(0x80) {
                    Some(place) => IBM437.chars().nth(place.into()).unwrap_or_default(),
                    None => char::from(byte),
                };
                Ok(bytes.iter().map(letter).collect())
            }
            Self::MarkedUtf16 => match bytes {
                [0xfe, 0xff, rest @ ..] => Self::Other(UTF_16BE).decode(rest),
                [0xff, 0xfe, rest @ ..] | rest => Self::Other(UTF_16LE).decode(rest),
            },
            Self::Other(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .ok_or_else(|| format!("it is not {}", encoding.name())),
        }
    }
}
