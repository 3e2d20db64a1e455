//! When a satellite rises and sets.

use std::ops::Range;

use super::{Observer, Orbit};

/// Near the horizon the elevation is sampled at this many seconds. It has at most one peak in two such steps.
const STEP: f64 = 30.0;
/// Times are found to this many seconds.
const PRECISION: f64 = 0.05;
/// The ends of a pass are looked for this many seconds outside the time that was asked for.
const REACH: f64 = 86_400.0;

/// A satellite above the horizon. One that stays there for more than a day may have no rise or no set.
pub struct Pass {
    pub rise: Option<f64>,
    pub set: Option<f64>,
    /// In degrees.
    pub max_elevation: f64,
}

/// The passes that are in progress at some time in this range.
pub fn passes(orbit: &Orbit, observer: Observer, during: Range<f64>) -> Vec<Pass> {
    let elevation = |time: f64| {
        orbit
            .look(observer, time)
            .map_or(-90.0, |look| look.elevation)
    };
    let mut found = Vec::new();
    let mut time = during.start;
    while time < during.end {
        let Some(look) = orbit.look(observer, time) else {
            break;
        };
        let clear = look.time_below(0.0);
        // A low pass may lie between two samples.
        let highest = if clear > STEP {
            time
        } else {
            peak(elevation, time..time + STEP)
        };
        if elevation(highest) <= 0.0 {
            time += clear.max(STEP);
            continue;
        }
        let rise = crossing(elevation, highest, -STEP, during.start - REACH);
        let set = crossing(elevation, highest, STEP, during.end + REACH);
        let (first, last) = (rise.unwrap_or(during.start), set.unwrap_or(during.end));
        let samples =
            (0..=((last - first) / STEP) as u32).map(|step| first + f64::from(step) * STEP);
        let best = samples
            .max_by(|&a, &b| elevation(a).total_cmp(&elevation(b)))
            .unwrap_or(first);
        if first < during.end {
            let max_elevation = elevation(peak(elevation, best - STEP..best + STEP));
            found.push(Pass {
                rise,
                set,
                max_elevation,
            });
        }
        time = last.max(time) + 1.0;
    }
    found
}

/// The time of the highest elevation in a range, by ternary search.
fn peak(elevation: impl Fn(f64) -> f64, Range { mut start, mut end }: Range<f64>) -> f64 {
    while end - start > PRECISION {
        let third = (end - start) / 3.0;
        if elevation(start + third) < elevation(end - third) {
            start += third;
        } else {
            end -= third;
        }
    }
    start
}

/// Steps from a time above the horizon towards `limit`, and finds where it crosses the horizon.
fn crossing(
    elevation: impl Fn(f64) -> f64,
    mut above: f64,
    mut step: f64,
    limit: f64,
) -> Option<f64> {
    while step.abs() > PRECISION {
        if (limit - above) / step < 0.0 {
            return None;
        }
        if elevation(above + step) > 0.0 {
            above += step;
        } else {
            step /= 2.0;
        }
    }
    Some(above)
}
