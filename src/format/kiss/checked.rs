//! SMACK and FlexNet: KISS with a CRC after each data frame, and a bit set in its type.
//!
//! Linux's `kissattach` sends its first frame as SMACK and its second as FlexNet, to see whether the TNC supports
//! them. Their types are also those of plain frames for ports 8 and 2, so only the CRC tells them apart.

use crc::{CRC_16_ARC, Crc};

use crate::format::ParseError;

const SMACK_BIT: u8 = 0x80;
const FLEXNET_TYPE: u8 = 0x20;
/// What FlexNet's register holds after a frame and its CRC.
const FLEXNET_RESIDUE: u16 = 0x7070;

/// Whether the data frames with one type byte have had a CRC so far.
#[derive(Clone, Copy, Default, PartialEq)]
enum Seen {
    #[default]
    Nothing,
    /// One frame had a correct CRC, and may have been only a probe.
    Probe,
    Checked,
    /// The frames have no CRC. If a later one seems to have a correct CRC, that is by chance.
    Plain,
}

/// Knows for each port whether its frames carry a CRC.
#[derive(Default)]
pub struct Checker([Seen; 16]);

impl Checker {
    /// Checks and removes any CRC. Returns the frame's type and payload as in plain KISS.
    pub fn strip<'a>(&mut self, frame: &'a [u8]) -> Result<(u8, &'a [u8]), ParseError> {
        let kind = frame[0];
        let payload = &frame[1..];
        let seen = &mut self.0[usize::from(kind >> 4)];
        if kind & 15 != super::DATA || payload.len() < 2 || *seen == Seen::Plain {
            return Ok((kind, payload));
        }
        let (plain_kind, is_right) = if kind & SMACK_BIT != 0 {
            let residue = Crc::<u16>::new(&CRC_16_ARC).checksum(frame);
            (kind & !SMACK_BIT, residue == 0)
        } else if kind == FLEXNET_TYPE {
            (super::DATA, flexnet(frame) == FLEXNET_RESIDUE)
        } else {
            return Ok((kind, payload));
        };
        match (*seen, is_right) {
            (Seen::Checked, false) => return Err(ParseError::KissCrc),
            (_, false) => {
                *seen = Seen::Plain;
                return Ok((kind, payload));
            }
            (Seen::Nothing, true) => *seen = Seen::Probe,
            (_, true) => *seen = Seen::Checked,
        }
        Ok((plain_kind, &payload[..payload.len() - 2]))
    }
}

/// FlexNet's checksum. It is not a true CRC: it shifts left, but uses the reflected CCITT table XORed with 0f87.
fn flexnet(bytes: &[u8]) -> u16 {
    let entry = |index: u8| {
        let step = |crc: u16, _| {
            if crc & 1 == 1 {
                crc >> 1 ^ 0x8408
            } else {
                crc >> 1
            }
        };
        (0..8).fold(u16::from(index), step) ^ 0x0f87
    };
    bytes.iter().fold(0xffff, |crc, &byte| {
        crc << 8 ^ entry((crc >> 8) as u8 ^ byte)
    })
}
