//! I/Q rebuilt from the unfiltered output of a discriminator, as `rtl_fm` gives it.
//!
//! Each sample of such audio is the carrier's step in phase, so their sum is the phase itself. The scale shows in the
//! noise: steps wrap at ±π, so the samples fill a range evenly right up to a sharp edge.

use std::f32::consts::PI;

use crate::modem::dsp::{Complex, LANES, Lanes, Phasors, autocorrelation, simd};

/// The range is cut into this many cells. Noise puts about as many samples into each.
const CELLS: f32 = 16.0;
/// Both outermost cells must hold between these shares of an even spread. Clipped audio has more, and other audio less.
const EDGE_SHARES: std::ops::Range<f32> = 0.4..1.6;
/// A sample of noise says little about the next ones. A signal fills the range too, but at any frequency it has more
/// autocorrelation than this at one of these lags.
const MAX_CORRELATION: f32 = 0.3;
const LAGS: [usize; 3] = [1, 2, 3];
/// A sample further outside the range than this share of it shows that the scale is wrong, or has changed.
const TOLERANCE: f32 = 0.03;
/// The phase is brought back into one turn after this many samples, before it loses precision.
const WRAP_INTERVAL: usize = 128;

/// The values that stand for steps of −π and π.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scale {
    low: f32,
    high: f32,
}

simd!(
    fn range_of(audio: &[f32]) -> Scale {
        let mut highs = Lanes::splat(f32::MIN);
        let mut negated_lows = highs;
        for &group in audio.as_chunks().0 {
            highs = highs.max(Lanes(group));
            negated_lows = negated_lows.max(-Lanes(group));
        }
        Scale {
            low: -negated_lows.greatest(),
            high: highs.greatest(),
        }
    }
);

impl Scale {
    /// The scale of this audio, if it looks like a discriminator's noise.
    pub fn of_noise(audio: &[f32]) -> Option<Self> {
        let scale = range_of(audio);
        let cell = scale.width() / CELLS;
        let even = audio.len() as f32 / CELLS;
        let share = |edge: f32| {
            audio
                .iter()
                .filter(|&&sample| (sample - edge).abs() < cell)
                .count() as f32
                / even
        };
        let is_uncorrelated = |&lag: &usize| autocorrelation(audio, lag).abs() < MAX_CORRELATION;
        let is_noise = EDGE_SHARES.contains(&share(scale.high))
            && EDGE_SHARES.contains(&share(scale.low))
            && LAGS.iter().all(is_uncorrelated);
        is_noise.then_some(scale)
    }

    fn width(&self) -> f32 {
        self.high - self.low
    }

    /// The audio's value for a step of one radian.
    pub fn per_radian(&self) -> f32 {
        self.width() / (2.0 * PI)
    }

    /// Widens the range to take in more audio. Returns false if that lies too far outside it.
    pub fn widen_to_fit(&mut self, audio: &[f32]) -> bool {
        let range = range_of(audio);
        let allowed = self.width() * (1.0 + TOLERANCE);
        self.low = self.low.min(range.low);
        self.high = self.high.max(range.high);
        self.width() <= allowed
    }
}

simd!(
    fn phasors_of(phases: &[f32]) -> Vec<Complex> {
        let mut carrier = vec![Complex::default(); phases.len()];
        for (samples, &phases) in carrier
            .as_chunks_mut::<LANES>()
            .0
            .iter_mut()
            .zip(phases.as_chunks().0)
        {
            let phasors = Phasors::from_angle(Lanes(phases));
            *samples = std::array::from_fn(|lane| phasors.lane(lane));
        }
        carrier
    }
);

/// Turns steps of phase into a carrier of magnitude 1.
#[derive(Default)]
pub struct Rebuilder {
    phase: f32,
}

impl Rebuilder {
    /// The carrier of the next audio. Silence, as from a closed squelch, gives no carrier.
    pub fn push(&mut self, audio: &[f32], scale: Scale) -> Vec<Complex> {
        if audio.iter().all(|&sample| sample == 0.0) {
            return vec![Complex::default(); audio.len()];
        }
        let middle = scale.low.midpoint(scale.high);
        let radians = 1.0 / scale.per_radian();
        let mut phases = Vec::with_capacity(audio.len());
        for steps in audio.chunks(WRAP_INTERVAL) {
            let mut phase = self.phase;
            phases.extend(steps.iter().map(|step| {
                phase += (step - middle) * radians;
                phase
            }));
            self.phase = phase % (2.0 * PI);
        }
        phases.resize(audio.len().next_multiple_of(LANES), 0.0);
        let mut carrier = phasors_of(&phases);
        carrier.truncate(audio.len());
        carrier
    }
}
