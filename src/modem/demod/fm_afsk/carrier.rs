//! The carrier of a span, and its samples symbol by symbol.

use std::f32::consts::TAU;
use std::ops::Range;

use crate::modem::dsp::{
    Complex, LANES, Lanes, Phasors, TINY, argmax, dot, interpolate, magnitude,
};

/// Samples this far apart share no noise, since the discriminator runs at three times its filter's bandwidth.
const LAG: usize = 3;
/// A core with less than this share of the span's power is silence, such as that after the end of the input.
const SILENT_SHARE: f32 = 1e-9;

/// A span's carrier, near 0 Hz.
pub struct Carrier {
    samples: Vec<Complex>,
    /// How many samples a symbol of the nominal speed has.
    per_symbol: f32,
}

/// A stretch of symbols. Times are in symbols of the nominal speed, from the start of the span.
pub struct Timing {
    pub starts: Vec<f32>,
    /// The carrier's frequency in each symbol, in radians a symbol.
    pub frequencies: Vec<f32>,
}

impl Timing {
    /// Symbols at the nominal speed, on one frequency.
    pub fn even(first: f32, count: usize, frequency: f32) -> Self {
        Self {
            starts: (0..count).map(|symbol| first + symbol as f32).collect(),
            frequencies: vec![frequency; count],
        }
    }
}

impl Carrier {
    /// Rebuilds it from its steps in phase and its magnitudes, scaled to a power of 1 in `core`.
    /// It is `None` if the core is silent, because the samples around the core would then overflow.
    pub fn new(
        steps: &[f32],
        envelope: &[f32],
        core: Range<usize>,
        per_symbol: f32,
    ) -> Option<Self> {
        let energy = dot(&envelope[core.clone()], &envelope[core.clone()]);
        if !energy.is_normal() || energy < SILENT_SHARE * dot(envelope, envelope) {
            return None;
        }
        let scale = 1.0 / (energy / core.len() as f32).sqrt();
        // The mean of z[n] · z*[n − 1] points at the centre of the spectrum.
        let mut turning = Phasors::ZERO;
        let weights = envelope[core.clone()].as_chunks().0;
        for (&steps, &sizes) in steps[core.clone()].as_chunks().0.iter().zip(weights) {
            turning += Phasors::from_angle(Lanes(steps)) * (Lanes(sizes) * Lanes(sizes));
        }
        let centre = turning.im.sum().atan2(turning.re.sum());
        let mut samples = Vec::with_capacity(steps.len());
        let mut phase = 0.0;
        for (steps, &sizes) in steps
            .as_chunks::<LANES>()
            .0
            .iter()
            .zip(envelope.as_chunks().0)
        {
            let mut phases = Lanes::ZERO;
            for (lane, step) in phases.0.iter_mut().zip(steps) {
                phase += step - centre;
                *lane = phase;
            }
            phase -= TAU * (phase / TAU).round_ties_even();
            let phasors = Phasors::from_angle(phases) * (Lanes(sizes) * scale);
            samples.extend((0..LANES).map(|lane| phasors.lane(lane)));
        }
        Some(Self {
            samples,
            per_symbol,
        })
    }

    /// How many symbols of the nominal speed it lasts.
    pub fn symbols(&self) -> usize {
        (self.samples.len() as f32 / self.per_symbol) as usize
    }

    /// For each symbol, the sum of `z[n] · z*[n − lag]`.
    fn lag_products(&self, lag: usize) -> Vec<Complex> {
        let sample = |symbol: usize| {
            ((symbol as f32 * self.per_symbol) as usize)
                .max(lag)
                .min(self.samples.len())
        };
        let product = |at: usize| self.samples[at] * self.samples[at - lag].conj();
        (0..self.symbols())
            .map(|symbol| (sample(symbol)..sample(symbol + 1)).map(product).sum())
            .collect()
    }

    /// The stretch of this many symbols in `core` that has the most modulated power.
    /// A dead carrier has none, since it is the same half a symbol later.
    pub fn busiest(&self, core: Range<usize>, count: usize) -> Range<usize> {
        let powers = self.lag_products(0);
        let steady = self.lag_products(self.per_symbol as usize / 2);
        let count = count.min(core.len());
        let size = |products: &[Complex], first: usize| {
            magnitude(products[first..first + count].iter().sum())
        };
        let modulated = |first: usize| size(&powers, first) - size(&steady, first);
        let firsts = (core.start..=core.end - count).step_by(count.div_ceil(4));
        let first = argmax(firsts, modulated).unwrap_or(core.start);
        first..first + count
    }

    /// Each symbol's frequency in radians a symbol. It is very noisy, but right on average even for a weak signal.
    pub fn frequencies(&self, core: Range<usize>) -> Vec<f32> {
        let turns = self.lag_products(LAG);
        let usual = turns[core.clone()].iter().sum::<Complex>() / core.len() as f32;
        let scale = usual.conj() * (self.per_symbol / LAG as f32 / (usual.norm_sqr() + TINY));
        turns.iter().map(|turn| (turn * scale).im).collect()
    }

    /// The same carrier with these frequencies taken out, one for each symbol.
    pub fn without(&self, frequencies: &[f32]) -> Self {
        let mut phase = 0.0;
        let unwind = |(at, sample): (usize, &Complex)| {
            phase += interpolate(frequencies, at as f32 / self.per_symbol - 0.5) / self.per_symbol;
            sample * Complex::cis(-phase)
        };
        Self {
            samples: self.samples.iter().enumerate().map(unwind).collect(),
            per_symbol: self.per_symbol,
        }
    }

    /// The samples of these symbols with their frequency taken out, scaled so that a clean symbol correlates to 1.
    pub fn sample(&self, timing: &Timing, per_symbol: usize) -> Vec<Complex> {
        let mut samples = Vec::with_capacity(timing.starts.len() * per_symbol);
        let mut phase = 0.0;
        for (symbol, (&start, &frequency)) in
            timing.starts.iter().zip(&timing.frequencies).enumerate()
        {
            let length = timing
                .starts
                .get(symbol + 1)
                .map_or(1.0, |next| next - start);
            let step = Complex::cis(-frequency * length / per_symbol as f32);
            let mut unwind = Complex::from_polar(1.0 / per_symbol as f32, -phase);
            for sample in 0..per_symbol {
                samples.push(
                    self.at(start + length * (sample as f32 + 0.5) / per_symbol as f32) * unwind,
                );
                unwind *= step;
            }
            phase = (phase + frequency * length) % TAU;
        }
        samples
    }

    fn at(&self, time: f32) -> Complex {
        let place = time * self.per_symbol;
        let whole = place as usize;
        match self.samples.get(whole..whole + 2) {
            Some(&[a, b]) => a + (b - a) * (place - whole as f32),
            _ => Complex::default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_silent_core_has_no_carrier() {
        let envelope = [[1.0; 400], [0.0; 400]].concat();
        let carrier = |core| Carrier::new(&[0.1; 800], &envelope, core, 10.0);
        assert!(carrier(0..400).is_some());
        assert!(carrier(400..800).is_none());
    }
}
