//! Audio to frames and frames to audio. Each part knows only those after it: `measure`, `band`, `receiver`,
//! `framing`, `lora`, `demod`, `fec`, `dsp`.

mod band;
mod bits;
pub mod csp;
mod demod;
mod dsp;
mod fec;
mod framing;
pub mod lora;
pub mod measure;
mod mode;
mod mode_lists;
mod modulation;
mod noise;
mod pulse;
mod receiver;
#[cfg(test)]
mod route_tests;
pub mod satyaml;
mod survey;
mod transmit;
pub mod transport;
#[cfg(test)]
mod truncation_tests;
mod upconverter;
mod waveform;

pub use band::{Activity, BandReceiver, MAX_SIGNALS, Offsets, Placed};
pub use dsp::Complex;
pub use fec::{Codeblock, SoftBytes};
pub use framing::{
    DESCRIPTIONS, DescriptionError, FAMILIES, Framing, FramingError, is_partial_mobitex, named_crc,
};
pub use mode::{MAX_IQ_RATE, Mode, ModeError, RATES, is_inside_iq};
pub use modulation::{BAUDS, Modulation};
pub use noise::Noise;
pub use receiver::{Heard, Receiver, Report, Signal};
pub use survey::Survey;
pub use transmit::{Keying, Tone, Transmitter};
pub use upconverter::{Placement, Upconverter};
pub use waveform::Waveform;
