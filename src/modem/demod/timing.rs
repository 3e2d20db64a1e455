//! Symbol timing by the square-law method of Oerder and Meyr (1988).
//!
//! The squared eye signal has a spectral line at the baud rate, `X = Σ x[n]² · e^(j2πn/4)`. Its
//! frequency gives the transmitter's clock error, and its phase, smoothed over both past and future,
//! the instant of every symbol.

use std::cell::RefCell;
use std::f32::consts::TAU;
use std::ops::Range;

use itertools::Itertools;

use super::OVERSAMPLE;
use crate::modem::dsp::{
    Complex, Lanes, TINY, Transform, interpolate, parabolic_peak, rough_angle, simd, smooth,
};

/// The line is measured once in this many symbols, which is often enough for the greatest error.
const CELL: usize = 4;
const CELL_SAMPLES: usize = CELL * OVERSAMPLE;
/// The most symbols that can fall in one cell, when the clock is fast and its phase steps back.
const MAX_CELL_SYMBOLS: usize = CELL + 2;
/// How far off a transmitter's clock may be. Some in orbit are 6.5 % slow.
pub const MAX_RATE_ERROR: f32 = 0.075;
/// The rate search adds this many cells in phase; longer bursts are added in power.
const COHERENT_CELLS: usize = 128;
const SEARCH_BINS: usize = 2 * COHERENT_CELLS;
/// Most clocks are nearly right, and a faint line must not lose to a peak of noise far away. So a line is
/// divided by 1 + `PRIOR` × its error.
const PRIOR: f32 = 20.0;
/// The signal-to-noise ratio wanted of the smoothed line: about 2 % of a symbol in jitter.
const LINE_SNR: f32 = 60.0;
/// The least and the most cells over which the line is smoothed each way, and the least for a rigid clock.
const REACHES: Range<f32> = 4.0..80.0;
const RIGID_REACH: f32 = 40.0;
/// The eye signal's power is smoothed over this many cells each way.
const POWER_REACH: f32 = 4.0;
/// The search for a steady clock has this many bins for each symbol that the whole signal could gain or lose.
const STEADY_BINS: usize = 8;

thread_local! {
    static TRANSFORM: RefCell<Transform> = RefCell::new(Transform::portable(SEARCH_BINS));
}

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
#[inline(always)]
pub fn offset(line: Complex) -> f32 {
    rough_angle(line) * (OVERSAMPLE as f32 / TAU)
}

/// The shortest way to the same place in another symbol.
#[inline(always)]
pub fn nearest(samples: f32) -> f32 {
    samples - (samples / OVERSAMPLE as f32).round_ties_even() * OVERSAMPLE as f32
}

/// A high-pass filter with no delay: the gain is 1 − cos(πf), with f in bauds.
pub fn high_passed(eye: &[f32]) -> Vec<f32> {
    let half_symbol = OVERSAMPLE / 2;
    let mut lifted = vec![0.0; eye.len()];
    for at in half_symbol..eye.len().saturating_sub(half_symbol) {
        lifted[at] = eye[at] - eye[at - half_symbol].midpoint(eye[at + half_symbol]);
    }
    lifted
}

/// The symbol instants of an eye signal.
pub struct Clock {
    /// In samples from the start of the eye signal.
    pub times: Vec<f32>,
    /// The symbols that surely are signal, from which to estimate.
    pub core: Range<usize>,
}

impl Clock {
    /// The eye swings about `threshold`. A rigid clock carries on through a stretch with no signal,
    /// and follows jitter less.
    pub fn recover(eye: &[f32], threshold: f32, is_rigid: bool) -> Self {
        let cells = levelled_line(eye, threshold);
        let rate = strongest_rate(&cells);
        let mut cells = unwound(cells, rate.turn);
        // Smoothing with reach r averages 4r cells.
        let least = if is_rigid { RIGID_REACH } else { REACHES.start };
        smooth(
            &mut cells,
            (LINE_SNR / 4.0 / rate.snr).clamp(least, REACHES.end),
        );
        Self::of_cells(&cells, rate.turn)
    }

    /// The `count` likeliest clocks whose speed never changes. Such a clock keeps time through a long run of one level.
    /// Several speeds may fit the data on both sides of the run, each with another number of symbols in it.
    pub fn steady(centred: &[f32], count: usize) -> Vec<Self> {
        let cells = levelled_line(centred, 0.0);
        let size = (STEADY_BINS * cells.len()).next_power_of_two();
        let mut transform = Transform::portable(size);
        let bins = transform.of(cells.iter().copied());
        let bins_per_error = (CELL * size) as f32;
        let height = |bin: i32| bins[bin.rem_euclid(size as i32) as usize].norm();
        let odds = |bin: i32| height(bin).powi(2) / unlikelihood(bin, bins_per_error);
        let reach = (MAX_RATE_ERROR * bins_per_error) as i32;
        (-reach..=reach)
            .filter(|&bin| height(bin) > height(bin - 1) && height(bin) >= height(bin + 1))
            .sorted_by(|&a, &b| odds(b).total_cmp(&odds(a)))
            .take(count)
            .map(|bin| {
                let peak =
                    bin as f32 + parabolic_peak(height(bin - 1), height(bin), height(bin + 1));
                let turn = peak * TAU / size as f32;
                let line = unwound(cells.clone(), turn).iter().sum();
                Self::of_cells(&vec![line; cells.len()], turn)
            })
            .collect()
    }

    /// From cells whose line has had this turning taken out.
    fn of_cells(cells: &[Complex], turn: f32) -> Self {
        let times = instants(cells, turn * OVERSAMPLE as f32 / TAU);
        Self {
            core: 0..times.len(),
            times,
        }
    }

    /// The signal at each instant, moved by this many samples.
    pub fn sample(&self, signal: &[f32], shift: f32) -> Vec<f32> {
        self.times
            .iter()
            .map(|time| interpolate(signal, time + shift))
            .collect()
    }

    /// The mean length of a symbol in the core, over its nominal length.
    pub fn period(&self) -> f32 {
        match &self.times[self.core.clone()] {
            core @ [first, .., last] => (last - first) / ((core.len() - 1) * OVERSAMPLE) as f32,
            _ => 1.0,
        }
    }

    /// Moves each instant by this many symbols.
    pub fn adjust(&mut self, errors: impl Iterator<Item = f32>) {
        for (time, error) in self.times.iter_mut().zip(errors) {
            *time += error * OVERSAMPLE as f32;
        }
    }
}

simd!(
    /// The line of each cell over the local power, so that loud noise beside the burst does not outvote it.
    fn levelled_line(eye: &[f32], threshold: f32) -> Vec<Complex> {
        let mut cells = Vec::with_capacity(eye.len() / CELL_SAMPLES);
        let mut powers = Vec::with_capacity(eye.len() / CELL_SAMPLES);
        for samples in eye.as_chunks::<CELL_SAMPLES>().0 {
            let (cell, power) = line(samples, threshold);
            cells.push(cell);
            powers.push(power);
        }
        smooth(&mut powers, POWER_REACH);
        for (cell, power) in cells.iter_mut().zip(powers) {
            *cell *= 1.0 / (power + TINY);
        }
        cells
    }
);

/// Takes out a turning of so many radians from cell to cell.
fn unwound(mut cells: Vec<Complex>, turn: f32) -> Vec<Complex> {
    let step = Complex::cis(-turn);
    let mut unwind = Complex::new(1.0, 0.0);
    for cell in &mut cells {
        *cell *= unwind;
        unwind *= step;
    }
    cells
}

/// What the power of a line in this bin is divided by.
fn unlikelihood(bin: i32, bins_per_error: f32) -> f32 {
    1.0 + PRIOR * bin.abs() as f32 / bins_per_error
}

struct Rate {
    /// How far the line turns from cell to cell, in radians.
    turn: f32,
    /// The line's signal-to-noise ratio in one cell.
    snr: f32,
}

/// The peak of the cells' averaged periodogram.
fn strongest_rate(cells: &[Complex]) -> Rate {
    let parts = cells.len().div_ceil(COHERENT_CELLS).max(1);
    let length = cells.len().div_ceil(parts).max(1);
    let mut powers = [0.0; SEARCH_BINS];
    TRANSFORM.with_borrow_mut(|transform| {
        for part in cells.chunks(length) {
            for (power, bin) in powers.iter_mut().zip(transform.of(part.iter().copied())) {
                *power += bin.norm_sqr();
            }
        }
    });
    let bins_per_error = (CELL * SEARCH_BINS) as f32;
    let power = |bin: i32| powers[bin.rem_euclid(SEARCH_BINS as i32) as usize];
    let odds = |bin: i32| power(bin) / unlikelihood(bin, bins_per_error);
    let reach = (MAX_RATE_ERROR * bins_per_error) as i32;
    let mut best = 0;
    for bin in -reach..=reach {
        if odds(bin) > odds(best) {
            best = bin;
        }
    }
    let [below, at, above] = [best - 1, best, best + 1].map(|bin| power(bin).sqrt());
    let total: f32 = cells.iter().map(Complex::norm_sqr).sum();
    let share = (power(best) / (length as f32 * total + TINY)).clamp(0.005, 0.9);
    Rate {
        turn: (best as f32 + parabolic_peak(below, at, above)) * TAU / SEARCH_BINS as f32,
        snr: share / (1.0 - share),
    }
}

simd!(
    /// The symbol instants, of cells whose line has had its turning taken out. `slip` is how many
    /// samples later the symbols fall in each cell than in the one before.
    fn instants(cells: &[Complex], slip: f32) -> Vec<f32> {
        let stretch = 1.0 / (1.0 - slip / CELL_SAMPLES as f32);
        let mut times = Vec::with_capacity(cells.len() * (CELL + 1));
        let mut phase = cells.first().map_or(0.0, |&cell| offset(cell));
        let mut symbol = 1.0;
        for (index, &cell) in cells.iter().enumerate() {
            phase += nearest(offset(cell) - phase);
            let cell_end = ((index + 1) * CELL_SAMPLES) as f32;
            for _ in 0..MAX_CELL_SYMBOLS {
                // The phase is that of the first cell's middle, half a slip on.
                let time = (symbol * OVERSAMPLE as f32 + phase - slip / 2.0) * stretch;
                if time >= cell_end || time.is_nan() {
                    break;
                }
                times.push(time);
                symbol += 1.0;
            }
        }
        times
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_a_clock_that_is_seven_percent_off_either_way() {
        for rate in [0.93, 1.0, 1.03, 1.07] {
            let period = OVERSAMPLE as f32 / rate;
            let eye: Vec<f32> = (0..2400)
                .map(|n| (TAU / 2.0 * (n as f32 - 1.0) / period).cos())
                .collect();
            let clock = Clock::recover(&eye, 0.0, false);
            assert!((clock.period() * rate - 1.0).abs() < 1e-3, "{rate}");
            for time in clock.times {
                let symbols = (time - 1.0) / period;
                assert!((symbols - symbols.round()).abs() < 0.06, "{rate}: {time}");
            }
        }
    }
}
