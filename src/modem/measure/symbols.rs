//! An eye signal sampled at its symbols, and what that says of a transmitter.

use crate::modem::bits::Bits;
use crate::modem::demod::Clock;
use crate::modem::dsp::{TINY, mean, quantile};

/// An eye this open has hardly a wrong symbol.
pub const CLEAR_OPENING: f32 = 0.92;
/// The share of values at each extreme that may be clicks.
const OUTLIERS: f32 = 0.05;
const ROUNDS: usize = 3;

/// The two levels of an eye signal.
#[derive(Debug, Clone, Copy)]
pub struct Swing {
    pub middle: f32,
    /// From the middle to either level.
    pub size: f32,
}

impl Swing {
    /// By Lloyd's algorithm. It begins from the extremes and not the mean, since flags are at one level 7 times in 8.
    pub fn of(values: &[f32]) -> Self {
        let low = quantile(values, OUTLIERS);
        let high = quantile(values, 1.0 - OUTLIERS);
        let mut swing = Self {
            middle: low.midpoint(high),
            size: TINY,
        };
        for _ in 0..ROUNDS {
            let (highs, lows): (Vec<f32>, Vec<f32>) =
                values.iter().partition(|&&value| value > swing.middle);
            if !highs.is_empty() {
                swing = Self {
                    middle: mean(&lows).midpoint(mean(&highs)),
                    size: (mean(&highs) - mean(&lows)) / 2.0 + TINY,
                };
            }
        }
        swing
    }

    /// The value on a scale that has the levels at ±1.
    pub fn scaled(&self, value: f32) -> f32 {
        (value - self.middle) / self.size
    }
}

/// The symbols of a stretch.
pub struct Symbols {
    /// The middle of each, in seconds since the stream began.
    pub times: Vec<f64>,
    pub values: Vec<f32>,
    /// The same instants, in samples of the stretch's eye signal.
    pub clock: Clock,
}

impl Symbols {
    /// How open the eye is, on the slicer's scale: 2/π for Gaussian noise and 1 for a clean signal.
    pub fn opening(&self) -> f32 {
        opening(&self.values)
    }

    /// A 1 for each symbol at the high level.
    pub fn levels(&self) -> Bits {
        let middle = Swing::of(&self.values).middle;
        Bits::from_signs(&self.values, |value| value - middle)
    }

    /// The lengths of the runs of one level, in order.
    pub fn runs(&self) -> Vec<usize> {
        let levels: Vec<bool> = self.levels().iter().collect();
        levels.chunk_by(|a, b| a == b).map(<[bool]>::len).collect()
    }

    /// Symbols a second, from the straight line that fits their times best.
    pub fn baud(&self) -> f64 {
        let middle = (self.times.len() as f64 - 1.0) / 2.0;
        let mut squares = 0.0;
        let mut products = 0.0;
        for (index, time) in self.times.iter().enumerate() {
            let place = index as f64 - middle;
            squares += place * place;
            products += place * (time - self.times[0]);
        }
        squares / products
    }
}

/// `mean(|x|)² / mean(x²)`, of the values less their threshold.
pub fn opening(values: &[f32]) -> f32 {
    let swing = Swing::of(values);
    let squares: Vec<f32> = values
        .iter()
        .map(|&value| swing.scaled(value).powi(2))
        .collect();
    match mean(&squares) {
        // Values that never change have no eye.
        ..0.5 => 0.0,
        power => 1.0 / power,
    }
}
