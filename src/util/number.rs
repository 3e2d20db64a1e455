//! Rounds numbers for printing, and reads them from text and from bytes.

/// Rounds to this many decimals, to hide the extra digits that a unit conversion adds.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns −0 into 0.
    (value * scale).round() / scale + 0.0
}

/// Parses hertz, as `48000`, `48k`, `436.5M` or `2.4GHz`, in any letter case.
#[cfg(feature = "cli")]
pub fn scaled_hertz(text: &str) -> Option<f64> {
    let text = text.to_lowercase();
    let text = text.strip_suffix("hz").unwrap_or(&text);
    let scaled = |(prefix, scale): (char, f64)| {
        Some(text.strip_suffix(prefix)?.parse::<f64>().ok()? * scale)
    };
    let prefixes = [('k', 1e3), ('m', 1e6), ('g', 1e9)];
    prefixes
        .into_iter()
        .find_map(scaled)
        .or_else(|| text.parse().ok())
}

/// The number in up to eight bytes, the high byte first.
#[inline]
pub fn big_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// The number in up to eight bytes, the low byte first.
#[inline]
pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .rfold(0, |number, &byte| number << 8 | u64::from(byte))
}
