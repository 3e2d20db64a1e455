//! Symbol timing for a stored burst.
//!
//! The squared eye signal has a spectral line at the baud rate. Its frequency gives the transmitter's clock error,
//! and its phase, smoothed over both past and future, the instant of every symbol.

use std::f32::consts::TAU;
use std::ops::Range;

use super::OVERSAMPLE;
use crate::modem::dsp::{Complex, LANES, Lanes, Phasors, TINY, simd, smooth};

/// The line is measured once in this many symbols.
const CELL: usize = 8;
/// How far off a transmitter's clock may be. AO-27's is 3 % fast.
const MAX_RATE_ERROR: f32 = 0.04;
/// The rate search adds this many cells in phase; longer bursts are added in power.
const COHERENT_CELLS: usize = 64;
/// The signal-to-noise ratio wanted of the smoothed line: about 2 % of a symbol in jitter.
const LINE_SNR: f32 = 60.0;

/// The baud line and the power of a stretch of eye signal that begins on a multiple of `OVERSAMPLE`.
#[inline(always)]
pub fn line(eye: &[f32], threshold: f32) -> (Complex, f32) {
    let mut sums = Lanes::ZERO;
    for &group in eye.as_chunks().0 {
        let centred = Lanes(group) - threshold;
        sums += centred * centred;
    }
    let [a, b, c, d] = std::array::from_fn(|phase| sums.0[phase] + sums.0[phase + OVERSAMPLE]);
    (Complex::new(a - c, b - d), a + b + c + d)
}

/// The sample, from −2 to 2, at which a line says that the eye is widest.
pub fn offset(line: Complex) -> f32 {
    line.arg() * (OVERSAMPLE as f32 / TAU)
}

/// The shortest way to the same place in another symbol.
pub fn nearest(samples: f32) -> f32 {
    samples - (samples / OVERSAMPLE as f32).round() * OVERSAMPLE as f32
}

/// The symbol instants of an eye signal that swings about `threshold`.
pub struct Clock {
    /// In samples from the start of the eye signal.
    pub times: Vec<f32>,
    /// The symbols that surely are signal, from which to estimate.
    pub core: Range<usize>,
}

impl Clock {
    /// A `rigid` clock carries on through a stretch with no signal, and follows jitter less.
    pub fn recover(eye: &[f32], threshold: f32, rigid: bool) -> Self {
        let mut cells = levelled_line(eye, threshold);
        let (turn, snr) = strongest_rate(&cells);
        let mut unwind = Complex::new(1.0, 0.0);
        for cell in &mut cells {
            *cell *= unwind;
            unwind *= Complex::cis(-turn);
        }
        // Smoothing with reach r averages 4r cells.
        smooth(
            &mut cells,
            (LINE_SNR / 4.0 / snr).clamp(if rigid { 20.0 } else { 2.0 }, 40.0),
        );

        let cell_samples = (CELL * OVERSAMPLE) as f32;
        let slip = turn * OVERSAMPLE as f32 / TAU;
        let mut times = Vec::with_capacity(cells.len() * (CELL + 1));
        let mut phase = cells.first().map_or(0.0, |&cell| offset(cell));
        let mut symbol = 1.0;
        for (index, &cell) in cells.iter().enumerate() {
            phase += nearest(offset(cell) - phase);
            let centre = (index as f32 + 0.5) * cell_samples;
            loop {
                let nominal = symbol * OVERSAMPLE as f32 + phase + slip * index as f32;
                let time = nominal + slip * (nominal - centre) / cell_samples;
                if time >= centre + cell_samples / 2.0 {
                    break;
                }
                times.push(time);
                symbol += 1.0;
            }
        }
        Self {
            core: 0..times.len(),
            times,
        }
    }

    /// Moves each instant by so many symbols.
    pub fn adjust(&mut self, errors: impl Iterator<Item = f32>) {
        self.times
            .iter_mut()
            .zip(errors)
            .for_each(|(time, error)| *time += error * OVERSAMPLE as f32);
    }
}

/// The line of each cell over the local power, so that loud noise beside the burst does not outvote it.
fn levelled_line(eye: &[f32], threshold: f32) -> Vec<Complex> {
    let (cells, mut powers): (Vec<Complex>, Vec<f32>) = eye
        .chunks_exact(CELL * OVERSAMPLE)
        .map(|cell| line(cell, threshold))
        .unzip();
    smooth(&mut powers, 2.0);
    cells
        .iter()
        .zip(powers)
        .map(|(cell, power)| cell / (power + TINY))
        .collect()
}

simd! {
    /// How far the line turns from cell to cell, in radians, and its signal-to-noise ratio in one cell.
    fn strongest_rate(cells: &[Complex]) -> (f32, f32) {
        let length = cells.len().div_ceil(cells.len().div_ceil(COHERENT_CELLS).max(1)).max(1);
        let step = TAU / (2.5 * length as f32);
        let groups = (MAX_RATE_ERROR * TAU * CELL as f32 / step / LANES as f32).ceil() as i32;
        let mut best = (0.0, 0.0);
        for group in -groups..groups {
            let turns = Lanes::from_fn(|lane| (group * LANES as i32 + lane as i32) as f32 * step);
            let rotation = Phasors::from_angle(turns).unit();
            let mut power = Lanes::ZERO;
            for part in cells.chunks(length) {
                power += part.iter().fold(Phasors::ZERO, |sum, &cell| sum * rotation + Phasors::splat(cell)).power();
            }
            for (turn, power) in turns.0.into_iter().zip(power.0) {
                // Most clocks are nearly right, and a faint line must not lose to a peak of noise far away.
                let odds = power / (1.0 + 20.0 * (turn.abs() / (TAU * CELL as f32)));
                if odds > best.1 {
                    best = (turn, odds);
                }
            }
        }
        let total: f32 = cells.iter().map(Complex::norm_sqr).sum();
        let share = (best.1 / (length as f32 * total + TINY)).clamp(0.01, 0.9);
        (best.0, share / (1.0 - share))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_a_clock_that_is_three_percent_fast() {
        let period = OVERSAMPLE as f32 / 1.03;
        let eye: Vec<f32> = (0..2400)
            .map(|n| (TAU / 2.0 * (n as f32 - 1.0) / period).cos())
            .collect();
        let clock = Clock::recover(&eye, 0.0, false);
        assert!(
            (616..=619).contains(&clock.times.len()),
            "{}",
            clock.times.len()
        );
        for time in clock.times {
            let symbols = (time - 1.0) / period;
            assert!((symbols - symbols.round()).abs() < 0.06, "{time}");
        }
    }
}
