//! The waveform.

use std::f64::consts::TAU;

use itertools::izip;
use num_complex::Complex64;

use super::{Lora, coding};
use crate::modem::dsp::{Complex, LANES, phasor};

/// The upchirps that radios usually send before the sync word.
pub const PREAMBLE: usize = 8;
/// Each half of the sync word is a symbol of this many times its value.
pub const SYNC_STEP: usize = 8;

/// The phase in turns, so many chips into a symbol of `size` chips with this value.
pub fn phase(chips: f64, value: usize, size: usize) -> f64 {
    let (value, size) = (value as f64, size as f64);
    chips * (chips / 2.0 + value) / size - chips / 2.0 - (chips + value - size).max(0.0)
}

/// The conjugate of a chirp that rises without end. It begins at `frequency`, and all is in cycles and samples.
pub fn dechirper(frequency: f64, slope: f64, length: usize) -> Vec<Complex> {
    let at = |sample: f64| Complex64::cis(-TAU * sample * (frequency + slope * sample / 2.0));
    // Several samples are made side by side, so that no product waits for the one before.
    let stride = LANES as f64;
    let mut values: [Complex64; LANES] = std::array::from_fn(|lane| at(lane as f64));
    let mut steps: [Complex64; LANES] =
        std::array::from_fn(|lane| at(lane as f64 + stride) / values[lane]);
    let turn = Complex64::cis(-TAU * slope * stride * stride);
    let mut samples = vec![Complex::ZERO; length];
    for group in samples.chunks_mut(LANES) {
        for (sample, value, step) in izip!(group, &mut values, &mut steps) {
            *sample = Complex::new(value.re as f32, value.im as f32);
            *value *= *step;
            *step *= turn;
        }
    }
    samples
}

/// One packet: upchirps, the sync word, two and a quarter downchirps, and the data.
#[derive(Default)]
pub struct Chirps {
    size: usize,
    before: Vec<u16>,
    data: Vec<u16>,
    is_inverted: bool,
}

impl Chirps {
    /// A packet with so many symbols of preamble.
    pub fn new(lora: Lora, preamble: usize, payload: &[u8]) -> Self {
        let mut before = vec![0; preamble];
        before.extend(
            [lora.sync_word >> 4, lora.sync_word & 15]
                .map(|half| u16::from(half) * SYNC_STEP as u16),
        );
        Self {
            size: lora.chips(),
            before,
            data: coding::symbols(lora, payload),
            is_inverted: lora.is_inverted,
        }
    }

    /// How long it is.
    pub fn chips(&self) -> u64 {
        ((self.before.len() + self.data.len()) * self.size + self.size * 9 / 4) as u64
    }

    /// The signal at a fraction past this chip.
    pub fn at(&self, chip: u64, fraction: f64) -> Complex {
        let (chip, size) = (chip as usize, self.size);
        let of_symbols = |symbols: &[u16], chip: usize| {
            let value = symbols.get(chip / size).copied().unwrap_or(0);
            phase((chip % size) as f64 + fraction, value.into(), size)
        };
        let turns = match chip.checked_sub(self.before.len() * size) {
            None => of_symbols(&self.before, chip),
            Some(chip) if chip < size * 9 / 4 => -of_symbols(&[], chip),
            Some(chip) => of_symbols(&self.data, chip - size * 9 / 4),
        };
        phasor(if self.is_inverted { -turns } else { turns })
    }
}
