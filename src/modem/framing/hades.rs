//! The packets of AMSAT-EA's satellites: slow FSK, a type that gives the size, a scrambler and a CRC.

use std::ops::Range;

use crc::{CRC_16_IBM_3740, Crc};

use super::block::{Block, Payload, header, is_worth_checking, only};
use super::codec::{Correction, FramingError};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::fec::SoftBytes;
use crate::modem::modulation::Modem;

/// The packets of HADES-R, HADES-ICM and the HYDRA satellites.
pub static HADES_R: FramingFamily = FramingFamily {
    name: "hades",
    title: "HADES-R",
    carries_csp: false,
    is_in_auto: false,
    sync: Some(SYNC),
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, _| {
            let sizes = [
                0, 31, 17, 29, 35, 27, 135, 101, 31, 123, 17, 9, 64, 0, 38, 41,
            ];
            only(Hades {
                title: HADES_R.title,
                sizes,
            })
        },
    },
};

/// The packets of HADES-D.
pub static HADES_D: FramingFamily = FramingFamily {
    name: "hades-d",
    title: "HADES-D",
    carries_csp: false,
    is_in_auto: false,
    sync: Some(SYNC),
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, _| {
            let sizes = [0, 26, 13, 26, 54, 33, 135, 67, 28, 123, 0, 0, 64, 0, 0, 0];
            only(Hades {
                title: HADES_D.title,
                sizes,
            })
        },
    },
};

const SYNC: SyncWord = SyncWord::new(0xbf35, 16);
static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);
const CRC_BYTES: usize = 2;

/// From an FM receiver, and as two tones 1125 Hz apart from an SSB receiver.
fn common() -> Vec<Modem> {
    vec![Modem::fsk(200), Modem::afsk(200, 2125.0, 1000.0)]
}

/// Runs the scrambler, x¹⁷ + x¹² + 1, either way. It skips the first byte, and the lowest bit of all others.
fn scramble(packet: &mut [u8], is_sending: bool) {
    let mut sent = 1_u32 << 16;
    for byte in &mut packet[1..] {
        for bit in (1..8).rev() {
            let before = *byte;
            *byte ^= ((sent >> 16 ^ sent >> 11) as u8 & 1) << bit;
            let on_air = if is_sending { *byte } else { before };
            sent = sent << 1 | u32::from(on_air >> bit & 1);
        }
    }
}

struct Hades {
    title: &'static str,
    /// By the packet's type: its size with the CRC, or 0 if there is no such type.
    sizes: [usize; 16],
}

impl Hades {
    fn size(&self, first_byte: u8) -> usize {
        self.sizes[usize::from(first_byte >> 4)]
    }
}

impl Block for Hades {
    fn header(&self) -> usize {
        8
    }

    fn idle(&self) -> u8 {
        0x55
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        let mut found = SYNC.find(bits, starts, is_in_burst.into());
        found.retain(|&start| self.size(header(bits, start, 1)[0]) > 0);
        found
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        8 * self.size(header[0])
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let mut bytes = SoftBytes::from_values(values).bytes;
        let crc = bytes.split_off(bytes.len() - CRC_BYTES);
        if !is_worth_checking(values) || crc != CRC.checksum(&bytes).to_be_bytes() {
            return None;
        }
        scramble(&mut bytes, false);
        Some(Payload {
            bytes,
            length: values.len(),
            correction: Correction::None,
        })
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let first = frame.first().copied().unwrap_or(0);
        let kind = first >> 4;
        if self.size(first) != frame.len() + CRC_BYTES {
            let cause = match self.size(first).checked_sub(CRC_BYTES) {
                Some(size) => format!(
                    "a packet of type {kind} has {size} bytes, and this has {}",
                    frame.len()
                ),
                None => format!("its first byte gives the type {kind}, and there is no such type"),
            };
            return Err(FramingError::Content {
                framing: self.title,
                cause,
            });
        }
        let mut packet = frame.to_vec();
        scramble(&mut packet, true);
        packet.extend(CRC.checksum(&packet).to_be_bytes());
        let mut bits = SYNC.bits();
        bits.push_bytes_msb(&packet);
        Ok(bits)
    }

    #[cfg(test)]
    fn fitted(&self, bytes: &[u8]) -> Vec<u8> {
        let kind = self
            .sizes
            .iter()
            .position(|&size| size == bytes.len() + CRC_BYTES);
        [&[(kind.unwrap_or(0) as u8) << 4], &bytes[1..]].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::codec;

    #[test]
    fn a_real_packet_is_sent_as_the_satellite_sent_it() {
        let packet = &0x2d69_1601_00ff_ffff_ffff_ffff_0000_8000_u128.to_be_bytes()[..15];
        let sent = codec(&HADES_R).encode(packet).unwrap().bits.to_bytes_msb();
        assert_eq!(
            sent[2..18],
            0x2de9_10bd_c61f_3fe5_e795_3fdd_b88e_b276_u128.to_be_bytes()
        );
        assert_eq!(sent[18], 0x89);
    }
}
