//! Bytes as hex digits.

pub fn write(bytes: &[u8], out: &mut Vec<u8>) {
    out.extend(
        bytes
            .iter()
            .flat_map(|byte| [byte >> 4, byte & 15])
            .map(|digit| b"0123456789abcdef"[usize::from(digit)]),
    );
}

/// The value of each byte as a digit, or 16 if it is none.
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

pub fn byte(digits: [u8; 2]) -> Option<u8> {
    let [high, low] = digits.map(|digit| DIGITS[usize::from(digit)]);
    (high | low < 16).then_some(high << 4 | low)
}

/// Pairs of digits in either case, with or without spaces between the pairs.
pub fn read(text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len() / 2);
    let mut rest = text.trim_ascii_start();
    while let Some((&pair, after)) = rest.split_first_chunk() {
        bytes.push(byte(pair)?);
        rest = after.trim_ascii_start();
    }
    rest.is_empty().then_some(bytes)
}

pub fn to_string(bytes: &[u8]) -> String {
    let mut digits = Vec::with_capacity(2 * bytes.len());
    write(bytes, &mut digits);
    String::from_utf8(digits).unwrap_or_default()
}
