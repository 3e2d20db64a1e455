//! Numbers for printing.

/// Rounds to so many decimals, which hides the digits that a change of units adds.
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns −0 into 0.
    (value * scale).round() / scale + 0.0
}
