//! What real frames look like. A wrong frame passes a 16-bit FCS too often for that to be the only test.

use crate::ax25::{PID_TEXT, address_length, irregular_source, is_call_letter};
use crate::modem::bits::Bits;

/// Of the twelve letters of two calls, this many must be call letters. One random byte in seven is one.
const MIN_CALL_LETTERS: usize = 8;
/// Info with more than one byte in this many that is no text is taken to be binary.
const BINARY: usize = 8;
/// The PIDs of plain text, PACSAT's files and directories, IP, ARP, NET/ROM and segments.
const USUAL_PIDS: [u8; 7] = [PID_TEXT, 0xbb, 0xbd, 0xcc, 0xcd, 0xcf, 0x08];

/// Whether the bits from `at` on resemble two addresses, even with a few errors.
pub fn begins_like_a_frame(bits: &Bits, at: usize) -> bool {
    let [destination, source] = [bits.word(at), bits.word(at + 56)].map(u64::to_le_bytes);
    resemble_calls(&destination, &source)
}

fn resemble_calls(destination: &[u8], source: &[u8]) -> bool {
    let letters = destination.iter().take(6).chain(source.iter().take(6));
    letters.filter(|&&byte| is_call_letter(byte)).count() >= MIN_CALL_LETTERS
}

/// Whether it nearly has an address, and is not one of the UI frames with which many satellites break the rules.
pub fn has_damaged_address(frame: &[u8]) -> bool {
    let is_satellites =
        frame[14..].starts_with(&[0x03, PID_TEXT]) && irregular_source(frame).is_some();
    address_length(frame).is_none() && resemble_calls(frame, &frame[7..]) && !is_satellites
}

/// Whether it has an address, and its info is not text with a few errors in it.
pub fn is_binary(frame: &[u8]) -> bool {
    info(frame).is_some_and(|info| {
        BINARY * info.iter().filter(|&&byte| !is_text_byte(byte)).count() > info.len()
    })
}

/// Whether it has an address and its info is all text. Many errors would spoil that, so it is a check of its own.
pub fn is_text(frame: &[u8]) -> bool {
    info(frame).is_some_and(|info| {
        info.iter().all(|&byte| byte >= 0x80 || is_text_byte(byte)) && str::from_utf8(info).is_ok()
    })
}

/// Whether its call signs are letters with spaces after them, and its control field and PID are ones that are in use.
pub fn has_regular_header(frame: &[u8]) -> bool {
    let Some(length) = address_length(frame) else {
        return false;
    };
    let is_call = |field: &[u8]| {
        let mut letters = field[..6]
            .iter()
            .rev()
            .skip_while(|&&byte| byte == b' ' << 1);
        letters.all(|&byte| is_call_letter(byte) && byte != b' ' << 1)
    };
    let is_in_use = match frame[length..] {
        [control, pid, ..] => {
            (control & 1 == 0 || control & 0xef == 0x03) && USUAL_PIDS.contains(&pid)
        }
        _ => true,
    };
    is_in_use && frame[..length].chunks(7).all(is_call)
}

fn info(frame: &[u8]) -> Option<&[u8]> {
    Some(frame.get(address_length(frame)? + 2..).unwrap_or_default())
}

/// Mic-E positions use 0x1c to 0x1f and 0x7f as letters.
fn is_text_byte(byte: u8) -> bool {
    matches!(byte, b'\t' | b'\n' | b'\r' | 0x1c..=0x7f)
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &[u8] = b"\x86\xa2\x40\x40\x40\x40\x60\xa4\xa6\x60\x92\xa6\xa6\xe1\x03\xf0";

    #[test]
    fn a_header_is_irregular_after_most_errors() {
        assert!(has_regular_header(HEADER));
        assert!(has_regular_header(&[&HEADER[..14], b"\x41"].concat()));
        // A letter after a space, a sign in a call, a wrong control field and a wrong PID.
        for (place, byte) in [(4, 0x82), (7, 0x5c), (14, 0x0f), (15, 0xfc)] {
            let mut header = HEADER.to_vec();
            header[place] = byte;
            assert!(!has_regular_header(&header), "{place}");
        }
    }

    #[test]
    fn text_and_binary_are_believed_but_not_text_with_a_blot() {
        let is_believable = |frame: &[u8]| is_text(frame) || is_binary(frame);
        let believes = |info: &[u8]| is_believable(&[HEADER, info].concat());
        assert!(believes(b"a line of plain text\r"));
        assert!(believes("a line at 21 °C in UTF-8".as_bytes()));
        assert!(believes(&[0, 200, 3, 255, 65, 7, 130, 9]));
        assert!(!believes(b"a line of pl\xe1in text\r"));
        assert!(!is_believable(b"no address is in this frame"));
    }
}
