//! The Viterbi search with per-survivor processing (Raheli, Polydoros and Tzou, 1995): every surviving
//! path carries its own phase reference.
//!
//! With `r` the path's reference and `c` the step's correlation with a shape, the path gains
//! `|r + c| − |r|`, and `r` becomes `memory · (r + c)`, turned as that shape turns the phase. A state is
//! the path's last few levels, the newest in bit 0.

use super::Model;
use crate::modem::bits::Bits;
use crate::modem::demod::timing::Clock;
use crate::modem::demod::{DOUBTFUL, SoftSymbols, Span};
use crate::modem::dsp::{Lanes, Phasors, TINY, simd};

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
    leads: Vec<[Lanes; STATES]>,
    /// The chosen path's levels, as ±1, and by how much it won each step.
    pub(super) levels: Vec<Lanes>,
    margins: Vec<Lanes>,
}

impl<const STATES: usize> Detector<STATES> {
    /// Finds each lane's best path, and returns its mean correlation with the samples in the core.
    pub fn detect(&mut self, model: &Model, clock: &Clock) -> Lanes {
        let steps = clock.times.len();
        let core = &clock.core;
        let templates = model.templates(self.samples.len() / steps);
        correlate(&self.samples, &templates, &mut self.correlations);
        self.leads.resize(steps, [Lanes::ZERO; STATES]);
        let mut paths = [Path::default(); STATES];
        let mut extend = |part: std::ops::Range<usize>| {
            search(
                &mut paths,
                &self.correlations[part.clone()],
                model,
                &mut self.leads[part],
            )
        };
        let before_core = extend(0..core.start);
        let after_core = extend(core.clone());
        let totals = extend(core.end..steps);
        trace_back(&self.leads, totals, &mut self.levels, &mut self.margins);
        let best = |metrics: [Lanes; STATES]| metrics.into_iter().fold(metrics[0], Lanes::max);
        (best(after_core) - best(before_core)) / core.len() as f32
    }

    /// How often each lane's path won only narrowly in the core.
    pub fn risks(&self, clock: &Clock) -> Lanes {
        count_narrow(&self.margins[clock.core.clone()]) / clock.core.len() as f32
    }

    /// One lane's path, with the paths that nearly beat it as error events.
    pub fn symbols(&self, lane: usize, clock: &Clock, span: &Span) -> SoftSymbols {
        let levels = Bits::from_signs(&self.levels, |level| level.0[lane]);
        let margins: Vec<f32> = self.margins.iter().map(|margin| margin.0[lane]).collect();
        let rival = |levels: &Bits, step| self.rival(lane, levels, step);
        SoftSymbols::new(levels, &margins, rival, clock, span)
    }

    /// Follows the path that lost at `step` back to where it left the chosen one.
    fn rival(&self, lane: usize, levels: &Bits, step: usize) -> Option<(usize, u64)> {
        let depth = STATES.ilog2() as usize;
        let oldest_bit = STATES / 2;
        let chosen_state = |step: usize| {
            let oldest_first = levels.word((step + 1).checked_sub(depth)?) as u8;
            Some(usize::from(oldest_first.reverse_bits()) >> (8 - depth))
        };
        let mut state = chosen_state(step.checked_sub(1)?)? ^ oldest_bit;
        let mut pattern = 0;
        for step in (step.saturating_sub(MAX_RIVAL)..step).rev() {
            let difference = state ^ chosen_state(step)?;
            if difference == 0 {
                return Some((step + 1, pattern));
            }
            pattern = pattern << 1 | (difference & 1) as u64;
            let was_high = self.leads[step][state].0[lane] > 0.0;
            state >>= 1;
            if was_high {
                state |= oldest_bit;
            }
        }
        None
    }
}

simd!(
    fn correlate(
        samples: &[Phasors],
        templates: &[[Phasors; 4]],
        correlations: &mut Vec<[Phasors; 4]>,
    ) {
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
);

simd!(
    /// Extends the surviving paths, and returns their metrics.
    fn search<const STATES: usize>(
        survivors: &mut [Path; STATES],
        correlations: &[[Phasors; 4]],
        model: &Model,
        leads: &mut [[Lanes; STATES]],
    ) -> [Lanes; STATES] {
        let turns = model.turns().map(|turn| turn * model.memory);
        let biases = model.biases();
        let fading = Lanes::ONE - model.memory;
        let mut paths = &mut survivors.clone();
        let mut before = &mut survivors.clone();
        for (step, leads) in correlations.iter().zip(leads) {
            std::mem::swap(&mut paths, &mut before);
            for state in 0..STATES {
                let shape = state % 4;
                let low = before[state / 2];
                let high = before[state / 2 + STATES / 2];
                let low_sum = low.reference + step[shape];
                let high_sum = high.reference + step[shape];
                let low_size = low_sum.power().sqrt();
                let high_size = high_sum.power().sqrt();
                let lead = (high.base + high_size) - (low.base + low_size);
                leads[state] = lead;
                let gain = lead.select(high_size, low_size) * fading;
                paths[state] = Path {
                    base: lead.select(high.base, low.base) + gain - biases[shape],
                    reference: Phasors::select(lead, high_sum, low_sum) * turns[shape],
                };
            }
        }
        *survivors = *paths;
        paths.map(|path| path.base + path.reference.power().sqrt())
    }
);

simd!(
    /// Walks back from the best final state, in all lanes at once. A state's bits are kept as ±1.
    fn trace_back<const STATES: usize>(
        leads: &[[Lanes; STATES]],
        totals: [Lanes; STATES],
        levels: &mut Vec<Lanes>,
        margins: &mut Vec<Lanes>,
    ) {
        let best_state = |lane: usize| {
            let better = |&a: &usize, &b: &usize| totals[a].0[lane].total_cmp(&totals[b].0[lane]);
            (0..STATES).max_by(better).unwrap_or(0)
        };
        let state_bit = |bit: usize| {
            Lanes::from_fn(|lane| {
                if best_state(lane) >> bit & 1 == 1 {
                    1.0
                } else {
                    -1.0
                }
            })
        };
        let mut newest = state_bit(0);
        let mut second = state_bit(1);
        let mut third = state_bit(2);
        levels.resize(leads.len(), Lanes::ZERO);
        margins.resize(leads.len(), Lanes::ZERO);
        for ((leads, level), margin) in leads.iter().zip(levels).zip(margins).rev() {
            let of_four = |four: &[Lanes]| {
                second.select(
                    newest.select(four[3], four[2]),
                    newest.select(four[1], four[0]),
                )
            };
            let lead = if STATES == 4 {
                of_four(leads)
            } else {
                third.select(of_four(&leads[4..]), of_four(leads))
            };
            *level = newest;
            *margin = lead.abs();
            let oldest = lead.select(Lanes::ONE, -Lanes::ONE);
            newest = second;
            second = if STATES == 4 { oldest } else { third };
            third = oldest;
        }
    }
);

simd!(
    /// Counts the narrow margins of each lane, the narrowest most.
    fn count_narrow(margins: &[Lanes]) -> Lanes {
        let mut total = Lanes::splat(TINY);
        for &margin in margins {
            total += margin;
        }
        let scale = Lanes::splat(margins.len() as f32 / DOUBTFUL) / total;
        let mut count = Lanes::ZERO;
        for &margin in margins {
            let nearness = (Lanes::ONE - margin * scale).max(Lanes::ZERO);
            count += nearness * nearness;
        }
        count
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::demod::mlse::testing::{loaded, model};
    use crate::modem::demod::testing::levels;

    /// At 5 dB, deciding symbols alone with no phase would get one in ten wrong.
    #[test]
    fn makes_few_errors_at_5_db_and_is_unsure_of_them() {
        let sent = levels(4000);
        let (mut detector, clock) = loaded(&sent, 0.0, 2.2, 0.795);
        detector.detect(&model(2.2), &clock);
        let span = Span {
            all: 0..4000,
            core: 0..4000,
            is_coded: true,
        };
        let values = detector.symbols(0, &clock, &span).values(0..4000);
        let wrong = values
            .iter()
            .zip(&sent)
            .filter(|&(value, level)| value * level < 0.0);
        let wrong: Vec<f32> = wrong.map(|(value, _)| value.abs()).collect();
        assert!((5..80).contains(&wrong.len()), "{}", wrong.len());
        assert!(crate::modem::dsp::mean(&wrong) < 0.3, "{wrong:?}");
    }
}
