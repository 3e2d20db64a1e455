//! An FM receiver that finds its signal: a filter that follows the strongest band (AFC), and a
//! polar discriminator, `audio[n] = arg(z[n] · z*[n − 1])`.

use std::collections::VecDeque;
use std::f32::consts::TAU;

use super::filtered;
use crate::modem::dsp::{Complex, Oscillator, Resampler, Transform, magnitude, window};

/// How far off tune a signal may be, in hertz: Doppler at 70 cm, and a cheap oscillator's error.
const PULL: f32 = 15_000.0;
/// Spectra before and after a block that are averaged to tune it.
const BEHIND: usize = 3;
const AHEAD: usize = 4;
/// Another band must be this much stronger to be moved to.
const HYSTERESIS: f32 = 1.01;

/// An FM receiver within a channel of I/Q.
pub struct Tuner {
    /// Of the audio that it gives.
    pub rate: u32,
    /// The input's rate over that.
    ratio: f64,
    window: Vec<f32>,
    transform: Transform,
    /// Half of the filter's flat part, and the pull, in bins.
    half_band: isize,
    pull: isize,
    waiting: Vec<Complex>,
    /// Magnitudes, so that a narrow spur counts for little. Index 0 is bin −size/2.
    spectra: VecDeque<Vec<f32>>,
    bin: isize,
    oscillator: Oscillator,
    filters: [Resampler<1>; 2],
    last: Complex,
    /// Output samples that the filters still owe for earlier blocks, and the tuning of those in radians a sample.
    owed: f64,
    earlier_tuning: f32,
}

/// Frequency in radians a sample, and the carrier's magnitude.
#[derive(Default)]
pub struct Discriminated {
    pub audio: Vec<f32>,
    pub envelope: Vec<f32>,
}

impl Tuner {
    /// `bandwidth` is that of the filter before the discriminator, in hertz.
    pub fn new(rate: u32, bandwidth: f32, baud: u32) -> Self {
        // About 64 symbols, but not so long that frames are late.
        let size = ((rate as f32 * (64.0 / baud as f32).min(0.012)) as usize)
            .next_power_of_two()
            .max(64);
        let bins = |hertz: f32| (hertz / rate as f32 * size as f32) as isize;
        let half_band = bins(0.35 * bandwidth).clamp(1, size as isize / 2 - 2);
        let audio_rate = ((3.0 * bandwidth) as u32).max(4 * baud);
        Self {
            rate: audio_rate,
            ratio: f64::from(rate) / f64::from(audio_rate),
            window: window(size, 0.2),
            transform: Transform::new(size),
            half_band,
            pull: bins(PULL).min(size as isize / 2 - half_band - 1),
            waiting: Vec::new(),
            spectra: VecDeque::new(),
            bin: 0,
            oscillator: Oscillator::new(0.0),
            filters: [(); 2].map(|()| {
                Resampler::low_pass(
                    rate,
                    audio_rate,
                    (bandwidth / 2.0).min(0.5 * rate as f32),
                    0.25 * bandwidth,
                )
            }),
            last: Complex::default(),
            owed: 0.0,
            earlier_tuning: 0.0,
        }
    }

    /// Returns the audio that these samples complete, which lags by the blocks that it looks ahead.
    pub fn push(&mut self, samples: &[Complex]) -> Discriminated {
        let size = self.window.len();
        let mut output = Discriminated::default();
        let mut seen = self.waiting.len() / size;
        self.waiting.extend_from_slice(samples);
        while let Some(block) = self.waiting.get(seen * size..(seen + 1) * size) {
            self.transform.of(block
                .iter()
                .zip(&self.window)
                .map(|(sample, weight)| sample * weight));
            self.spectra.push_back(
                (-(size as isize) / 2..size as isize / 2)
                    .map(|bin| magnitude(self.transform.bin(bin)))
                    .collect(),
            );
            self.spectra
                .drain(..self.spectra.len().saturating_sub(BEHIND + 1 + AHEAD));
            seen += 1;
            if seen > AHEAD {
                self.retune();
                self.discriminate(&mut output);
                seen -= 1;
            }
        }
        output
    }

    fn retune(&mut self) {
        let size = self.window.len();
        // Summed twice over, so that a band's weight is a triangle and its best place is the signal's middle.
        let mut once = 0.0;
        let mut twice = 0.0;
        let integrate = |bin: usize| {
            once += f64::from(
                self.spectra
                    .iter()
                    .map(|spectrum| spectrum[bin])
                    .sum::<f32>(),
            );
            twice += once;
            twice
        };
        let sums: Vec<f64> = (0..size).map(integrate).collect();
        let weight = |bin: isize| {
            let at = |offset: isize| sums[(size as isize / 2 + bin + offset - 1) as usize];
            (at(self.half_band) - 2.0 * at(0) + at(-self.half_band)) as f32
        };
        let best = (-self.pull..=self.pull)
            .max_by(|&a, &b| weight(a).total_cmp(&weight(b)))
            .unwrap_or(0);
        if weight(best) > HYSTERESIS * weight(self.bin) {
            self.bin = best;
            self.oscillator.tune(best as f32 / size as f32);
        }
    }

    /// The tuning is added back, so that moving the filter does not move the signal.
    fn discriminate(&mut self, output: &mut Discriminated) {
        let size = self.window.len();
        let tuning = TAU * self.oscillator.frequency() * self.ratio as f32;
        for sample in filtered(
            &mut self.filters,
            &self.oscillator.mix_down(&self.waiting[..size]),
        ) {
            let share = (self.owed + 1.0).clamp(0.0, 1.0) as f32;
            output.audio.push(
                (sample * self.last.conj()).arg() + tuning + (self.earlier_tuning - tuning) * share,
            );
            self.owed -= 1.0;
            output
                .envelope
                .push(magnitude(sample).midpoint(magnitude(self.last)));
            self.last = sample;
        }
        self.owed += size as f64 / self.ratio;
        self.earlier_tuning = tuning;
        self.waiting.drain(..size);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_carrier_outside_the_filter_is_found_and_keeps_its_frequency() {
        let carrier: Vec<Complex> = (0..20_000)
            .map(|n| Complex::cis(TAU * (n % 8) as f32 / 8.0))
            .collect();
        let mut tuner = Tuner::new(96_000, 13_000.0, 1200);
        let output = tuner.push(&carrier);
        let hertz = output.audio[3000] * tuner.rate as f32 / TAU;
        assert!((hertz - 12_000.0).abs() < 50.0, "{hertz}");
        assert!((output.envelope[3000] - 1.0).abs() < 0.02);
    }
}
