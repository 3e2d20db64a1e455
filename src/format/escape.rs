//! Escapes bytes as text that is safe to print and can be read back. Unsafe bytes become `<0xNN>`.

use std::borrow::Cow;

use crate::util::hex;

/// Decodes the escape at the start of `text`, if there is one.
fn escaped_byte(text: &[u8]) -> Option<u8> {
    match *text {
        [b'<', b'0', b'x', high, low, b'>', ..] => hex::byte([high, low]),
        _ => None,
    }
}

/// Whether this is a control character, or an invisible one that breaks lines or reorders text.
pub fn is_unsafe(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Appends the bytes with escapes.
pub fn write(bytes: &[u8], out: &mut Vec<u8>) {
    let escape = |bytes: &[u8], out: &mut Vec<u8>| {
        for &byte in bytes {
            out.extend(b"<0x");
            hex::write(&[byte], out);
            out.push(b'>');
        }
    };
    for chunk in bytes.utf8_chunks() {
        let valid = chunk.valid().as_bytes();
        let mut plain_from = 0;
        for (at, letter) in chunk.valid().char_indices() {
            if is_unsafe(letter) || letter == '<' && escaped_byte(&valid[at..]).is_some() {
                out.extend(&valid[plain_from..at]);
                plain_from = at + letter.len_utf8();
                escape(&valid[at..plain_from], out);
            }
        }
        out.extend(&valid[plain_from..]);
        escape(chunk.invalid(), out);
    }
}

/// Like `write`, but returns a string.
pub fn to_string(bytes: &[u8]) -> String {
    let mut out = Vec::with_capacity(bytes.len());
    write(bytes, &mut out);
    String::from_utf8(out).unwrap_or_default()
}

/// Escapes text for display, only if it has unsafe characters. The result may not read back exactly.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_plain = text
        .bytes()
        .fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~'));
    if !is_plain && text.contains(is_unsafe) {
        to_string(text.as_bytes()).into()
    } else {
        text.into()
    }
}

/// Replaces unsafe characters with spaces. This is for speech, where an escape would be read aloud.
pub fn without_controls(text: &str) -> String {
    text.replace(is_unsafe, " ")
}

/// Converts escaped text back to bytes.
pub fn read(mut text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    while let Some(at) = memchr::memchr(b'<', text) {
        let (byte, length) = escaped_byte(&text[at..]).map_or((b'<', 1), |byte| (byte, 6));
        bytes.extend_from_slice(&text[..at]);
        bytes.push(byte);
        text = &text[at + length..];
    }
    bytes.extend_from_slice(text);
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_needs_it_is_escaped() {
        let cases: [(&[u8], &str); 5] = [
            (b"a<b> 21\xc2\xb0", "a<b> 21°"),
            (b"\x1b[2J\r", "<0x1b>[2J<0x0d>"),
            (b"21\xb0", "21<0xb0>"),
            (b"<0x41>", "<0x3c>0x41>"),
            (b"\xc2\x9b", "<0xc2><0x9b>"),
        ];
        for (bytes, text) in cases {
            assert_eq!(to_string(bytes), text);
            assert_eq!(read(text.as_bytes()), bytes);
        }
    }
}
