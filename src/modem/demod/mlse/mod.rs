//! Maximum-likelihood sequence estimation (MLSE) of continuous-phase FSK, under eight hypotheses at once.
//!
//! A tone's phase carries on where the last one ended, so each symbol also says something of its
//! neighbours. Using that is worth about 4 dB over deciding symbols alone. AFSK tones and an FM
//! carrier are both such signals.

mod fit;
mod model;
mod trellis;

pub use fit::Fit;
pub use model::Model;
pub use trellis::Detector;

/// What the tests of this module share.
#[cfg(test)]
mod testing {
    use super::{Detector, Model};
    use crate::modem::demod::testing::noise;
    use crate::modem::demod::timing::Clock;
    use crate::modem::dsp::{Complex, Lanes, Phasors};

    pub fn model(deviation: f32) -> Model {
        Model {
            memory: Lanes::splat(0.85),
            ..Model::new(Lanes::splat(deviation), 0.3)
        }
    }

    /// A detector that has been given a carrier with this centre and deviation, and its clock.
    pub fn loaded(
        sent: &[f32],
        centre: f32,
        deviation: f32,
        noisiness: f32,
    ) -> (Detector<4>, Clock) {
        let mut detector = Detector::default();
        let mut noise = noise(noisiness);
        let mut phase = 1.0;
        for step in 0..sent.len() {
            let before = sent[step.saturating_sub(1)];
            for level in [before, before, sent[step], sent[step]] {
                let turn = (centre + deviation * level) / 4.0;
                let hiss = Complex::new(noise.next().unwrap(), noise.next().unwrap());
                detector
                    .samples
                    .push(Phasors::splat(Complex::cis(phase + turn / 2.0) + hiss));
                phase = (phase + turn) % std::f32::consts::TAU;
            }
        }
        let times = (0..sent.len()).map(|step| 4.0 * step as f32).collect();
        (
            detector,
            Clock {
                times,
                core: 0..sent.len(),
            },
        )
    }
}
