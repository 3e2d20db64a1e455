//! Adjusts the route by which a signal was heard for measuring it. A route that decodes a signal may still distort it.

use std::ops::Range;

use super::history::InputHistory;
use super::trace::{Trace, Tuning};
use crate::modem::receiver::{Demodulation, Route, widest_fsk};

/// An FM filter that flattens no peak of deviation: this many hertz, or this many bauds if that is more.
pub const WIDE_FM: f32 = 16_000.0;
const WIDE_FM_BAUDS: f32 = 2.5;
/// AFSK with too much deviation is distorted by a narrower filter than this, in hertz. But a weak signal is below the
/// FM threshold in it, so it is used only if the eye is this open.
const WIDEST_FM: f32 = 28_000.0;
const OPENING_IN_WIDEST_FM: f32 = 0.99;
/// The widest filter of all has this share of the rate.
const MOST_OF_IQ: f32 = 0.9;
/// A wider FM filter is taken unless it closes the eye by more than this.
const WIDER_FILTER_COST: f32 = 0.02;
/// The hum canceller must open the eye by this much.
const HUM_GAIN: f32 = 0.01;
/// A tuning is judged on at most this many symbols.
const JUDGED_SYMBOLS: f64 = 2048.0;

/// How to measure the signal that this route heard in this stretch.
pub fn refined(history: &InputHistory, route: Route, channel: usize, time: &Range<f64>) -> Tuning {
    let mut tuning = Tuning::new(route, channel);
    let time = time.start..time.end.min(time.start + tuning.seconds(JUDGED_SYMBOLS));
    let opening = |tuning| Trace::new(history, tuning, &time).symbols(&time).opening();
    match route.demodulation {
        // The detector on the carrier has no eye signal, so the one beside it is used.
        Demodulation::Afsk { tones } | Demodulation::FmAfsk { tones } => {
            tuning = widened(history, tuning.with_tones(tones), opening);
            let trace = Trace::new(history, tuning, &time);
            let retuned = tuning.with_tones(trace.tones(&time).unwrap_or(tones));
            if retuned.fits(history) && opening(retuned) > trace.symbols(&time).opening() {
                tuning = retuned;
            }
            let widest = tuning.with_filter(WIDEST_FM);
            let is_narrower = |width| width < WIDEST_FM;
            if tuning.route.front_end.fm_width().is_some_and(is_narrower)
                && opening(widest) >= OPENING_IN_WIDEST_FM
            {
                tuning = widest;
            }
        }
        Demodulation::Fsk => {
            tuning = widened(history, tuning, opening);
            let cancelling = Tuning {
                cancels_hum: true,
                ..tuning
            };
            tuning.cancels_hum = opening(cancelling) > opening(tuning) + HUM_GAIN;
        }
        Demodulation::WideShift { .. } | Demodulation::Bpsk { .. } => {}
    }
    tuning
}

/// The same with the widest FM filter that hardly closes the eye.
fn widened(history: &InputHistory, tuning: Tuning, opening: impl Fn(Tuning) -> f32) -> Tuning {
    let Some(own) = tuning.route.front_end.fm_width() else {
        return tuning;
    };
    let routes = history.routes_of(tuning.route.mode());
    let mut widths: Vec<f32> = routes
        .iter()
        .filter_map(|route| route.front_end.fm_width())
        .collect();
    widths.push(WIDE_FM.max(WIDE_FM_BAUDS * tuning.route.baud as f32));
    // The receiver's widest filter cuts FSK that fills most of the I/Q.
    let all = MOST_OF_IQ * history.rate() as f32;
    if tuning.route.demodulation == Demodulation::Fsk
        && history.iq_offset().is_some()
        && all < widest_fsk(tuning.route.baud)
    {
        widths.push(all);
    }
    widths.sort_by(f32::total_cmp);
    widths.dedup();
    let mut best = own;
    let mut most_open = opening(tuning);
    for width in widths {
        if width > best {
            let wider = opening(tuning.with_filter(width));
            if wider + WIDER_FILTER_COST > most_open {
                best = width;
            }
            most_open = wider.max(most_open);
        }
    }
    tuning.with_filter(best)
}
