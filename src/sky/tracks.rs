//! Finds the frames that follow one satellite's Doppler curve.

use super::evidence::{Point, Prior, SCATTERS, log_normal};

/// The search tries lags of up to this many steps each way, and a step is this share of the expected lag.
const LAG_STEPS: i32 = 5;
const LAG_STEP: f64 = 0.6;
/// It looks for the most frames within this many hertz of each other.
const CLUSTER: f64 = 500.0;
/// A frame in a cluster makes it this much likelier, as a logarithm. Frames of others are spread over 20 kHz.
const FRAME_GAIN: f64 = 3.5;
const SPREAD_OF_OTHERS: f64 = 20_000.0;
/// A frame belongs to a curve if it is within this many times the scatter.
const GATE: f64 = 4.0;
/// The scatter is measured from this many frames on. Fewer are taken to have the middle one of the usual values.
const MIN_FOR_SCATTER: usize = 6;
const ROUNDS: usize = 3;

/// A transmitter's frequency in one pass, as a difference from what its orbit gives.
#[derive(Debug, Clone, Copy)]
pub struct Curve {
    pub offset: f64,
    lag: f64,
    drift: f64,
    middle: f64,
    scatter: f64,
}

impl Curve {
    /// How far a frame is from it.
    fn miss(&self, point: &Point) -> f64 {
        point.residual
            - self.offset
            - self.lag * point.slope
            - self.drift * (point.time - self.middle)
    }

    /// Whether a frame lies on it.
    pub fn holds(&self, point: &Point) -> bool {
        self.miss(point).abs() < GATE * self.scatter
    }

    /// The logarithm of how much likelier a frame is to be this transmitter's than any other's.
    pub fn odds_of(&self, point: &Point) -> f64 {
        log_normal(self.miss(point), self.scatter) + SPREAD_OF_OTHERS.ln()
    }

    /// Least squares with the priors as penalties, by the Gauss-Seidel method.
    fn refine(&mut self, points: &[Point], prior: &Prior) {
        const SWEEPS: usize = 4;
        let count = points.len() as f64;
        let mean = |of: &dyn Fn(&Point) -> f64| points.iter().map(of).sum::<f64>() / count;
        self.middle = mean(&|point| point.time);
        let mean_slope = mean(&|point| point.slope);
        let penalty = |spread: f64| (self.scatter / spread).powi(2) / count;
        let (for_lag, for_drift) = (penalty(prior.lag), penalty(prior.drift()));
        for _ in 0..SWEEPS {
            self.offset += mean(&|point| self.miss(point));
            let step = (mean(&|point| self.miss(point) * (point.slope - mean_slope))
                - for_lag * self.lag)
                / (mean(&|point| (point.slope - mean_slope).powi(2)) + for_lag);
            self.lag += step;
            self.offset -= step * mean_slope;
            self.drift += (mean(&|point| self.miss(point) * (point.time - self.middle))
                - for_drift * self.drift)
                / (mean(&|point| (point.time - self.middle).powi(2)) + for_drift);
        }
        if points.len() >= MIN_FOR_SCATTER {
            // The factor allows for the frames that the gate has cut off, and for the values that were fitted.
            let rms = 1.2 * mean(&|point| self.miss(point).powi(2)).sqrt();
            self.scatter = rms.clamp(SCATTERS[0], SCATTERS[2]);
        }
    }
}

/// A curve with the frames that lie on it.
pub struct Track {
    pub curve: Curve,
    pub points: Vec<Point>,
    /// The logarithm of how much likelier they are on it than apart.
    pub score: f64,
}

impl Track {
    /// The curve that explains these points best.
    pub fn find(points: &[Point], prior: &Prior) -> Option<Self> {
        let mut curve = densest(points, prior)?;
        let on = |curve: &Curve| -> Vec<Point> {
            points
                .iter()
                .copied()
                .filter(|point| curve.holds(point))
                .collect()
        };
        let mut held = on(&curve);
        for _ in 0..ROUNDS {
            curve.refine(&held, prior);
            held = on(&curve);
        }
        let of_frames: f64 = held.iter().skip(1).map(|point| curve.odds_of(point)).sum();
        let score =
            of_frames + prior.odds_of_offset(curve.offset) - 0.5 * (curve.lag / prior.lag).powi(2);
        (!held.is_empty()).then_some(Self {
            curve,
            points: held,
            score,
        })
    }
}

/// The lag and the offset at which most points cluster.
fn densest(points: &[Point], prior: &Prior) -> Option<Curve> {
    let mut best = None;
    let mut best_score = f64::MIN;
    for step in -LAG_STEPS..=LAG_STEPS {
        let sigmas = f64::from(step) * LAG_STEP;
        let lag = sigmas * prior.lag;
        let mut offsets: Vec<f64> = points
            .iter()
            .map(|point| point.residual - lag * point.slope)
            .collect();
        offsets.sort_unstable_by(f64::total_cmp);
        let mut first = 0;
        for last in 0..offsets.len() {
            while offsets[last] - offsets[first] > CLUSTER {
                first += 1;
            }
            let offset = offsets[first.midpoint(last)];
            let of_frames = FRAME_GAIN * (last - first) as f64 - 0.5 * sigmas * sigmas;
            // The offset counts for no more than two frames do, so it need not be worked out for most clusters.
            if of_frames + 2.0 * FRAME_GAIN > best_score
                && of_frames + prior.odds_of_offset(offset) > best_score
            {
                best_score = of_frames + prior.odds_of_offset(offset);
                best = Some(Curve {
                    offset,
                    lag,
                    drift: 0.0,
                    middle: points[0].time,
                    scatter: SCATTERS[1],
                });
            }
        }
    }
    best
}
