//! AFSK whose speed and tones are all off by one factor, as they are when the sample rate is wrong.
//!
//! No demodulator of the receiver fits such a signal. One of them may still open its eye at a speed that is not the
//! true one, since flags have a line at every eighth of their speed.

use std::ops::Range;

use super::afsk;
use super::history::InputHistory;
use super::identify::{Identified, checked};
use super::symbols::{CLEAR_OPENING, Swing};
use super::trace::{Trace, Tuning};
use super::tuning::WIDE_FM;
use crate::modem::Mode;
use crate::modem::demod::Afsk;
use crate::modem::dsp::mean;

/// The factors that are tried, from 0.3 to 2.3. A demodulator's clock follows a signal that lies between two steps.
const FIRST_FACTOR: f32 = 0.3;
const FACTOR_COUNT: usize = 31;
const STEP: f32 = 1.07;
/// This many of them are looked at closely: those whose eye signal is the largest.
const CANDIDATES: usize = 4;
/// The receiver's own tuning is good enough for these.
const USUAL_FACTORS: Range<f32> = 0.95..1.05;
/// A burst is judged on stretches of this many seconds, and on at most this many of them.
const STRETCH_SECONDS: f64 = 0.3;
const MAX_STRETCHES: f64 = 4.0;
/// Both tones must be within this share of where the speed puts them.
const MAX_TONE_ERROR: f32 = 0.02;

/// The search for a mode with a wrong clock in one channel.
struct Search<'a> {
    history: &'a InputHistory,
    mode: Mode,
    nominal: Tuning,
    /// The mark and the space, in hertz.
    tones: [f32; 2],
    least_opening: f32,
}

/// The burst at `time` as one of `modes` with a wrong clock, if it is that. `signal` is what it was taken for.
pub fn identify(
    history: &InputHistory,
    modes: &[Mode],
    signal: &Identified,
    time: &Range<f64>,
) -> Option<Identified> {
    let is_afsk = signal.mode.is_afsk();
    // Each try at I/Q needs a discriminator, which is too slow for every signal in a band.
    if history.iq_offset().is_some() && !is_afsk {
        return None;
    }
    // Tones that come by SSB also move with the receiver's dial.
    let by_fm = |&mode: &Mode| {
        let route = *history.routes_of(mode).first()?;
        let [mark, space] = route.tones()?;
        let is_by_fm = !Afsk::is_by_ssb(mark, space) && mode.wide_shift().is_none();
        is_by_fm.then_some((mode, route, [mark, space]))
    };
    let (mode, route, tones) = modes.iter().find_map(by_fm)?;
    let search = Search {
        history,
        mode,
        nominal: Tuning::new(route, signal.tuning.channel).with_filter(WIDE_FM),
        tones,
        // The preamble and the data of FSK can pass for two tones. So AFSK must also explain the signal better.
        least_opening: if is_afsk {
            CLEAR_OPENING
        } else {
            CLEAR_OPENING.max(signal.opening)
        },
    };
    // The wrong demodulator may have taken noise for a part of the burst, so one stretch is not enough.
    let length = time.end - time.start;
    let count = (length / STRETCH_SECONDS).floor().clamp(1.0, MAX_STRETCHES);
    let reach = STRETCH_SECONDS.min(length) / 2.0;
    let found = (0..count as usize).find_map(|index| {
        let middle = time.start + length * (index as f64 + 0.5) / count;
        search.in_stretch(&(middle - reach..middle + reach))
    })?;
    let factor = found.tuning.route.baud as f32 / mode.baud as f32;
    (!USUAL_FACTORS.contains(&factor)).then_some(found)
}

impl Search<'_> {
    fn in_stretch(&self, time: &Range<f64>) -> Option<Identified> {
        let factors = std::iter::successors(Some(FIRST_FACTOR), |factor| Some(factor * STEP));
        let mut candidates: Vec<(f32, f64)> = factors
            .take(FACTOR_COUNT)
            .filter_map(|factor| Some(self.trace(factor, time)?.symbols(time)))
            .map(|symbols| (Swing::of(&symbols.values).size, symbols.baud()))
            .collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut speeds = candidates
            .iter()
            .take(CANDIDATES)
            .map(|&(_, baud)| baud as f32);
        speeds.find_map(|baud| self.confirmed(baud / self.mode.baud as f32, time))
    }

    /// The signal, if it has symbols at this factor, and both of its tones are there too.
    fn confirmed(&self, factor: f32, time: &Range<f64>) -> Option<Identified> {
        let trace = self.trace(factor, time)?;
        let found =
            checked(self.mode, &trace, time).filter(|found| found.opening >= self.least_opening)?;
        let expected = self.tones.map(|hertz| factor * hertz);
        let audio = trace.audio.without(mean(trace.audio.during(time)));
        let measured = afsk::measure(&audio, &trace.symbols(time), expected)?;
        let mut errors = measured
            .iter()
            .zip(expected)
            .map(|(tone, hertz)| tone.hertz / hertz - 1.0);
        errors
            .all(|error| error.abs() < MAX_TONE_ERROR)
            .then_some(found)
    }

    fn trace(&self, factor: f32, time: &Range<f64>) -> Option<Trace> {
        let tones = self.tones.map(|hertz| factor * hertz);
        let baud = (factor * self.mode.baud as f32).round() as u32;
        let tuning = self.nominal.with_tones(tones).at_speed(baud);
        tuning
            .fits(self.history)
            .then(|| Trace::new(self.history, tuning, time))
    }
}
