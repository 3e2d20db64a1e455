//! The eye diagram and the spectrum of one burst.

use std::ops::Range;

use super::PlotData;
use super::history::InputHistory;
use super::symbols::Swing;
use super::trace::Trace;
use crate::modem::demod::OVERSAMPLE;
use crate::modem::dsp::{Analyser, decibels, windowed_sinc};

const MAX_SWEEPS: usize = 240;
const POINTS_PER_SYMBOL: usize = 12;
/// The eye signal is interpolated from this many samples each way.
const SINC_REACH: usize = 5;
/// The spectrum's bins are about this wide, in hertz.
const RESOLUTION: u32 = 24;

/// The spectrum of a stretch, and its eye if it has symbols.
pub fn take(
    history: &InputHistory,
    channel: usize,
    time: &Range<f64>,
    trace: Option<&Trace>,
) -> PlotData {
    let audio = history.audio(channel, time);
    let mut analyser = Analyser::new(
        ((history.rate() / RESOLUTION) as usize)
            .min(audio.len())
            .max(16),
    );
    let spectrum = match history.iq_offset() {
        Some(centre) => analyser.of_iq(&history.iq(time), history.rate(), centre),
        None => analyser.of_audio(audio, history.rate()),
    };
    PlotData {
        eye: trace.map(|trace| sweeps(trace, time)).unwrap_or_default(),
        band: spectrum.band,
        spectrum: spectrum.powers.into_iter().map(decibels).collect(),
    }
}

/// Each sweep runs from the middle of one symbol, through the next, to the middle of a third.
fn sweeps(trace: &Trace, time: &Range<f64>) -> Vec<Vec<f32>> {
    let symbols = trace.symbols(time);
    let swing = Swing::of(&symbols.values);
    let eye: Vec<f32> = trace
        .eye(time)
        .iter()
        .map(|&sample| swing.scaled(sample))
        .collect();
    let sweep = |middle: &f32| {
        let at = |point: usize| {
            middle + (point as f32 / POINTS_PER_SYMBOL as f32 - 1.0) * OVERSAMPLE as f32
        };
        (0..=2 * POINTS_PER_SYMBOL)
            .map(|point| between_samples(&eye, at(point)))
            .collect::<Option<Vec<f32>>>()
    };
    // An odd stride meets every bit of the flags.
    let stride = symbols.times.len().div_ceil(MAX_SWEEPS) | 1;
    symbols
        .clock
        .times
        .iter()
        .step_by(stride)
        .filter_map(sweep)
        .collect()
}

fn between_samples(signal: &[f32], time: f32) -> Option<f32> {
    let first = (time as usize + 1).checked_sub(SINC_REACH)?;
    let near = signal.get(first..first + 2 * SINC_REACH)?;
    let weight =
        |index: usize| windowed_sinc((first + index) as f32 - time, 0.5, 2.0 * SINC_REACH as f32);
    Some(
        near.iter()
            .enumerate()
            .map(|(index, sample)| sample * weight(index))
            .sum(),
    )
}
