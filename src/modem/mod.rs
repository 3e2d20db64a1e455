//! Audio to frames and frames to audio.

mod bits;
mod dsp;
mod fx25;
mod hdlc;
mod line;
mod mode;
mod noise;
mod pulse;
mod receive;
mod survey;
mod transmit;

pub(crate) use mode::Modulation;
pub use mode::{BAUDS, Mode, ModeError, RATES};
pub use noise::Noise;
pub use receive::{Heard, Receiver, Report, Signal};
pub use survey::Survey;
pub use transmit::{Keying, Tone, Transmitter, Waveform};
