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
    let mut bytes = Vec::with_capacity(text.len() / 2);
    let mut rest = text.trim_ascii_start();
    while let Some((&pair, after)) = rest.split_first_chunk() {
        bytes.push(byte(pair)?);
        rest = after.trim_ascii_start();
    }
    rest.is_empty().then_some(bytes)
}

/// Two lower-case digits for each byte.
pub fn to_string(bytes: &[u8]) -> String {
    let mut digits = Vec::with_capacity(2 * bytes.len());
    write(bytes, &mut digits);
    String::from_utf8(digits).unwrap_or_default()
}
