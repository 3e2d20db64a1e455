//! The Unified SPUTNIX Protocol: a sync word, a word for the size, and a Reed-Solomon block inside
//! a convolutional code.
//!
//! The block holds a type, a little-endian length, the frame and filler.

use std::ops::Range;

use super::block::{Block, Payload, header, only};
use super::codec::{FramingError, check_size};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::fec::{Codeblock, Convolutional};
use crate::modem::modulation::Modem;

/// The Unified SPUTNIX Protocol.
pub static FAMILY: FramingFamily = FramingFamily {
    name: "usp",
    title: "USP",
    carries_csp: false,
    is_in_auto: true,
    sync: None,
    design: Design::Coded {
        usual: Modem::fsk,
        common: || [9600, 4800, 2400, 1200, 19_200].map(Modem::fsk).to_vec(),
        codecs: |_, _| only(Usp),
    },
};

const SYNC: SyncWord = SyncWord::new(0x5072_f64b_2d90_b1f5, 64);
/// Wrong bits allowed in the sync word, and in it and the size word together. Noise comes so close
/// once in ten million symbols, and a signal too weak to decode nearly always.
const MAX_SYNC_ERRORS: u32 = 19;
const MAX_ERRORS: u32 = 33;
const CODE: Codeblock = Codeblock {
    is_dual: true,
    ..Codeblock::PLAIN
};
const TYPE_AX25: [u8; 2] = [0x08, 0xff];
/// The type and the length.
const PREFIX: usize = 4;

struct Size {
    word: u64,
    data: usize,
}

const SHORT: Size = Size {
    word: 0x719d_83c9_5342_2dfa,
    data: 48,
};
const LONG: Size = Size {
    word: 0x24c8_d69c_0617_78af,
    data: Codeblock::DATA,
};

impl Size {
    fn nearest(received: &[u8]) -> Self {
        if SHORT.errors(received) < LONG.errors(received) {
            SHORT
        } else {
            LONG
        }
    }

    fn errors(&self, received: &[u8]) -> u32 {
        let pairs = self.word.to_be_bytes().into_iter().zip(received);
        pairs.map(|(byte, other)| (byte ^ other).count_ones()).sum()
    }
}

struct Usp;

impl Block for Usp {
    fn header(&self) -> usize {
        64
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, _is_in_burst: bool) -> Vec<Start> {
        let mut found = SYNC.find(bits, starts, MAX_SYNC_ERRORS);
        found.retain(|&start| {
            let word = header(bits, start, 8);
            start.errors + Size::nearest(&word).errors(&word) <= MAX_ERRORS
        });
        found
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        self.header() + 16 * CODE.length(Size::nearest(header).data)
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let block = Convolutional::CCSDS.decode_bytes(&values[self.header()..], 0);
        let mut payload = Payload::of(CODE.decode(&block)?, values.len());
        let length = u16::from_le_bytes([payload.bytes[2], payload.bytes[3]]);
        payload.bytes.drain(..PREFIX);
        payload.bytes.truncate(length.into());
        Some(payload)
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        check_size(frame, FAMILY.title, 1..=LONG.data - PREFIX)?;
        let size = if PREFIX + frame.len() <= SHORT.data {
            SHORT
        } else {
            LONG
        };
        let mut data = [&TYPE_AX25, &(frame.len() as u16).to_le_bytes(), frame].concat();
        data.resize(size.data, 0);
        let mut bits = SYNC.bits();
        bits.push_bytes_msb(&size.word.to_be_bytes());
        bits.append(&Convolutional::CCSDS.encode(&Bits::from_bytes_msb(&CODE.encode(&data))));
        Ok(bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{codec, damage, frame, heard, sent};

    #[test]
    fn both_sizes_survive_an_error_in_every_byte() {
        let codec = codec(&FAMILY);
        for (length, symbols) in [(44, 1280), (45, 4080)] {
            assert_eq!(codec.encode(&frame(length)).unwrap().end, 128 + symbols);
            let mut values = sent(&*codec, &frame(length));
            damage(&mut values, 3, 1, usize::MAX);
            assert_eq!(heard(&*codec, &values)[0].0, frame(length));
        }
    }
}
