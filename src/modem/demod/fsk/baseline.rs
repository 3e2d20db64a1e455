//! Finds the line about which FSK symbols swing, by decision-directed least squares.
//!
//! Mistuning offsets it and Doppler tilts it. A coupling capacitor makes it wander: its output is its
//! input less a share of the output's own running sum. With `a` the decided levels, the model is
//! `y[k] = h₋a[k−1] + h₀a[k] + h₊a[k+1] + offset + tilt · k + coupling · Σy`.

use std::ops::Range;

use crate::modem::dsp::{LeastSquares, mean};

/// A fitted share below this is noise: it would be a corner under 0.06 % of the baud rate.
const MIN_COUPLING: f32 = 0.004;
/// The second round works on the first one's better decisions.
const ROUNDS: usize = 2;

/// The fitted model of one burst.
pub struct Baseline {
    /// The baseline at each symbol.
    pub offsets: Vec<f32>,
    /// Each symbol less the baseline.
    pub values: Vec<f32>,
    /// The swing of a long run of one level.
    pub amplitude: f32,
}

impl Baseline {
    /// Fits the model to the symbols of `core`, and applies it to all.
    pub fn fit(symbols: &[f32], core: Range<usize>) -> Self {
        Self::fit_from(None, symbols, core)
    }

    /// The same, for symbols whose mean may not be midway between their levels. `guess` then has the sign of each.
    pub fn fit_from(guess: Option<Vec<f32>>, symbols: &[f32], core: Range<usize>) -> Self {
        let middle = mean(&symbols[core.clone()]);
        let centred: Vec<f32> = symbols.iter().map(|symbol| symbol - middle).collect();
        let ones = vec![1.0; symbols.len()];
        let centre = core.start.midpoint(core.end) as f32;
        let ramp: Vec<f32> = (0..symbols.len()).map(|k| k as f32 - centre).collect();
        let mut sum = 0.0;
        let running_sum = |value: &f32| {
            sum += value;
            sum - value / 2.0
        };
        let sums: Vec<f32> = centred.iter().map(running_sum).collect();

        // In a long run even a slight coupling adds up.
        let least_coupling = if guess.is_some() { 0.0 } else { MIN_COUPLING };
        let mut fit = Self {
            offsets: vec![0.0; symbols.len()],
            values: guess.unwrap_or_else(|| centred.clone()),
            amplitude: 0.0,
        };
        let mut is_coupled = true;
        for _ in 0..ROUNDS {
            let mut levels = vec![0.0];
            levels.extend(fit.values.iter().map(|value| value.signum()));
            levels.push(0.0);
            let columns = [&levels[..], &levels[1..], &levels[2..], &ones, &ramp, &sums];
            let columns = columns.map(|column| &column[core.clone()]);
            let target = &centred[core.clone()];
            let mut weights = Vec::new();
            if is_coupled {
                weights = LeastSquares::new(&columns).solve(target);
                is_coupled = weights[5] <= -least_coupling;
            }
            if !is_coupled {
                weights = LeastSquares::new(&columns[..5]).solve(target);
                weights.push(0.0);
            }
            fit.amplitude = weights[..3].iter().sum();
            let [offset, tilt, coupling] = [weights[3], weights[4], weights[5]];
            for (k, symbol) in symbols.iter().enumerate() {
                fit.offsets[k] = middle + offset + tilt * ramp[k] + coupling * sums[k];
                fit.values[k] = symbol - fit.offsets[k];
            }
        }
        fit
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::levels;

    #[test]
    fn undoes_a_coupling_capacitor() {
        let sent = levels(1000);
        let mut charge = 0.0;
        let couple = |level: &f32| {
            let output = (0.7 * level + 3.0 - charge) / 1.01;
            charge += 0.02 * output;
            output
        };
        let received: Vec<f32> = sent.iter().map(couple).collect();
        let fit = Baseline::fit(&received, 300..1000);
        assert!((fit.amplitude - 0.7).abs() < 0.02);
        assert!(
            fit.values
                .iter()
                .zip(&sent)
                .skip(300)
                .all(|(got, level)| (got - 0.7 * level).abs() < 0.08)
        );
    }
}
