//! An FM receiver: a filter that can be retuned, and a polar discriminator, `audio[n] = arg(z[n] · z*[n − 1])`.

use std::f32::consts::TAU;

use super::filtered;
use crate::modem::dsp::{Complex, Oscillator, Resampler, fine_angle, magnitude, simd};

/// The width of the filter's slope, as a share of its bandwidth.
const SLOPE: f32 = 0.25;
/// The filter lets through as much noise as an ideal one of this share of its bandwidth.
pub const NOISE_BANDWIDTH: f32 = 0.93;

/// The filter and the discriminator for one signal.
pub struct Discriminator {
    /// The rate of the audio that it gives.
    pub rate: u32,
    input_rate: f32,
    oscillator: Oscillator,
    filters: [Resampler<1>; 2],
    last: Complex,
    /// Output samples that the filters still owe for earlier blocks, and the tuning of those in radians a sample.
    owed: f64,
    earlier_tuning: f32,
}

/// The carrier's frequency in radians a sample, and its magnitude.
#[derive(Default)]
pub struct Discriminated {
    pub audio: Vec<f32>,
    pub envelope: Vec<f32>,
}

impl Discriminator {
    /// `bandwidth` is that of the filter, in hertz.
    pub fn new(rate: u32, bandwidth: f32, baud: u32) -> Self {
        let audio_rate = ((3.0 * bandwidth) as u32).max(4 * baud);
        let cutoff = (bandwidth / 2.0).min(0.5 * rate as f32);
        let filter = Resampler::low_pass(rate, audio_rate, cutoff, SLOPE * bandwidth);
        Self {
            rate: audio_rate,
            input_rate: rate as f32,
            oscillator: Oscillator::new(0.0),
            filters: [filter.clone(), filter],
            last: Complex::default(),
            owed: 0.0,
            earlier_tuning: 0.0,
        }
    }

    /// Takes a block with the filter at `centre` hertz. The tuning is added back to the audio, so that moving the
    /// filter does not move the signal.
    pub fn push(&mut self, block: &[Complex], centre: f32, output: &mut Discriminated) {
        self.oscillator.tune(centre / self.input_rate);
        let tuning = TAU * centre / self.rate as f32;
        let mut samples = filtered(&mut self.filters, &self.oscillator.mix_down(block));
        samples.insert(0, self.last);
        self.last = samples[samples.len() - 1];
        let first = output.audio.len();
        discriminate(&samples, tuning, output);
        for (index, step) in output.audio[first..].iter_mut().enumerate() {
            let share = self.owed + 1.0 - index as f64;
            if share <= 0.0 {
                break;
            }
            *step += (self.earlier_tuning - tuning) * share.min(1.0) as f32;
        }
        self.owed -= (samples.len() - 1) as f64;
        self.owed += block.len() as f64 * f64::from(self.rate) / f64::from(self.input_rate);
        self.earlier_tuning = tuning;
    }
}

simd!(
    /// Appends what each sample but the first gives.
    fn discriminate(samples: &[Complex], tuning: f32, output: &mut Discriminated) {
        let first = output.audio.len();
        output.audio.resize(first + samples.len() - 1, 0.0);
        output.envelope.resize(first + samples.len() - 1, 0.0);
        let outputs = output.audio[first..]
            .iter_mut()
            .zip(&mut output.envelope[first..]);
        for ((step, size), (sample, last)) in outputs.zip(samples[1..].iter().zip(samples)) {
            *step = fine_angle(sample * last.conj()) + tuning;
            *size = magnitude(*sample);
        }
    }
);
