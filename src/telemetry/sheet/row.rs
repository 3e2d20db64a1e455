//! What one row of a sheet holds.

use std::fmt::Display;

use crate::aprs::telemetry::{ANALOG, Bits};
use crate::aprs::{Motion, Position};
use crate::format::Stamp;

/// Where a row was measured.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RowPosition {
    pub position: Position,
    pub metres: Option<f64>,
    pub motion: Option<Motion>,
}

impl RowPosition {
    /// The altitudes that an APRS report can hold, in metres.
    pub const ALTITUDES: std::ops::RangeInclusive<f64> = -30_000.0..=304_000.0;
}

/// A value that is not used, and why. The rest of its row is still good.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{name}: {cause}, so it is left out")]
pub struct LeftOut {
    /// The value's channel and heading, or "the position".
    pub name: String,
    pub cause: String,
}

impl LeftOut {
    pub fn new(name: impl Display, cause: impl Display) -> Self {
        Self {
            name: name.to_string(),
            cause: cause.to_string(),
        }
    }
}

/// A row of sensor values, in engineering units.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SensorRow {
    pub time: Option<Stamp>,
    pub sequence: Option<u32>,
    pub analog: [Option<f64>; ANALOG],
    pub bits: Option<Bits>,
    /// Whether a bit is bad or missing. A report cannot leave out one bit, so the row then has none.
    pub lacks_bits: bool,
    /// Whether it has something to say about any bit, so that default bits could be wrong.
    pub has_bit_cells: bool,
    pub position: Option<RowPosition>,
    pub left_out: Vec<LeftOut>,
}

impl SensorRow {
    /// Takes the values that a later row has, and keeps the others.
    pub fn update(&mut self, later: &Self) {
        for (value, later) in self.analog.iter_mut().zip(later.analog) {
            *value = later.or(*value);
        }
        self.bits = later.bits.or(self.bits);
    }
}
