//! Prints all of our JSON: one value per line, with every character that a terminal would act on escaped.

use std::io::Write;

use serde::{Serialize, Serializer};

use super::escape::is_unsafe;

/// Appends a value and a line end.
pub fn write(value: &impl Serialize, out: &mut Vec<u8>) {
    append(value, out);
    out.push(b'\n');
}

/// Appends a value with no line end.
pub fn append(value: &impl Serialize, out: &mut Vec<u8>) {
    let start = out.len();
    // Writing to memory cannot fail, and all our keys are strings.
    let _ = serde_json::to_writer(&mut *out, value);
    // A fold has no early exit, so the compiler can test many bytes at once.
    if out[start..]
        .iter()
        .fold(false, |found, &byte| found | needs_a_look(byte))
    {
        let written = out.split_off(start);
        escape_again(&String::from_utf8_lossy(&written), out);
    }
}

/// JSON itself escapes only ASCII's control characters. We write all unsafe ones as `\uXXXX`.
fn escape_again(mut json: &str, out: &mut Vec<u8>) {
    while let Some(at) = json.bytes().position(needs_a_look) {
        out.extend_from_slice(&json.as_bytes()[..at]);
        let mut letters = json[at..].chars();
        let mut letter = letters.next().unwrap_or_default();
        if letter == '\\' {
            letter = match letters.next().unwrap_or_default() {
                'b' => '\u{8}',
                't' => '\t',
                'n' => '\n',
                'f' => '\u{c}',
                'r' => '\r',
                other => {
                    out.push(b'\\');
                    other
                }
            };
        }
        let _ = if is_unsafe(letter) {
            write!(out, "\\u{:04x}", u32::from(letter))
        } else {
            out.write_all(letter.encode_utf8(&mut [0; 4]).as_bytes())
        };
        json = letters.as_str();
    }
    out.extend_from_slice(json.as_bytes());
}

/// Whether the byte begins an escape, or is not printable ASCII.
fn needs_a_look(byte: u8) -> bool {
    (byte >= 0x7f) | (byte == b'\\')
}

/// A number that is printed without a point if it is whole. JSON has no NaN or infinity, so those are null.
#[derive(Clone, Copy)]
pub struct Number(pub f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 && self.0.abs() < 1e15 {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

/// A JSON object whose keys are known only at run time. They are written in the order given.
pub struct Pairs<V>(pub Vec<(&'static str, V)>);

impl<V: Serialize> Serialize for Pairs<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_reads_back_and_none_of_it_can_command_a_terminal() {
        let nasty = "a\"\\\n\u{1b}\u{7f}\u{9b}\u{202e}é💥";
        let mut out = Vec::new();
        append(&(nasty, Number(f64::NAN), Number(2.0)), &mut out);
        let line = String::from_utf8(out).unwrap();
        assert!(!line.chars().any(is_unsafe), "{line}");
        assert_eq!(
            serde_json::from_str::<serde_json::Value>(&line).unwrap(),
            serde_json::json!([nasty, null, 2])
        );
    }
}
