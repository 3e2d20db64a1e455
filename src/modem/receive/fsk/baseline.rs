//! Finds the line about which FSK symbols swing.
//!
//! Mistuning offsets it and Doppler tilts it. A coupling capacitor makes it wander: its output is its input less
//! a share of the output's own running sum, so that sum is one more term of the fit.

use std::ops::Range;

use crate::modem::dsp::{mean, solve};

/// A fitted share below this is noise: it would be a corner under 0.06 % of the baud rate.
const MIN_COUPLING: f32 = 0.004;

pub struct Baseline {
    /// The baseline at each symbol.
    pub offsets: Vec<f32>,
    /// Each symbol less the baseline.
    pub values: Vec<f32>,
    /// The swing of a long run of one level.
    pub amplitude: f32,
}

impl Baseline {
    pub fn fit(symbols: Vec<f32>, core: Range<usize>) -> Self {
        let middle = mean(&symbols[core.clone()]);
        let centred: Vec<f32> = symbols.iter().map(|symbol| symbol - middle).collect();
        let ones = vec![1.0; symbols.len()];
        let ramp: Vec<f32> = (0..symbols.len())
            .map(|k| k as f32 - core.start.midpoint(core.end) as f32)
            .collect();
        let mut sum = 0.0;
        let sums: Vec<f32> = centred
            .iter()
            .map(|value| {
                sum += value;
                sum - value / 2.0
            })
            .collect();

        let mut fit = Self {
            offsets: vec![0.0; symbols.len()],
            values: centred.clone(),
            amplitude: 0.0,
        };
        let mut coupled = true;
        for _ in 0..2 {
            let levels: Vec<f32> = [0.0]
                .into_iter()
                .chain(fit.values.iter().map(|value| value.signum()))
                .chain([0.0])
                .collect();
            let all = [&levels[..], &levels[1..], &levels[2..], &ones, &ramp, &sums]
                .map(|column| &column[core.clone()]);
            let mut weights = solve(&all[..5 + usize::from(coupled)], &centred[core.clone()]);
            if coupled && weights[5] > -MIN_COUPLING {
                coupled = false;
                weights = solve(&all[..5], &centred[core.clone()]);
            }
            let coupling = weights.get(5).copied().unwrap_or(0.0);
            fit.amplitude = weights[..3].iter().sum();
            for (k, (offset, value)) in fit.offsets.iter_mut().zip(&mut fit.values).enumerate() {
                *offset = middle + weights[3] + weights[4] * ramp[k] + coupling * sums[k];
                *value = symbols[k] - *offset;
            }
        }
        fit
    }
}
