//! What one row of a sheet holds.

use crate::aprs::Position;
use crate::aprs::telemetry::{ANALOG, Bits};
use crate::format::Stamp;

/// Where a row was measured.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RowPosition {
    pub position: Position,
    pub metres: Option<f64>,
}

/// A row of sensor values, in engineering units.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SensorRow {
    pub time: Option<Stamp>,
    pub sequence: Option<u32>,
    pub analog: [Option<f64>; ANALOG],
    pub bits: Option<Bits>,
    pub position: Option<RowPosition>,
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
