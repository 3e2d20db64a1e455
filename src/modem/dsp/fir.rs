//! Finite impulse response filters.

use std::f32::consts::PI;

use super::{LANES, Lanes, simd};

/// A windowed sinc's transition band is about this many times the sample rate, divided by the number of taps.
pub(super) const TRANSITION_WIDTH: f32 = 2.5;

/// A Hann-windowed sinc at `t` samples from its centre. `cutoff` is the −6 dB point in cycles per sample.
pub fn windowed_sinc(t: f32, cutoff: f32, length: f32) -> f32 {
    if t.abs() >= length / 2.0 {
        return 0.0;
    }
    let sinc = if t == 0.0 {
        2.0 * cutoff
    } else {
        (2.0 * PI * cutoff * t).sin() / (PI * t)
    };
    sinc * (PI * t / length).cos().powi(2)
}

/// An odd number of low-pass taps with a gain of 1.
pub fn low_pass(taps: usize, cutoff: f32) -> Vec<f32> {
    let shape = (0..taps)
        .map(|tap| windowed_sinc(tap as f32 - (taps / 2) as f32, cutoff, (taps + 1) as f32));
    let gain: f32 = shape.clone().sum();
    shape.map(|tap| tap / gain).collect()
}

simd!(
    /// `output[n] += Σ taps[k] · input[n + k]`. The input must be `taps.len() − 1` longer than the output.
    pub fn add_filtered(input: &[f32], taps: &[f32], output: &mut [f32]) {
        // Four vectors at once, so that no addition waits for the one before it; then one; then single samples.
        let mut done = add_groups::<{ 4 * LANES }>(input, taps, output);
        done += add_groups::<LANES>(&input[done..], taps, &mut output[done..]);
        add_groups::<1>(&input[done..], taps, &mut output[done..]);
    }
);

/// Filters the whole groups of `WIDTH` outputs, and returns how many outputs those are.
#[inline(always)]
fn add_groups<const WIDTH: usize>(input: &[f32], taps: &[f32], output: &mut [f32]) -> usize {
    let mut done = 0;
    for group in output.as_chunks_mut::<WIDTH>().0 {
        let Some(window) = input.get(done..done + taps.len() + WIDTH - 1) else {
            break;
        };
        let mut sums = *group;
        for (tap, samples) in taps.iter().zip(window.windows(WIDTH)) {
            for place in 0..WIDTH {
                sums[place] += samples[place] * tap;
            }
        }
        *group = sums;
        done += WIDTH;
    }
    done
}

/// The sum of products, over the length of the shorter slice.
#[inline(always)]
pub fn dot(a: &[f32], b: &[f32]) -> f32 {
    let len = a.len().min(b.len());
    let (a, a_rest) = a[..len].as_chunks();
    let (b, b_rest) = b[..len].as_chunks();
    let ((a, a_odd), (b, b_odd)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sum = Lanes::ZERO;
    // Adding in fours leaves few additions that must wait for the one before.
    for (a, b) in a.iter().zip(b) {
        let product = |group: usize| Lanes(a[group]) * Lanes(b[group]);
        sum += (product(0) + product(1)) + (product(2) + product(3));
    }
    for (&a, &b) in a_odd.iter().zip(b_odd) {
        sum += Lanes(a) * Lanes(b);
    }
    a_rest
        .iter()
        .zip(b_rest)
        .fold(sum.sum(), |sum, (a, b)| sum + a * b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_filter_gives_the_same_bits_as_a_plain_loop() {
        let input: Vec<f32> = (0..53).map(|n| (n as f32 * 1.3).sin()).collect();
        let taps = low_pass(9, 0.2);
        let mut output = [0.0; 45];
        add_filtered(&input, &taps, &mut output);
        for (n, &value) in output.iter().enumerate() {
            assert_eq!(
                value,
                (0..9).fold(0.0, |sum, k| sum + input[n + k] * taps[k])
            );
        }
    }
}
