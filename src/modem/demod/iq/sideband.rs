//! Turns a channel of I/Q into audio, for the demodulators of SSB signals.

use super::filtered;
use crate::modem::dsp::{Complex, Resampler};

/// What an SSB receiver would make of the channel: real audio at twice its rate, with the centre in the middle.
pub struct Sideband {
    filters: [Resampler<1>; 2],
    count: usize,
}

impl Sideband {
    /// For a channel at `rate` samples a second.
    pub fn new(rate: u32) -> Self {
        Self {
            filters: [(); 2].map(|()| {
                Resampler::low_pass(rate, 2 * rate, 0.48 * rate as f32, 0.2 * rate as f32)
            }),
            count: 0,
        }
    }

    /// Returns the audio that these samples complete.
    pub fn push(&mut self, samples: &[Complex]) -> Vec<f32> {
        let parts: (Vec<f32>, Vec<f32>) =
            samples.iter().map(|sample| (sample.re, sample.im)).unzip();
        // The real part of z · jⁿ, which moves 0 Hz to a quarter of the rate.
        let shift = |sample: &Complex| {
            self.count = (self.count + 1) % 4;
            [sample.re, -sample.im, -sample.re, sample.im][self.count]
        };
        filtered(&mut self.filters, &parts.into())
            .iter()
            .map(shift)
            .collect()
    }
}
