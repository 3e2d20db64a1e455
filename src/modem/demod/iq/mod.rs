//! I/Q from an SDR: one channel is cut out of it, and each mode then tunes within that.

mod carriers;
mod discriminator;
mod rebuild;
mod search;
mod spectrum;

pub use discriminator::{Discriminated, Discriminator, NOISE_BANDWIDTH, Tuner};
pub use rebuild::{Rebuilder, Scale};
pub use search::Band;
pub use spectrum::{Analyser, ChannelSpectrum};

use crate::modem::dsp::{Complex, Oscillator, Resampler};

/// The channel's rate, if the input's is higher. It passes a signal of up to `MAX_NARROW_BAUD` that is
/// 12 kHz off tune, and a faster one gets twice as much.
const CHANNEL_RATE: u32 = 96_000;
const MAX_NARROW_BAUD: u32 = 32_000;
/// The corner of the filter that removes an SDR's spike at 0 Hz, in hertz.
const DC_CORNER: f32 = 2.0;

/// A digital down-converter: a DC blocker, a mixer and a decimating filter.
pub struct Channel {
    pub rate: u32,
    dc: Complex,
    /// What a new sample weighs in `dc`.
    dc_weight: f32,
    oscillator: Oscillator,
    filters: Option<[Resampler<1>; 2]>,
}

impl Channel {
    /// `offset` is how far the signal is above the input's centre, in hertz.
    pub fn new(rate: u32, offset: f32, fastest_baud: u32) -> Self {
        let channel_rate = if fastest_baud > MAX_NARROW_BAUD {
            2 * CHANNEL_RATE
        } else {
            CHANNEL_RATE
        };
        let filter = |()| {
            Resampler::low_pass(
                rate,
                channel_rate,
                0.42 * channel_rate as f32,
                0.3 * channel_rate as f32,
            )
        };
        Self {
            rate: rate.min(channel_rate),
            dc: Complex::default(),
            dc_weight: std::f32::consts::TAU * DC_CORNER / rate as f32,
            oscillator: Oscillator::new(offset / rate as f32),
            filters: (rate > channel_rate).then(|| [(); 2].map(filter)),
        }
    }

    /// Takes a piece of interleaved I and Q, which must be short beside the DC filter's time.
    pub fn cut(&mut self, interleaved: &[f32]) -> Vec<Complex> {
        let samples: Vec<Complex> = interleaved
            .as_chunks()
            .0
            .iter()
            .map(|&[i, q]| Complex::new(i, q) - self.dc)
            .collect();
        self.dc += samples.iter().sum::<Complex>() * self.dc_weight;
        let mixed = self.oscillator.mix_down(&samples);
        match &mut self.filters {
            Some(filters) => filtered(filters, &mixed),
            None => joined(&mixed),
        }
    }
}

fn filtered(filters: &mut [Resampler<1>; 2], parts: &[Vec<f32>; 2]) -> Vec<Complex> {
    let mut outputs = [Vec::new(), Vec::new()];
    for (filter, part, output) in itertools::izip!(filters, parts, &mut outputs) {
        filter.push(part, [output]);
    }
    joined(&outputs)
}

fn joined([re, im]: &[Vec<f32>; 2]) -> Vec<Complex> {
    re.iter()
        .zip(im)
        .map(|(&re, &im)| Complex::new(re, im))
        .collect()
}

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

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;

    #[test]
    fn the_channel_keeps_its_own_signal_and_not_another() {
        let tone =
            |hertz: f32, n: usize| Complex::cis(TAU * (hertz * n as f32 / 480_000.0).fract());
        let samples = (0..4800).map(|n| tone(101_000.0, n) + tone(-50_000.0, n));
        let interleaved: Vec<f32> = samples.flat_map(|sample| [sample.re, sample.im]).collect();
        let cut = Channel::new(480_000, 100_000.0, 9600).cut(&interleaved);
        assert!(cut.len() > 900);
        for (n, sample) in cut.iter().enumerate().skip(20) {
            assert!((sample - tone(1000.0, 5 * n)).norm() < 0.02, "{n}");
        }
    }
}
