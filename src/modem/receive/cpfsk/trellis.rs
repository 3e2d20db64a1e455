//! The Viterbi search, in which every surviving path carries its own phase reference.
//!
//! With `r` the path's reference and `c` the step's correlation with a shape, the path gains `|r + c| − |r|`, and
//! `r` becomes `memory · (r + c)`, turned as that shape turns the phase. A state is the path's last few levels,
//! the newest in bit 0.

use super::Model;
use crate::modem::bits::Bits;
use crate::modem::dsp::{Lanes, Phasors, TINY, simd};
use crate::modem::receive::clock::Clock;
use crate::modem::receive::reading::{MAX_DOUBT, Reading};

/// A rival that has not met the chosen path within this many levels is not worth keeping.
const MAX_RIVAL: usize = 40;

#[derive(Clone, Copy, Default)]
struct Path {
    /// The metric less |r|, which saves a square root.
    base: Lanes,
    reference: Phasors,
}

/// `STATES` is 4 or 8. The buffers are kept from burst to burst.
#[derive(Default)]
pub struct Detector<const STATES: usize> {
    /// The input: the same number of samples for each step, evenly spread over it.
    pub samples: Vec<Phasors>,
    pub(super) correlations: Vec<[Phasors; 4]>,
    /// For each step and state, by how much the path whose oldest level is high beat the other.
    contests: Vec<[Lanes; STATES]>,
    /// The chosen path's levels, as ±1, and by how much it won each step.
    pub(super) levels: Vec<Lanes>,
    margins: Vec<Lanes>,
}

impl<const STATES: usize> Detector<STATES> {
    /// Finds each lane's best path, and returns its mean correlation with the samples in the core.
    pub fn detect(&mut self, model: &Model, clock: &Clock) -> Lanes {
        let (steps, core) = (clock.times.len(), &clock.core);
        correlate(
            &self.samples,
            &model.templates(self.samples.len() / steps),
            &mut self.correlations,
        );
        self.contests.resize(steps, [Lanes::ZERO; STATES]);
        let mut paths = [Path::default(); STATES];
        let [before, after, totals] = [0..core.start, core.clone(), core.end..steps].map(|part| {
            search(
                &mut paths,
                &self.correlations[part.clone()],
                model,
                &mut self.contests[part],
            )
        });
        trace(&self.contests, totals, &mut self.levels, &mut self.margins);
        let best = |metrics: [Lanes; STATES]| metrics.into_iter().fold(metrics[0], Lanes::max);
        (best(after) - best(before)) / core.len() as f32
    }

    /// How often each lane's path won only narrowly in the core.
    pub fn risks(&self, clock: &Clock) -> Lanes {
        risks(&self.margins[clock.core.clone()]) / clock.core.len() as f32
    }

    pub fn reading(&self, lane: usize, clock: &Clock, scrambled: bool) -> Reading {
        let levels = Bits::from_signs(&self.levels, |level| level.0[lane]);
        let margins: Vec<f32> = self.margins.iter().map(|margin| margin.0[lane]).collect();
        Reading::new(&levels, clock, scrambled, &margins, |step| {
            self.rival(lane, &levels, step)
        })
    }

    /// Follows the path that lost at `step` back to where it left the chosen one.
    fn rival(&self, lane: usize, levels: &Bits, step: usize) -> Option<(usize, u64)> {
        let depth = STATES.ilog2() as usize;
        let chosen = |step: usize| {
            Some(
                (levels.word((step + 1).checked_sub(depth)?) as u8).reverse_bits() as usize
                    >> (8 - depth),
            )
        };
        let mut state = chosen(step.checked_sub(1)?)? ^ (STATES / 2);
        let mut pattern = 0;
        for step in (step.saturating_sub(MAX_RIVAL)..step).rev() {
            match state ^ chosen(step)? {
                0 => return Some((step + 1, pattern)),
                difference => pattern = pattern << 1 | (difference & 1) as u64,
            }
            state = state >> 1
                | if self.contests[step][state].0[lane] > 0.0 {
                    STATES / 2
                } else {
                    0
                };
        }
        None
    }
}

simd! {
    fn correlate(samples: &[Phasors], templates: &[[Phasors; 4]], correlations: &mut Vec<[Phasors; 4]>) {
        correlations.clear();
        for step in samples.chunks_exact(templates.len()) {
            let mut sums = [Phasors::ZERO; 4];
            for (&sample, shapes) in step.iter().zip(templates) {
                for shape in 0..4 {
                    sums[shape] += sample * shapes[shape];
                }
            }
            correlations.push(sums);
        }
    }
}

simd! {
    /// Extends the surviving paths, and returns their metrics.
    fn search<const STATES: usize>(
        survivors: &mut [Path; STATES],
        correlations: &[[Phasors; 4]],
        model: &Model,
        contests: &mut [[Lanes; STATES]],
    ) -> [Lanes; STATES] {
        let turns = model.turns().map(|turn| turn * model.memory);
        let (handicaps, fading) = (model.handicaps(), Lanes::ONE - model.memory);
        let (mut paths, mut before) = (&mut survivors.clone(), &mut survivors.clone());
        for (step, contest) in correlations.iter().zip(contests) {
            std::mem::swap(&mut paths, &mut before);
            for state in 0..STATES {
                let shape = state % 4;
                let (low, high) = (before[state / 2], before[state / 2 + STATES / 2]);
                let (low_sum, high_sum) = (low.reference + step[shape], high.reference + step[shape]);
                let (low_size, high_size) = (low_sum.power().sqrt(), high_sum.power().sqrt());
                let lead = (high.base + high_size) - (low.base + low_size);
                contest[state] = lead;
                let base = lead.select(high.base, low.base) + lead.select(high_size, low_size) * fading - handicaps[shape];
                paths[state] = Path { base, reference: Phasors::select(lead, high_sum, low_sum) * turns[shape] };
            }
        }
        *survivors = *paths;
        paths.map(|path| path.base + path.reference.power().sqrt())
    }
}

simd! {
    /// Walks back from the best final state, in all lanes at once.
    fn trace<const STATES: usize>(
        contests: &[[Lanes; STATES]],
        totals: [Lanes; STATES],
        levels: &mut Vec<Lanes>,
        margins: &mut Vec<Lanes>,
    ) {
        let best = |lane: usize| (0..STATES).max_by(|&a, &b| totals[a].0[lane].total_cmp(&totals[b].0[lane])).unwrap_or(0);
        let [mut newest, mut second, mut third] = [0, 1, 2].map(|bit| Lanes::from_fn(|lane| (best(lane) >> bit & 1) as f32 * 2.0 - 1.0));
        levels.resize(contests.len(), Lanes::ZERO);
        margins.resize(contests.len(), Lanes::ZERO);
        for ((contest, level), margin) in contests.iter().zip(levels).zip(margins).rev() {
            let of_four = |c: &[Lanes]| second.select(newest.select(c[3], c[2]), newest.select(c[1], c[0]));
            let lead = if STATES == 4 { of_four(contest) } else { third.select(of_four(&contest[4..]), of_four(contest)) };
            (*level, *margin) = (newest, lead.abs());
            let oldest = lead.select(Lanes::ONE, -Lanes::ONE);
            (newest, second, third) = if STATES == 4 { (second, oldest, third) } else { (second, third, oldest) };
        }
    }
}

simd! {
    /// Counts the narrow margins of each lane, the narrowest most.
    fn risks(margins: &[Lanes]) -> Lanes {
        let mut total = Lanes::splat(TINY);
        for &margin in margins {
            total += margin;
        }
        let scale = Lanes::splat(margins.len() as f32 / MAX_DOUBT) / total;
        let mut risks = Lanes::ZERO;
        for &margin in margins {
            let nearness = (Lanes::ONE - margin * scale).max(Lanes::ZERO);
            risks += nearness * nearness;
        }
        risks
    }
}
