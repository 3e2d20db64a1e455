//! Finds the scale of a discriminator's audio from its clicks, each of which is one whole turn of the carrier.
//!
//! At a wrong scale the clicks scatter the carrier's phase. At the true one they vanish, and the phase is again nearly
//! the same a few symbols later. So the coherence falls as the scale rises, and then revives at the true scale.

use crate::modem::dsp::{Complex, TINY, mean};

/// The phase is compared over these many symbols. Its mean over a symbol has little of the tones left.
const LAGS: [usize; 4] = [2, 3, 4, 6];
/// Scales are tried that give the first lag an RMS change of phase from this many radians up, in this many steps of
/// this factor. A signal with few clicks has about 2.5 radians, and hiss has 11.
const LEAST_CHANGE: f32 = 1.2;
const STEPS: i32 = 78;
const STEP: f32 = 1.03;
/// Hiss revives by about a third of this, over the number of symbols.
const MIN_REVIVAL: f32 = 0.7;

/// A scale, and how much the coherence rose to it.
#[derive(Clone, Copy)]
pub struct Revival {
    /// The radians for a unit of the phase that was given.
    pub radians: f32,
    pub height: f32,
}

/// The revival in this phase, if there is one. A symbol has `per_symbol` samples.
pub fn find(phase: &[f32], per_symbol: usize) -> Option<Revival> {
    let means: Vec<f32> = phase.chunks_exact(per_symbol).map(mean).collect();
    let changes = means
        .iter()
        .zip(means.get(LAGS[0]..)?)
        .map(|(earlier, later)| (later - earlier).powi(2));
    let rms = (changes.sum::<f32>() / means.len() as f32).sqrt() + TINY;
    let mut lowest = f32::MAX;
    let revival = |step: i32| {
        let radians = LEAST_CHANGE * STEP.powi(step) / rms;
        let coherence = coherence(&means, radians);
        lowest = lowest.min(coherence);
        Revival {
            radians,
            height: coherence - lowest,
        }
    };
    let best = (0..STEPS)
        .map(revival)
        .max_by(|a, b| a.height.total_cmp(&b.height));
    best.filter(|best| best.height > MIN_REVIVAL / means.len() as f32)
}

/// The squared autocorrelation of the carrier, as a mean over the lags.
fn coherence(phases: &[f32], radians: f32) -> f32 {
    let carrier: Vec<Complex> = phases
        .iter()
        .map(|phase| Complex::cis(phase * radians))
        .collect();
    let at_lag = |lag: usize| {
        let pairs = carrier.iter().zip(carrier.iter().skip(lag));
        let sum: Complex = pairs.map(|(earlier, later)| later * earlier.conj()).sum();
        (sum / carrier.len() as f32).norm_sqr()
    };
    mean(&LAGS.map(at_lag))
}
