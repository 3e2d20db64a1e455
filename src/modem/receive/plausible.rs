//! What real frames look like. A wrong frame passes a 16-bit FCS too often for that to be the only test.

use crate::ax25::{address_length, is_call_letter};
use crate::modem::bits::Bits;

/// Whether the bits from `at` on resemble two addresses, even with a few errors.
pub fn begins_like_a_frame(data: &Bits, at: usize) -> bool {
    let letters = [data.word(at), data.word(at + 56)].map(|word| word.to_le_bytes());
    letters
        .iter()
        .flat_map(|field| &field[..6])
        .filter(|&&byte| is_call_letter(byte))
        .count()
        >= 8
}

/// Whether a guess is worth checking against the FCS: it has an address, and if its info is mostly text, it is all text.
pub fn is_believable(frame: &[u8]) -> bool {
    let Some(length) = address_length(frame) else {
        return false;
    };
    let info = frame.get(length + 2..).unwrap_or_default();
    // Mic-E positions use 0x1c to 0x1f and 0x7f as letters.
    let is_text = |byte: &&u8| matches!(byte, b'\t' | b'\n' | b'\r' | 0x1c..=0x7f);
    let odd = info.len() - info.iter().filter(is_text).count();
    let is_utf8 = || {
        str::from_utf8(info)
            .is_ok_and(|text| text.bytes().all(|byte| byte >= 0x80 || is_text(&&byte)))
    };
    odd == 0 || odd * 8 > info.len() || is_utf8()
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &[u8] = b"\x86\xa2\x40\x40\x40\x40\x60\xa4\xa6\x60\x92\xa6\xa6\xe1\x03\xf0";

    #[test]
    fn text_and_binary_are_believed_but_not_text_with_a_blot() {
        let believes = |info: &[u8]| is_believable(&[HEADER, info].concat());
        assert!(believes(b"a line of plain text\r"));
        assert!(believes("a line at 21 °C in UTF-8".as_bytes()));
        assert!(believes(&[0, 200, 3, 255, 65, 7, 130, 9]));
        assert!(!believes(b"a line of pl\xe1in text\r"));
        assert!(!is_believable(b"no address is in this frame"));
    }
}
