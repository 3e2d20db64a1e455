//! Cancels mains hum, which moves FSK's baseline faster than a slicer's threshold follows.
//!
//! The stream pass uses Widrow's adaptive notch: for each line a phasor `z` turns at its frequency
//! and takes in `μ · e`, where `e` is what all the lines leave unexplained. A line is subtracted only
//! while it stands out of the noise. The burst pass fits those lines afresh, by least squares.

use std::f32::consts::TAU;
use std::ops::Range;

use crate::modem::demod::OVERSAMPLE;
use crate::modem::dsp::{Complex, LANES, Lanes, LeastSquares, Phasors, TINY, mean, simd};

/// Mains frequencies and their harmonics in hertz, a lane each. The lanes after `LINES` are idle.
const FREQUENCIES: Lanes = Lanes([50.0, 60.0, 100.0, 120.0, 150.0, 180.0, 200.0, 240.0]);
const LINES: usize = 6;
/// The eye signal is averaged over cells, of which there are at least this many a second.
const CELL_RATE: usize = 600;
/// Slower signals have lines of their own among the hum's, and are left alone.
const MIN_BAUD: u32 = 2400;
/// The notch adapts within this many seconds, or this many symbols if that is longer.
const SECONDS: f32 = 0.05;
const SYMBOLS: f32 = 480.0;
/// A line counts if it has this many times the power that noise alone would give it.
const SIGNIFICANT: f32 = 10.0;
/// Added to the error, so that in silence the lines do not decay to subnormal numbers, which are slow.
const FLOOR: f32 = 1e-12;
/// For how many of its time constants a line is still fitted after it last counted.
const HOLD: f32 = 10.0;

/// The adaptive notch, with a lane for each line of hum.
pub struct HumCanceller {
    /// Samples in a cell.
    pub cell: usize,
    /// Of each line: its turn in radians a cell, as an angle and as a phasor, and its step size μ.
    angles: Lanes,
    turns: Phasors,
    steps: Lanes,
    /// The notch works on differences of cells, which have no DC. This undoes their gain at each line.
    undo_difference: Phasors,
    lines: Phasors,
    last_cell: f32,
    error_power: f32,
    /// For how many more cells each line is fitted.
    held: Lanes,
}

impl HumCanceller {
    /// Below `MIN_BAUD` it does nothing.
    pub fn new(baud: u32) -> Self {
        let rate = baud as usize * OVERSAMPLE;
        let cell = (rate / CELL_RATE / LANES).max(1) * LANES;
        let cell_rate = rate as f32 / cell as f32;
        let step = 2.0 / (cell_rate * SECONDS.max(SYMBOLS / baud as f32));
        let angles = FREQUENCIES * (TAU / cell_rate);
        let turns = Phasors::from_exact_angle(angles);
        let difference = Phasors {
            re: Lanes::ONE - turns.re,
            im: turns.im,
        };
        Self {
            cell,
            angles,
            turns,
            steps: Lanes::from_fn(|lane| {
                if lane < LINES && baud >= MIN_BAUD {
                    step
                } else {
                    0.0
                }
            }),
            undo_difference: difference.conj() * (Lanes::ONE / (difference.power() + TINY)),
            lines: Phasors::ZERO,
            last_cell: 0.0,
            error_power: 0.0,
            held: Lanes::ZERO,
        }
    }

    /// Takes the hum out of the eye signal's next cells.
    pub fn cancel(&mut self, eye: &mut [f32]) {
        if self.steps.0[0] > 0.0 {
            cancel(self, eye);
        }
    }

    /// The audio without its hum, if any has been noticed lately. `core` is where to fit it.
    pub fn removed(&self, audio: &[f32], core: Range<usize>) -> Option<Vec<f32>> {
        let lines: Vec<usize> = (0..LINES).filter(|&line| self.held.0[line] > 0.0).collect();
        if lines.is_empty() {
            return None;
        }
        let cells: Vec<f32> = audio.chunks_exact(self.cell).map(mean).collect();
        let mut columns = Vec::new();
        for &line in &lines {
            let angles = (0..cells.len()).map(|cell| self.angles.0[line] * cell as f32);
            let (sines, cosines): (Vec<f32>, Vec<f32>) = angles.map(f32::sin_cos).unzip();
            columns.extend([cosines, sines]);
        }
        columns.push(vec![1.0; cells.len()]);
        let core =
            (core.start / self.cell).min(cells.len())..(core.end / self.cell).min(cells.len());
        let in_core: Vec<&[f32]> = columns.iter().map(|column| &column[core.clone()]).collect();
        let weights = LeastSquares::new(&in_core).solve(&cells[core]);

        let mut clean = audio.to_vec();
        for (&line, weights) in lines.iter().zip(weights.chunks_exact(2)) {
            let angle = self.angles.0[line] / self.cell as f32;
            let turn = Complex::cis(angle);
            // The fit's time begins in the middle of the first cell.
            let mut hum = Complex::new(weights[0], -weights[1])
                * Complex::cis(-angle * (self.cell - 1) as f32 / 2.0);
            for sample in &mut clean {
                *sample -= hum.re;
                hum *= turn;
            }
        }
        Some(clean)
    }
}

simd!(
    fn cancel(state: &mut HumCanceller, eye: &mut [f32]) {
        let step = state.steps.0[0];
        let hold = Lanes::splat(HOLD * 2.0 / step);
        for cell in eye.chunks_exact_mut(state.cell) {
            let level = mean(cell);
            state.lines = state.lines * state.turns;
            let error = level - state.last_cell - state.lines.re.sum() + FLOOR;
            state.last_cell = level;
            state.lines.re += state.steps * error;
            state.error_power += (error * error + TINY - state.error_power) * step / 2.0;

            // A difference has twice the variance of a cell, and noise gives a line μ times that variance.
            let hum = state.lines * state.undo_difference;
            let excess = hum.power() - SIGNIFICANT * step * state.error_power / 2.0;
            state.held = excess.select(hold, (state.held - 1.0).max(Lanes::ZERO));
            if excess.0.iter().any(|&excess| excess > 0.0) {
                let hum = Phasors::select(excess, hum, Phasors::ZERO);
                let middle = hum.re.sum();
                let slope = -(hum.im * state.angles).sum() / state.cell as f32;
                let first = middle - slope * (state.cell - 1) as f32 / 2.0;
                for (place, sample) in cell.iter_mut().enumerate() {
                    *sample -= first + slope * place as i32 as f32;
                }
            }
        }
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::testing::{held, levels};

    fn distance(a: &[f32], b: &[f32]) -> f32 {
        let squares: Vec<f32> = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).collect();
        mean(&squares).sqrt()
    }

    #[test]
    fn hum_as_loud_as_the_signal_goes_in_both_passes() {
        let signal = held(&levels(5000), 4.0);
        let hum = |n: usize| (TAU * 60.0 * n as f32 / 38_400.0).sin();
        let hummed: Vec<f32> = signal
            .iter()
            .enumerate()
            .map(|(n, level)| level + hum(n))
            .collect();
        let mut canceller = HumCanceller::new(9600);
        let mut eye = hummed.clone();
        canceller.cancel(&mut eye);
        assert!(distance(&eye[10_000..19_000], &signal[10_000..]) < 0.12);
        let fitted = canceller.removed(&hummed, 0..hummed.len()).unwrap();
        assert!(distance(&fitted, &signal) < 0.05);
    }

    #[test]
    fn a_signal_with_no_hum_is_seldom_touched() {
        let signal = held(&levels(100_000), 4.0);
        let mut eye = signal.clone();
        HumCanceller::new(9600).cancel(&mut eye);
        let touched = eye.iter().zip(&signal).filter(|(a, b)| a != b).count();
        assert!(touched < signal.len() / 50, "{touched}");
    }
}
