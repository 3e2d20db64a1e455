//! APRS and MIM telemetry: samples, their definitions and calibration, and tables and plots of them.

pub mod announce;
mod archive;
mod calibration;
mod curve;
mod definitions;
mod encoder;
mod entry;
mod meaning;
pub mod output;
mod sample;
mod sheet;

pub use archive::{Archive, Selection};
pub use calibration::{BUILT_IN, Calibration};
pub use curve::Curve;
pub use definitions::{Definitions, Library, SAVED_HEADER};
pub use encoder::{Encoder, Style};
pub use entry::{Body, Entry, Station};
pub use meaning::Meaning;
pub use sample::{Bits, Form};
pub use sheet::{SensorRow, Sheet};
