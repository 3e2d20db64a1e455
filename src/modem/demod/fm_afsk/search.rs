//! The first guess at a burst's transmitter: its deviation, its twist and its frequency.

use std::ops::Range;

use super::carrier::{Carrier, Timing};
use super::model::{MARK, Model, SPACE};
use super::trellis::{Tracking, Trellis};
use crate::modem::dsp::mean;

/// The coarse trellis has 24 bins of 15°.
pub const COARSE_GROUPS: usize = 3;
pub type CoarseTrellis = Trellis<COARSE_GROUPS>;

/// The swings of the mark tone that are tried, in radians, up to this deviation in hertz.
const FIRST_INDEX: f32 = 0.45;
const INDEX_STEP: f32 = 0.55;
const MAX_DEVIATION: f32 = 5000.0;
/// Enough of those swings for the lowest tone that a mode may have, which is 100 Hz.
const MAX_INDICES: usize = 100;

/// A kind of transmitter.
struct TransmitterKind {
    /// The tones' deviations differ by the ratio of their frequencies to this power.
    emphasis: f32,
    /// As `Model::leak`.
    leak: f32,
}

/// De-emphasised and flat audio, each with and without a high-pass filter, and pre-emphasis.
const TRANSMITTER_KINDS: [TransmitterKind; 5] = [
    TransmitterKind::new(-0.8, 0.0),
    TransmitterKind::new(-0.8, 0.4),
    TransmitterKind::new(0.0, 0.0),
    TransmitterKind::new(0.0, 0.4),
    TransmitterKind::new(0.85, 0.4),
];

impl TransmitterKind {
    const fn new(emphasis: f32, leak: f32) -> Self {
        Self { emphasis, leak }
    }
}

/// Errors of the mark and the space tone that are tried, in cycles a symbol. V.23's 1300 and 2100 Hz are the first.
const TONE_ERRORS: [[f32; 2]; 4] = [[0.083, -0.083], [0.04, -0.04], [0.0, 0.083], [0.0, 0.167]];
/// Frequencies are tried this far apart, in radians a symbol, and this many to each side.
const FREQUENCY_STEP: f32 = 0.8;
const FREQUENCIES: i32 = 4;
/// Symbols on which every guess is scored.
const FIRST_SYMBOLS: usize = 48;
/// The number of best guesses that are scored again, and the symbols that they are then scored on.
const FINALISTS: usize = 8;
const FINAL_SYMBOLS: usize = 256;
/// A short memory tolerates the errors of a guess.
pub const LOOSE: Tracking = Tracking::new(0.55, 0.06);

/// The transmitters that are tried.
pub struct Search {
    per_symbol: usize,
    candidates: Vec<Candidate>,
}

struct Candidate {
    model: Model,
    trellis: CoarseTrellis,
}

/// A candidate on a frequency, with its score on a few symbols.
struct Trial<'a> {
    model: &'a Model,
    frequency: f32,
    score: f32,
}

/// A transmitter on a frequency.
pub struct Guess {
    pub model: Model,
    /// In radians a symbol.
    pub frequency: f32,
    /// The mean score of a symbol, which is 1 for a perfect fit with no noise.
    pub score: f32,
}

impl Search {
    /// `turns` are the cycles of each tone in a symbol.
    pub fn new(per_symbol: usize, turns: [f32; 2], baud: u32) -> Self {
        let ratio = turns[SPACE] / turns[MARK];
        let mut candidates = Vec::new();
        for TransmitterKind { emphasis, leak } in TRANSMITTER_KINDS {
            for step in 0..MAX_INDICES {
                let mark = FIRST_INDEX + INDEX_STEP * step as f32;
                let modulation_indices = [mark, mark * ratio.powf(emphasis - 1.0)];
                if (modulation_indices[MARK] * turns[MARK])
                    .max(modulation_indices[SPACE] * turns[SPACE])
                    * baud as f32
                    > MAX_DEVIATION
                {
                    break;
                }
                let model = Model {
                    leak,
                    ..Model::new(per_symbol, turns, modulation_indices)
                };
                let trellis = Trellis::new(&model);
                candidates.push(Candidate { model, trellis });
            }
        }
        Self {
            per_symbol,
            candidates,
        }
    }

    /// The guess that fits the symbols of `core` best.
    pub fn best(&self, carrier: &Carrier, core: Range<usize>) -> Option<Guess> {
        let busiest = carrier.busiest(core, FINAL_SYMBOLS);
        let excerpt = |count: usize, frequency: f32| {
            let count = count.min(busiest.len());
            let first = busiest.start + (busiest.len() - count) / 2;
            carrier.sample(
                &Timing::even(first as f32, count, frequency),
                self.per_symbol,
            )
        };
        let mut trials = Vec::new();
        for step in -FREQUENCIES..=FREQUENCIES {
            let frequency = step as f32 * FREQUENCY_STEP;
            let samples = excerpt(FIRST_SYMBOLS, frequency);
            trials.extend(self.candidates.iter().map(|candidate| Trial {
                model: &candidate.model,
                frequency,
                score: mean(&candidate.trellis.metric_increments(&samples, LOOSE)),
            }));
        }
        trials.sort_by(|a, b| b.score.total_cmp(&a.score));
        let judge = |model: Model, frequency: f32| Guess {
            score: mean(
                &CoarseTrellis::new(&model)
                    .metric_increments(&excerpt(FINAL_SYMBOLS, frequency), LOOSE),
            ),
            model,
            frequency,
        };
        let finalists = trials.iter().take(FINALISTS);
        let mut guesses: Vec<Guess> = finalists
            .map(|trial| judge(trial.model.clone(), trial.frequency))
            .collect();
        guesses.sort_by(|a, b| b.score.total_cmp(&a.score));
        guesses.truncate(2);
        for (place, errors) in itertools::iproduct!(0..guesses.len(), TONE_ERRORS) {
            let mut model = guesses[place].model.clone();
            model.turns = [MARK, SPACE].map(|tone| model.turns[tone] + errors[tone]);
            guesses.push(judge(model, guesses[place].frequency));
        }
        guesses
            .into_iter()
            .max_by(|a, b| a.score.total_cmp(&b.score))
    }
}
