//! Telemetry out of logs and into frames, and the files that go with it.

mod decode_options;
mod decoding;
mod encoding;
mod entries;
mod settings;

pub use decode_options::DecodeOptions;
pub use encoding::{EncodeOptions, say_remarks};
