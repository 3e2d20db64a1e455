//! Bytes as hex digits.

pub use const_hex::encode as to_string;

/// Appends two lower-case digits for each byte.
pub fn write(bytes: &[u8], out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + 2 * bytes.len(), 0);
    // There is exactly enough room, so this cannot fail.
    let _ = const_hex::encode_to_slice(bytes, &mut out[start..]);
}

/// Parses two hex digits, in upper or lower case.
pub fn byte(digits: [u8; 2]) -> Option<u8> {
    let [high, low] = digits.map(|digit| char::from(digit).to_digit(16));
    Some((high? << 4 | low?) as u8)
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

/// Like `read`, with no spaces and at least one pair.
pub fn read_unspaced(text: &[u8]) -> Option<Vec<u8>> {
    // This also refuses the prefix 0x, which the library would allow.
    byte(*text.first_chunk()?)?;
    const_hex::decode(text).ok()
}
