//! A decision-directed least-squares equaliser, which trains on a burst's own decisions.
//!
//! With X the received values and their neighbours, its weights are `w = argmin |Xw − sign(y)|²`,
//! and `y = Xw` is its output.

use super::timing::Clock;
use crate::modem::dsp::{LeastSquares, add_filtered};

/// Symbols on each side that the filter takes in.
const REACH: usize = 2;
/// The second round trains on the first one's better decisions.
const ROUNDS: usize = 2;

/// Each input has a value for every symbol, and the first is the symbols themselves.
pub fn equalise(inputs: &[&[f32]], clock: &Clock) -> Vec<f32> {
    let pad = |input: &&[f32]| [&[0.0; REACH], *input, &[0.0; REACH]].concat();
    let padded: Vec<Vec<f32>> = inputs.iter().map(pad).collect();
    let mut values = inputs[0].to_vec();
    let columns: Vec<&[f32]> = padded
        .iter()
        .flat_map(|input| input.windows(values.len()))
        .map(|column| &column[clock.core.clone()])
        .collect();
    let fit = LeastSquares::new(&columns);
    for _ in 0..ROUNDS {
        let decisions: Vec<f32> = values[clock.core.clone()]
            .iter()
            .map(|value| value.signum())
            .collect();
        let weights = fit.solve(&decisions);
        values.fill(0.0);
        for (input, taps) in padded.iter().zip(weights.chunks(2 * REACH + 1)) {
            add_filtered(input, taps, &mut values);
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::levels;

    #[test]
    fn takes_out_an_echo() {
        let sent = levels(500);
        let echoed: Vec<f32> = sent
            .windows(2)
            .map(|pair| pair[1] + 0.4 * pair[0])
            .collect();
        let clock = Clock {
            times: Vec::new(),
            core: 0..echoed.len(),
        };
        let values = equalise(&[&echoed], &clock);
        assert!(
            values
                .iter()
                .zip(&sent[1..])
                .skip(5)
                .all(|(got, level)| (got - level).abs() < 0.15)
        );
    }
}
