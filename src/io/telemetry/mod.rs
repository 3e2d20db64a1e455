//! Telemetry out of logs and into frames, and the files that go with it.

mod decoding;
mod encoding;
mod entries;
mod settings;

pub use decoding::{Decoding, explain};
pub use encoding::{Encoding, say_remarks};
pub use entries::Entries;
pub use settings::{load_calibration, load_definitions, load_layout, load_scaling};
