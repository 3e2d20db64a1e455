//! FX.25: an ordinary HDLC frame inside a Reed-Solomon block, after a tag that says which size of block follows.

mod reed_solomon;

use std::ops::Range;

use itertools::Itertools;

use super::bits::Bits;
use super::hdlc::{self, FLAG_BITS};
use reed_solomon::BLOCK;

pub const TAG_BITS: usize = 64;
/// Any two tags differ in 32 bits, and one error on a scrambled channel makes six.
const MAX_TAG_ERRORS: u32 = 12;

/// A size of block, in bytes.
#[derive(Debug, Clone, Copy)]
pub struct Code {
    tag: u64,
    data: usize,
    checks: usize,
}

const CODES: [Code; 11] = [
    Code {
        tag: 0x8f05_6eb4_3696_60ee,
        data: 32,
        checks: 16,
    },
    Code {
        tag: 0xc7dc_0508_f3d9_b09e,
        data: 64,
        checks: 16,
    },
    Code {
        tag: 0x26ff_60a6_00cc_8fde,
        data: 128,
        checks: 16,
    },
    Code {
        tag: 0xb74d_b7df_8a53_2f3e,
        data: 239,
        checks: 16,
    },
    Code {
        tag: 0xdbf8_69bd_2dbb_1776,
        data: 32,
        checks: 32,
    },
    Code {
        tag: 0x1eb7_b9cd_bc09_c00e,
        data: 64,
        checks: 32,
    },
    Code {
        tag: 0xff94_dc63_4f1c_ff4e,
        data: 128,
        checks: 32,
    },
    Code {
        tag: 0x6e26_0b1a_c583_5fae,
        data: 223,
        checks: 32,
    },
    Code {
        tag: 0x4a4a_bec4_a724_b796,
        data: 64,
        checks: 64,
    },
    Code {
        tag: 0xab69_db6a_5431_88d6,
        data: 128,
        checks: 64,
    },
    Code {
        tag: 0x3adb_0c13_deae_2836,
        data: 191,
        checks: 64,
    },
];

#[derive(Debug, thiserror::Error)]
#[error("with flags and stuffing the frame has {length} bytes, and FX.25 with {checks} check bytes holds {room}", room = BLOCK - .checks)]
pub struct TooLong {
    length: usize,
    checks: usize,
}

/// A frame out of a block.
pub struct Decoded {
    pub frame: Vec<u8>,
    /// Where it lay between its flags.
    pub bits: Range<usize>,
    pub corrected: usize,
}

/// The tag and the smallest block with so many check bytes that holds the frame.
pub fn wrap(frame: &[u8], checks: usize) -> Result<Vec<u8>, TooLong> {
    let mut bits = Bits::default();
    hdlc::push_flags(&mut bits, 1);
    hdlc::push_frame(&mut bits, frame);
    let length = (bits.len() + FLAG_BITS).div_ceil(8);
    let code = CODES
        .iter()
        .find(|code| code.checks == checks && code.data >= length)
        .ok_or(TooLong { length, checks })?;
    hdlc::push_flags(&mut bits, code.data);
    // A short block is a full one whose last data bytes are zeros that are not sent.
    let mut block = [0; BLOCK];
    block[..code.data].copy_from_slice(&bits.to_bytes()[..code.data]);
    reed_solomon::encode(&mut block, checks);
    Ok([
        &code.tag.to_le_bytes(),
        &block[..code.data],
        &block[BLOCK - checks..],
    ]
    .concat())
}

/// Adds the tags that end within `ends` to `found`, each with where its block begins.
#[inline(always)]
pub fn find_tags(bits: &Bits, ends: Range<usize>, found: &mut Vec<(usize, Code)>) {
    for end in ends.start.max(TAG_BITS)..ends.end {
        let word = bits.word(end - TAG_BITS);
        for code in &CODES {
            if (word ^ code.tag).count_ones() <= MAX_TAG_ERRORS {
                found.push((end, *code));
            }
        }
    }
}

impl Code {
    pub fn bits(&self) -> usize {
        8 * (self.data + self.checks)
    }

    /// The frame in the block that begins at `start`.
    pub fn decode(&self, bits: &Bits, start: usize) -> Option<Decoded> {
        let mut block = [0; BLOCK];
        let places = (0..self.data).chain(BLOCK - self.checks..BLOCK);
        places
            .zip((start..).step_by(8))
            .for_each(|(place, at)| block[place] = bits.word(at) as u8);
        let corrected = reed_solomon::correct(&mut block, self.checks)?;
        let mut inner = Bits::default();
        inner.push_bytes(&block[..self.data]);
        hdlc::flags(&inner, 0..inner.len())
            .tuple_windows()
            .find_map(|(open, close)| {
                Some(Decoded {
                    frame: hdlc::frame(&inner, open + FLAG_BITS..close)?,
                    bits: start + open + FLAG_BITS..start + close,
                    corrected,
                })
            })
    }
}
