//! What an address field looks like, more loosely than the standard has it.

use super::MAX_HOPS;

/// Whether a byte of an address field is a shifted capital, digit or space.
pub fn is_call_letter(byte: u8) -> bool {
    byte & 1 == 0 && matches!(byte >> 1, b'A'..=b'Z' | b'0'..=b'9' | b' ')
}

/// The length of the address field, if there is one. Satellites bend the rules, so one odd letter is let through.
pub fn address_length(frame: &[u8]) -> Option<usize> {
    let length = frame
        .iter()
        .take(7 * (2 + MAX_HOPS))
        .position(|byte| byte & 1 == 1)?
        + 1;
    let letters = frame[..length]
        .chunks(7)
        .flat_map(|field| field.iter().take(6));
    let odd = letters.filter(|&&byte| !is_call_letter(byte)).count();
    (length >= 14 && length % 7 == 0 && odd <= 1).then_some(length)
}
