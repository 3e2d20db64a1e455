//! Raises a signal's I/Q to the rate of an SDR, and moves it to its frequency.

use super::dsp::{self, Complex};

/// The signal is made at this many times the frequency that it reaches. Linear interpolation then leaves its images
/// at (1/47)², which is 67 dB down. It is made at no less than this rate, for frames that ask for a higher speed.
const OVERSAMPLING: f32 = 48.0;
const LEAST_RATE: u32 = 1_000_000;
/// The mixer's phase is worked out exactly once in this many samples.
const STRIDE: usize = 64;

/// Where a signal lies in I/Q. All is in hertz, and `drift` is in hertz a second.
#[derive(Clone, Copy)]
pub struct Placement {
    pub offset: f64,
    pub drift: f64,
    /// How far the signal reaches from its carrier.
    pub reach: f32,
}

impl Placement {
    /// Whether I/Q of this rate holds the signal after this many seconds.
    pub fn fits(&self, rate: u32, seconds: f64) -> bool {
        (self.offset + self.drift * seconds).abs() + f64::from(self.reach) <= f64::from(rate) / 2.0
    }
}

/// The signal has drifted to the edge of the I/Q.
#[derive(Debug, thiserror::Error)]
#[error(
    "after {0:.0} s, --drift has taken the signal out of the band. Raise --rate, or change --offset"
)]
pub struct OutOfBand(f64);

/// An interpolator and a mixer.
pub struct Upconverter {
    placement: Placement,
    rate: u32,
    /// The latest input, and how far past it the next output lies, in samples of the input.
    last: Complex,
    position: f64,
    made: u64,
}

impl Upconverter {
    /// Whether the I/Q also holds a signal that reaches this far from the same carrier.
    pub fn holds(&self, reach: f32) -> bool {
        Placement {
            reach,
            ..self.placement
        }
        .fits(self.rate, 0.0)
    }

    /// For an output of this rate.
    pub fn new(placement: Placement, rate: u32) -> Self {
        Self {
            placement,
            rate,
            last: Complex::ZERO,
            position: 0.0,
            made: 0,
        }
    }

    /// The rate that its input must have.
    pub fn input_rate(&self) -> u32 {
        ((OVERSAMPLING * self.placement.reach) as u32)
            .max(LEAST_RATE)
            .min(self.rate)
    }

    /// The output for these samples.
    pub fn push(
        &mut self,
        samples: impl Iterator<Item = Complex>,
    ) -> Result<Vec<Complex>, OutOfBand> {
        let rate = f64::from(self.rate);
        let step = f64::from(self.input_rate()) / rate;
        let mut output = Vec::new();
        for sample in samples {
            while self.position < 1.0 {
                output.push(self.last + (sample - self.last) * self.position as f32);
                self.position += step;
            }
            self.position -= 1.0;
            self.last = sample;
        }
        let Placement { offset, drift, .. } = self.placement;
        for stretch in output.chunks_mut(STRIDE) {
            let seconds = self.made as f64 / rate;
            if !self.placement.fits(self.rate, seconds) {
                return Err(OutOfBand(seconds));
            }
            let mut phasor = dsp::phasor(seconds * (offset + drift * seconds / 2.0));
            let turn = dsp::phasor((offset + drift * seconds) / rate);
            self.made += stretch.len() as u64;
            for sample in stretch {
                *sample *= phasor;
                phasor *= turn;
            }
        }
        Ok(output)
    }
}
