//! GomSpace's NanoCom U482C: MSK on an audio subcarrier, with a Golay word that gives the block's
//! length and says which of three codes are on it.

use std::ops::Range;

use super::ax100::{GOLAY_BITS, find_with_golay};
use super::block::{Block, Payload, only};
use super::codec::{Correction, FramingError, check_size};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::csp;
use crate::modem::fec::{Codeblock, Convolutional, SoftBytes, golay, whitening};
use crate::modem::modulation::Modem;

/// The frames of GomSpace's NanoCom U482C.
pub static FAMILY: FramingFamily = FramingFamily {
    name: "u482c",
    title: "U482C",
    carries_csp: true,
    is_in_auto: true,
    sync: None,
    design: Design::Coded {
        usual,
        common: || [4800, 1200].map(usual).to_vec(),
        codecs: |_, _| only(U482c),
    },
};

/// The tones are half the baud rate apart, and a 1 is the lower.
fn usual(baud: u32) -> Modem {
    let shift = baud as f32 / 2.0;
    let mark = shift.max(1200.0);
    Modem::afsk(baud, mark, mark + shift)
}

const SYNC: SyncWord = SyncWord::new(0xc3aa_6655, 32);
/// The Golay word's flags.
const CONVOLUTIONAL: u8 = 1;
const RANDOMISED: u8 = 2;
const REED_SOLOMON: u8 = 4;
const USUAL: u8 = RANDOMISED | REED_SOLOMON;
/// A CSP header and a CRC.
const SHORTEST: usize = 8;

struct U482c;

impl Block for U482c {
    fn header(&self) -> usize {
        GOLAY_BITS
    }

    fn idle(&self) -> u8 {
        0x55
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        find_with_golay(SYNC, USUAL, bits, starts, is_in_burst)
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        GOLAY_BITS + 8 * usize::from(golay::decode(header, USUAL).byte).max(SHORTEST)
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let (header, body) = values.split_at(GOLAY_BITS);
        let flags = golay::decode(&SoftBytes::from_values(header).bytes, USUAL).flags;
        let mut block = SoftBytes::from_values(body);
        if flags & CONVOLUTIONAL != 0 {
            block = Convolutional::NASA_DSN_UNINVERTED.decode_bytes(body, 0);
            // The last byte is the code's tail.
            block.bytes.pop();
        }
        let is_randomised = flags & RANDOMISED != 0;
        if flags & REED_SOLOMON != 0 {
            let corrected = Codeblock {
                is_randomised,
                ..Codeblock::PLAIN
            }
            .decode(&block)?;
            return Some(Payload::of(corrected, values.len()));
        }
        if is_randomised {
            whitening::ccsds(&mut block.bytes);
        }
        // With no Reed-Solomon code, only the packet's own CRC can check it.
        csp::has_good_crc(&block.bytes).then_some(Payload {
            bytes: block.bytes,
            length: values.len(),
            correction: Correction::None,
        })
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        check_size(frame, FAMILY.title, 1..=Codeblock::DATA)?;
        Ok(framed(USUAL, &Codeblock::PLAIN.encode(frame)))
    }
}

fn framed(flags: u8, block: &[u8]) -> Bits {
    let mut bits = SYNC.bits();
    bits.push_bytes_msb(&golay::encode(flags, block.len() as u8));
    bits.push_bytes_msb(block);
    bits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{codec, damage, frame, heard};

    #[test]
    fn all_three_codes_are_undone() {
        let block = [Codeblock::PLAIN.encode(&frame(60)), vec![0]].concat();
        let coded = Convolutional::NASA_DSN_UNINVERTED.encode(&Bits::from_bytes_msb(&block));
        let mut values = framed(USUAL | CONVOLUTIONAL, &coded.to_bytes_msb()).to_values();
        damage(&mut values, 60, 2, 80);
        assert_eq!(
            heard(&*codec(&FAMILY), &values),
            [(frame(60), Correction::Bytes(0))]
        );
    }

    #[test]
    fn with_no_reed_solomon_code_a_packet_needs_its_crc() {
        let heard = |packet: &[u8]| heard(&*codec(&FAMILY), &framed(0, packet).to_values()).len();
        assert_eq!(heard(b"123456789\xe3\x06\x92\x83"), 1);
        assert_eq!(heard(b"123456789 and no CRC"), 0);
    }
}
