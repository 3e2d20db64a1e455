//! Compares the carrier with a path through the trellis, and corrects the timing, the frequency and the model.
//!
//! Each correction is one Gauss–Newton step on the phase that the path leaves unexplained.

use std::f32::consts::{PI, TAU};
use std::ops::Range;

use super::carrier::Timing;
use super::ctcss;
use super::model::{HARMONICS, MARK, MAX_SAMPLES, Model, SPACE, Series};
use super::trellis::State;
use crate::modem::dsp::{Complex, LANES, Lanes, Phasors, TINY, decibels, magnitude, mean, smooth};

/// The carrier's phase, its frequency and the symbol clock are smoothed over this many symbols each way.
const PHASE_REACH: f32 = 3.0;
const FREQUENCY_REACH: f32 = 120.0;
const TIMING_REACH: f32 = 120.0;
/// A coefficient is corrected as if this many more symbols had agreed with its old value.
const PRIOR_SYMBOLS: f32 = 12.0;

/// One symbol, compared with what the path says of it.
#[derive(Clone, Copy, Default)]
struct Compared {
    tone: usize,
    before: usize,
    /// The tone's phase at the start, in radians.
    tone_phase: f32,
    /// The samples with the modulation taken out, and their sum.
    samples: [Complex; MAX_SAMPLES],
    sum: Complex,
    /// How each sample's phase would move with the tone's phase, less the mean of that.
    slopes: [f32; MAX_SAMPLES],
    /// Each sample's error in phase, in radians.
    errors: [f32; MAX_SAMPLES],
    /// The carrier's amplitude here over that in the core. It is low where there is no signal.
    weight: f32,
}

/// A burst, compared with a path.
pub struct Fit {
    symbols: Vec<Compared>,
    core: Range<usize>,
    per_symbol: usize,
}

/// The phases of one symbol at a phase of its tone, and their slopes with that.
struct Shape {
    unwind: [Complex; MAX_SAMPLES],
    slopes: [f32; MAX_SAMPLES],
    advance: f32,
}

impl Shape {
    fn new(series: &Series, tone_phase: f32, per_symbol: usize) -> Self {
        let mut phases = [0.0; MAX_SAMPLES];
        let mut slopes = [0.0; MAX_SAMPLES];
        for (harmonic, coefficients) in series.iter().enumerate() {
            let phasor = Complex::cis(harmonic as f32 * tone_phase);
            for sample in 0..per_symbol {
                let term = coefficients[sample] * phasor;
                phases[sample] += term.re;
                slopes[sample] -= harmonic as f32 * term.im;
            }
        }
        let mean_slope = mean(&slopes[..per_symbol]);
        let groups = [0, LANES]
            .map(|first| Phasors::from_angle(Lanes::from_fn(|lane| -phases[first + lane])));
        Self {
            unwind: std::array::from_fn(|sample| groups[sample / LANES].lane(sample % LANES)),
            slopes: slopes.map(|slope| slope - mean_slope),
            advance: mean(&phases[..per_symbol]),
        }
    }
}

impl Fit {
    /// `path` came from a trellis of this many bins for this model. The symbols of `core` surely hold signal.
    pub fn new(
        samples: &[Complex],
        path: &[State],
        bins: usize,
        model: &Model,
        core: Range<usize>,
    ) -> Self {
        let per_symbol = model.per_symbol;
        let phase_of = |bin: usize| TAU * bin as f32 / bins as f32;
        let shapes = [MARK, SPACE].map(|before| {
            [MARK, SPACE].map(|tone| {
                let series = model.series(before, tone);
                (0..bins)
                    .map(|bin| Shape::new(&series, phase_of(bin), per_symbol))
                    .collect::<Vec<_>>()
            })
        });
        let mut symbols = Vec::with_capacity(path.len());
        let mut before = MARK;
        let mut offset = 0.0;
        for (state, samples) in path.iter().zip(samples.chunks_exact(per_symbol)) {
            let shape = &shapes[before][state.tone][state.bin];
            let mut symbol = Compared {
                tone: state.tone,
                before,
                tone_phase: phase_of(state.bin),
                slopes: shape.slopes,
                ..Compared::default()
            };
            let back = Complex::cis(-offset);
            for (place, sample) in samples.iter().enumerate() {
                symbol.samples[place] = sample * shape.unwind[place] * back;
                symbol.sum += symbol.samples[place];
            }
            symbols.push(symbol);
            offset = (offset + shape.advance) * (1.0 - model.leak);
            before = state.tone;
        }
        Self {
            symbols,
            core,
            per_symbol,
        }
    }

    /// Eb/N0 in decibels, from the share of the core's power that the path explains.
    pub fn snr(&self) -> f32 {
        let core = &self.symbols[self.core.clone()];
        let count = self.per_symbol as f32;
        let explained: f32 = core
            .iter()
            .map(|symbol| symbol.sum.norm_sqr() / count)
            .sum();
        let all: f32 = core
            .iter()
            .flat_map(|symbol| symbol.samples)
            .map(|sample| sample.norm_sqr())
            .sum();
        decibels(explained / ((all - explained) / (count - 1.0) + TINY) - 1.0)
    }

    /// Each symbol's error in frequency: a slow drift, and perhaps a tone.
    fn frequency_errors(&self, baud: u32) -> Vec<f32> {
        let mut turns: Vec<Complex> = self
            .symbols
            .windows(2)
            .map(|pair| pair[1].sum * pair[0].sum.conj())
            .collect();
        turns.insert(0, Complex::default());
        let mut drift = turns.clone();
        smooth(&mut drift, FREQUENCY_REACH);
        let mut errors: Vec<f32> = drift.iter().map(|turn| turn.arg()).collect();
        let rest: Vec<Complex> = turns
            .iter()
            .zip(&drift)
            .map(|(turn, &drift)| turn * drift.conj() / (magnitude(drift) + TINY))
            .collect();
        let size = rest[self.core.clone()]
            .iter()
            .map(|&turn| magnitude(turn))
            .sum::<f32>()
            / self.core.len() as f32;
        let angles: Vec<f32> = rest.iter().map(|turn| turn.im / (size + TINY)).collect();
        if let Some(tone) = ctcss::find(&angles, self.core.clone(), baud) {
            // Each turn lies between two symbols.
            for (error, pair) in errors.iter_mut().zip(tone.windows(2)) {
                *error += pair[0].midpoint(pair[1]);
            }
        }
        errors
    }

    /// Corrects the frequencies, and measures each sample's error against the carrier that is then left.
    pub fn correct_frequency(&mut self, timing: &mut Timing, baud: u32) {
        let errors = self.frequency_errors(baud);
        let mut phase = 0.0;
        let mut carriers = Vec::with_capacity(errors.len());
        for ((symbol, error), frequency) in self
            .symbols
            .iter_mut()
            .zip(errors)
            .zip(&mut timing.frequencies)
        {
            *frequency += error;
            let unwind = Complex::cis(-phase - error / 2.0);
            phase = (phase + error) % TAU;
            for sample in &mut symbol.samples[..self.per_symbol] {
                *sample *= unwind;
            }
            carriers.push(symbol.sum * unwind);
        }
        smooth(&mut carriers, PHASE_REACH);
        let sizes: Vec<f32> = carriers.iter().map(|&carrier| magnitude(carrier)).collect();
        let usual_size = mean(&sizes[self.core.clone()]) + TINY;
        let amplitudes: Vec<f32> = self.symbols[self.core.clone()]
            .iter()
            .map(|symbol| magnitude(symbol.sum))
            .collect();
        let scale = self.per_symbol as f32 / (mean(&amplitudes) + TINY);
        for ((symbol, carrier), size) in self.symbols.iter_mut().zip(carriers).zip(sizes) {
            symbol.weight = (size / usual_size).min(1.0).powi(2);
            let back = carrier.conj() * (scale / (size + TINY));
            for sample in 0..self.per_symbol {
                symbol.errors[sample] = (symbol.samples[sample] * back).im;
            }
        }
    }

    /// The tone's phase at the start of each symbol, finer than the trellis has it.
    fn tone_phases(&self) -> Vec<f32> {
        let corrected = |symbol: &Compared| {
            let slopes = &symbol.slopes[..self.per_symbol];
            let along: f32 = slopes
                .iter()
                .zip(&symbol.errors)
                .map(|(slope, error)| slope * error)
                .sum();
            let energy: f32 = slopes.iter().map(|slope| slope * slope).sum();
            symbol.tone_phase + along / (energy + 1.0)
        };
        self.symbols.iter().map(corrected).collect()
    }

    /// Corrects the tones and the symbol clock. With `keeps_mean`, a constant error is left for `learn`.
    ///
    /// Within a run of one tone, its phase shows its frequency. At a change of tone that comes τ symbols late, the
    /// phase jumps by τ times the difference of the tones.
    pub fn correct_timing(&self, timing: &mut Timing, model: &mut Model, keeps_mean: bool) {
        let phases = self.tone_phases();
        let jump = |symbol: usize, turns: [f32; 2]| {
            let moved =
                phases[symbol] - phases[symbol - 1] - TAU * turns[self.symbols[symbol].before];
            (moved + PI).rem_euclid(TAU) - PI
        };
        let mut sums = [0.0; 2];
        let mut counts = [PRIOR_SYMBOLS; 2];
        for place in self.core.start.max(1)..self.core.end {
            let symbol = &self.symbols[place];
            if symbol.tone == symbol.before {
                sums[symbol.tone] += symbol.weight * jump(place, model.turns);
                counts[symbol.tone] += symbol.weight;
            }
        }
        for tone in [MARK, SPACE] {
            model.turns[tone] += sums[tone] / counts[tone] / TAU;
        }
        let mut errors = vec![0.0; phases.len()];
        let mut weights = vec![0.0; phases.len()];
        for (place, symbol) in self.symbols.iter().enumerate().skip(1) {
            if symbol.tone != symbol.before {
                let difference = TAU * (model.turns[symbol.before] - model.turns[symbol.tone]);
                errors[place] = symbol.weight * jump(place, model.turns) / difference;
                weights[place] = symbol.weight;
            }
        }
        let common = if keeps_mean {
            mean(&errors[self.core.clone()]) / (mean(&weights[self.core.clone()]) + TINY)
        } else {
            0.0
        };
        smooth(&mut errors, TIMING_REACH);
        smooth(&mut weights, TIMING_REACH);
        for ((start, error), weight) in timing.starts.iter_mut().zip(errors).zip(weights) {
            *start += (error - common * weight) / (weight + 1.0);
        }
    }

    /// Corrects the model's series.
    pub fn learn(&self, model: &mut Model) {
        let mut sums: [[Series; 2]; 2] = Default::default();
        let mut counts = [[PRIOR_SYMBOLS; 2]; 2];
        for pair in self.symbols[self.core.clone()].windows(2) {
            let symbol = &pair[1];
            let start = mean(&pair[0].errors[..self.per_symbol]);
            let fundamental = Complex::cis(-symbol.tone_phase);
            let harmonics: [Complex; HARMONICS] = [
                Complex::new(0.5, 0.0),
                fundamental,
                fundamental * fundamental,
            ];
            for (sums, harmonic) in sums[symbol.before][symbol.tone].iter_mut().zip(harmonics) {
                for (sum, error) in sums.iter_mut().zip(&symbol.errors[..self.per_symbol]) {
                    *sum += harmonic * (2.0 * symbol.weight * (error - start));
                }
            }
            counts[symbol.before][symbol.tone] += symbol.weight;
        }
        for (before, tone) in itertools::iproduct!([MARK, SPACE], [MARK, SPACE]) {
            let learned = model.learned[before][tone].as_flattened_mut();
            for (coefficient, sum) in learned.iter_mut().zip(sums[before][tone].as_flattened()) {
                *coefficient += sum / counts[before][tone];
            }
        }
    }
}
