//! Finds a CTCSS tone or mains hum in the carrier's frequency. Either swings the phase by several radians.

use std::f32::consts::TAU;
use std::ops::Range;

use crate::modem::dsp::{Complex, Transform, argmax, mean, parabolic_peak};

/// The tones that are looked for, in hertz.
const TONES: Range<f32> = 45.0..260.0;
/// A tone must have this many times the mean power of that band. Noise has that in about one burst of fifty.
const CONTRAST: f32 = 9.0;
/// The transform is this many times as long as the values, which makes its peak easy to interpolate.
const PADDING: usize = 4;

/// Looks for a tone in `values[core]`, and returns the tone's value at every symbol.
pub fn find(values: &[f32], core: Range<usize>, baud: u32) -> Option<Vec<f32>> {
    let size = (PADDING * core.len()).next_power_of_two();
    let mut transform = Transform::new(size);
    let spectrum = transform.of(values[core.clone()].iter().map(|&value| value.into()));
    let bin = |hertz: f32| (hertz / baud as f32 * size as f32) as usize;
    let first = bin(TONES.start).max(1);
    let powers: Vec<f32> = spectrum
        .get(first..bin(TONES.end))?
        .iter()
        .map(Complex::norm_sqr)
        .collect();
    let peak = argmax(0..powers.len(), |bin| powers[bin])?;
    if powers[peak] <= CONTRAST * mean(&powers) {
        return None;
    }
    let [below, at, above] = [0, 1, 2].map(|step| spectrum[first + peak + step - 1].norm());
    let cycles = ((first + peak) as f32 + parabolic_peak(below, at, above)) / size as f32;
    let phasor = |symbol: usize| Complex::cis(TAU * (cycles * symbol as f32).fract());
    let sum: Complex = core
        .clone()
        .map(|symbol| phasor(symbol).conj() * values[symbol])
        .sum();
    let amplitude = sum * 2.0 / core.len() as f32;
    Some(
        (0..values.len())
            .map(|symbol| (amplitude * phasor(symbol)).re)
            .collect(),
    )
}
