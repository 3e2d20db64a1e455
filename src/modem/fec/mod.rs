//! Error-correcting codes, scramblers and line codes. None of them knows of frames or signals.

mod codeblock;
mod convolutional;
pub mod golay;
pub mod hamming;
mod line_code;
mod reed_solomon;
pub mod repeat_accumulate;
pub mod whitening;

pub use codeblock::{Codeblock, Corrected};
pub use convolutional::Convolutional;
pub use line_code::{LineCode, LineDecoder};
pub use reed_solomon::{GaloisField, ReedSolomon, SoftBytes};
pub use whitening::Whitening;
