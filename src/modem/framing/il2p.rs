//! IL2P, the Improved Layer 2 Protocol: a sync word, a header and payload blocks that are each scrambled
//! and given Reed-Solomon parity, and perhaps a trailing CRC. Its frames are AX.25's.

use std::ops::Range;

use itertools::Itertools;

use super::block::{Block, Payload, only};
use super::codec::{Correction, FramingError, check_size};
use super::il2p_header::{self, Il2pHeader, MAX_PAYLOAD};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::ax25::{address_length, fcs};
use crate::modem::bits::Bits;
use crate::modem::demod::{DOUBTFUL, error_chance};
use crate::modem::fec::{GaloisField, LineCode, ReedSolomon, SoftBytes};
use crate::modem::modulation::Modem;

/// The Improved Layer 2 Protocol.
pub static FAMILY: FramingFamily = FramingFamily {
    name: "il2p",
    title: "IL2P",
    carries_csp: false,
    is_in_auto: true,
    sync: None,
    design: Design::Coded {
        usual: Modem::usual,
        common: || {
            let mut modes = [1200, 300, 9600, 4800, 19_200].map(Modem::usual).to_vec();
            modes.push(Modem::bpsk(1200));
            modes
        },
        codecs: |modem, options| {
            only(Il2p {
                line_code: if modem.is_bpsk() {
                    LineCode::NRZI
                } else {
                    LineCode::NRZ
                },
                sends_crc: options.has_crc != Some(false),
            })
        },
    },
};

static FIELD: GaloisField = GaloisField::new(0x11d);
const SYNC: SyncWord = SyncWord::new(0xf1_5e48, 24);
const MAX_SYNC_ERRORS: u32 = 2;
const HEADER_PARITY: usize = 2;
const HEADER_BYTES: usize = il2p_header::LENGTH + HEADER_PARITY;
const FULL_PARITY: usize = 16;
/// Each nibble of the CRC is sent as a Hamming (7,4) word.
const HAMMING: [u8; 16] = [
    0x00, 0x71, 0x62, 0x13, 0x54, 0x25, 0x36, 0x47, 0x38, 0x49, 0x5a, 0x2b, 0x6c, 0x1d, 0x0e, 0x7f,
];
const CRC_BYTES: usize = 4;
/// With no CRC, a correction that random bytes would pass more often than this needs the detector's support.
const MAX_CHANCE: f64 = 1e-6;
/// A block of few parity bytes has that support only if so few other wrong bits are expected in it.
const MAX_OTHER_ERRORS: f32 = 0.05;

fn code(checks: usize) -> ReedSolomon {
    ReedSolomon {
        field: &FIELD,
        first: 0,
        step: 1,
        checks,
    }
}

/// x⁹ + x⁴ + 1, from a register of ones in each block.
fn scrambled(bytes: &[u8], is_sending: bool) -> Vec<u8> {
    let mut on_air = u16::MAX;
    let next = |bit: bool| {
        let output = bit ^ ((on_air >> 3 ^ on_air >> 8) & 1 == 1);
        on_air = on_air << 1 | u16::from(if is_sending { output } else { bit });
        output
    };
    let bits: Bits = Bits::from_bytes_msb(bytes).iter().map(next).collect();
    bits.to_bytes_msb()
}

/// How a payload is cut up.
struct Layout {
    /// The data bytes of each block.
    sizes: Vec<usize>,
    parity: usize,
}

impl Layout {
    fn full(length: usize) -> Self {
        Self {
            sizes: sizes(length, 239),
            parity: FULL_PARITY,
        }
    }

    /// The lower FEC level of draft 0.4, which Dire Wolf can send.
    fn light(length: usize) -> Self {
        let sizes = sizes(length, 247);
        let parity = match sizes.last() {
            Some(..=61) | None => 2,
            Some(62..=123) => 4,
            Some(124..=185) => 6,
            Some(_) => 8,
        };
        Self { sizes, parity }
    }

    fn bytes(&self) -> usize {
        self.sizes.iter().map(|size| size + self.parity).sum()
    }
}

/// As even as can be, the longer ones first.
fn sizes(length: usize, most: usize) -> Vec<usize> {
    let count = length.div_ceil(most);
    (0..count)
        .map(|block| (length + count - 1 - block) / count)
        .collect()
}

/// How much the CRC is needed to trust a block.
#[derive(Clone, Copy, Default, PartialEq)]
enum Trust {
    #[default]
    Good,
    /// It is good if the transmission went on after it. If it was cut off inside this block, it may be wrong.
    UnlessCut,
    Doubtful,
}

impl Trust {
    /// Judges a block from the detector's `values` and the codeword that they were corrected to.
    fn of(values: &[f32], codeword: &[u8], parity: usize, corrected: usize) -> Self {
        // Silence and steady levels are read as zeros, and all zeros is a codeword.
        if codeword.iter().all_equal() {
            return Self::Doubtful;
        }
        if corrected == 0 || code(parity).chance(codeword.len(), 0, corrected) <= MAX_CHANCE {
            return Self::Good;
        }
        let mut are_changes_likely = true;
        let mut other_errors = 0.0;
        for (value, bit) in values.iter().zip(Bits::from_bytes_msb(codeword).iter()) {
            if bit == (*value > 0.0) {
                other_errors += error_chance(value.abs());
            } else if value.abs() >= DOUBTFUL {
                are_changes_likely = false;
            }
        }
        let is_rest_clear = if parity < FULL_PARITY {
            other_errors <= MAX_OTHER_ERRORS
        } else {
            other_errors <= FULL_PARITY as f32
        };
        match (are_changes_likely, is_rest_clear) {
            (true, true) => Self::Good,
            (false, false) => Self::Doubtful,
            _ => Self::UnlessCut,
        }
    }
}

/// Decoded blocks.
#[derive(Clone, Default)]
struct Received {
    data: Vec<u8>,
    corrected: usize,
    has_doubtful_block: bool,
    last_block: Trust,
}

impl Received {
    fn add_block(&mut self, values: &[f32], parity: usize) -> Option<()> {
        let mut block = SoftBytes::from_values(values);
        let corrected = code(parity).correct(&mut block)?;
        self.last_block = Trust::of(values, &block.bytes, parity, corrected);
        self.has_doubtful_block |= self.last_block == Trust::Doubtful;
        self.corrected += corrected;
        self.data
            .extend(scrambled(&block.bytes[..block.bytes.len() - parity], false));
        Some(())
    }

    /// Whether the blocks can be trusted with no CRC.
    fn is_trusted(&self) -> bool {
        !self.has_doubtful_block && self.last_block == Trust::Good
    }

    fn header(&self) -> Option<Il2pHeader> {
        self.data.first_chunk().copied().map(Il2pHeader)
    }
}

/// The frame's trailing CRC, the highest nibble first.
fn trailer(frame: &[u8]) -> [u8; CRC_BYTES] {
    let [low, high] = fcs::of(frame);
    [high >> 4, high & 0x0f, low >> 4, low & 0x0f].map(|nibble| HAMMING[usize::from(nibble)])
}

/// The frame, if the payload has this layout.
fn decode_payload(mut received: Received, layout: &Layout, values: &[f32]) -> Option<Payload> {
    let mut at = 8 * HEADER_BYTES;
    for size in &layout.sizes {
        let end = at + 8 * (size + layout.parity);
        received.add_block(values.get(at..end)?, layout.parity)?;
        at = end;
    }
    let header = received.header()?;
    let frame = header.frame(&received.data[il2p_header::LENGTH..])?;

    let after = SoftBytes::from_values(values.get(at..at + 8 * CRC_BYTES)?).bytes;
    let is_close = |(got, wanted): (&u8, u8)| ((got ^ wanted) & 0x7f).count_ones() <= 1;
    let is_confirmed = after.iter().zip(trailer(&frame)).all(is_close);
    // Some stations send a CRC of their own, so one that fails counts only against a frame that needed much correcting.
    let is_contradicted = after.iter().all(|byte| HAMMING.contains(byte))
        && 4 * received.corrected > FULL_PARITY * layout.sizes.len().max(1);
    let is_checked =
        header.is_translated() || layout.parity == FULL_PARITY || address_length(&frame).is_some();
    (is_confirmed || is_checked && received.is_trusted() && !is_contradicted).then_some(Payload {
        bytes: frame,
        length: if is_confirmed { at + 8 * CRC_BYTES } else { at },
        correction: Correction::Bytes(received.corrected),
    })
}

struct Il2p {
    line_code: LineCode,
    sends_crc: bool,
}

impl Block for Il2p {
    fn header(&self) -> usize {
        8 * HEADER_BYTES
    }

    fn line_code(&self) -> LineCode {
        self.line_code
    }

    /// The header bears one error at most, so the eye must be open.
    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        if is_in_burst {
            SYNC.find(bits, starts, MAX_SYNC_ERRORS)
        } else {
            Vec::new()
        }
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        let values: Vec<f32> = Bits::from_bytes_msb(header).to_values();
        let mut received = Received::default();
        let header = received
            .add_block(&values, HEADER_PARITY)
            .and_then(|()| received.header());
        let payload = header.map_or(0, |header| header.payload_length());
        8 * (HEADER_BYTES + Layout::full(payload).bytes() + CRC_BYTES)
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let mut received = Received::default();
        received.add_block(&values[..self.header()], HEADER_PARITY)?;
        let header = received.header()?;
        let length = header.payload_length();
        let full = decode_payload(received.clone(), &Layout::full(length), values);
        if full.is_some() || header.has_full_fec() {
            return full;
        }
        decode_payload(received, &Layout::light(length), values)
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let (header, mut payload) = Il2pHeader::of(frame);
        check_size(
            frame,
            FAMILY.title,
            1..=MAX_PAYLOAD + frame.len() - payload.len(),
        )?;
        let mut bits = SYNC.bits();
        let mut push_block = |data: &[u8], parity: usize| {
            let block = scrambled(data, true);
            bits.push_bytes_msb(&block);
            bits.push_bytes_msb(&code(parity).parity(&block));
        };
        push_block(&header.0, HEADER_PARITY);
        for size in Layout::full(payload.len()).sizes {
            push_block(&payload[..size], FULL_PARITY);
            payload = &payload[size..];
        }
        if self.sends_crc {
            bits.push_bytes_msb(&trailer(frame));
        }
        Ok(bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::Blocks;
    use crate::modem::framing::block::testing::{damage, frame, heard, sent};

    const EXAMPLE: &[u8] = b"\x86\xa2\x40\x40\x40\x40\x60\x96\x96\x68\x90\x8a\x94\xff\x03\xf0";

    fn il2p(sends_crc: bool) -> Blocks<Il2p> {
        Blocks(Il2p {
            line_code: LineCode::NRZ,
            sends_crc,
        })
    }

    #[test]
    fn the_specifications_example() {
        let on_air = b"\xf1\x5e\x48\x6a\xea\x9c\xc2\x01\x11\xfc\x14\x1f\xda\x6e\xf2\x53\x91\xbd\x47\x6c\x54\x54";
        assert_eq!(il2p(true).0.encode(EXAMPLE).unwrap().to_bytes_msb(), on_air);
        assert_eq!(
            il2p(false).0.encode(EXAMPLE).unwrap().to_bytes_msb(),
            on_air[..18]
        );
    }

    #[test]
    fn errors_in_the_header_and_in_each_block_are_corrected() {
        for (sends_crc, frame) in itertools::iproduct!(
            [false, true],
            [[EXAMPLE, &frame(1023)].concat(), frame(700)]
        ) {
            let codec = il2p(sends_crc);
            let mut values = sent(&codec, &frame);
            damage(&mut values, 100, 40, 15);
            assert_eq!(heard(&codec, &values), [(frame, Correction::Bytes(15))]);
        }
    }

    #[test]
    fn a_noisy_header_with_two_errors_never_gives_another_frame() {
        let codec = il2p(false);
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let mut values = sent(&codec, EXAMPLE);
            for scale in [-0.1, -0.1, -0.1, 0.1] {
                values[random.usize(88..208)] *= scale;
            }
            assert!(
                heard(&codec, &values)
                    .iter()
                    .all(|(frame, _)| frame == EXAMPLE)
            );
        }
    }
}
