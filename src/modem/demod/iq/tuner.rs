//! Keeps a discriminator tuned to a signal.

use super::discriminator::{Discriminated, Discriminator};
use super::search::Passband;
use super::spectrum::ChannelAnalyser;
use crate::modem::dsp::Complex;

/// An FM receiver that finds one signal in a channel and follows it.
pub struct Tuner {
    analyser: ChannelAnalyser,
    band: Passband,
    discriminator: Discriminator,
}

impl Tuner {
    /// `bandwidth` is that of the filter before the discriminator, in hertz.
    pub fn new(rate: u32, bandwidth: f32, baud: u32) -> Self {
        Self {
            analyser: ChannelAnalyser::new(rate, baud),
            band: Passband {
                centre: 0.0,
                width: bandwidth,
            },
            discriminator: Discriminator::new(rate, bandwidth, baud),
        }
    }

    /// The rate of the audio that it gives.
    pub fn rate(&self) -> u32 {
        self.discriminator.rate
    }

    /// Returns the audio that these samples complete, which lags by the blocks that it looks ahead.
    pub fn push(&mut self, samples: &[Complex]) -> Discriminated {
        let mut output = Discriminated::default();
        self.analyser.push(samples, |block, spectrum| {
            self.band.follow_or_search(spectrum);
            self.discriminator
                .push(block, self.band.centre, &mut output);
        });
        output
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;

    #[test]
    fn a_signal_outside_the_filter_is_found_and_keeps_its_frequency() {
        let phase =
            |n: usize| TAU * (n % 8) as f32 / 8.0 + 2.0 * (TAU * (n % 96) as f32 / 96.0).sin();
        let signal: Vec<Complex> = (0..20_000).map(|n| Complex::cis(phase(n))).collect();
        let mut tuner = Tuner::new(96_000, 13_000.0, 1200);
        let output = tuner.push(&signal);
        let hertz = crate::modem::dsp::mean(&output.audio[3000..3390]) * tuner.rate() as f32 / TAU;
        assert!((hertz - 12_000.0).abs() < 50.0, "{hertz}");
        assert!((output.envelope[3000] - 1.0).abs() < 0.02);
    }
}
