//! Noise blankers. They silence the short pulses of radar, ignition and switching supplies.
//!
//! In the whole band a pulse is still short, and blanking it costs nothing. But a strong signal hides it there, so each
//! channel has a blanker too.

use crate::modem::dsp::{Complex, dot, mean, simd};

/// The background is measured in cells of this many samples.
const CELL: usize = 64;
/// A cell's background is the greater power of the cells this many before and after it. So a pulse does not hide
/// itself, and the start of a burst is not a pulse.
const REACH: usize = 2;
/// A pulse has this many times the background's power. Noise reaches that in one sample of 150,000.
const PULSE_THRESHOLD: f32 = 12.0;
/// The channel's filter spreads a pulse. Samples up to so far from it go too, if they have this many times that power.
const SPREAD: usize = 6;
const SKIRT: f32 = 3.0;

/// Cells a second in wide I/Q.
const WIDE_CELL_RATE: u32 = 10_000;
/// A cell is searched for pulses only if it has this many times the background's power.
const MIN_CELL_RATIO: f32 = 2.0;

/// Wide I/Q without its pulses, or `None` if it has none. Those in its first and last cells stay.
pub fn without_pulses(interleaved: &[f32], rate: u32) -> Option<Vec<f32>> {
    let cell = 2 * CELL.max((rate / WIDE_CELL_RATE) as usize);
    let mut blanked: Option<Vec<f32>> = None;
    for (first, powers) in cell_powers(interleaved, cell)
        .windows(2 * REACH + 1)
        .enumerate()
    {
        let background = powers[0].max(powers[2 * REACH]);
        if powers[REACH] > MIN_CELL_RATIO * background {
            let samples = &mut blanked.get_or_insert_with(|| interleaved.to_vec())
                [(first + REACH) * cell..][..cell];
            for [i, q] in samples.as_chunks_mut().0 {
                if *i * *i + *q * *q > PULSE_THRESHOLD * background {
                    (*i, *q) = (0.0, 0.0);
                }
            }
        }
    }
    blanked
}

simd!(
    fn cell_powers(interleaved: &[f32], cell: usize) -> Vec<f32> {
        let mut powers = Vec::with_capacity(interleaved.len() / cell);
        for values in interleaved.chunks_exact(cell) {
            powers.push(dot(values, values) / (cell / 2) as f32);
        }
        powers
    }
);

/// The blanker of a channel. It holds back `REACH` cells, and does not shift the samples in time.
#[derive(Default)]
pub struct Blanker {
    /// From the start of the next cell to give.
    waiting: Vec<Complex>,
    /// The mean power of the last cells given, the oldest first.
    earlier: [f32; REACH],
}

impl Blanker {
    /// Returns the samples that these complete.
    pub fn push(&mut self, samples: &[Complex]) -> Vec<Complex> {
        self.waiting.extend_from_slice(samples);
        let powers: Vec<f32> = self.waiting.iter().map(Complex::norm_sqr).collect();
        let cells = (powers.len() / CELL).saturating_sub(REACH);
        for first in (0..cells * CELL).step_by(CELL) {
            let level = mean(&powers[first..][..CELL]);
            let background = self.earlier[0].max(mean(&powers[first + REACH * CELL..][..CELL]));
            self.earlier.rotate_left(1);
            self.earlier[REACH - 1] = level;
            // Most cells have no pulse, and this finds that out in a few vector operations.
            if powers[first..][..CELL]
                .iter()
                .fold(true, |is_calm, &power| {
                    is_calm & (power <= PULSE_THRESHOLD * background)
                })
            {
                continue;
            }
            for place in
                (first..first + CELL).filter(|&place| powers[place] > PULSE_THRESHOLD * background)
            {
                let near = place.saturating_sub(SPREAD)..=place + SPREAD;
                for (sample, &power) in self.waiting[near.clone()].iter_mut().zip(&powers[near]) {
                    if power > SKIRT * background {
                        *sample = Complex::default();
                    }
                }
            }
        }
        self.waiting.drain(..cells * CELL).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pulse_goes_and_the_start_of_a_strong_burst_stays() {
        let level = |n: usize| if n < 1000 { 1.0 } else { 100.0 };
        let clean: Vec<Complex> = (0..2000)
            .map(|n| Complex::cis(n as f32) * level(n))
            .collect();
        let mut struck = clean.clone();
        struck[500] *= 30.0;
        struck[501] *= 2.0;

        let mut blanker = Blanker::default();
        let output: Vec<Complex> = struck
            .chunks(333)
            .flat_map(|part| blanker.push(part))
            .collect();
        let changed: Vec<usize> = (0..output.len())
            .filter(|&n| output[n] != clean[n])
            .collect();
        assert_eq!(changed, [500, 501]);
        assert!(output.len() > 1800 && output[500].norm() == 0.0);
    }
}
