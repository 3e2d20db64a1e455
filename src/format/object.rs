//! Writes JSON objects key by key, which for millions of them is several times as fast as building each first.

use std::io::Write;

use super::Stamp;
use super::escape::is_unsafe;

/// An object that is being written. `end` closes it.
pub struct Object<'a> {
    out: &'a mut Vec<u8>,
    is_empty: bool,
}

impl<'a> Object<'a> {
    /// Opens an object at the end of `out`.
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        out.push(b'{');
        Self {
            out,
            is_empty: true,
        }
    }

    /// Writes a key that needs no escapes, and gives the place for its value.
    pub fn key(&mut self, key: &str) -> &mut Vec<u8> {
        if !self.is_empty {
            self.out.push(b',');
        }
        self.is_empty = false;
        self.out.push(b'"');
        self.out.extend_from_slice(key.as_bytes());
        self.out.extend_from_slice(b"\":");
        self.out
    }

    /// Adds a string.
    pub fn text(&mut self, key: &str, value: &str) {
        text(value, self.key(key));
    }

    /// Adds `true` or `false`.
    pub fn flag(&mut self, key: &str, value: bool) {
        self.key(key)
            .extend_from_slice(if value { b"true" } else { b"false" });
    }

    /// Adds a key with no value.
    pub fn null(&mut self, key: &str) {
        self.key(key).extend_from_slice(b"null");
    }

    /// Adds a string, or null if there is none.
    pub fn text_or_null(&mut self, key: &str, value: Option<&str>) {
        match value {
            Some(value) => self.text(key, value),
            None => self.null(key),
        }
    }

    /// Null if there is none.
    pub fn number(&mut self, key: &str, value: impl Into<Option<f64>>) {
        number(value.into().unwrap_or(f64::NAN), self.key(key));
    }

    /// Left out if there is none.
    pub fn any_number(&mut self, key: &str, value: Option<f64>) {
        if value.is_some() {
            self.number(key, value);
        }
    }

    /// Seconds into a recording as a number, UTC as a string, or null.
    pub fn time(&mut self, time: Option<Stamp>) {
        match time {
            Some(Stamp::Utc(_)) => self.text_or_null("time", time.map(Stamp::to_cell).as_deref()),
            // Writing to memory cannot fail.
            _ => drop(serde_json::to_writer(
                self.key("time"),
                &time.map(super::json::Time::from),
            )),
        }
    }

    /// Closes the object.
    pub fn end(self) {
        self.out.push(b'}');
    }
}

/// Exact, and with an escape for all that a terminal would act on.
pub fn text(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\');
    if text
        .bytes()
        .fold(true, |plain, byte| plain & is_plain(byte))
    {
        out.extend_from_slice(text.as_bytes());
    } else {
        for letter in text.chars() {
            let _ = match letter {
                '"' | '\\' => write!(out, "\\{letter}"),
                _ if is_unsafe(letter) => write!(out, "\\u{:04x}", u32::from(letter)),
                _ => write!(out, "{letter}"),
            };
        }
    }
    out.push(b'"');
}

/// A whole number has no point. JSON has no NaN or infinity, so those are null.
pub fn number(value: f64, out: &mut Vec<u8>) {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        out.extend_from_slice(itoa::Buffer::new().format(value as i64).as_bytes());
    } else {
        let _ = serde_json::to_writer(out, &value);
    }
}

/// A list, with each item written by `write`.
pub fn list<T>(
    items: impl IntoIterator<Item = T>,
    out: &mut Vec<u8>,
    mut write: impl FnMut(T, &mut Vec<u8>),
) {
    out.push(b'[');
    for (place, item) in items.into_iter().enumerate() {
        if place > 0 {
            out.push(b',');
        }
        write(item, out);
    }
    out.push(b']');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_reads_back_and_holds_nothing_that_a_terminal_acts_on() {
        let nasty = "a\"\\\n\u{9b}\u{202e}é😀";
        let mut out = Vec::new();
        let mut object = Object::new(&mut out);
        object.text("text", nasty);
        object.number("nan", f64::NAN);
        object.end();
        let read: serde_json::Value = serde_json::from_slice(&out).unwrap();
        assert_eq!(read, serde_json::json!({"text": nasty, "nan": null}));
        assert!(!String::from_utf8(out).unwrap().contains(is_unsafe));
    }
}
