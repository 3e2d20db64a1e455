//! Which of several objects fits one transmitter's Doppler curve best.

use super::candidates::HORIZON;
use super::{Observer, Orbit, Orbits};

/// A second object is as good as the best unless its difference is this many times as large.
const CLEAR_RATIO: f64 = 1.5;
/// Differences that are less than this many hertz apart tell nothing, however small they are.
const CLEAR_HERTZ: f64 = 10.0;
/// A drawn curve has this many points.
const CURVE_POINTS: u32 = 500;

/// A frequency that was heard at a time.
#[derive(Clone, Copy)]
pub struct Measurement {
    pub time: f64,
    pub frequency: f64,
}

/// An object, the transmitter's frequency that fits it best, and the rms difference that is left.
pub struct Match<'a> {
    pub orbit: &'a Orbit,
    pub frequency: f64,
    pub rms: f64,
}

impl Match<'_> {
    /// The frequencies that it would give between two times, while it is above the horizon.
    pub fn curve(&self, observer: Observer, first: f64, last: f64) -> Vec<Option<Measurement>> {
        let point = |step: u32| {
            let time = first + (last - first) * f64::from(step) / f64::from(CURVE_POINTS);
            let look = self
                .orbit
                .look(observer, time)
                .filter(|look| look.elevation > HORIZON)?;
            Some(Measurement {
                time,
                frequency: self.frequency * look.doppler,
            })
        };
        (0..=CURVE_POINTS).map(point).collect()
    }
}

/// The objects that were above the horizon for some of the measurements, the best first.
pub fn rank<'a>(
    orbits: &'a Orbits,
    observer: Observer,
    measured: &[Measurement],
) -> Vec<Match<'a>> {
    let fit = |orbit: &'a Orbit| {
        let looks: Option<Vec<_>> = measured
            .iter()
            .map(|point| orbit.look(observer, point.time))
            .collect();
        let looks = looks.filter(|looks| looks.iter().any(|look| look.elevation > HORIZON))?;
        let pairs = || measured.iter().zip(&looks);
        let count = measured.len() as f64;
        let frequency = pairs()
            .map(|(point, look)| point.frequency / look.doppler)
            .sum::<f64>()
            / count;
        let squares =
            pairs().map(|(point, look)| (point.frequency - frequency * look.doppler).powi(2));
        let rms = (squares.sum::<f64>() / count).sqrt();
        Some(Match {
            orbit,
            frequency,
            rms,
        })
    };
    let mut matches: Vec<Match> = orbits
        .all(measured[measured.len() / 2].time)
        .filter_map(fit)
        .collect();
    matches.sort_by(|a, b| a.rms.total_cmp(&b.rms));
    matches
}

/// Whether the measurements cannot tell another object from the best one.
pub fn are_too_close(best: &Match, other: &Match) -> bool {
    other.rms < (CLEAR_RATIO * best.rms).max(best.rms + CLEAR_HERTZ)
}
