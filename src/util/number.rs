//! Rounds numbers for printing.

/// Rounds to this many decimals, to hide the extra digits that a unit conversion adds.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns −0 into 0.
    (value * scale).round() / scale + 0.0
}
