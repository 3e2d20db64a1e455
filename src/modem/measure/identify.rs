//! Whether a stretch that gave no frame holds symbols, and at what speed.
//!
//! A demodulator's burst detector also fires on other modes and on coloured noise. Symbols are told from
//! those by their baud line, by an open eye, and by runs of one level that are as long as data's.

use std::ops::Range;

use itertools::Itertools;

use super::history::InputHistory;
use super::meter::CARRIER_CELL;
use super::symbols::{CLEAR_OPENING, Swing, Symbols};
use super::trace::{Audio, Trace, Tuning};
use super::tuning::refined;
use crate::modem::Mode;
use crate::modem::demod::{MAX_RATE_ERROR, OVERSAMPLE};
use crate::modem::dsp::{Complex, TINY, Transform, argmax, mean, median, parabolic_peak};
use crate::modem::framing::has_ccsds_marker;
use crate::modem::receiver::{Demodulation, Detection};

/// The fewest symbols that can be told from noise, and the most that are looked at together.
const MIN_SYMBOLS: f64 = 128.0;
pub const MAX_SYMBOLS: f64 = 2048.0;
/// Noise has this many shorter stretches, in seconds, that some of them would pass.
const MIN_SECONDS: f64 = 0.025;
/// The baud line is looked for between these shares of the demodulator's speed.
const SPEEDS: Range<f32> = 0.3..1.6;
const USUAL_SPEEDS: Range<f32> = 1.0 - MAX_RATE_ERROR..1.0 + MAX_RATE_ERROR;
/// Outside the usual speeds, a signal must have this many symbols, an eye this open, and runs of this many lengths.
const MIN_AT_OTHER_SPEED: usize = 256;
const OPENING_AT_OTHER_SPEED: f32 = 0.9;
const RUN_LENGTHS_AT_OTHER_SPEED: usize = 5;
/// A line has this many times the median power of the bins within `NEIGHBOURHOOD` bauds of it.
/// A bin of noise does so once in 2²⁴ times.
const MIN_LINE: f32 = 24.0;
const NEIGHBOURHOOD: f32 = 0.2;
/// A line also has this share of the eye signal's power, since a resampler leaves faint ones of its own.
/// A weak signal with smooth pulses has 0.05.
const MIN_LINE_SHARE: f32 = 0.03;
/// The eye of noise opens to between 0.64 and this.
const NOISE_OPENING: f32 = 0.74;
/// A signal that is known by its sync word counts as at least so much more open than noise.
const OPENING_OF_A_MARKER: f32 = 0.02;
/// Over n symbols it may be further open by this over √n: four standard deviations.
const OPENING_SCATTER: f32 = 1.2;
/// Half the runs of data and of flags are one symbol long. A slower signal has no such runs.
const MIN_SINGLES: f32 = 0.2;
/// Data changes its level at half of its symbols, and flags at a quarter. A tone at half the baud rate does at all.
const CHANGES: Range<f32> = 0.12..0.7;
/// Where the eye is clear, more changes are believed to be a long preamble of ones and zeros.
const MAX_CLEAR_CHANGES: f32 = 0.97;

/// BPSK's carrier is at least this many bauds above 0 Hz, or its spectrum would fold over.
const LOWEST_CARRIER: f32 = 0.58;
/// The envelope is measured through a filter of this many bauds.
const ENVELOPE_BANDWIDTH: f32 = 2.0;
/// Where BPSK's phase reverses, its power falls below this share. It is 0.7 at an Es/N0 of 0 dB, and near 1 for FSK.
const MAX_POWER_AT_REVERSALS: f32 = 0.78;
/// A mode whose own speed is not the signal's must explain it this much better to be named.
const OTHER_SPEED_HANDICAP: f64 = 0.8;

/// A signal that has been told from noise.
#[derive(Debug, Clone)]
pub struct Identified {
    /// The mode of the demodulator that noticed it.
    pub mode: Mode,
    /// The same, moved to the signal's own tones and speed.
    pub tuning: Tuning,
    pub time: Range<f64>,
    pub opening: f32,
}

impl Identified {
    /// For choosing between modes: the one that explains the longest stretch best.
    pub fn merit(&self) -> f64 {
        let merit = f64::from(self.opening - NOISE_OPENING) * (self.time.end - self.time.start);
        let [own, true_speed] = [self.mode.baud, self.tuning.route.baud].map(f64::from);
        if own == true_speed {
            merit
        } else {
            merit * OTHER_SPEED_HANDICAP * (own / true_speed).min(true_speed / own)
        }
    }
}

/// How long a signal must last to be told from noise.
pub fn shortest(mode: Mode) -> f64 {
    MIN_SECONDS.max(MIN_SYMBOLS / f64::from(mode.baud))
}

/// The signal in this stretch of a detection, if it has that route's modulation at about its speed or at another.
pub fn identify(
    history: &InputHistory,
    detection: &Detection,
    time: &Range<f64>,
) -> Option<Identified> {
    let mode = detection.mode;
    if time.end - time.start < shortest(mode) {
        return None;
    }
    let tuning = refined(history, detection.route, detection.channel, time);
    let trace = Trace::new(history, tuning, time);
    let lines = Lines::of(trace.eye(time));
    let usual = lines
        .strongest(USUAL_SPEEDS)
        .and_then(|_| checked(mode, &trace, time));
    // Flags have lines beside the true one, so a line at the usual speed does not settle it.
    let other_speed = lines
        .strongest(SPEEDS)
        .filter(|speed| !USUAL_SPEEDS.contains(speed));
    let other = other_speed.and_then(|speed| at_other_speed(history, mode, tuning, speed, time));
    let best = other
        .into_iter()
        .chain(usual)
        .max_by(|a, b| a.opening.total_cmp(&b.opening));
    // A coded signal may be too weak for all of those tests, and still show its sync word.
    let signal = best.or_else(|| {
        let symbols = trace.symbols(time);
        has_ccsds_marker(&symbols.levels()).then(|| Identified {
            mode,
            tuning,
            time: time.clone(),
            opening: symbols.opening().max(NOISE_OPENING + OPENING_OF_A_MARKER),
        })
    })?;
    if signal.mode.is_bpsk()
        && history.iq_offset().is_some()
        && has_constant_envelope(history, &signal)
    {
        return as_fsk(history, signal);
    }
    Some(signal)
}

/// FSK with a low deviation is also BPSK on a carrier at one of its two frequencies. But its envelope does not
/// pass through zero when that BPSK's phase reverses.
fn has_constant_envelope(history: &InputHistory, signal: &Identified) -> bool {
    let symbols = Trace::new(history, signal.tuning, &signal.time).symbols(&signal.time);
    let baud = signal.tuning.route.baud;
    let envelope = Audio::envelope(
        history,
        ENVELOPE_BANDWIDTH * baud as f32,
        baud,
        &signal.time,
    );
    let power = |time: f64| envelope.at(time).powi(2);
    let mut at_reversals = Vec::new();
    for (values, times) in symbols.values.windows(2).zip(symbols.times.windows(2)) {
        if values[0] * values[1] < 0.0 {
            at_reversals.push(power(times[0].midpoint(times[1])));
        }
    }
    let at_symbols: Vec<f32> = symbols.times.iter().map(|&time| power(time)).collect();
    mean(&at_reversals) > MAX_POWER_AT_REVERSALS * mean(&at_symbols)
}

/// The FSK that a BPSK demodulator has noticed. That demodulator hears it first, being coherent.
fn as_fsk(history: &InputHistory, signal: Identified) -> Option<Identified> {
    let mode = Mode::fsk(signal.tuning.route.baud);
    mode.check(history.rate()).ok()?;
    Some(Identified {
        mode: Mode::fsk(signal.mode.baud),
        tuning: refined(
            history,
            history.routes_of(mode)[0],
            signal.tuning.channel,
            &signal.time,
        ),
        ..signal
    })
}

/// Any tone has a line at some speed, so a signal at one that nobody expects needs more proof.
fn at_other_speed(
    history: &InputHistory,
    mode: Mode,
    tuning: Tuning,
    speed: f32,
    time: &Range<f64>,
) -> Option<Identified> {
    let retuned = tuning.at_speed((speed * mode.baud as f32).round() as u32);
    if !retuned.fits(history) {
        return None;
    }
    let trace = Trace::new(history, retuned, time);
    let symbols = trace.symbols(time);
    let is_sure = symbols.values.len() >= MIN_AT_OTHER_SPEED
        && symbols.opening() >= OPENING_AT_OTHER_SPEED
        && symbols.runs().iter().unique().count() >= RUN_LENGTHS_AT_OTHER_SPEED
        && changes(&symbols) < CHANGES.end;
    checked(mode, &trace, time).filter(|_| is_sure)
}

/// The share of symbols at which the level changes.
fn changes(symbols: &Symbols) -> f32 {
    symbols.runs().len() as f32 / symbols.values.len() as f32
}

/// The signal in a trace, if its eye is open and its symbols look like data.
pub fn checked(mode: Mode, trace: &Trace, time: &Range<f64>) -> Option<Identified> {
    let symbols = trace.symbols(time);
    let opening = symbols.opening();
    let by_chance = OPENING_SCATTER / (symbols.values.len() as f32).sqrt();
    (opening > NOISE_OPENING + by_chance
        && looks_like_data(&symbols, trace.tuning.route.demodulation)
        && !is_baseband(trace, time))
    .then(|| Identified {
        mode,
        tuning: trace.tuning,
        time: time.clone(),
        opening,
    })
}

/// FSK's levels are also BPSK on a carrier at half the baud rate, where no BPSK has room.
fn is_baseband(trace: &Trace, time: &Range<f64>) -> bool {
    let track = trace
        .demodulator
        .carrier_track(trace.symbol_range(time), CARRIER_CELL);
    trace.tuning.route.is_bpsk() && median(&track) < LOWEST_CARRIER
}

fn looks_like_data(symbols: &Symbols, demodulation: Demodulation) -> bool {
    let runs = symbols.runs();
    let singles = runs.iter().filter(|&&length| length == 1).count() as f32 / runs.len() as f32;
    let changes = changes(symbols);
    if singles < MIN_SINGLES || changes < CHANGES.start {
        return false;
    }
    match demodulation {
        // Each tone must be the stronger at times. Tones that alternate are a test signal.
        Demodulation::Afsk { .. }
        | Demodulation::FmAfsk { .. }
        | Demodulation::WideShift { .. } => {
            let swing = Swing::of(&symbols.values);
            swing.size > swing.middle.abs()
        }
        Demodulation::Fsk | Demodulation::Bpsk { .. } if symbols.opening() >= CLEAR_OPENING => {
            changes < MAX_CLEAR_CHANGES
        }
        Demodulation::Fsk | Demodulation::Bpsk { .. } => changes < CHANGES.end,
    }
}

/// The spectrum of the squared eye signal, in which the receiver's clock finds its line within a narrower range.
struct Lines {
    powers: Vec<f32>,
    bins_per_baud: f32,
}

impl Lines {
    fn of(eye: &[f32]) -> Self {
        let middle = Swing::of(eye).middle;
        let squares: Vec<f32> = eye.iter().map(|sample| (sample - middle).powi(2)).collect();
        let power = mean(&squares) + TINY;
        let size = (2 * eye.len()).next_power_of_two().max(64);
        let mut transform = Transform::new(size);
        let bins = transform.of(squares
            .iter()
            .map(|square| Complex::from((square / power - 1.0) / eye.len() as f32)));
        Self {
            powers: bins.iter().map(Complex::norm_sqr).collect(),
            bins_per_baud: (size / OVERSAMPLE) as f32,
        }
    }

    /// The highest peak between these shares of the nominal speed, if it is a line.
    fn strongest(&self, speeds: Range<f32>) -> Option<f32> {
        let bin = |speed: f32| (speed * self.bins_per_baud) as usize;
        let peak = argmax(bin(speeds.start)..=bin(speeds.end), |bin| self.powers[bin])?;
        let reach = bin(NEIGHBOURHOOD);
        let floor = median(&self.powers[peak - reach..=peak + reach]);
        let [below, at, above] = [peak - 1, peak, peak + 1].map(|bin| self.powers[bin].sqrt());
        (self.powers[peak] > (MIN_LINE * floor).max(MIN_LINE_SHARE.powi(2)))
            .then(|| (peak as f32 + parabolic_peak(below, at, above)) / self.bins_per_baud)
    }
}
