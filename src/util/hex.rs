//! Bytes as hex digits.

/// Appends two lower-case digits for each byte.
pub fn write(bytes: &[u8], out: &mut Vec<u8>) {
    for byte in bytes {
        out.push(b"0123456789abcdef"[usize::from(byte >> 4)]);
        out.push(b"0123456789abcdef"[usize::from(byte & 15)]);
    }
}

/// The value of each byte as a hex digit, or 16 if it is not a digit.
const DIGITS: [u8; 256] = {
    let mut values = [16; 256];
    let mut byte = 0;
    while byte < values.len() {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            values[byte] = value as u8;
        }
        byte += 1;
    }
    values
};

/// Parses two hex digits, in upper or lower case.
pub fn byte(digits: [u8; 2]) -> Option<u8> {
    let [high, low] = digits.map(|digit| DIGITS[usize::from(digit)]);
    (high < 16 && low < 16).then_some(high << 4 | low)
}

/// Parses pairs of hex digits in upper or lower case, with or without spaces between the pairs.
pub fn read(text: &[u8]) -> Option<Vec<u8>> {
    if let Some(bytes) = read_unspaced(text) {
        return Some(bytes);
    }
    let mut bytes = Vec::with_capacity(text.len() / 2);
    let mut rest = text.trim_ascii_start();
    while let Some((&pair, after)) = rest.split_first_chunk() {
        bytes.push(byte(pair)?);
        rest = after.trim_ascii_start();
    }
    rest.is_empty().then_some(bytes)
}

/// Like `read`, with no spaces. Its loops have no branches, so the compiler can take many digits at once.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn read_unspaced(text: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = text.as_chunks::<2>() else {
        return None;
    };
    let is_digit =
        |letter: u8| (letter.wrapping_sub(b'0') < 10) | ((letter | 0x20).wrapping_sub(b'a') < 6);
    if !is_digit(*text.first()?)
        || !text
            .iter()
            .fold(true, |all, &letter| all & is_digit(letter))
    {
        return None;
    }
    // The letters have bit 6 set, and their low four bits count from 1.
    let value = |letter: u8| (letter & 15) + 9 * (letter >> 6);
    Some(
        pairs
            .iter()
            .map(|&[high, low]| value(high) << 4 | value(low))
            .collect(),
    )
}

/// Two lower-case digits for each byte.
pub fn to_string(bytes: &[u8]) -> String {
    let mut digits = Vec::with_capacity(2 * bytes.len());
    write(bytes, &mut digits);
    String::from_utf8(digits).unwrap_or_default()
}
