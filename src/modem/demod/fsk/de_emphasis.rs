//! Undoes the de-emphasis that SDR programs offer for FM: a one-pole low-pass filter of 50 or 75 µs.
//!
//! Its inverse is `x = y + τ · dy/dt`. Whether it is there shows in how much the eye signal
//! resembles itself a symbol later.

use itertools::Itertools;

use crate::modem::demod::OVERSAMPLE;
use crate::modem::dsp::{add_filtered, autocorrelation};

/// In seconds.
const TIME_CONSTANTS: [f32; 2] = [50e-6, 75e-6];
/// Slower signals are hardly changed by it.
const MIN_BAUD: u32 = 4000;
/// The correlation of random GFSK at a lag of one symbol, measured on flat channels near their
/// threshold, and the value above which a filter is suspected.
const FLAT: f32 = 0.12;
const SUSPECT: f32 = 0.28;
/// The derivative by central differences over five samples.
const DERIVATIVE: [f32; 5] = [1.0 / 12.0, -8.0 / 12.0, 0.0, 8.0 / 12.0, -1.0 / 12.0];
/// The share of a symbol that the slicer takes off the next: between e^(−T/τ) at 9600 and at 19,200 baud.
const TAIL: f32 = 0.3;

/// What a slicer should try as the tail of each symbol.
pub fn tail(baud: u32) -> f32 {
    if baud > 2 * MIN_BAUD { TAIL } else { 0.0 }
}

/// The time constants to try in samples, the likeliest first. One of them is 0.
pub fn candidates(eye: &[f32], baud: u32) -> Vec<f32> {
    if baud < MIN_BAUD || correlation(eye) < SUSPECT {
        return vec![0.0];
    }
    let error = |&tau: &f32| (correlation(&undone(eye, tau)) - FLAT).abs().to_bits();
    let taus = TIME_CONSTANTS.map(|seconds| seconds * (baud as usize * OVERSAMPLE) as f32);
    taus.into_iter()
        .chain([0.0])
        .sorted_by_cached_key(error)
        .collect()
}

/// The signal before a filter with a time constant of this many samples.
pub fn undone(signal: &[f32], tau: f32) -> Vec<f32> {
    let mut output = signal.to_vec();
    let reach = DERIVATIVE.len() / 2;
    if let Some(inner) = output.get_mut(reach..signal.len().saturating_sub(reach)) {
        add_filtered(signal, &DERIVATIVE.map(|tap| tap * tau), inner);
    }
    output
}

fn correlation(eye: &[f32]) -> f32 {
    autocorrelation(eye, OVERSAMPLE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::{held, levels};
    use crate::modem::dsp::mean;

    #[test]
    fn only_a_filtered_signal_is_suspected() {
        let flat: Vec<f32> = held(&levels(3000), 4.0).windows(3).map(mean).collect();
        assert_eq!(candidates(&flat, 9600), [0.0]);
        let tau = 75e-6 * 38_400.0;
        let mut state = 0.0;
        let filter = |pair: &[f32]| {
            state += (mean(pair) - state) / (tau + 0.5);
            state
        };
        let filtered: Vec<f32> = flat.windows(2).map(filter).collect();
        assert_eq!(candidates(&filtered, 9600)[0], tau);
        let restored = undone(&filtered, tau);
        assert!(
            restored
                .iter()
                .zip(&flat[1..])
                .skip(9)
                .take(999)
                .all(|(a, b)| (a - b).abs() < 0.3)
        );
    }
}
