//! FX.25: an ordinary HDLC frame inside a Reed-Solomon block, after a tag that says which size of block follows.

use std::ops::Range;
use std::sync::LazyLock;

use itertools::Itertools;

use super::block::{Block, Payload};
use super::codec::{Correction, FramingError};
use super::stuffing::{self, FLAG, FLAG_BITS};
use super::sync::{Start, SyncWord, SyncWords};
use crate::modem::bits::Bits;
use crate::modem::fec::{LineCode, ReedSolomon, SoftBytes};

const FULL_BLOCK: usize = 255;
/// Any two tags differ in 32 bits, and one error on a scrambled channel makes six.
const MAX_TAG_ERRORS: u8 = 12;
static TAGS: LazyLock<SyncWords> = LazyLock::new(|| SyncWords::new(CODES.iter().map(Code::sync)));

/// A size of block, in bytes.
struct Code {
    /// Sent least significant bit first.
    tag: u64,
    data: usize,
    checks: usize,
}

#[rustfmt::skip]
const CODES: [Code; 11] = [
    Code { tag: 0x8f05_6eb4_3696_60ee, data: 32, checks: 16 },
    Code { tag: 0xc7dc_0508_f3d9_b09e, data: 64, checks: 16 },
    Code { tag: 0x26ff_60a6_00cc_8fde, data: 128, checks: 16 },
    Code { tag: 0xb74d_b7df_8a53_2f3e, data: 239, checks: 16 },
    Code { tag: 0xdbf8_69bd_2dbb_1776, data: 32, checks: 32 },
    Code { tag: 0x1eb7_b9cd_bc09_c00e, data: 64, checks: 32 },
    Code { tag: 0xff94_dc63_4f1c_ff4e, data: 128, checks: 32 },
    Code { tag: 0x6e26_0b1a_c583_5fae, data: 223, checks: 32 },
    Code { tag: 0x4a4a_bec4_a724_b796, data: 64, checks: 64 },
    Code { tag: 0xab69_db6a_5431_88d6, data: 128, checks: 64 },
    Code { tag: 0x3adb_0c13_deae_2836, data: 191, checks: 64 },
];

impl Code {
    fn sync(&self) -> SyncWord {
        SyncWord::new(self.tag.reverse_bits(), 64)
    }

    fn reed_solomon(&self) -> ReedSolomon {
        ReedSolomon::plain(self.checks)
    }

    /// A short block is a full one whose last data bytes are zeros that are not sent.
    fn unsent(&self) -> usize {
        FULL_BLOCK - self.data - self.checks
    }
}

/// An HDLC frame inside a Reed-Solomon block.
pub struct Fx25 {
    pub line_code: LineCode,
    /// The check bytes of the blocks that it sends.
    pub checks: usize,
}

impl Block for Fx25 {
    fn header(&self) -> usize {
        0
    }

    fn idle(&self) -> u8 {
        FLAG
    }

    fn line_code(&self) -> LineCode {
        self.line_code
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        // NRZI has no polarity.
        if is_in_burst {
            TAGS.find(bits, starts, MAX_TAG_ERRORS)
        } else {
            Vec::new()
        }
    }

    fn length(&self, variant: usize, _header: &[u8]) -> usize {
        8 * (CODES[variant].data + CODES[variant].checks)
    }

    fn decode(&self, variant: usize, values: &[f32]) -> Option<Payload> {
        let code = &CODES[variant];
        let mut block = SoftBytes::from_values(values);
        for byte in &mut block.bytes {
            *byte = byte.reverse_bits();
        }
        block
            .bytes
            .splice(code.data..code.data, vec![0; code.unsent()]);
        block
            .reliabilities
            .splice(code.data..code.data, vec![f32::MAX; code.unsent()]);
        let corrected = code.reed_solomon().correct(&mut block)?;
        let mut inner = Bits::default();
        inner.push_bytes(&block.bytes[..code.data]);
        stuffing::flags(&inner, 0..inner.len())
            .tuple_windows()
            .find_map(|(open, close)| {
                Some(Payload {
                    bytes: stuffing::frame(&inner, open + FLAG_BITS..close)?,
                    length: close + FLAG_BITS,
                    correction: Correction::Bytes(corrected),
                })
            })
    }

    /// In the smallest block that holds it.
    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let mut inner = Bits::default();
        inner.push_bytes(&[FLAG]);
        stuffing::push_frame(&mut inner, frame);
        let length = (inner.len() + FLAG_BITS).div_ceil(8);
        let checks = self.checks;
        let code = CODES
            .iter()
            .find(|code| code.checks == checks && code.data >= length);
        let code = code.ok_or(FramingError::Fx25 { length, checks })?;
        inner.push_bytes(&vec![FLAG; code.data]);
        let data = &inner.to_bytes()[..code.data];
        let mut bits = code.sync().bits();
        bits.push_bytes(data);
        bits.push_bytes(
            &code
                .reed_solomon()
                .parity(&[data, &vec![0; code.unsent()]].concat()),
        );
        Ok(bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::Blocks;
    use crate::modem::framing::block::testing::{damage, frame, heard, sent};

    #[test]
    fn each_strength_corrects_half_its_check_bytes() {
        for checks in [16, 32, 64] {
            let codec = Blocks(Fx25 {
                line_code: LineCode::NRZ,
                checks,
            });
            let mut values = sent(&codec, &frame(100));
            damage(&mut values, 130, 3, checks / 2);
            assert_eq!(
                heard(&codec, &values),
                [(frame(100), Correction::Bytes(checks / 2))]
            );
        }
    }
}
