//! SMACK and FlexNet: KISS with a CRC after each data frame, and a bit set in its type.
//!
//! Linux's `kissattach` sends its first frame as SMACK and its second as FlexNet, to see whether the TNC answers in
//! kind. Their types are also those of plain frames for ports 8 and 2, so only the CRC tells them apart.

use crc::{CRC_16_ARC, Crc};

use crate::format::ParseError;

const SMACK_BIT: u8 = 0x80;
const FLEXNET_TYPE: u8 = 0x20;
/// What FlexNet's register holds after a frame and its CRC.
const FLEXNET_RESIDUE: u16 = 0x7070;

/// What the data frames of one type have shown so far.
#[derive(Clone, Copy, Default, PartialEq)]
enum Seen {
    #[default]
    Nothing,
    /// One right CRC, as a probe has.
    Probe,
    Checked,
    /// No CRC: one that fits later does so by chance.
    Plain,
}

/// Knows for each port whether its frames carry a CRC.
#[derive(Default)]
pub struct Checker([Seen; 16]);

impl Checker {
    /// The frame's type and payload as plain KISS would have them.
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

/// FlexNet's check is no true CRC: it shifts left, but its table is the reflected CCITT one, with 0f87 added.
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
