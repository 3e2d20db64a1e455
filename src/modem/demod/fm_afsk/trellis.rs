//! The Viterbi algorithm over the tone and its phase, with a carrier reference for each survivor.
//!
//! A branch scores `|r + c| − |r|`, where c is the symbol's correlation with its template and r is the survivor's
//! fading sum of earlier correlations. The tone's phase may also slip by one bin in each symbol, at a cost. This
//! lets the path follow small errors in the tones and in the symbol clock.

use super::model::{MARK, Model, SPACE, Template};
use crate::modem::dsp::{Complex, LANES, Lanes, Phasors, simd};

/// A rival that has not joined the best path within this many symbols is of no use for repair.
const LONGEST_EVENT: usize = 40;

/// How readily the trellis forgets and slips.
#[derive(Clone, Copy)]
pub struct Tracking {
    /// What the carrier reference keeps of its past at each symbol.
    pub forgetting_factor: f32,
    /// The cost of a slip, as a share of a symbol's score without noise.
    pub slip_cost: f32,
}

impl Tracking {
    /// A short way to write one in a table.
    pub const fn new(forgetting_factor: f32, slip_cost: f32) -> Self {
        Self {
            forgetting_factor,
            slip_cost,
        }
    }
}

/// A trellis with `GROUPS × LANES` bins of the tone's phase.
pub struct Trellis<const GROUPS: usize> {
    templates: [[Template<GROUPS>; 2]; 2],
    per_symbol: usize,
    leak: f32,
    /// The whole bins by which each tone's phase moves in a symbol.
    steps: [usize; 2],
    /// The share of a bin by which it really moves further.
    remainders: [f32; 2],
}

/// The survivors that end in one tone, by the phase at which that symbol began.
/// The bins are stored twice over, so that they can be read from any rotation.
struct Survivors {
    scores: Vec<f32>,
    re: Vec<f32>,
    im: Vec<f32>,
    offsets: Vec<f32>,
}

/// The same by the phase at which the next symbol begins.
#[derive(Clone, Copy)]
struct Arrivals {
    score: Lanes,
    reference: Phasors,
    /// How far the modulation has moved the carrier's mean phase.
    offset: Lanes,
    /// −1, 0 or 1: the bins by which the phase slipped.
    slip: Lanes,
}

/// What was decided at one symbol, by tone and phase.
#[derive(Clone, Copy)]
pub struct Decisions<const GROUPS: usize> {
    /// By how much a mark before this symbol beat a space.
    margins: [[Lanes; GROUPS]; 2],
    /// The slip with which the symbol before, of each tone, reached this phase.
    slips: [[Lanes; GROUPS]; 2],
}

/// A symbol of a path.
#[derive(Clone, Copy, PartialEq)]
pub struct State {
    pub tone: usize,
    /// The bin of the tone's phase at the symbol's start.
    pub bin: usize,
}

/// The result of a run.
#[derive(Default)]
pub struct Run<const GROUPS: usize> {
    /// By how much each symbol raised the best score.
    pub metric_increments: Vec<f32>,
    /// Empty unless they were asked for.
    decisions: Vec<Decisions<GROUPS>>,
    pub path: Vec<State>,
}

impl<const GROUPS: usize> Trellis<GROUPS> {
    pub const BINS: usize = GROUPS * LANES;

    /// The trellis of a transmitter.
    pub fn new(model: &Model) -> Self {
        let bins = model.turns.map(|turns| turns * Self::BINS as f32);
        Self {
            templates: model.templates(),
            per_symbol: model.per_symbol,
            leak: model.leak,
            steps: bins.map(|bins| bins.round() as usize % Self::BINS),
            remainders: bins.map(|bins| bins - bins.round()),
        }
    }

    /// By how much each symbol raises the best score. A symbol without noise gives 1.
    pub fn metric_increments(&self, samples: &[Complex], tracking: Tracking) -> Vec<f32> {
        forward(self, samples, tracking, false).metric_increments
    }

    /// Finds the best path.
    pub fn detect(&self, samples: &[Complex], tracking: Tracking) -> Run<GROUPS> {
        let mut run = forward(self, samples, tracking, true);
        for symbol in (1..run.decisions.len()).rev() {
            let state = run.path[run.path.len() - 1];
            run.path.push(self.before(&run, symbol, state, false));
        }
        run.path.reverse();
        run
    }

    /// The state before one, on its survivor or on the rival that lost to it.
    fn before(&self, run: &Run<GROUPS>, symbol: usize, state: State, is_rival: bool) -> State {
        let tone = if (run.margin(symbol, state) > 0.0) != is_rival {
            MARK
        } else {
            SPACE
        };
        let slip = run.decisions[symbol].slips[tone][state.bin / LANES].0[state.bin % LANES];
        let moved = self.steps[tone] as isize + slip as isize;
        State {
            tone,
            bin: (state.bin as isize - moved).rem_euclid(Self::BINS as isize) as usize,
        }
    }

    /// The rival that joined the best path at this symbol: the first symbol in which it differs, and the differences.
    pub fn competing_path(&self, run: &Run<GROUPS>, symbol: usize) -> Option<(usize, u64)> {
        let mut state = run.path[symbol];
        let mut pattern = 0u64;
        for earlier in (symbol.saturating_sub(LONGEST_EVENT)..symbol).rev() {
            state = self.before(run, earlier + 1, state, earlier + 1 == symbol);
            pattern = pattern << 1 | u64::from(state.tone != run.path[earlier].tone);
            if state == run.path[earlier] {
                let same = pattern.trailing_zeros();
                return Some((earlier + same as usize, pattern >> same));
            }
        }
        None
    }
}

impl<const GROUPS: usize> Run<GROUPS> {
    /// By how much a mark before this state beat a space.
    pub fn margin(&self, symbol: usize, state: State) -> f32 {
        self.decisions[symbol].margins[state.tone][state.bin / LANES].0[state.bin % LANES]
    }
}

impl Survivors {
    fn new(bins: usize) -> Self {
        Self {
            scores: vec![0.0; 2 * bins + 2],
            re: vec![0.0; 2 * bins + 2],
            im: vec![0.0; 2 * bins + 2],
            offsets: vec![0.0; 2 * bins + 2],
        }
    }

    #[inline(always)]
    fn store(
        &mut self,
        first: usize,
        bins: usize,
        score: Lanes,
        reference: Phasors,
        offset: Lanes,
    ) {
        for (values, lanes) in [
            (&mut self.scores, score),
            (&mut self.re, reference.re),
            (&mut self.im, reference.im),
            (&mut self.offsets, offset),
        ] {
            values[first..][..LANES].copy_from_slice(&lanes.0);
            values[first + bins..][..LANES].copy_from_slice(&lanes.0);
        }
    }

    /// Eight survivors from this bin on, with this slip and its cost.
    #[inline(always)]
    fn load(&self, first: usize, slip: f32, cost: f32) -> Arrivals {
        let lanes =
            |values: &[f32]| Lanes(values[first..].first_chunk().copied().unwrap_or_default());
        Arrivals {
            score: lanes(&self.scores) - cost,
            reference: Phasors {
                re: lanes(&self.re),
                im: lanes(&self.im),
            },
            offset: lanes(&self.offsets),
            slip: Lanes::splat(slip),
        }
    }
}

impl Arrivals {
    #[inline(always)]
    fn or_better(self, other: Self) -> Self {
        let increment = other.score - self.score;
        Self {
            score: self.score.max(other.score),
            reference: Phasors::select(increment, other.reference, self.reference),
            offset: increment.select(other.offset, self.offset),
            slip: increment.select(other.slip, self.slip),
        }
    }
}

#[inline(always)]
fn correlation<const GROUPS: usize>(
    symbol: &[Complex],
    template: &Template<GROUPS>,
) -> [Phasors; GROUPS] {
    let mut sums = [Phasors::ZERO; GROUPS];
    for (sample, row) in symbol.iter().zip(&template.samples) {
        for (sum, phasors) in sums.iter_mut().zip(row) {
            sum.re += phasors.re * sample.re - phasors.im * sample.im;
            sum.im += phasors.re * sample.im + phasors.im * sample.re;
        }
    }
    sums
}

simd!(
    fn forward<const GROUPS: usize>(
        trellis: &Trellis<GROUPS>,
        samples: &[Complex],
        tracking: Tracking,
        keeps_decisions: bool,
    ) -> Run<GROUPS> {
        let bins = GROUPS * LANES;
        let mut survivors = [Survivors::new(bins), Survivors::new(bins)];
        let mut run = Run::default();
        let mut best = 0.0;
        for symbol in samples.chunks_exact(trellis.per_symbol) {
            let mut arrivals = [[survivors[MARK].load(0, 0.0, 0.0); GROUPS]; 2];
            for tone in [MARK, SPACE] {
                // The cost grows with the square of the slip that is not expected.
                let cost = |slip: f32| {
                    best + tracking.slip_cost * slip * (slip - 2.0 * trellis.remainders[tone])
                };
                for (group, arrival) in arrivals[tone].iter_mut().enumerate() {
                    let lowest = (group * LANES + 2 * bins - trellis.steps[tone] - 1) % bins;
                    *arrival = survivors[tone]
                        .load(lowest + 1, 0.0, cost(0.0))
                        .or_better(survivors[tone].load(lowest, 1.0, cost(1.0)))
                        .or_better(survivors[tone].load(lowest + 2, -1.0, cost(-1.0)));
                }
            }
            let mut margins = [[Lanes::ZERO; GROUPS]; 2];
            let mut highest = Lanes::splat(f32::MIN);
            let mut lengths = [[Lanes::ZERO; GROUPS]; 2];
            for (length, arrival) in lengths
                .as_flattened_mut()
                .iter_mut()
                .zip(arrivals.as_flattened())
            {
                *length = arrival.reference.power().sqrt();
            }
            for tone in [MARK, SPACE] {
                let templates = [
                    &trellis.templates[MARK][tone],
                    &trellis.templates[SPACE][tone],
                ];
                let sums = [
                    correlation(symbol, templates[MARK]),
                    correlation(symbol, templates[SPACE]),
                ];
                for group in 0..GROUPS {
                    let mut scores = [Lanes::ZERO; 2];
                    let mut references = [Phasors::ZERO; 2];
                    for before in [MARK, SPACE] {
                        let arrival = &arrivals[before][group];
                        let sum = arrival.reference + sums[before][group];
                        scores[before] =
                            arrival.score + sum.power().sqrt() - lengths[before][group];
                        references[before] = sum;
                    }
                    let margin = scores[MARK] - scores[SPACE];
                    let score = scores[MARK].max(scores[SPACE]);
                    let reference = Phasors::select(margin, references[MARK], references[SPACE]);
                    let advance = margin.select(
                        templates[MARK].advance[group],
                        templates[SPACE].advance[group],
                    );
                    let offset = margin
                        .select(arrivals[MARK][group].offset, arrivals[SPACE][group].offset)
                        + advance;
                    let leaked = offset * trellis.leak;
                    let reference = reference
                        * Phasors::from_angle(advance - leaked)
                        * Lanes::splat(tracking.forgetting_factor);
                    survivors[tone].store(group * LANES, bins, score, reference, offset - leaked);
                    margins[tone][group] = margin;
                    highest = highest.max(score);
                }
            }
            best = highest.greatest();
            run.metric_increments.push(best);
            if keeps_decisions {
                let slips = arrivals.map(|tone| tone.map(|arrival| arrival.slip));
                run.decisions.push(Decisions { margins, slips });
            }
        }
        let states = [MARK, SPACE]
            .into_iter()
            .flat_map(|tone| (0..bins).map(move |bin| State { tone, bin }));
        let score = |state: &State| survivors[state.tone].scores[state.bin];
        run.path
            .extend(states.max_by(|a, b| score(a).total_cmp(&score(b))));
        run
    }
);
