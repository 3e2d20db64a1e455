//! The frequencies and amplitudes of AFSK's tones, fitted to the audio wherever the receiver's symbols have each.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use itertools::Itertools;
use num_complex::Complex64;

use super::sinusoid::{SinusoidFit, Stretches};
use super::symbols::Symbols;
use super::trace::Audio;

/// A tone is fitted to its runs of at least this many symbols, if there are this many of them.
const LONG_RUN: usize = 3;
const MIN_LONG_RUNS: usize = 8;
/// A longer run is cut up, so that the search for its frequency cannot step over the peak.
const MAX_RUN: usize = 8;
const MAX_RUNS: usize = 400;
/// Of a run, this many symbols are left out at each end, where a radio's filters blur the change of tone.
const GUARD: f64 = 0.25;
/// A tone is looked for within this many bauds of its filter.
const REACH: f32 = 0.35;
/// The weaker tone's frequency is corrected by up to this many standard deviations of its own fit.
const MAX_CORRECTION: f32 = 3.5;
/// That correction leaves out stretches with more of the stronger tone than this many times the weaker, as flags have.
const MAX_STRONG_RATIO: f64 = 3.0;
/// A phase that is further off than this, in radians, is that of a wrong symbol.
const MAX_PHASE_ERROR: f64 = 1.0;

/// One of the two tones.
#[derive(Debug, Clone, Copy)]
pub struct Tone {
    pub hertz: f32,
    pub amplitude: f32,
    /// Its third harmonic, in per cent.
    pub distortion: f32,
    /// The standard deviation of `hertz` that the noise explains.
    scatter: f32,
}

/// Symbols of one level in a row.
struct Run<'a> {
    is_high: bool,
    /// The middle of each.
    times: &'a [f64],
}

/// The stretch that these symbols surely fill.
fn inside(times: &[f64], baud: f64) -> Range<f64> {
    let reach = (0.5 - GUARD) / baud;
    times[0] - reach..times[times.len() - 1] + reach
}

/// The mark and the space, which the demodulator took to be at `guesses`. The audio must have no DC.
pub fn measure(audio: &Audio, symbols: &Symbols, guesses: [f32; 2]) -> Option<[Tone; 2]> {
    let levels = symbols.levels();
    let mut runs = Vec::new();
    let mut first = 0;
    for length in symbols.runs() {
        runs.push(Run {
            is_high: levels.get(first),
            times: &symbols.times[first..first + length],
        });
        first += length;
    }
    let baud = symbols.baud();
    let is_high = [guesses[0] > guesses[1], guesses[1] > guesses[0]];
    let [mark, space] = [0, 1].map(|tone| fit(audio, &runs, is_high[tone], guesses[tone], baud));
    let mut tones = [mark?, space?];

    let (strong, weak) = if tones[0].scatter < tones[1].scatter {
        (0, 1)
    } else {
        (1, 0)
    };
    let correction = by_continuity(
        audio,
        &runs,
        is_high[strong],
        [tones[strong].hertz, tones[weak].hertz],
        baud,
    );
    // A greater one means that this transmitter's phase jumps.
    if correction.abs() < MAX_CORRECTION * tones[weak].scatter {
        tones[weak].hertz += correction;
    }
    Some(tones)
}

fn fit(audio: &Audio, runs: &[Run], is_high: bool, guess: f32, baud: f64) -> Option<Tone> {
    let own = runs.iter().filter(|run| run.is_high == is_high);
    let mut parts: Vec<&[f64]> = own.flat_map(|run| run.times.chunks(MAX_RUN)).collect();
    if parts.iter().filter(|part| part.len() >= LONG_RUN).count() >= MIN_LONG_RUNS {
        parts.retain(|part| part.len() >= LONG_RUN);
    }
    if parts.is_empty() {
        return None;
    }
    let spread = parts.iter().step_by(parts.len().div_ceil(MAX_RUNS));
    let stretches = Stretches {
        parts: spread
            .map(|times| audio.during(&inside(times, baud)))
            .collect(),
        rate: audio.rate,
    };
    let hertz = stretches.frequency(guess, REACH * baud as f32);
    let noise = stretches.residue(hertz);
    let amplitude = stretches.amplitude(hertz, noise);
    Some(Tone {
        hertz,
        amplitude,
        distortion: stretches.distortion(hertz),
        scatter: stretches.scatter(amplitude, noise),
    })
}

/// How far the weaker tone is above `weak`, from how far the stronger one's phase has moved on each time it comes back.
///
/// A weak tone's own runs are too short and too noisy to give its frequency to a few hertz. But a transmitter's phase
/// is continuous, so the stronger tone carries on from wherever the weaker left off.
fn by_continuity(
    audio: &Audio,
    runs: &[Run],
    is_strong_high: bool,
    [strong, weak]: [f32; 2],
    baud: f64,
) -> f32 {
    let [strong, weak, rate] = [strong, weak, audio.rate as f32].map(f64::from);
    let turn = Complex64::cis(TAU * strong / rate);
    // The time of a run's middle, and its phase there.
    let middle = |run: &Run| {
        let time = inside(run.times, baud);
        let samples = audio.during(&time);
        let half = samples.len() as f64 / 2.0 / rate;
        (
            audio.time_of_first(&time) + half,
            SinusoidFit::new(samples, turn).phase + TAU * strong * half,
        )
    };
    let mut turned = 0.0;
    let mut weak_seconds = 0.0;
    for (before, between, after) in runs.iter().take(4 * MAX_RUNS).tuple_windows() {
        if before.is_high != is_strong_high {
            continue;
        }
        let (start, start_phase) = middle(before);
        let (end, end_phase) = middle(after);
        let at_weak = between.times.len() as f64 / baud;
        let at_strong = end - start - at_weak;
        let error = (end_phase - start_phase - TAU * (strong * at_strong + weak * at_weak) + PI)
            .rem_euclid(TAU)
            - PI;
        if at_strong <= MAX_STRONG_RATIO * at_weak && error.abs() < MAX_PHASE_ERROR {
            turned += error / TAU;
            weak_seconds += at_weak;
        }
    }
    (turned / weak_seconds) as f32
}
