//! What a detected path says about the transmitter, for a better second pass.
//!
//! Taking the path's own phase out of its correlations leaves a steady phasor if the model is right. Otherwise the
//! phase moves over `LAG` steps by `LAG · Δcentre + Σlevel · Δdeviation + Δlevel · deviation · Δtime`, and a
//! regression finds each term.

use std::ops::Range;

use super::model::MEAN_LEVEL;
use super::{Detector, Model};
use crate::modem::dsp::{Complex, Lanes, Phasors, TINY, interpolate, simd, smooth};
use crate::modem::receive::clock::Clock;

/// How far each shape's mean phase lies off the straight line between its ends, in deviations.
const DETOUR: [f32; 4] = [0.0, -0.25, 0.25, 0.0];
const LAG: usize = 4;
/// Timing and frequency errors are estimated once in this many steps.
const CELL: usize = 8;

pub struct Fit {
    /// Every lane's model, corrected by the best lane's path.
    pub model: Model,
    /// For each cell of the best lane: the phase change over `LAG` steps, as a phasor.
    changes: Vec<Complex>,
    /// For each cell: that change's covariance with the change of level, and the weight of that.
    slopes: Vec<Complex>,
    deviation: f32,
}

impl Fit {
    pub fn new<const STATES: usize>(
        detector: &Detector<STATES>,
        model: &Model,
        lane: usize,
        clock: &Clock,
    ) -> Self {
        let mut previous = 0;
        let shape = |level: &Lanes| {
            previous = (previous << 1 | u8::from(level.0[lane] > 0.0)) & 3;
            previous
        };
        let shapes: Vec<u8> = detector.levels.iter().map(shape).collect();
        regress(
            &detector.correlations,
            &shapes,
            model,
            lane,
            clock.core.clone(),
        )
    }

    /// How much later each symbol is than the clock said, in symbols, smoothed over `reach` symbols each way.
    pub fn timing_errors(&self, reach: f32) -> impl Iterator<Item = f32> + use<> {
        let mut slopes = self.slopes.clone();
        smooth(&mut slopes, reach / CELL as f32);
        per_step(
            slopes
                .iter()
                .map(|slope| {
                    (-slope.im / (slope.re.abs() * self.deviation + TINY)).clamp(-0.3, 0.3)
                })
                .collect(),
        )
    }

    /// How far the best lane's frequency is above the old model's at each step, in radians a symbol.
    pub fn frequency_errors(&self, reach: f32) -> impl Iterator<Item = f32> + use<> {
        let mut changes = self.changes.clone();
        smooth(&mut changes, reach / CELL as f32);
        per_step(
            changes
                .iter()
                .map(|change| change.arg() / LAG as f32)
                .collect(),
        )
    }
}

fn per_step(cells: Vec<f32>) -> impl Iterator<Item = f32> {
    (0..).map(move |step| {
        interpolate(
            &cells,
            (step - (CELL - LAG) as i32 / 2) as f32 / CELL as f32,
        )
    })
}

simd! {
    fn regress(correlations: &[[Phasors; 4]], shapes: &[u8], model: &Model, lane: usize, core: Range<usize>) -> Fit {
        let unturns = model.turns().map(Phasors::conj);
        let cells = shapes.len().div_ceil(CELL);
        let (mut changes, mut moments) = (vec![Complex::default(); cells], vec![[Complex::default(); 2]; cells]);
        let (mut unwind, mut travel) = (Phasors::ONE, 0.0);
        let mut recent = [(Phasors::ZERO, 0.0, 0.0); LAG];
        // The phase changes, weighted by the 0th, 1st and 2nd power of the summed level; and by shape.
        let mut sums = [Phasors::ZERO; 3];
        let mut by_shape = [(Phasors::ZERO, TINY); 4];
        for (step, (correlations, &shape)) in correlations.iter().zip(shapes).enumerate() {
            let shape = usize::from(shape & 3);
            let level = MEAN_LEVEL[shape];
            let steady = correlations[shape] * unwind;
            unwind = unwind * unturns[shape];
            let middle = travel + level / 2.0 + DETOUR[shape];
            travel += level;
            let (earlier, earlier_middle, earlier_level) = std::mem::replace(&mut recent[step % LAG], (steady, middle, level));
            let change = steady * earlier.conj();
            let (summed, rise) = (middle - earlier_middle, level - earlier_level);
            if core.contains(&step) {
                sums[0] += change;
                sums[1] += change * Lanes::splat(summed);
                sums[2] += change * Lanes::splat(summed * summed);
                by_shape[shape].0 += change;
                by_shape[shape].1 += 1.0;
            }
            let change = change.lane(lane);
            changes[step / CELL] += change;
            moments[step / CELL][0] += change * rise;
            moments[step / CELL][1] += change * (rise * rise);
        }

        let back = sums[0].unit().conj();
        let [total, first, second] = sums.map(|sum| sum * back);
        let mean = first.re / (total.re + TINY);
        let deviation_error = (first.im / ((second.re - first.re * mean).abs() + total.re * 0.1 + TINY)).map(|error| error.clamp(-0.5, 0.5));
        let [low, high] = [0, 3].map(|shape| (by_shape[shape].0 * back).re.abs() / by_shape[shape].1);
        // The correlations already carry the old twist once.
        let (low, high) = (low / (Lanes::ONE - model.twist), high / (model.twist + 1.0));
        let fitted = Model {
            twist: ((high - low) / (high + low + TINY)).map(|twist| twist.clamp(-0.5, 0.5)),
            amplitude: (total.re / core.len().max(1) as f32).sqrt(),
            centre: model.centre + (sums[0].angle() - deviation_error * mean) / LAG as f32,
            deviation: model.deviation + deviation_error,
            ..*model
        };
        let back = back.lane(lane);
        let slopes = moments.iter().map(|[first, second]| Complex::new((second * back).re, (first * back).im)).collect();
        Fit { model: fitted, changes, slopes, deviation: model.deviation.0[lane] }
    }
}
