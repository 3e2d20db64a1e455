//! A linear equaliser that trains on a burst's own decisions.

use super::clock::Clock;
use crate::modem::dsp::{add_filtered, solve};

/// Symbols on each side that the filter takes in.
const REACH: usize = 2;

/// Each input has a value for every symbol, and the first is the symbols themselves. Returns the mix of them all,
/// with their neighbours, that comes closest to its own signs.
pub fn equalise(inputs: &[&[f32]], clock: &Clock) -> Vec<f32> {
    let padded: Vec<Vec<f32>> = inputs
        .iter()
        .map(|input| [&[0.0; REACH], *input, &[0.0; REACH]].concat())
        .collect();
    let mut values = inputs[0].to_vec();
    let columns: Vec<&[f32]> = padded
        .iter()
        .flat_map(|input| input.windows(values.len()))
        .map(|column| &column[clock.core.clone()])
        .collect();
    for _ in 0..2 {
        let decisions: Vec<f32> = values[clock.core.clone()]
            .iter()
            .map(|value| value.signum())
            .collect();
        let weights = solve(&columns, &decisions);
        values.fill(0.0);
        padded
            .iter()
            .zip(weights.chunks(2 * REACH + 1))
            .for_each(|(input, taps)| add_filtered(input, taps, &mut values));
    }
    values
}
