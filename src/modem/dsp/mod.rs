//! Signal processing that knows nothing of packets.
//!
//! Kernels use no fused multiply-add and add in a fixed order, so every instruction set gives the same bits.

mod decimate;
mod fir;
mod history;
mod lanes;
mod least_squares;
mod oscillator;
mod resample;
mod smooth;
mod spectrum;
mod welch;

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

pub use decimate::Decimator;
pub use fir::{add_filtered, dot, low_pass, windowed_sinc};
pub use history::History;
pub use lanes::{LANES, Lanes, Phasors};
pub use least_squares::LeastSquares;
pub use num_complex::Complex32 as Complex;
pub use oscillator::Oscillator;
pub use resample::Resampler;
pub use smooth::{interpolate, interpolate_run, smooth};
pub use spectrum::{Transform, forward_plan, parabolic_peak, window};
pub use welch::{Analyser, Spectrum};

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

/// Louder samples, and those that are not numbers, count as silence, so that no power overflows.
pub const LOUDEST: f32 = 1e5;

/// The sample, or silence if it is too loud or not a number.
#[inline(always)]
pub fn usable(sample: f32) -> f32 {
    if sample.abs() <= LOUDEST { sample } else { 0.0 }
}

/// The magnitude, without the overflow guard that makes `Complex::norm` slow.
#[inline(always)]
pub fn magnitude(z: Complex) -> f32 {
    z.norm_sqr().sqrt()
}

/// Of the two unit phasors whose square points along `square`, the one nearer to `near`.
pub fn square_root_near(square: Complex, near: Complex) -> Complex {
    let size = magnitude(square);
    // z + |z| halves the angle of z. Near the negative axis it cancels, so a parallel vector is used there.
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

/// The angle in radians, to within 0.005 (Rajan et al., 2006). It is several times as fast as `Complex::arg`.
#[inline(always)]
pub fn rough_angle(z: Complex) -> f32 {
    angle_by(z, |ratio| ratio * (FRAC_PI_4 + 0.273 * (1.0 - ratio)))
}

/// The angle to within 0.00002 (Abramowitz and Stegun, 4.4.47), in a form that the compiler can put in vectors.
#[inline(always)]
pub fn fine_angle(z: Complex) -> f32 {
    angle_by(z, |ratio| {
        let square = ratio * ratio;
        ratio
            * (0.999_866
                + square
                    * (-0.330_299_5
                        + square * (0.180_141 + square * (-0.085_133 + square * 0.020_835_1))))
    })
}

/// The angle, from an arc tangent that holds from 0 to 1.
#[inline(always)]
fn angle_by(z: Complex, arc_tangent: impl Fn(f32) -> f32) -> f32 {
    let ratio = z.re.abs().min(z.im.abs()) / (z.re.abs().max(z.im.abs()) + TINY);
    let mut angle = arc_tangent(ratio);
    if z.im.abs() > z.re.abs() {
        angle = FRAC_PI_2 - angle;
    }
    if z.re < 0.0 {
        angle = PI - angle;
    }
    angle.copysign(z.im)
}

/// The index at which `value` is greatest. Of equal values, the last one wins.
#[inline]
pub fn argmax(indices: impl Iterator<Item = usize>, value: impl Fn(usize) -> f32) -> Option<usize> {
    indices.max_by(|&a, &b| value(a).total_cmp(&value(b)))
}

/// The samples as I and Q in turn.
pub fn interleave(samples: &[Complex]) -> Vec<f32> {
    samples
        .iter()
        .flat_map(|sample| [sample.re, sample.im])
        .collect()
}

/// The samples in a list of I and Q in turn.
pub fn from_interleaved(interleaved: &[f32]) -> impl Iterator<Item = Complex> + Clone {
    interleaved
        .as_chunks()
        .0
        .iter()
        .map(|&[i, q]| Complex::new(i, q))
}

/// The samples that have these real and imaginary parts.
pub fn from_parts(re: &[f32], im: &[f32]) -> Vec<Complex> {
    re.iter()
        .zip(im)
        .map(|(&re, &im)| Complex::new(re, im))
        .collect()
}

/// A power ratio in decibels.
pub fn decibels(ratio: f32) -> f32 {
    10.0 * ratio.max(TINY).log10()
}

/// The power ratio for so many decibels.
pub fn power_ratio(decibels: f32) -> f32 {
    10_f32.powf(decibels / 10.0)
}

/// The amplitude ratio for so many decibels.
pub fn amplitude_ratio(decibels: f32) -> f32 {
    10_f32.powf(decibels / 20.0)
}

/// A point on the unit circle.
pub fn phasor(turns: f64) -> Complex {
    Complex::cis((std::f64::consts::TAU * turns.fract()) as f32)
}

/// A frequency in cycles a sample, brought between −½ and ½.
pub fn aliased(cycles: f64) -> f64 {
    (cycles + 0.5).rem_euclid(1.0) - 0.5
}

/// The value that has this share of the others below it, or 0 of none.
pub fn quantile(values: &[f32], share: f32) -> f32 {
    if values.is_empty() {
        return 0.0;
    }
    let rank = (share * (values.len() - 1) as f32).round() as usize;
    *values
        .to_vec()
        .select_nth_unstable_by(rank, f32::total_cmp)
        .1
}

/// The middle value, or 0 of none.
pub fn median(values: &[f32]) -> f32 {
    quantile(values, 0.5)
}

/// The arithmetic mean, or 0 of no values.
#[inline(always)]
pub fn mean(values: &[f32]) -> f32 {
    let (groups, rest) = values.as_chunks();
    let (pairs, odd) = groups.as_chunks();
    let sum = odd.first().map_or(Lanes::ZERO, |&group| Lanes(group));
    // Adding in pairs halves the additions that must wait for the one before.
    let sum = pairs
        .iter()
        .fold(sum, |sum, &[a, b]| sum + (Lanes(a) + Lanes(b)))
        .sum();
    (sum + rest.iter().sum::<f32>()) / values.len().max(1) as f32
}

/// How much the values resemble those that come `lag` places later, from −1 to 1. Their mean is taken away first.
pub fn autocorrelation(values: &[f32], lag: usize) -> f32 {
    let middle = mean(values);
    let centred: Vec<f32> = values.iter().map(|value| value - middle).collect();
    dot(&centred, centred.get(lag..).unwrap_or_default()) / (dot(&centred, &centred) + TINY)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rough_angles_are_close_all_the_way_round() {
        for step in -314..314 {
            let angle = step as f32 / 100.0;
            assert!((rough_angle(Complex::cis(angle) * 3.0) - angle).abs() < 0.005);
            assert!((fine_angle(Complex::cis(angle) * 3.0) - angle).abs() < 0.000_02);
        }
    }

    #[test]
    fn the_square_root_stays_on_the_side_of_the_last_one() {
        let root = square_root_near(Complex::cis(2.0) * 5.0, Complex::cis(4.0));
        assert!(magnitude(root + Complex::cis(1.0)) < 1e-6);
    }
}
