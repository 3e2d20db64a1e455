//! Signal processing that knows nothing of packets.
//!
//! Kernels use no fused multiply-add and add in a fixed order, so every instruction set gives the same bits.

mod fir;
mod lanes;
mod least_squares;
mod oscillator;
mod resample;
mod smooth;
mod spectrum;
mod tape;

pub use fir::{add_filtered, dot, low_pass};
pub use lanes::{LANES, Lanes, Phasors};
pub use least_squares::solve;
pub use num_complex::Complex32 as Complex;
pub use oscillator::Oscillator;
pub use resample::Resampler;
pub use smooth::{interpolate, smooth};
pub use spectrum::{Transform, window};
pub use tape::Tape;

/// Compiles a function once for AVX2 and once for the target's baseline (SSE2 or NEON), and chooses at run time.
macro_rules! simd {
    ($function:item) => {
        #[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
        $function
    };
}
pub(crate) use simd;

/// Keeps a ratio finite when its denominator is a power that may be zero.
pub const TINY: f32 = 1e-30;

/// The magnitude, without the overflow guard that makes `Complex::norm` slow.
#[inline(always)]
pub fn magnitude(z: Complex) -> f32 {
    z.norm_sqr().sqrt()
}

/// Of the two unit phasors whose square points along `square`, the one nearer to `near`.
pub fn square_root_near(square: Complex, near: Complex) -> Complex {
    let size = magnitude(square);
    let root = if square.re > 0.0 {
        square + size
    } else {
        Complex::new(square.im, size - square.re)
    };
    let length = magnitude(root) * (root * near.conj()).re.signum();
    if length.is_normal() {
        root / length
    } else {
        near
    }
}

/// A power ratio in decibels.
pub fn decibels(ratio: f32) -> f32 {
    10.0 * ratio.max(TINY).log10()
}

pub fn mean(values: &[f32]) -> f32 {
    let (groups, rest) = values.as_chunks();
    let sum = groups
        .iter()
        .fold(Lanes::ZERO, |sum, &group| sum + Lanes(group))
        .sum();
    (sum + rest.iter().sum::<f32>()) / values.len().max(1) as f32
}
