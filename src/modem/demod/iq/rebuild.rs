//! I/Q rebuilt from the unfiltered output of a discriminator, as `rtl_fm` gives it.
//!
//! Each sample of such audio is the carrier's step in phase, so their sum is the phase itself.
//!
//! `rtl_fm` adds a steady carrier at 0 Hz, of half a step of the stick's converter. At a low gain that is stronger than
//! a weak signal, so it is subtracted. Its samples are whole numbers, and at a low gain many a second are exactly zero.
//! The two steps beside such a sample are lost, and with them the phase. The steady carrier shows what that was.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use super::Scale;
use crate::modem::dsp::{Complex, LANES, Lanes, Phasors, TINY, argmax, simd};

/// The I/Q that is rebuilt from noise is white too.
const MAX_IQ_CORRELATION: f32 = 0.25;
/// The phase is brought back into one turn after this many samples, before it loses precision.
const WRAP_INTERVAL: usize = 128;
/// The steady carrier is fitted to this many parts of a piece. It is looked for at this many frequencies to each side,
/// which differ by a quarter of a cycle in a piece. `rtl_fm -E dc` moves it in small jumps.
const PARTS: usize = 32;
const FREQUENCIES: i32 = 12;
/// A weaker carrier than this share of the magnitude does no harm, and is not followed.
const MIN_CARRIER: f32 = 0.13;
/// It is followed for at most this many radians a sample, so that a passing signal cannot lead it far away.
const MAX_CORRECTION: f32 = 0.014;

/// A lost step is a value within this share of the range from its middle, twice.
const LOST_STEP: f32 = 0.03;
/// The phase after it is found from up to this many samples, if the steady carrier has this share of the magnitude.
const SETTLING_SAMPLES: usize = 1000;
const MIN_REFERENCE: f32 = 0.05;

impl Scale {
    /// The scale of this audio, if it looks like a discriminator's noise.
    pub fn of_noise(audio: &[f32]) -> Option<Self> {
        let scale = Self::of_even_spread(audio)?;
        let iq = Rebuilder::default().push(audio, scale);
        let is_white = |lag: usize| {
            let products = iq
                .iter()
                .zip(&iq[lag..])
                .map(|(earlier, later)| later * earlier.conj());
            products.sum::<Complex>().norm() < MAX_IQ_CORRELATION * iq.len() as f32
        };
        (1..=3).all(is_white).then_some(scale)
    }
}

/// The true angle for one of `rtl_fm -A fast`, which in each quadrant is a straight line in (x − y) / (x + y).
fn straightened(rough: f32) -> f32 {
    let diagonal = (rough / FRAC_PI_2).floor() * FRAC_PI_2 + FRAC_PI_4;
    diagonal + ((rough - diagonal) / FRAC_PI_4).atan()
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

/// Turns steps of phase into I/Q with a power of 1.
#[derive(Default)]
pub struct Rebuilder {
    phase: f32,
    /// What is added to each step to keep the steady carrier at 0 Hz.
    correction: f32,
    /// The steady carrier at the end of the last piece.
    carrier: Complex,
    last_sample: f32,
    /// The samples since the phase was lost, until they are enough.
    since_loss: Option<Stretch>,
}

#[derive(Default)]
struct Stretch {
    sum: Complex,
    count: usize,
}

impl Rebuilder {
    /// The I/Q of the next piece of audio. Silence, as from a closed squelch, gives zeros.
    pub fn push(&mut self, audio: &[f32], scale: Scale) -> Vec<Complex> {
        if audio.iter().all(|&sample| sample == 0.0) {
            return vec![Complex::default(); audio.len()];
        }
        let radians = 1.0 / scale.per_radian();
        let mut phases: Vec<f32> = audio
            .iter()
            .map(|sample| (sample - scale.middle) * radians)
            .collect();
        if scale.is_rough {
            phases
                .iter_mut()
                .for_each(|step| *step = straightened(*step));
        }
        for steps in phases.chunks_mut(WRAP_INTERVAL) {
            let mut phase = self.phase;
            for step in steps {
                phase += *step + self.correction;
                *step = phase;
            }
            self.phase = phase % TAU;
        }
        phases.resize(audio.len().next_multiple_of(LANES), 0.0);
        let mut iq = phasors_of(&phases);
        iq.truncate(audio.len());
        self.restore_phase(audio, scale, &mut iq);
        self.cancel_carrier(&mut iq);
        iq
    }

    /// Turns the I/Q after each lost step, so that the steady carrier goes on with the phase that it had.
    fn restore_phase(&mut self, audio: &[f32], scale: Scale, iq: &mut [Complex]) {
        let mut first = 0;
        for (at, &sample) in audio.iter().enumerate() {
            if sample == self.last_sample
                && (sample - scale.middle).abs() < LOST_STEP * scale.width
                && self.carrier.norm() > MIN_REFERENCE
            {
                self.align(&mut iq[first..at]);
                self.since_loss = Some(Stretch::default());
                first = at;
            }
            self.last_sample = sample;
        }
        self.phase += self.align(&mut iq[first..]);
    }

    /// Returns the angle by which it has turned the samples.
    fn align(&mut self, iq: &mut [Complex]) -> f32 {
        let Some(mut stretch) = self.since_loss.take() else {
            return 0.0;
        };
        stretch.sum += iq.iter().sum::<Complex>();
        stretch.count += iq.len();
        let angle = (self.carrier * stretch.sum.conj()).arg();
        let turn = Complex::cis(angle);
        iq.iter_mut().for_each(|sample| *sample *= turn);
        stretch.sum *= turn;
        self.since_loss = (stretch.count < SETTLING_SAMPLES).then_some(stretch);
        angle
    }

    fn cancel_carrier(&mut self, iq: &mut [Complex]) {
        let length = iq.len().div_ceil(PARTS);
        let sums: Vec<Complex> = iq.chunks(length).map(|part| part.iter().sum()).collect();
        // In radians from one part to the next.
        let frequency =
            |index: usize| (index as i32 - FREQUENCIES) as f32 * FRAC_PI_2 / PARTS as f32;
        let fit = |frequency: f32| {
            let turn = Complex::cis(-frequency);
            sums.iter()
                .rfold(Complex::default(), |total, sum| total * turn + sum)
                / iq.len() as f32
        };
        let best = argmax(0..=2 * FREQUENCIES as usize, |index| {
            fit(frequency(index)).norm_sqr()
        });
        let mut frequency = best.map_or(0.0, frequency);
        if fit(frequency).norm() < MIN_CARRIER {
            frequency = 0.0;
        }
        let mut carrier = fit(frequency);
        self.correction =
            (self.correction - frequency / length as f32).clamp(-MAX_CORRECTION, MAX_CORRECTION);
        let gain = 1.0 / (1.0 - carrier.norm_sqr()).max(TINY).sqrt();
        for part in iq.chunks_mut(length) {
            for sample in part {
                *sample = (*sample - carrier) * gain;
            }
            carrier *= Complex::cis(frequency);
        }
        self.carrier = carrier;
    }
}
