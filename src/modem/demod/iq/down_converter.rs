//! Cuts one channel out of I/Q.

use super::blanker::{Blanker, without_pulses};
use super::filtered;
use crate::modem::dsp::{
    Complex, Decimator, LOUDEST, Oscillator, Resampler, from_interleaved, from_parts,
};

/// The channel's rate, if the input's is higher. It passes a signal that is half as wide and 12 kHz off tune. For a
/// wider signal it is doubled, up to this many times.
pub const CHANNEL_RATE: u32 = 96_000;
const MAX_DOUBLINGS: u32 = 4;
/// The corner of the filter that removes an SDR's spike at 0 Hz, in hertz.
const DC_CORNER: f32 = 2.0;
/// FM at exactly 0 Hz has a mean too, above all in a preamble. But it swings across that mean, and noise around a spike
/// has no direction. Above this share of such a swing, the filter is so many times slower.
const LEAST_SWING: f32 = 0.05;
const SLOWER: f32 = 30.0;

/// The channel is flat to this share of its rate on each side, and nothing folds in to within the second share.
const FLAT: f32 = 0.27;
const CLEAN: f32 = 0.43;

/// A digital down-converter: a decimating band-pass filter, a DC blocker, a mixer and a noise blanker.
pub struct DownConverter {
    pub rate: u32,
    input_rate: u32,
    /// It divides the rate by a whole number, and `filters` do what is then left.
    decimator: Option<Decimator>,
    dc: Complex,
    /// What a new sample weighs in `dc`.
    dc_weight: f32,
    oscillator: Oscillator,
    filters: Option<[Resampler<1>; 2]>,
    blanker: Blanker,
}

impl DownConverter {
    /// `offset` is how far the signal is above the input's centre, and `width` how wide it may be, in hertz.
    pub fn new(rate: u32, offset: f32, width: f32) -> Self {
        let doublings = (2.0 * width / CHANNEL_RATE as f32).log2().ceil() as u32;
        let channel_rate = CHANNEL_RATE << doublings.min(MAX_DOUBLINGS);
        let factor = (2..=rate / channel_rate).rfind(|&factor| rate.is_multiple_of(factor));
        let lower_rate = rate / factor.unwrap_or(1);
        let flat = FLAT * channel_rate as f32;
        let stop = |rate: u32| rate as f32 - CLEAN * channel_rate as f32;
        let decimator = |factor: u32| {
            let [flat, stop] = [flat, stop(lower_rate)].map(|hertz| hertz / rate as f32);
            let centre = f64::from(offset) / f64::from(rate);
            Decimator::new(factor as usize, centre, flat.midpoint(stop), stop - flat)
        };
        let stop = stop(channel_rate);
        let filter =
            |()| Resampler::low_pass(lower_rate, channel_rate, flat.midpoint(stop), stop - flat);
        Self {
            rate: rate.min(channel_rate),
            input_rate: rate,
            decimator: factor.map(decimator),
            dc: Complex::default(),
            dc_weight: std::f32::consts::TAU * DC_CORNER / lower_rate as f32,
            oscillator: Oscillator::new(offset % lower_rate as f32 / lower_rate as f32),
            filters: (lower_rate > channel_rate).then(|| [(); 2].map(filter)),
            blanker: Blanker::default(),
        }
    }

    /// Takes a piece of interleaved I and Q, which must be short beside the DC filter's time.
    pub fn push(&mut self, interleaved: &[f32]) -> Vec<Complex> {
        let mut samples = match &mut self.decimator {
            Some(decimator) => decimator.push(
                without_pulses(interleaved, self.input_rate)
                    .as_deref()
                    .unwrap_or(interleaved),
            ),
            None => from_interleaved(interleaved).collect(),
        };
        for sample in &mut samples {
            let is_usable = sample.l1_norm() <= LOUDEST;
            *sample = if is_usable {
                *sample - self.dc
            } else {
                Complex::default()
            };
        }
        let sum: Complex = samples.iter().sum();
        let slowness = if swings_across(&samples, sum) {
            SLOWER
        } else {
            1.0
        };
        self.dc += sum * self.dc_weight / slowness;
        let mixed = self.oscillator.mix_down(&samples);
        self.blanker.push(&match &mut self.filters {
            Some(filters) => filtered(filters, &mixed),
            None => from_parts(&mixed[0], &mixed[1]),
        })
    }
}

/// Whether the samples, which have this sum, vary more across their mean than along it.
pub fn swings_across(samples: &[Complex], sum: Complex) -> bool {
    let mean = sum / samples.len() as f32;
    let mut squares = Complex::default();
    let mut power = 0.0;
    for sample in samples {
        let swing = sample - mean;
        squares += swing * swing;
        power += swing.norm_sqr();
    }
    (squares * (mean * mean).conj()).re < -LEAST_SWING * power * mean.norm_sqr()
}

#[cfg(test)]
mod tests {
    use std::f32::consts::TAU;

    use super::*;

    #[test]
    fn the_channel_keeps_its_own_signal_and_not_another() {
        let tone =
            |hertz: f32, n: usize| Complex::cis(TAU * (hertz * n as f32 / 480_000.0).fract());
        let samples = (0..5600).map(|n| tone(101_000.0, n) + tone(-50_000.0, n));
        let interleaved: Vec<f32> = samples.flat_map(|sample| [sample.re, sample.im]).collect();
        let cut = DownConverter::new(480_000, 100_000.0, 14_400.0).push(&interleaved);
        assert!(cut.len() > 900);
        for (n, sample) in cut.iter().enumerate().skip(20) {
            assert!((sample - tone(1000.0, 5 * n)).norm() < 0.02, "{n}");
        }
    }
}
