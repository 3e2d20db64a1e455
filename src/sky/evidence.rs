//! How likely the frequencies of some frames are if a satellite sent them, and if an unknown sender did.
//!
//! Each model is a Gaussian process: the frequencies have a joint normal distribution, with the model's covariance.

use std::f64::consts::TAU;

/// The frequency to which the sizes below apply. All but the scatter grow in proportion to it.
const USUAL_FREQUENCY: f64 = 437e6;
/// The rms error of one measured frequency is one of these. The real curves of two small satellites had 90 and 116.
pub const SCATTERS: [f64; 3] = [50.0, 120.0, 300.0];
/// A transmitter drifts by about this much in a second as it warms or cools.
const DRIFT: f64 = 0.3;
/// Most transmitters are this near their listed frequency, and a share of them are further off.
const NEAR_OFFSET: f64 = 1200.0;
const FAR_OFFSET: f64 = 4000.0;
const FAR_SHARE: f64 = 0.2;
/// A transmitter is often within this many hertz of its frequency in the last pass.
const REPEATED_OFFSET: f64 = 150.0;
const REPEATED_SHARE: f64 = 0.7;
/// A satellite is about this many seconds early or late with a new orbit. Drag adds the second value after one day,
/// and then more than in proportion to the age.
const LAG: f64 = 1.5;
const LAG_GROWTH: f64 = 0.4;
/// A satellite that flies with another is about this many seconds before or behind it.
const COMPANION_LAG: f64 = 30.0;
/// An unknown sender is about this far from any listed frequency.
const ANY_OFFSET: f64 = 9000.0;
/// Its curve has one of these sizes and lengths in seconds. The first is a sender on the ground.
const CURVES: [(f64, f64); 4] = [
    (0.0, 1.0),
    (1500.0, 400.0),
    (7000.0, 300.0),
    (7000.0, 100.0),
];

/// A frame as one listed frequency of one satellite would explain it.
#[derive(Debug, Clone, Copy)]
pub struct Point {
    /// The frame's place among all those that are looked at.
    pub frame: usize,
    pub time: f64,
    /// How far it is above the listed frequency.
    pub heard: f64,
    /// As in `Candidate`.
    pub residual: f64,
    pub slope: f64,
}

/// What is expected of a transmitter before its frames are seen.
#[derive(Debug, Clone, Copy)]
pub struct Prior {
    scale: f64,
    /// By about how many seconds the satellite is early or late.
    pub lag: f64,
    /// The offset that it had when it was last named.
    last_offset: Option<f64>,
}

impl Prior {
    /// For a transmitter on this frequency, with an orbit that is this many days old.
    pub fn new(frequency: f64, age: f64, last_offset: Option<f64>) -> Self {
        Self {
            scale: (frequency / USUAL_FREQUENCY).max(0.5),
            lag: LAG + LAG_GROWTH * age.powf(1.5),
            last_offset,
        }
    }

    /// The usual size of its drift in a second.
    pub fn drift(&self) -> f64 {
        DRIFT * self.scale
    }

    /// The normal distributions that its offset is a mixture of: each one's share, mean and standard deviation.
    fn offsets(&self) -> Vec<[f64; 3]> {
        let anew = self.last_offset.map_or(1.0, |_| 1.0 - REPEATED_SHARE);
        let mut offsets = vec![
            [anew * (1.0 - FAR_SHARE), 0.0, NEAR_OFFSET * self.scale],
            [anew * FAR_SHARE, 0.0, FAR_OFFSET * self.scale],
        ];
        offsets.extend(
            self.last_offset
                .map(|last| [REPEATED_SHARE, last, REPEATED_OFFSET * self.scale]),
        );
        offsets
    }

    /// The logarithm of how much likelier this offset is for it than for an unknown sender.
    pub fn odds_of_offset(&self, offset: f64) -> f64 {
        let of_part =
            |[share, mean, spread]: [f64; 3]| share.ln() + log_normal(offset - mean, spread);
        log_sum(self.offsets().into_iter().map(of_part)) - log_normal(0.0, ANY_OFFSET * self.scale)
    }

    /// The logarithm of the likelihood that the satellite sent these frames.
    pub fn of_satellite(&self, points: &[Point]) -> f64 {
        let of_part = |[share, mean, spread]: [f64; 3]| {
            let covariance =
                |a: &Point, b: &Point| spread * spread + self.lag * self.lag * a.slope * b.slope;
            share.ln() + self.likelihood(points, |point| point.residual - mean, covariance)
        };
        log_sum(self.offsets().into_iter().map(of_part))
    }

    /// The same for a satellite that flies with it, and whose own orbit is not known.
    pub fn of_companion(&self, points: &[Point]) -> f64 {
        let companion = Self {
            lag: self.lag + COMPANION_LAG,
            ..*self
        };
        companion.of_satellite(points)
    }

    /// The same for an unknown sender.
    pub fn of_unknown(&self, points: &[Point]) -> f64 {
        let of_curve = |(size, length): (f64, f64)| {
            let covariance = |a: &Point, b: &Point| {
                let likeness = (-0.5 * ((a.time - b.time) / length).powi(2)).exp();
                self.scale.powi(2) * (ANY_OFFSET * ANY_OFFSET + size * size * likeness)
            };
            self.likelihood(points, |point| point.heard, covariance)
        };
        log_sum(CURVES.into_iter().map(of_curve)) - (CURVES.len() as f64).ln()
    }

    /// Adds drift and each scatter to a model. The likelihood comes from a Cholesky factorisation.
    fn likelihood(
        &self,
        points: &[Point],
        value: impl Fn(&Point) -> f64,
        covariance: impl Fn(&Point, &Point) -> f64,
    ) -> f64 {
        let middle = points[points.len() / 2].time;
        let with_scatter = |scatter: f64| {
            let mut factor: Vec<Vec<f64>> = Vec::new();
            let mut whitened: Vec<f64> = Vec::new();
            let mut sum = 0.0;
            let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
            for a in points {
                let with = |b: &Point| {
                    covariance(a, b) + self.drift().powi(2) * (a.time - middle) * (b.time - middle)
                };
                let mut row = Vec::new();
                for (b, earlier) in points.iter().zip(&factor) {
                    row.push((with(b) - dot(&row, earlier)) / earlier[row.len()]);
                }
                let spread = (with(a) + scatter * scatter - dot(&row, &row)).sqrt();
                let surprise = value(a) - dot(&row, &whitened);
                sum += log_normal(surprise, spread);
                whitened.push(surprise / spread);
                row.push(spread);
                factor.push(row);
            }
            sum
        };
        log_sum(SCATTERS.into_iter().map(with_scatter)) - (SCATTERS.len() as f64).ln()
    }
}

/// The logarithm of the normal density.
pub fn log_normal(distance: f64, spread: f64) -> f64 {
    -0.5 * (distance / spread).powi(2) - (spread * TAU.sqrt()).ln()
}

/// The logarithm of the sum of some numbers, from their logarithms.
fn log_sum(logarithms: impl Iterator<Item = f64>) -> f64 {
    let add = |a: f64, b: f64| a.max(b) + (-(a - b).abs()).exp().ln_1p();
    logarithms.reduce(add).unwrap_or(f64::MIN)
}
