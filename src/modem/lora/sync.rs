//! From a trigger to the carrier and the timing of its packet.
//!
//! A later upchirp looks like a lower one, so the preamble's line alone gives neither. Its ends give both roughly, and
//! the downchirps then give them exactly.

use std::ops::RangeInclusive;

use super::block::odds;
use super::chirp::{PREAMBLE, SYNC_STEP};
use super::detector::Trigger;
use super::line::{self, LEAST_SYMBOLS};
use super::samples::Samples;
use super::tracker::Tracker;
use crate::modem::dsp::{Transform, argmax, parabolic_peak};

/// The symbols around a trigger in which the end of the preamble is looked for.
pub const SEARCHED: RangeInclusive<i32> = -8..=12;
/// The ends of the line give the carrier to within this share of the bandwidth.
const ROUGH_ERROR: f64 = 0.2;
/// The two downchirps must have this much energy, and this share of what two upchirps have.
const LEAST_DOWN: f32 = 9.0;
const LEAST_DOWN_SHARE: f32 = 0.2;
/// A symbol that seems to be missing counts no more than this against a place, as a logarithm.
const MISSING: f32 = -3.0;
/// A preamble has at least this many symbols.
const SHORTEST: usize = 6;

/// A guess at where the downchirps are.
struct Guess {
    score: f32,
    /// The first of the two, counted among the searched symbols.
    first: usize,
    /// How many bins the carrier is above its first estimate.
    error: f64,
}

/// Returns a tracker that is `PREAMBLE` symbols before the sync word. `period` is the samples in a chip, and the
/// carrier is within `reach` of 0, in cycles a sample.
pub fn synchronise(
    trigger: &Trigger,
    samples: &Samples,
    period: f64,
    reach: f64,
) -> Option<Tracker> {
    let rough = line::measure(trigger, samples, period, reach)?;
    let size = trigger.lora.chips();
    // The rest of the line's drift is the clock's error, which the tracker finds.
    let drift = rough
        .drift
        .clamp(-trigger.lora.max_drift(), trigger.lora.max_drift());
    let mut tracker = Tracker::new(trigger.lora, rough.start, period, rough.carrier, drift);
    tracker.skip(f64::from(*SEARCHED.start()));
    let mut padded = Transform::new(2 * size);
    let [mut ups, mut syncs] = [Vec::new(), Vec::new()];
    let mut downs = Vec::new();
    for _ in SEARCHED {
        let [spectrum, down] = tracker.look(samples, &mut padded);
        ups.push(odds(spectrum[0], rough.energy).max(MISSING));
        let loudest = spectrum
            .iter()
            .step_by(SYNC_STEP)
            .take(16)
            .fold(0.0, |a: f32, &b| a.max(b));
        syncs.push((odds(loudest, rough.energy) - 16_f32.ln()).max(MISSING));
        downs.push(down);
        tracker.skip(1.0);
    }
    // An error of one bin in the carrier moves the downchirps by two, which is four in the padded transform.
    let most = (4.0 * ROUGH_ERROR * size as f64) as usize;
    let place_of = |index: usize| (index + 2 * size - most) % (2 * size);
    let with_downchirps_at = |first: usize| {
        let pair = |index: usize| downs[first][place_of(index)] + downs[first + 1][place_of(index)];
        let index = argmax(1..2 * most, pair)?;
        let magnitudes = [first, first + 1].map(|symbol| downs[symbol][place_of(index)]);
        let before: f32 = ups[(first - 2).saturating_sub(SHORTEST)..first - 2]
            .iter()
            .chain(&syncs[first - 2..first])
            .sum();
        let energy: f32 = magnitudes
            .iter()
            .map(|magnitude| magnitude * magnitude)
            .sum();
        let score = before
            + magnitudes
                .iter()
                .map(|&magnitude| odds(magnitude, rough.energy))
                .sum::<f32>();
        let fraction = parabolic_peak(pair(index - 1), pair(index), pair(index + 1));
        let error = (index as f64 + f64::from(fraction) - most as f64) / 4.0;
        (energy > LEAST_DOWN.max(2.0 * LEAST_DOWN_SHARE * rough.energy)).then_some(Guess {
            score,
            first,
            error,
        })
    };
    let Guess { first, error, .. } = (LEAST_SYMBOLS + 2..downs.len() - 1)
        .filter_map(with_downchirps_at)
        .max_by(|a, b| a.score.total_cmp(&b.score))?;
    tracker.skip(first as f64 - (downs.len() + PREAMBLE + 2) as f64);
    tracker.slide(error);
    tracker.energy = rough.energy;
    Some(tracker)
}
