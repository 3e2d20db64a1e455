//! NGHam: a tag that gives one of seven sizes, and a randomised Reed-Solomon block with a CRC inside it.

use std::ops::Range;

use crc::{CRC_16_IBM_SDLC, Crc};

use super::block::{Block, Payload, header, is_worth_checking, only};
use super::codec::{Correction, FramingError, check_size};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::fec::{Codeblock, SoftBytes, whitening};
use crate::modem::modulation::Modem;
use crate::util::number::big_endian;

/// The frames of NGHam.
pub static FAMILY: FramingFamily = FramingFamily {
    name: "ngham",
    title: "NGHam",
    carries_csp: false,
    is_in_auto: true,
    sync: Some(SYNC),
    design: Design::Coded {
        usual: Modem::fsk,
        common: || [1200, 2400, 9600].map(Modem::fsk).to_vec(),
        codecs: |_, _| only(NgHam),
    },
};

const SYNC: SyncWord = SyncWord::new(0x5de6_2a7e, 32);
const TAG_BITS: usize = 24;
static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);
const CRC_BYTES: usize = 2;
/// The bits of a frame's first byte that count the padding.
const PADDING: u8 = 0x1f;

/// A size of block, in bytes.
struct Size {
    tag: u32,
    block: usize,
    parity: usize,
}

#[rustfmt::skip]
const SIZES: [Size; 7] = [
    Size { tag: 0x3b_49cd, block: 47, parity: 16 },
    Size { tag: 0x4d_da57, block: 79, parity: 16 },
    Size { tag: 0x76_939a, block: 111, parity: 16 },
    Size { tag: 0x9b_b4ae, block: 159, parity: 32 },
    Size { tag: 0xa0_fd63, block: 191, parity: 32 },
    Size { tag: 0xd6_6ef9, block: 223, parity: 32 },
    Size { tag: 0xed_2734, block: 255, parity: 32 },
];

impl Size {
    /// The longest frame that it holds, with its first byte.
    fn room(&self) -> usize {
        self.block - self.parity - CRC_BYTES
    }

    /// The smallest that holds the frame, and the first byte that the frame must then have.
    fn of(frame: &[u8]) -> Option<(&'static Self, u8)> {
        let size = SIZES.iter().find(|size| size.room() >= frame.len())?;
        Some((
            size,
            frame.first()? & !PADDING | (size.room() - frame.len()) as u8,
        ))
    }

    /// The frame in a block, if its CRC is right.
    fn unpack(&self, block: &[u8]) -> Option<Vec<u8>> {
        let length = self
            .room()
            .checked_sub(usize::from(block[0] & PADDING))
            .filter(|&length| length > 0)?;
        let frame = &block[..length];
        (block[length..length + CRC_BYTES] == CRC.checksum(frame).to_be_bytes())
            .then(|| frame.to_vec())
    }
}

struct NgHam;

impl Block for NgHam {
    fn header(&self) -> usize {
        TAG_BITS
    }

    fn idle(&self) -> u8 {
        0x55
    }

    /// The sync word and the tag are taken as one word of 56 bits.
    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        let max_errors = if is_in_burst { 10 } else { 8 };
        let with_size = |start: Start| {
            let tag = big_endian(&header(bits, start, TAG_BITS / 8)) as u32;
            let distances = SIZES.iter().map(|size| (size.tag ^ tag).count_ones());
            let (variant, errors) = distances.enumerate().min_by_key(|&(_, errors)| errors)?;
            (start.errors + errors <= max_errors).then_some(Start { variant, ..start })
        };
        SYNC.find(bits, starts, 6)
            .into_iter()
            .filter_map(with_size)
            .collect()
    }

    fn length(&self, variant: usize, _header: &[u8]) -> usize {
        TAG_BITS + 8 * SIZES[variant].block
    }

    fn decode(&self, variant: usize, values: &[f32]) -> Option<Payload> {
        let size = &SIZES[variant];
        let body = &values[TAG_BITS..];
        let mut block = SoftBytes::from_values(body);
        whitening::ccsds(&mut block.bytes);
        let (bytes, correction) = match Codeblock::code_with(size.parity).correct(&mut block) {
            Some(count) => (size.unpack(&block.bytes)?, Correction::Bytes(count)),
            // FloripaSat-1 sends wrong parity, so only the CRC can check its frames.
            None => {
                let frame = size.unpack(&block.bytes)?;
                is_worth_checking(&body[..8 * (frame.len() + CRC_BYTES)])
                    .then_some((frame, Correction::None))?
            }
        };
        Some(Payload {
            bytes,
            length: values.len(),
            correction,
        })
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let framing = FAMILY.title;
        check_size(frame, framing, 1..=SIZES[SIZES.len() - 1].room())?;
        let (size, first) = Size::of(frame).unwrap_or((&SIZES[0], 0));
        if frame[0] != first {
            let cause = format!("its first byte counts the padding, and so must be {first:02x}");
            return Err(FramingError::Content { framing, cause });
        }
        let mut block = [frame, &CRC.checksum(frame).to_be_bytes()].concat();
        block.resize(size.block - size.parity, 0);
        block.extend(Codeblock::code_with(size.parity).parity(&block));
        whitening::ccsds(&mut block);
        let mut bits = SYNC.bits();
        bits.push_bytes_msb(&size.tag.to_be_bytes()[1..]);
        bits.push_bytes_msb(&block);
        Ok(bits)
    }

    #[cfg(test)]
    fn fitted(&self, bytes: &[u8]) -> Vec<u8> {
        [
            &[Size::of(bytes).map_or(0, |(_, first)| first)],
            &bytes[1..],
        ]
        .concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{codec, damage, heard, sent};

    #[test]
    fn the_authors_example_is_sent_and_eight_wrong_bytes_are_corrected() {
        let example = "5de62a7e3b49cde71c4b93ce5968bc8e2c93ada7b746ce5a977dcc32a2bf3e\
            0a10f18894cdeae0f7f92426d158630b25683caf9794d5";
        let frame = b"\x18TEST";
        let bytes = NgHam.encode(frame).unwrap().to_bytes_msb();
        assert_eq!(crate::util::hex::to_string(&bytes), example);

        let mut values = sent(&*codec(&FAMILY), frame);
        damage(&mut values, 121, 2, 8);
        assert_eq!(
            heard(&*codec(&FAMILY), &values),
            [(frame.to_vec(), Correction::Bytes(8))]
        );
    }
}
