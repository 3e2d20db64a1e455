//! Bytes as hex digits.

pub fn write(bytes: &[u8], out: &mut Vec<u8>) {
    out.extend(
        bytes
            .iter()
            .flat_map(|byte| [byte >> 4, byte & 15])
            .map(|digit| b"0123456789abcdef"[usize::from(digit)]),
    );
}

pub fn byte([high, low]: [u8; 2]) -> Option<u8> {
    Some((char::from(high).to_digit(16)? << 4 | char::from(low).to_digit(16)?) as u8)
}

/// Pairs of digits in either case, with or without spaces between the pairs.
pub fn read(text: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(text.len() / 2);
    for group in text.split(u8::is_ascii_whitespace) {
        let (pairs, []) = group.as_chunks() else {
            return None;
        };
        for &pair in pairs {
            bytes.push(byte(pair)?);
        }
    }
    Some(bytes)
}
