//! Audio in and out.

mod compressed;
mod format_guess;
mod header_fields;
mod headers;
mod joined;
mod meter;
pub mod names;
mod pcm;
mod pcm_stream;
mod reader;
mod sdr_headers;
pub mod sigmf;
mod track;
mod wav;
mod writer;

pub use meter::{Meter, TURN_DOWN};
pub use pcm::{AudioSpec, SampleFormat};
pub use reader::{AudioReader, MAX_CHANNELS, RawFormat};
pub use track::{PLAYER_BUFFER, Radio, Track};
pub use writer::AudioWriter;
