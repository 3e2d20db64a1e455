//! The bytes that hold one value, and what they must be for another value.

use std::ops::{Range, RangeInclusive};

use itertools::Itertools;

use super::Value;
use super::model::Model;
use super::text::Encoding;
use crate::util::hex;

/// The widest whole number that can be written.
const MAX_BITS: usize = 126;

/// How a value is stored.
#[derive(Clone, Copy)]
pub enum Form {
    Number {
        bits: usize,
        /// The bits of its first byte that belong to earlier fields.
        skipped: usize,
        is_big_endian: bool,
        is_signed: bool,
        is_float: bool,
        enumeration: Option<usize>,
    },
    Bytes {
        /// `None` if they are not text.
        encoding: Option<Encoding>,
        /// The byte that fills the room after a short value.
        filler: Option<u8>,
        is_resizable: bool,
        /// Set if the text is a whole number, in decimal or in hex.
        is_hex_number: Option<bool>,
    },
}

/// Where a value is. The range is in `Interpreter::bytes`.
#[derive(Clone)]
pub struct Cell {
    pub bytes: Range<usize>,
    pub form: Form,
}

/// A whole number in decimal or hex, or a truth value. A spreadsheet may have added `.0`.
fn whole_number(text: &str) -> Option<i128> {
    match text.trim().to_lowercase().as_str() {
        "false" => Some(0),
        "true" => Some(1),
        text => match text.strip_prefix("0x") {
            Some(digits) => i128::from_str_radix(digits, 16).ok(),
            None => text
                .split_once('.')
                .filter(|(_, zeros)| zeros.bytes().all(|digit| digit == b'0'))
                .map_or(text, |parts| parts.0)
                .parse()
                .ok(),
        },
    }
}

impl Cell {
    /// The whole numbers that it can hold, if it holds one.
    pub fn range(&self) -> Option<RangeInclusive<i128>> {
        let Form::Number {
            bits,
            is_signed,
            is_float: false,
            ..
        } = self.form
        else {
            return None;
        };
        let count = 1 << bits.min(MAX_BITS);
        Some(if is_signed {
            -count / 2..=count / 2 - 1
        } else {
            0..=count - 1
        })
    }

    /// What its bytes, which are `old` now, must be for the value that is written as `text`.
    pub fn encode(&self, text: &str, old: &[u8], model: &Model) -> Result<Vec<u8>, String> {
        match self.form {
            Form::Number {
                bits,
                skipped,
                is_big_endian,
                ..
            } => {
                let pattern = self.pattern(text, model)?;
                let mut new = old.to_vec();
                for bit in 0..bits {
                    let place = skipped + if is_big_endian { bits - 1 - bit } else { bit };
                    let mask = if is_big_endian {
                        0x80 >> (place % 8)
                    } else {
                        1 << (place % 8)
                    };
                    let byte = new
                        .get_mut(place / 8)
                        .ok_or("its bits are not next to each other")?;
                    *byte = if pattern >> bit.min(MAX_BITS) & 1 == 1 {
                        *byte | mask
                    } else {
                        *byte & !mask
                    };
                }
                Ok(new)
            }
            Form::Bytes {
                encoding,
                filler,
                is_resizable,
                is_hex_number,
            } => {
                let width = if is_resizable { 0 } else { old.len() };
                let number = || whole_number(text).ok_or(format!("{text:?} is not a whole number"));
                let text = &match is_hex_number {
                    Some(true) => format!("{:0width$X}", number()?),
                    Some(false) => format!("{:0width$}", number()?),
                    None => text.to_owned(),
                };
                let mut new = match encoding {
                    Some(encoding) => encoding.encode(text).into_owned(),
                    None if text.is_empty() => Vec::new(),
                    None => {
                        hex::read(text.as_bytes()).ok_or("it holds bytes, so write it in hex")?
                    }
                };
                let filler = filler.or(encoding.filter(|_| !is_resizable).map(|_| b' '));
                match filler {
                    Some(filler) if new.len() < old.len() => new.resize(old.len(), filler),
                    _ if is_resizable || new.len() == old.len() => {}
                    _ => {
                        return Err(format!(
                            "it has {} bytes, and the value has {}",
                            old.len(),
                            new.len()
                        ));
                    }
                }
                Ok(new)
            }
        }
    }

    /// The bits of a number.
    fn pattern(&self, text: &str, model: &Model) -> Result<i128, String> {
        let Some(range) = self.range() else {
            let value: f64 = text
                .trim()
                .parse()
                .map_err(|_| format!("{text:?} is not a number"))?;
            return match self.bytes.len() {
                4 if (value as f32).is_finite() != value.is_finite() => {
                    Err(format!("{text} does not fit 32 bits"))
                }
                4 => Ok((value as f32).to_bits().into()),
                _ => Ok(value.to_bits().into()),
            };
        };
        let names = match self.form {
            Form::Number {
                enumeration: Some(id),
                ..
            } => model.enums[id].iter().sorted().collect(),
            Form::Number { .. } | Form::Bytes { .. } => Vec::new(),
        };
        let named = names
            .iter()
            .find(|(_, name)| name.eq_ignore_ascii_case(text.trim()));
        match named
            .map(|&(&value, _)| value)
            .or_else(|| whole_number(text))
        {
            Some(value) if range.contains(&value) => Ok(value),
            Some(value) => Err(format!(
                "{value} is outside the range {} to {}",
                range.start(),
                range.end()
            )),
            None if names.is_empty() => Err(format!("{text:?} is not a whole number")),
            None => Err(format!(
                "{text:?} is not a number, nor one of {}",
                names.iter().map(|pair| pair.1).join(", ")
            )),
        }
    }

    /// Whether a value that was read from it is the one that is written as `text`. Padding does not count.
    pub fn is_same(&self, value: &Value, text: &str, model: &Model) -> bool {
        let read = value.to_string();
        match self.form {
            Form::Number { .. } => self
                .pattern(text, model)
                .is_ok_and(|wanted| Ok(wanted) == self.pattern(&read, model)),
            Form::Bytes {
                is_hex_number: Some(_),
                ..
            } => whole_number(text) == whole_number(&read),
            Form::Bytes { encoding: None, .. } => {
                hex::read(text.as_bytes()) == hex::read(read.as_bytes())
            }
            Form::Bytes { .. } => read.trim_end_matches(' ') == text.trim_end_matches(' '),
        }
    }
}
