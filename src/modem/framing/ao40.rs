//! Phil Karn's code for AO-40, which FUNcube and others send: Reed-Solomon inside a convolutional code,
//! interleaved against fading, with its sync word spread through the whole block.
//!
//! The block is sent by columns. Its first row is the sync word, and the coded symbols fill the others.

use std::ops::Range;

use crc::{CRC_16_ARC, Crc};

use super::block::{Block, Payload, only};
use super::codec::{FramingError, check_exact_size};
use super::sync::Start;
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::fec::{Codeblock, Convolutional, LineCode};
use crate::modem::modulation::Modem;

/// AO-40's FEC, as the FUNcube satellites send it.
pub static FAMILY: FramingFamily = FramingFamily {
    name: "ao40",
    title: "AO-40 FEC",
    carries_csp: false,
    is_in_auto: true,
    sync: None,
    design: Design::Coded {
        usual: Modem::bpsk,
        // SMOG-P and ATL-1 send it by FSK.
        common: || vec![Modem::bpsk(1200), Modem::fsk(1250)],
        codecs: |modem, options| {
            let is_wanted =
                |shape: &&Shape| options.frame_size.is_none_or(|size| size == shape.data());
            only(Ao40 {
                line_code: if modem.is_bpsk() {
                    LineCode::NRZI
                } else {
                    LineCode::NRZ
                },
                shapes: SHAPES.iter().filter(is_wanted).collect(),
                needs_crc: options.has_crc == Some(true),
            })
        },
    },
};

/// 65 bits, the first of which is the highest.
const SYNC: u128 = 0x1_fc3b_cb24_0898_bad8;
const CODEWORD_DATA: usize = 128;
/// Zeros that bring the convolutional code back to its first state.
const TAIL: usize = 6;
static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_ARC);

/// The interleaver of the full block, or of the short one.
struct Shape {
    rows: usize,
    columns: usize,
    /// Where the coded symbols begin, counted along the rows.
    skipped: usize,
    codewords: usize,
    /// Noise matches the sync word or its complement so closely less than ten times in a million.
    max_sync_errors: usize,
}

static SHAPES: [Shape; 2] = [
    Shape {
        rows: 80,
        columns: 65,
        skipped: 65,
        codewords: 2,
        max_sync_errors: 14,
    },
    Shape {
        rows: 51,
        columns: 52,
        skipped: 80,
        codewords: 1,
        max_sync_errors: 10,
    },
];

impl Shape {
    fn data(&self) -> usize {
        CODEWORD_DATA * self.codewords
    }

    fn code(&self) -> Codeblock {
        Codeblock {
            interleave: self.codewords,
            ..Codeblock::PLAIN
        }
    }

    /// Where on the air each coded symbol is.
    fn places(&self) -> impl Iterator<Item = usize> {
        let symbols = 2 * (8 * self.code().length(self.data()) + TAIL);
        (self.skipped..self.skipped + symbols)
            .map(|at| self.rows * (at % self.columns) + at / self.columns)
    }

    /// The sync errors of a block at each of 64 places from `first` on.
    fn sync_errors(&self, bits: &Bits, first: usize) -> impl Iterator<Item = usize> {
        // Bit-sliced counters: plane p holds bit p of each place's count.
        let mut planes = [0u64; 7];
        for column in 0..self.columns {
            let word = bits.word(first + column * self.rows);
            let mut carry = if sync_bit(column) { !word } else { word };
            for plane in &mut planes {
                let next = *plane & carry;
                *plane ^= carry;
                carry = next;
            }
        }
        (0..64).map(move |place| {
            planes
                .iter()
                .rev()
                .fold(0, |count, plane| count << 1 | (plane >> place) as usize & 1)
        })
    }
}

fn sync_bit(column: usize) -> bool {
    (SYNC >> (64 - column)) & 1 == 1
}

struct Ao40 {
    line_code: LineCode,
    shapes: Vec<&'static Shape>,
    /// Whether the data ends with a CRC, which stays in the frame.
    needs_crc: bool,
}

impl Block for Ao40 {
    fn header(&self) -> usize {
        0
    }

    fn line_code(&self) -> LineCode {
        self.line_code
    }

    fn sync_lag(&self) -> usize {
        self.shapes
            .iter()
            .map(|shape| shape.rows * shape.columns)
            .max()
            .unwrap_or(0)
    }

    /// `ends` are where blocks end, since only then has all of their sync word come.
    fn find(&self, bits: &Bits, ends: Range<usize>, _is_in_burst: bool) -> Vec<Start> {
        let mut found = Vec::new();
        for (variant, shape) in self.shapes.iter().enumerate() {
            let length = shape.rows * shape.columns;
            let starts = ends.start.saturating_sub(length)..ends.end.saturating_sub(length);
            for first in starts.clone().step_by(64) {
                for (at, wrong) in (first..starts.end).zip(shape.sync_errors(bits, first)) {
                    let errors = wrong.min(shape.columns - wrong);
                    if errors <= shape.max_sync_errors {
                        found.push(Start {
                            at,
                            is_inverted: errors != wrong,
                            errors: errors as u32,
                            variant,
                        });
                    }
                }
            }
        }
        found.sort_by_key(|start| start.at);
        found
    }

    fn length(&self, variant: usize, _header: &[u8]) -> usize {
        self.shapes[variant].rows * self.shapes[variant].columns
    }

    fn decode(&self, variant: usize, values: &[f32]) -> Option<Payload> {
        let shape = self.shapes[variant];
        let coded: Vec<f32> = shape.places().map(|at| values[at]).collect();
        let corrected = shape
            .code()
            .decode(&Convolutional::CCSDS.decode_bytes(&coded, 0))?;
        // With its CRC after it, low byte first, any data has a CRC of 0.
        let is_right = !self.needs_crc || CRC.checksum(&corrected.data) == 0;
        is_right.then(|| Payload::of(corrected, values.len()))
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let sizes: Vec<usize> = self.shapes.iter().map(|shape| shape.data()).collect();
        check_exact_size(frame, FAMILY.title, &sizes)?;
        let [full, short] = &SHAPES;
        let shape = if frame.len() == short.data() {
            short
        } else {
            full
        };
        let mut block = Bits::from_bytes_msb(&shape.code().encode(frame));
        block.push(0, TAIL);
        let mut symbols = vec![false; shape.rows * shape.columns];
        for column in 0..shape.columns {
            symbols[column * shape.rows] = sync_bit(column);
        }
        for (at, symbol) in shape
            .places()
            .zip(Convolutional::CCSDS.encode(&block).iter())
        {
            symbols[at] = symbol;
        }
        Ok(symbols.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{codec, frame, heard, sent};

    #[test]
    fn both_sizes_survive_a_fade_of_a_fifth_of_the_block() {
        let codec = codec(&FAMILY);
        for length in [256, 128] {
            let mut values = sent(&*codec, &frame(length));
            for value in &mut values[1000..1000 + 4 * length] {
                *value = 0.01;
            }
            assert_eq!(heard(&*codec, &values)[0].0, frame(length));
        }
    }
}
