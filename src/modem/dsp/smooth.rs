//! Smoothing and interpolation of stored signals, which may look both ways.

use std::ops::{Add, Mul};

/// Replaces each value by a weighted sum of its neighbours, with weights `(1 − 1/reach)^distance`.
///
/// The result is not normalised: divide by the smoothed weights, or use only its angle.
pub fn smooth<T>(values: &mut [T], reach: f32)
where
    T: Copy + Default + Add<Output = T> + Mul<f32, Output = T>,
{
    let keep = 1.0 - 1.0 / reach.max(1.0);
    let mut past = T::default();
    for value in values.iter_mut() {
        past = past * keep + *value;
        *value = past;
    }
    // Starting from the last value's steady state makes the end weigh like the beginning.
    let mut future = past * (1.0 / (1.0 - keep * keep));
    for value in values.iter_mut().rev().skip(1) {
        future = future * keep + *value;
        *value = future * (1.0 - keep * keep);
    }
}

/// The signal between its samples, by a straight line. Times outside it give its nearest end.
#[inline(always)]
pub fn interpolate(signal: &[f32], time: f32) -> f32 {
    let whole = time as i32;
    match signal.get(whole as usize..).and_then(<[f32]>::first_chunk) {
        Some([a, b]) => a + (b - a) * (time - whole as f32),
        None if whole < 0 => signal.first().copied().unwrap_or_default(),
        None => signal.last().copied().unwrap_or_default(),
    }
}

/// The same at `N` places that are one sample apart.
#[inline(always)]
pub fn interpolate_run<const N: usize>(values: &[f32], first: f32) -> [f32; N] {
    let whole = first as i32;
    match values.get(whole as usize..).and_then(|rest| rest.get(..=N)) {
        Some(run) if first >= 0.0 => std::array::from_fn(|place| {
            run[place] + (run[place + 1] - run[place]) * (first - whole as f32)
        }),
        _ => std::array::from_fn(|place| interpolate(values, first + place as f32)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impulse_spreads_evenly_to_both_sides() {
        let mut values = [0.0, 0.0, 1.0, 0.0, 0.0];
        smooth(&mut values, 2.0);
        for (got, wanted) in values.iter().zip([0.25, 0.5, 1.0, 0.5, 0.25]) {
            assert!((got - wanted).abs() < 1e-6, "{values:?}");
        }
    }

    #[test]
    fn interpolation_holds_the_ends() {
        assert_eq!(
            [-3.0, 0.25, 1.0, 9.0].map(|time| interpolate(&[4.0, 8.0], time)),
            [4.0, 5.0, 8.0, 8.0]
        );
    }
}
