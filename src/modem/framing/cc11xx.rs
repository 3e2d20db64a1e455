//! Two framings of Texas Instruments' CC11xx radios, with PN9 whitening and a 16-bit CRC but no correction.
//!
//! GEOSCAN's packets have a fixed size, which is one of two. Light-1's begin with their length.

use std::ops::Range;

use crc::{CRC_16_CMS, Crc};

use super::FramingFamily;
use super::ax100::SYNC;
use super::block::{Block, Payload, only};
use super::codec::{Correction, FramingError, check_exact_size, check_size};
use super::sync::Start;
use crate::modem::bits::Bits;
use crate::modem::demod::error_chance;
use crate::modem::fec::{SoftBytes, whitening};
use crate::modem::modulation::Modem;

/// The packets of Geoscan's satellites.
pub static GEOSCAN: FramingFamily = FramingFamily {
    name: "geoscan",
    title: "GEOSCAN",
    usual: Modem::fsk,
    common: || vec![Modem::fsk(9600)],
    carries_csp: false,
    codecs: |_, options| {
        let given = options.frame_size;
        only(Geoscan {
            sizes: given.map_or(vec![74, 66], |size| vec![size]),
        })
    },
};

/// The packets of Light-1.
pub static LIGHT_1: FramingFamily = FramingFamily {
    name: "light1",
    title: "Light-1",
    usual: Modem::fsk,
    common: || vec![Modem::fsk(2400)],
    carries_csp: false,
    codecs: |_, _| only(Light1),
};

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_CMS);
const CRC_BYTES: usize = 2;
const MAX_SYNC_ERRORS: u32 = 3;
/// Junk passes the CRC once in 65,536 times, so a packet that is expected to have more wrong bits than
/// this is not checked. Noise is expected to have one in fifteen.
const MAX_EXPECTED_ERRORS: f32 = 6.0;

/// These packets decode only where the eye is open, so noise is never searched.
fn find(bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
    if is_in_burst {
        SYNC.find(bits, starts, MAX_SYNC_ERRORS)
    } else {
        Vec::new()
    }
}

/// The packet without its CRC, if that is right.
fn unpack(values: &[f32]) -> Option<Payload> {
    let expected_errors: f32 = values.iter().map(|value| error_chance(value.abs())).sum();
    let mut bytes = SoftBytes::from_values(values).bytes;
    whitening::pn9(&mut bytes);
    let sent = bytes.split_off(bytes.len() - CRC_BYTES);
    let is_right =
        expected_errors <= MAX_EXPECTED_ERRORS && sent == CRC.checksum(&bytes).to_be_bytes();
    is_right.then_some(Payload {
        bytes,
        length: values.len(),
        correction: Correction::None,
    })
}

fn pack(packet: &[u8]) -> Bits {
    let mut bytes = [packet, &CRC.checksum(packet).to_be_bytes()].concat();
    whitening::pn9(&mut bytes);
    let mut bits = SYNC.bits();
    bits.push_bytes_msb(&bytes);
    bits
}

struct Geoscan {
    /// With the CRC, the longest first.
    sizes: Vec<usize>,
}

impl Block for Geoscan {
    const HEADER: usize = 0;
    const IDLE: u8 = 0x55;

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        find(bits, starts, is_in_burst)
    }

    fn length(&self, _variant: usize, _header: &[u8]) -> usize {
        8 * self.sizes[0]
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        self.sizes
            .iter()
            .find_map(|size| unpack(&values[..8 * size]))
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let lengths: Vec<usize> = self
            .sizes
            .iter()
            .rev()
            .map(|size| size - CRC_BYTES)
            .collect();
        check_exact_size(frame, GEOSCAN.title, &lengths)?;
        Ok(pack(frame))
    }
}

struct Light1;

impl Block for Light1 {
    const HEADER: usize = 8;
    const IDLE: u8 = 0x55;

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        find(bits, starts, is_in_burst)
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        let mut length = [header[0]];
        whitening::pn9(&mut length);
        8 * (1 + usize::from(length[0]) + CRC_BYTES)
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let mut payload = unpack(values)?;
        payload.bytes.remove(0);
        Some(payload)
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        check_size(frame, LIGHT_1.title, 1..=u8::MAX.into())?;
        Ok(pack(&[&[frame.len() as u8], frame].concat()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{codec, damage, frame, heard, sent};

    #[test]
    fn the_crc_is_the_radios() {
        assert_eq!(CRC.checksum(b"123456789"), 0xaee7);
    }

    #[test]
    fn every_size_is_heard_and_one_wrong_bit_is_not() {
        for (kind, length) in [
            (&GEOSCAN, 64),
            (&GEOSCAN, 72),
            (&LIGHT_1, 1),
            (&LIGHT_1, 255),
        ] {
            let codec = codec(kind);
            let mut values = sent(&*codec, &frame(length));
            assert_eq!(heard(&*codec, &values), [(frame(length), Correction::None)]);
            damage(&mut values, 110, 1, 1);
            assert_eq!(heard(&*codec, &values), []);
        }
    }
}
