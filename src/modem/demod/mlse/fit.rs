//! Decision-directed estimation: what a detected path says about the transmitter, for a better second pass.
//!
//! Taking the path's own phase out of its correlations leaves a steady phasor if the model is right.
//! Otherwise the phase moves over `LAG` steps by
//! `LAG · Δcentre + Σlevel · Δdeviation + Δlevel · deviation · Δtime`, and a regression finds each term.

use std::ops::Range;

use super::model::MEAN_LEVEL;
use super::{Detector, Model};
use crate::modem::demod::timing::Clock;
use crate::modem::dsp::{Complex, Lanes, Phasors, TINY, interpolate, simd, smooth};

/// How far each shape's mean phase lies off the straight line between its ends, in deviations.
const DETOUR: [f32; 4] = [0.0, -0.25, 0.25, 0.0];
const LAG: usize = 4;
/// Timing and frequency errors are estimated once in this many steps.
const CELL: usize = 8;
/// The regression holds for small errors only, so a pass corrects no more than these: in symbols,
/// in radians a symbol, and as a share of the amplitude.
const MAX_TIMING_ERROR: f32 = 0.3;
const MAX_DEVIATION_ERROR: f32 = 0.5;
const MAX_TWIST: f32 = 0.5;
/// Keeps the deviation's estimate small where the level hardly varies.
const RIDGE: f32 = 0.1;

/// The corrections that one detected path suggests.
pub struct Fit {
    /// Every lane's model, corrected by the best lane's path.
    pub model: Model,
    /// For each cell of the best lane: the phase change over `LAG` steps, as a phasor.
    changes: Vec<Complex>,
    /// For each cell: that change's covariance with the change of level as the imaginary part, and
    /// the weight of that as the real part.
    slopes: Vec<Complex>,
    deviation: f32,
}

impl Fit {
    /// Regresses the path of `lane`, which `detector` has just found under `model`.
    pub fn new<const STATES: usize>(
        detector: &Detector<STATES>,
        model: &Model,
        lane: usize,
        clock: &Clock,
    ) -> Self {
        let mut shape = 0;
        let next_shape = |level: &Lanes| {
            shape = (shape << 1 | u8::from(level.0[lane] > 0.0)) & 3;
            shape
        };
        let shapes: Vec<u8> = detector.levels.iter().map(next_shape).collect();
        let sums = sum_changes(
            &detector.correlations,
            &shapes,
            model,
            lane,
            clock.core.clone(),
        );

        let unturn = sums.by_level[0].unit().conj();
        let [total, first, second] = sums.by_level.map(|sum| sum * unturn);
        let mean_level = first.re / (total.re + TINY);
        let variance = (second.re - first.re * mean_level).abs() + total.re * RIDGE + TINY;
        let deviation_error = (first.im / variance)
            .map(|error| error.clamp(-MAX_DEVIATION_ERROR, MAX_DEVIATION_ERROR));
        let strength = |shape: usize| (sums.by_shape[shape] * unturn).re.abs() / sums.counts[shape];
        // The correlations already carry the old twist once.
        let low = strength(0) / (Lanes::ONE - model.twist);
        let high = strength(3) / (model.twist + 1.0);
        let unturn = unturn.lane(lane);
        let slope = |[first, second]: &[Complex; 2]| {
            Complex::new((second * unturn).re, (first * unturn).im)
        };
        Self {
            model: Model {
                twist: ((high - low) / (high + low + TINY))
                    .map(|twist| twist.clamp(-MAX_TWIST, MAX_TWIST)),
                amplitude: (total.re / clock.core.len().max(1) as f32).sqrt(),
                centre: model.centre
                    + (sums.by_level[0].angle() - deviation_error * mean_level) / LAG as f32,
                deviation: model.deviation + deviation_error,
                ..*model
            },
            slopes: sums.by_rise.iter().map(slope).collect(),
            changes: sums.cells,
            deviation: model.deviation.0[lane],
        }
    }

    /// How much later each symbol is than the clock said, in symbols, smoothed over `reach` symbols each way.
    pub fn timing_errors(&self, reach: f32) -> impl Iterator<Item = f32> + use<> {
        let mut slopes = self.slopes.clone();
        smooth(&mut slopes, reach / CELL as f32);
        let error = |slope: &Complex| {
            let error = -slope.im / (slope.re.abs() * self.deviation + TINY);
            error.clamp(-MAX_TIMING_ERROR, MAX_TIMING_ERROR)
        };
        per_step(slopes.iter().map(error).collect())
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
    let middle = (CELL - LAG) as i32 / 2;
    (0..).map(move |step| interpolate(&cells, (step - middle) as f32 / CELL as f32))
}

/// Sums of the phase changes over `LAG` steps.
struct Sums {
    /// In the core: weighted by the 0th, 1st and 2nd power of the summed level; and by shape, with how many each has.
    by_level: [Phasors; 3],
    by_shape: [Phasors; 4],
    counts: [f32; 4],
    /// In each cell of one lane: as they are; and weighted by the 1st and 2nd power of the change of level.
    cells: Vec<Complex>,
    by_rise: Vec<[Complex; 2]>,
}

#[derive(Clone, Copy, Default)]
struct PathStep {
    /// The correlation with the path's own phase taken out.
    steady: Phasors,
    /// The sum of the levels up to its middle.
    travel: f32,
    level: f32,
}

simd!(
    fn sum_changes(
        correlations: &[[Phasors; 4]],
        shapes: &[u8],
        model: &Model,
        lane: usize,
        core: Range<usize>,
    ) -> Sums {
        let unturns = model.turns().map(Phasors::conj);
        let cells = shapes.len().div_ceil(CELL);
        let mut sums = Sums {
            by_level: [Phasors::ZERO; 3],
            by_shape: [Phasors::ZERO; 4],
            counts: [TINY; 4],
            cells: vec![Complex::default(); cells],
            by_rise: vec![[Complex::default(); 2]; cells],
        };
        let mut unwind = Phasors::ONE;
        let mut travel = 0.0;
        let mut recent = [PathStep::default(); LAG];
        for (index, (correlations, &shape)) in correlations.iter().zip(shapes).enumerate() {
            let shape = usize::from(shape & 3);
            let level = MEAN_LEVEL[shape];
            let step = PathStep {
                steady: correlations[shape] * unwind,
                travel: travel + level / 2.0 + DETOUR[shape],
                level,
            };
            unwind = unwind * unturns[shape];
            travel += level;
            let earlier = std::mem::replace(&mut recent[index % LAG], step);
            let change = step.steady * earlier.steady.conj();
            if core.contains(&index) {
                let summed = step.travel - earlier.travel;
                sums.by_level[0] += change;
                sums.by_level[1] += change * Lanes::splat(summed);
                sums.by_level[2] += change * Lanes::splat(summed * summed);
                sums.by_shape[shape] += change;
                sums.counts[shape] += 1.0;
            }
            let change = change.lane(lane);
            let rise = level - earlier.level;
            sums.cells[index / CELL] += change;
            sums.by_rise[index / CELL][0] += change * rise;
            sums.by_rise[index / CELL][1] += change * (rise * rise);
        }
        sums
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::mlse::testing::{loaded, model};
    use crate::modem::demod::testing::levels;

    #[test]
    fn finds_the_centre_and_the_deviation_that_were_sent() {
        let (mut detector, clock) = loaded(&levels(1000), 0.05, 2.06, 0.2);
        let assumed = model(2.0);
        detector.detect(&assumed, &clock);
        let fitted = Fit::new(&detector, &assumed, 0, &clock).model;
        assert!((fitted.centre.0[0] - 0.05).abs() < 0.01, "{fitted:?}");
        assert!((fitted.deviation.0[0] - 2.06).abs() < 0.015, "{fitted:?}");
    }
}
