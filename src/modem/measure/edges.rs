//! Where a burst begins and ends, to within a few symbols.
//!
//! From a stretch that is known to be signal, a cumulative sum goes outwards. A symbol adds to it if it is
//! nearer to one of the signal's levels than noise usually is. The edge is where the sum peaks.

use std::ops::Range;

use itertools::Itertools;

use super::symbols::{Swing, Symbols};
use super::trace::Trace;
use crate::modem::dsp::mean;
use crate::modem::receiver::Demodulation;

/// Each step learns the levels and the clock from this many symbols behind it, and looks at this many ahead.
const BEHIND: f64 = 320.0;
const AHEAD: f64 = 128.0;
/// The phase of the clock is that of the outermost this many symbols.
const PHASE_SYMBOLS: usize = 64;
/// The mean distance from the nearer level, in swings, of noise that is about as loud as the signal.
/// Quieter and louder noise lie further off.
const NOISE_DISTANCE: f32 = 0.5;
/// The signal is over when the sum has fallen so far: after 8 symbols of silence, or about 25 of such noise.
const FALL: f32 = 5.0;
/// A signal whose distance is below noise's by less than this gets more symbols and a longer fall, in proportion.
const USUAL_LEAD: f32 = 0.33;
/// So does one that is faster than this, of which a crash or a retuning wipes out more symbols.
const USUAL_BAUD: f32 = 2400.0;
const MAX_PATIENCE: f32 = 4.0;
/// A stretch with fewer symbols than this at one level is a steady tone, which says nothing of the other.
const MIN_PER_LEVEL: usize = 8;
/// A signal goes on past a shift of its clock or its levels if this many symbols there are this near
/// to new ones, of about the old size.
const SHIFT_SYMBOLS: f64 = 128.0;
const SHIFT_DISTANCE: f32 = 0.27;
const SHIFT_SIZES: Range<f32> = 0.6..1.6;
/// An edge within this many symbols of the limit is at it, as a transmitter fades in and out.
const SLACK: f64 = 3.0;

/// Which way to look.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Start,
    End,
}

impl Side {
    /// The sign of time, going outwards.
    fn outwards(self) -> f64 {
        match self {
            Self::Start => -1.0,
            Self::End => 1.0,
        }
    }
}

/// The stretch between two times, in either order.
fn between(a: f64, b: f64) -> Range<f64> {
    a.min(b)..a.max(b)
}

/// The edge of the signal that fills `known`, or `limit` if it reaches that far.
pub fn find(trace: &Trace, known: &Range<f64>, side: Side, limit: f64) -> f64 {
    let symbol = trace.tuning.seconds(1.0) * side.outwards();
    let symbols_between = |from: f64, to: f64| (to - from) / symbol;
    let (mut inner, mut edge) = if side == Side::End {
        (known.start, known.end)
    } else {
        (known.end, known.start)
    };
    let known_values = trace.symbols(known).values;
    let mut swing = Swing::of(&known_values);
    let lead = (NOISE_DISTANCE - mean_distance(swing, &known_values)).max(0.0);
    let patience = (USUAL_LEAD / lead)
        .max(trace.tuning.route.baud as f32 / USUAL_BAUD)
        .clamp(1.0, MAX_PATIENCE);

    // Each step moves the edge by a symbol at least.
    for _ in 0..symbols_between(edge, limit) as usize {
        if symbols_between(edge, limit) <= SLACK {
            break;
        }
        let behind_count = symbols_between(inner, edge).min(BEHIND * f64::from(patience));
        let behind = trace.symbols_about(&between(edge - behind_count * symbol, edge), swing);
        swing = followed(swing, &behind.values);
        let ahead_count = symbols_between(edge, limit).min(AHEAD * f64::from(patience));
        let times = times_beyond(&behind, edge, side, ahead_count as usize);
        let ahead: Vec<f32> = times.iter().map(|&time| trace.value_at(time)).collect();

        let run = Run::scan(swing, &behind.values, &ahead, patience * FALL);
        if run.length > 0 {
            edge = times[run.length - 1] + symbol / 2.0;
        }
        if symbols_between(edge, limit) > SLACK && (run.has_ended || run.length == 0) {
            let beyond = edge + symbols_between(edge, limit).min(SHIFT_SYMBOLS) * symbol;
            let Some(shifted) = levels_beyond(trace, &between(edge, beyond), side, swing) else {
                return edge;
            };
            swing = shifted;
            inner = edge;
            edge = beyond;
        }
    }
    limit
}

/// When the next symbols past the edge are due, by the clock of those behind it. Noise must have no say in that.
fn times_beyond(behind: &Symbols, edge: f64, side: Side, count: usize) -> Vec<f64> {
    let step = side.outwards() / behind.baud();
    let mut inwards = behind.times.clone();
    if side == Side::End {
        inwards.reverse();
    }
    inwards.truncate(PHASE_SYMBOLS);
    // Each of the outermost symbols says when the last of them was.
    let guesses = inwards
        .iter()
        .enumerate()
        .map(|(index, time)| time + index as f64 * step);
    let last = guesses.sum::<f64>() / inwards.len() as f64;
    if !(last + step).is_finite() {
        return Vec::new();
    }
    let first = ((edge - last) / step).floor() + 1.0;
    (0..count)
        .map(|index| last + (first + index as f64) * step)
        .collect()
}

/// The levels of the stretch beyond an edge, if by a clock of its own it is signal from its first symbol on.
///
/// A transmitter's clock may jump, and a coupling capacitor moves both of FSK's levels where data gives way to flags.
fn levels_beyond(trace: &Trace, beyond: &Range<f64>, side: Side, before: Swing) -> Option<Swing> {
    let mut values = trace.symbols(beyond).values;
    if (values.len() as f64) < 0.9 * SHIFT_SYMBOLS {
        return None;
    }
    if side == Side::Start {
        values.reverse();
    }
    let swing = if trace.tuning.route.demodulation == Demodulation::Fsk {
        Swing::of(&values)
    } else {
        before
    };
    let first = &values[..2 * MIN_PER_LEVEL];
    let goes_on = has_both_levels(swing, &values)
        && !first.iter().map(|&value| value > swing.middle).all_equal()
        && SHIFT_SIZES.contains(&(swing.size / before.size))
        && mean_distance(swing, &values) < SHIFT_DISTANCE
        && mean_distance(swing, first) < SHIFT_DISTANCE.midpoint(NOISE_DISTANCE);
    goes_on.then_some(swing)
}

fn has_both_levels(swing: Swing, values: &[f32]) -> bool {
    let highs = values.iter().filter(|&&value| value > swing.middle).count();
    highs.min(values.len() - highs) >= MIN_PER_LEVEL
}

/// The levels of the latest symbols, which may have faded or drifted, if both levels are among them.
fn followed(swing: Swing, latest: &[f32]) -> Swing {
    if has_both_levels(swing, latest) {
        Swing::of(latest)
    } else {
        swing
    }
}

/// How far a value is from the nearer level, in swings, up to 1.
fn distance(swing: Swing, value: f32) -> f32 {
    (swing.scaled(value).abs() - 1.0).abs().min(1.0)
}

fn mean_distance(swing: Swing, values: &[f32]) -> f32 {
    mean(
        &values
            .iter()
            .map(|&value| distance(swing, value))
            .collect::<Vec<_>>(),
    )
}

/// How far a signal goes on into the symbols ahead.
struct Run {
    length: usize,
    /// Whether what follows is surely not that signal.
    has_ended: bool,
}

impl Run {
    fn scan(swing: Swing, behind: &[f32], ahead: &[f32], fall: f32) -> Self {
        let neutral = mean_distance(swing, behind).midpoint(NOISE_DISTANCE);
        let mut run = Self {
            length: 0,
            has_ended: false,
        };
        let mut sum = 0.0;
        let mut peak = 0.0;
        for (index, &value) in ahead.iter().enumerate() {
            sum += neutral - distance(swing, value);
            if sum > peak {
                peak = sum;
                run.length = index + 1;
            } else if sum < peak - fall {
                run.has_ended = true;
                break;
            }
        }
        run
    }
}
