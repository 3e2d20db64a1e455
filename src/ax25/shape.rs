//! Recognises address fields, with looser rules than the standard's.

use super::{Call, MAX_HOPS, MIN_FRAME, PID_TEXT};

/// Whether a byte of an address field is a shifted capital, digit or space.
pub fn is_call_letter(byte: u8) -> bool {
    byte & 1 == 0 && matches!(byte >> 1, b'A'..=b'Z' | b'0'..=b'9' | b' ')
}

/// The length of the address field, if there is one. One illegal character is allowed, as satellites break the rules.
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

/// The source of a frame that breaks AX.25's rules for addresses, as many satellites do.
///
/// The end bit may be missing, the padding may be zeros, and the letters may be in lower case or not shifted at all.
pub fn irregular_source(frame: &[u8]) -> Option<Call> {
    let header = frame.first_chunk::<MIN_FRAME>()?;
    let name_in = |field: &[u8], shift: u8| {
        let is_shifted_right = field.iter().all(|byte| byte >> shift << shift == *byte);
        let letters: Vec<u8> = field.iter().map(|byte| byte >> shift).collect();
        let name = str::from_utf8(&letters).ok()?.trim_matches([' ', '\0']);
        let is_name = !name.is_empty() && name.bytes().all(|letter| letter.is_ascii_graphic());
        (is_shifted_right && is_name).then(|| name.to_owned())
    };
    // Unshifted letters could be any text, so the control field and PID of a UI frame must follow them.
    let shifts: &[u8] = if frame[14..].starts_with(&[0x03, PID_TEXT]) {
        &[1, 0]
    } else {
        &[1]
    };
    shifts.iter().find_map(|&shift| {
        name_in(&header[..6], shift)?;
        let call: Call = name_in(&header[7..13], shift)?.parse().ok()?;
        let ssid = if shift == 0 && header[13].is_ascii_digit() {
            header[13] - b'0'
        } else {
            header[13] >> 1 & 15
        };
        Some(if ssid == 0 {
            call
        } else {
            call.with_ssid(ssid)
        })
    })
}
