//! I/Q from an SDR: one channel is cut out of it, and each mode then tunes within that.

mod blanker;
mod carriers;
mod discriminator;
mod down_converter;
mod rebuild;
mod scale;
mod search;
mod sideband;
mod spectrum;
mod tuner;

pub use blanker::{Blanker, without_pulses};
pub use discriminator::{Discriminated, Discriminator, NOISE_BANDWIDTH};
pub use down_converter::{DownConverter, swings_across};
pub use rebuild::Rebuilder;
pub use scale::Scale;
pub use search::Passband;
pub use sideband::Sideband;
pub use spectrum::{CAPTURE_RANGE, ChannelAnalyser, ChannelSpectrum};
pub use tuner::Tuner;

use crate::modem::dsp::{Complex, Resampler, from_parts};

/// Passes the real and the imaginary parts through a filter each.
fn filtered(filters: &mut [Resampler<1>; 2], parts: &[Vec<f32>; 2]) -> Vec<Complex> {
    let mut outputs = [Vec::new(), Vec::new()];
    for (filter, part, output) in itertools::izip!(filters, parts, &mut outputs) {
        filter.push(part, [output]);
    }
    from_parts(&outputs[0], &outputs[1])
}
