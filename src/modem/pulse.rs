//! The shapes of a symbol, which send nothing further than 0.75 × baud from the carrier.

use std::f32::consts::PI;
use std::sync::LazyLock;

const ROLL_OFF: f32 = 0.5;
/// A pulse reaches this many symbols each way, and is tabled at this many steps a symbol.
pub const REACH: usize = 4;
const STEPS: usize = 512;
/// How far above a steady level the worst run of pulses peaks.
pub const OVERSHOOT: f32 = 1.5;

/// A symbol's shape, as a table.
pub struct Pulse {
    table: Vec<f32>,
}

/// For FSK, whose receivers slice it as it comes.
pub static RAISED_COSINE: LazyLock<Pulse> = LazyLock::new(|| {
    Pulse::new(|t| {
        (PI * t).sin() / (PI * t) * (PI * ROLL_OFF * t).cos() / (1.0 - (2.0 * ROLL_OFF * t).powi(2))
    })
});

/// For BPSK, whose receivers filter it with the same shape.
pub static ROOT_RAISED_COSINE: LazyLock<Pulse> = LazyLock::new(|| {
    let numerator = |t: f32| {
        (PI * t * (1.0 - ROLL_OFF)).sin() + 4.0 * ROLL_OFF * t * (PI * t * (1.0 + ROLL_OFF)).cos()
    };
    Pulse::new(|t| numerator(t) / (PI * t * (1.0 - (4.0 * ROLL_OFF * t).powi(2))))
});

impl Pulse {
    fn new(shape: impl Fn(f32) -> f32) -> Self {
        // Half a step off the grid misses the points where the formulas are 0/0.
        let times =
            (0..2 * REACH * STEPS).map(|step| (step as f32 + 0.5) / STEPS as f32 - REACH as f32);
        Self {
            table: times.map(|time| shape(time) / OVERSHOOT).collect(),
        }
    }

    /// The weights of the symbols around an instant that is `fraction` past the middle of one, latest first.
    pub fn weights(&self, fraction: f64) -> impl Iterator<Item = f32> {
        self.table[(fraction * STEPS as f64) as usize..]
            .iter()
            .step_by(STEPS)
            .copied()
    }

    /// The mean power of random symbols.
    pub fn power(&self) -> f32 {
        self.table.iter().map(|weight| weight * weight).sum::<f32>() / STEPS as f32
    }
}
