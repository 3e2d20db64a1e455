//! Finds mains hum, as a line that stands out of the lowest part of the spectrum.

use std::f32::consts::TAU;

use crate::modem::dsp::{Complex, dot, low_pass, mean, median, window};

/// The mains, and what a rectifier makes of them, in hertz.
const LINES: [f32; 4] = [50.0, 60.0, 100.0, 120.0];
/// The floor is the median amplitude at this many frequencies, this far apart.
const PROBES: u16 = 28;
const PROBE_SPACING: f32 = 7.0;
/// Noise reaches this many times its median amplitude once in 2²⁵ times.
const STANDS_OUT: f32 = 5.0;
/// Samples are filtered down to about this rate, and at most this many seconds of them are used,
/// in which mains that are 0.1 Hz off still add up.
const CELL_RATE: f32 = 1200.0;
const MAX_SECONDS: f32 = 2.0;
/// The filter is this many cells long. A plain average would let a tone near `CELL_RATE` alias to a line of hum.
const FILTER_CELLS: usize = 8;
/// Less than this cannot tell 50 Hz from 60.
const MIN_SECONDS: f32 = 0.06;

/// A line of hum.
#[derive(Debug, Clone, Copy)]
pub struct Hum {
    pub hertz: f32,
    pub amplitude: f32,
}

/// The strongest line in samples at this rate, if there is one.
pub fn find(samples: &[f32], rate: f32) -> Option<Hum> {
    if (samples.len() as f32) < MIN_SECONDS * rate {
        return None;
    }
    let cell = ((rate / CELL_RATE) as usize).max(1);
    let cell_rate = rate / cell as f32;
    let taps = low_pass(FILTER_CELLS * cell + 1, 0.5 / cell as f32);
    let cells = samples
        .windows(taps.len())
        .step_by(cell)
        .take((MAX_SECONDS * cell_rate) as usize);
    let cells: Vec<f32> = cells.map(|samples| dot(samples, &taps)).collect();
    let dc = mean(&cells);
    let weights = window(cells.len(), 0.25);
    let line = |hertz: f32| {
        let terms = cells.iter().zip(&weights).enumerate();
        let turned = terms.map(|(n, (cell, weight))| {
            Complex::cis(TAU * (hertz * n as f32 / cell_rate).fract()) * (cell - dc) * weight
        });
        Hum {
            hertz,
            amplitude: 2.0 * turned.sum::<Complex>().norm() / weights.iter().sum::<f32>(),
        }
    };
    let probes = (1..=PROBES).map(|probe| line(PROBE_SPACING * f32::from(probe) + 20.0).amplitude);
    let floor = median(&probes.collect::<Vec<_>>());
    let strongest = LINES
        .map(line)
        .into_iter()
        .max_by(|a, b| a.amplitude.total_cmp(&b.amplitude))?;
    (strongest.amplitude > STANDS_OUT * floor).then_some(strongest)
}
