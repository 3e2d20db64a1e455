//! Mobitex, as the satellites of TU Berlin and of German Orbital Systems send it.
//!
//! Two control bytes, and in Mobitex-NX a call sign, are followed by blocks of 18 bytes. Each block has a CRC of its
//! own, a (12,8) code on each byte, and an interleaver. A frame is given as gr-satellites gives it: the header, the
//! blocks, `aa`, a mask of the blocks that failed their CRC, and `bb`.

use std::ops::Range;

use crc::{CRC_16_IBM_SDLC, CRC_16_XMODEM, Crc};
use itertools::Itertools;

use super::block::{Block, Payload, header, only};
use super::codec::{Correction, FramingError};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::fec::hamming::{Reading, WORD_BITS, codeword};
use crate::modem::fec::{SoftBytes, whitening};
use crate::modem::modulation::Modem;

/// The frames of D-STAR ONE and its successors: six blocks, and no call sign.
pub static D_STAR_ONE: FramingFamily = FramingFamily {
    name: "mobitex",
    title: "Mobitex",
    carries_csp: false,
    is_in_auto: true,
    sync: Some(SYNC),
    design: Design::Coded {
        usual: Modem::fsk,
        common: || vec![Modem::fsk(4800)],
        codecs: |_, _| only(Mobitex::DStarOne),
    },
};

/// The frames of TU Berlin's satellites.
pub static NX: FramingFamily = FramingFamily {
    name: "mobitex-nx",
    title: "Mobitex-NX",
    carries_csp: false,
    is_in_auto: true,
    sync: Some(NX_SYNC),
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, options| {
            only(Mobitex::Nx {
                blocks: options.frame_size.map(|bytes| bytes / DATA),
            })
        },
    },
};

/// The frames of BEESAT-1, which has its call sign before the sync word.
pub static BEESAT_1: FramingFamily = FramingFamily {
    name: "beesat1",
    title: "BEESAT-1",
    carries_csp: false,
    is_in_auto: false,
    sync: Some(NX_SYNC),
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, _| only(Mobitex::Beesat1),
    },
};

const SYNC: SyncWord = SyncWord::new(0x5765, 16);
const NX_SYNC: SyncWord = SyncWord::new(0x0ef0, 16);
static BLOCK_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_SDLC);
static CALL_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);
/// A block's bytes of data, its coded words, and its symbols.
const DATA: usize = 18;
const WORDS: usize = 20;
const BLOCK_BITS: usize = WORDS * WORD_BITS;
const MAX_BLOCKS: usize = 32;
const D_STAR_BLOCKS: usize = 6;
/// The bytes on the air of the control bytes with their check bits, and of the call sign with its CRC.
const CONTROL: usize = 3;
const CALL: usize = 8;
/// What ends a frame that has no bad block.
const TRAILER: [u8; 6] = [0xaa, 0, 0, 0, 0, 0xbb];
/// The wrong bits allowed in the sync word and the header together.
const MAX_HEADER_ERRORS: u32 = 3;
/// No CRC checks the control bytes, so each must beat every other reading by this much.
const CONTROL_MARGIN: f32 = 0.5;
/// A call sign is repaired by changing up to two of this many of its weakest bits.
const DOUBTFUL_CALL_BITS: usize = 8;
/// One word of noise in 16 is a codeword. A block with fewer than this many is not checked, and one with fewer than the
/// second number had no signal.
const LEAST_CODEWORDS: usize = 5;
const LIVE_CODEWORDS: usize = 11;

fn common() -> Vec<Modem> {
    [4800, 9600].map(Modem::fsk).to_vec()
}

/// The two control bytes, from their 24 values.
fn read_control(values: &[f32]) -> [Reading; 2] {
    [0, 1].map(|byte| {
        let place = |bit: usize| {
            if bit < 8 {
                8 * byte + bit
            } else {
                8 + 4 * byte + bit
            }
        };
        Reading::of(std::array::from_fn(|bit| values[place(bit)]))
    })
}

fn read_hard_control(header: &[u8]) -> [Reading; 2] {
    let bits = Bits::from_bytes_msb(&header[..CONTROL]);
    read_control(&bits.to_values())
}

fn has_good_call(call: &[u8]) -> bool {
    call[..CALL - 2].is_ascii()
        && call[CALL - 2..] == CALL_CRC.checksum(&call[..CALL - 2]).to_be_bytes()
}

fn read_call(values: &[f32]) -> Option<Vec<u8>> {
    let heard = SoftBytes::from_values(values).bytes;
    let weakest = (0..values.len())
        .sorted_by_key(|&bit| values[bit].abs().to_bits())
        .take(DOUBTFUL_CALL_BITS);
    let changed = |bits: Vec<usize>| {
        let mut call = heard.clone();
        bits.iter()
            .for_each(|bit| call[bit / 8] ^= 0x80 >> (bit % 8));
        call
    };
    let guesses = weakest.powerset().take_while(|bits| bits.len() <= 2);
    guesses.map(changed).find(|call| has_good_call(call))
}

/// One block as it was received.
struct Received {
    data: Vec<u8>,
    is_good: bool,
    has_signal: bool,
}

impl Received {
    /// `values` have had the scrambler taken off.
    fn of(values: &[f32]) -> Self {
        let word = |word: usize| Reading::of(std::array::from_fn(|bit| values[bit * WORDS + word]));
        let words = (0..WORDS).map(word).collect_vec();
        let codewords = words.iter().filter(|word| word.errors() == 0).count();
        // The end of a block holds the last check bit of every word, so a transmitter that stops early spoils those.
        let is_nearly_right =
            |word: &&Reading| (codeword(word.heard_byte()) ^ word.heard) >> 1 == 0;
        let has_signal = words.iter().filter(is_nearly_right).count() >= LIVE_CODEWORDS;
        // Spoiled check bits can make the correction wrong, so the bytes are also tried as they were heard.
        let corrected = words.iter().map(|word| word.byte).collect_vec();
        let heard = words.iter().map(Reading::heard_byte).collect_vec();
        let good = [&corrected, &heard].into_iter().find(|bytes| {
            (has_signal || codewords >= LEAST_CODEWORDS)
                && bytes[DATA..] == BLOCK_CRC.checksum(&bytes[..DATA]).to_be_bytes()
        });
        Self {
            data: good.unwrap_or(&corrected)[..DATA].to_vec(),
            is_good: good.is_some(),
            has_signal: has_signal || good.is_some(),
        }
    }
}

/// Whether these bytes have the form of a Mobitex frame with a bad block.
pub fn is_partial_mobitex(frame: &[u8]) -> bool {
    let Some((body, &[0xaa, a, b, c, d, 0xbb])) = frame.split_last_chunk() else {
        return false;
    };
    let mask = u64::from(u32::from_le_bytes([a, b, c, d]));
    let blocks = body.len() / DATA;
    [2, 2 + CALL].contains(&(body.len() % DATA))
        && blocks <= MAX_BLOCKS
        && mask != 0
        && mask >> blocks == 0
}

#[derive(Clone, Copy)]
enum Mobitex {
    DStarOne,
    /// The number of blocks, if it is not the one that the first control byte gives.
    Nx {
        blocks: Option<usize>,
    },
    Beesat1,
}

impl Mobitex {
    fn family(self) -> &'static FramingFamily {
        match self {
            Self::DStarOne => &D_STAR_ONE,
            Self::Nx { .. } => &NX,
            Self::Beesat1 => &BEESAT_1,
        }
    }

    fn sync(self) -> SyncWord {
        self.family().sync.unwrap_or(SYNC)
    }

    fn call_bytes(self) -> usize {
        if matches!(self, Self::Nx { .. }) {
            CALL
        } else {
            0
        }
    }

    /// How many blocks follow this first control byte. BEESAT-1 sends more than it says.
    fn blocks(self, control: u8) -> usize {
        match self {
            Self::DStarOne => D_STAR_BLOCKS,
            Self::Nx { blocks } => blocks.unwrap_or(usize::from(control) % MAX_BLOCKS + 1),
            Self::Beesat1 => MAX_BLOCKS,
        }
    }

    /// The sync word is short, so the header must look right too.
    fn has_header(self, bits: &Bits, start: Start) -> bool {
        let header = header(bits, start, CONTROL + self.call_bytes());
        let is_wrong =
            |byte: usize| codeword(header[byte]) as u8 & 15 != header[2] >> (4 - 4 * byte) & 15;
        let errors = start.errors + u32::from(is_wrong(0)) + u32::from(is_wrong(1));
        let is_odd = |letter: &&u8| {
            !letter.is_ascii_uppercase() && !letter.is_ascii_digit() && **letter != b' '
        };
        let doubts = match self {
            Self::DStarOne => 2 * (header[1] ^ D_STAR_BLOCKS as u8).count_ones(),
            Self::Nx { .. } => header[CONTROL..][..CALL - 2].iter().filter(is_odd).count() as u32,
            Self::Beesat1 => 1,
        };
        errors == 0 || errors + doubts <= MAX_HEADER_ERRORS
    }

    /// Why the frame cannot be sent.
    fn fault(self, frame: &[u8]) -> Option<String> {
        let head = 2 + self.call_bytes();
        let blocks = self.blocks(frame.first().copied().unwrap_or(0));
        let size = head + DATA * blocks + TRAILER.len();
        if frame.len() != size {
            Some(format!(
                "with this header it must have {size} bytes, and it has {}",
                frame.len()
            ))
        } else if !frame.ends_with(&TRAILER) {
            Some("it must end in aa 00 00 00 00 bb, which says that no block is bad".to_owned())
        } else if self.call_bytes() > 0 && !has_good_call(&frame[2..head]) {
            let crc = CALL_CRC.checksum(&frame[2..head - 2]);
            Some(format!(
                "its call sign must be ASCII, and be followed by the CRC {crc:04x}"
            ))
        } else {
            None
        }
    }
}

impl Block for Mobitex {
    fn header(&self) -> usize {
        8 * (CONTROL + self.call_bytes())
    }

    fn idle(&self) -> u8 {
        if matches!(self, Self::Nx { .. }) {
            0x55
        } else {
            0xcc
        }
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        if !is_in_burst {
            return Vec::new();
        }
        let mut found = self.sync().find(bits, starts, 2);
        found.retain(|&start| self.has_header(bits, start));
        found
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        self.header() + BLOCK_BITS * self.blocks(read_hard_control(header)[0].byte)
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let (head, body) = values.split_at(self.header());
        let control = read_control(head);
        let count = self.blocks(control[0].byte);
        if control
            .iter()
            .any(|reading| reading.margin < CONTROL_MARGIN)
            || body.len() < count * BLOCK_BITS
        {
            return None;
        }
        let mut bytes = control.map(|reading| reading.byte).to_vec();
        if self.call_bytes() > 0 {
            bytes.extend(read_call(&head[8 * CONTROL..])?);
        }

        let scrambler = Bits::from_bytes_msb(
            &whitening::mobitex()
                .take(count * BLOCK_BITS / 8)
                .collect_vec(),
        );
        let plain = body
            .iter()
            .zip(scrambler.iter())
            .map(|(&value, is_inverted)| if is_inverted { -value } else { value });
        let blocks = plain
            .collect_vec()
            .chunks_exact(BLOCK_BITS)
            .map(Received::of)
            .collect_vec();
        // A frame whose end has no signal was cut off.
        if !blocks.last()?.has_signal || !blocks.iter().any(|block| block.is_good) {
            return None;
        }
        let mask = blocks
            .iter()
            .rev()
            .fold(0_u32, |mask, block| mask << 1 | u32::from(!block.is_good));
        bytes.extend(blocks.iter().flat_map(|block| &block.data));
        bytes.extend([&TRAILER[..1], &mask.to_le_bytes(), &TRAILER[5..]].concat());
        Some(Payload {
            bytes,
            length: head.len() + blocks.len() * BLOCK_BITS,
            correction: if mask == 0 {
                Correction::None
            } else {
                Correction::Partial(mask.count_ones() as usize)
            },
        })
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        if let Some(cause) = self.fault(frame) {
            return Err(FramingError::Content {
                framing: self.family().title,
                cause,
            });
        }
        let (head, body) = frame[..frame.len() - TRAILER.len()].split_at(2 + self.call_bytes());
        let mut blocks = Bits::default();
        for data in body.chunks_exact(DATA) {
            let words = data
                .iter()
                .copied()
                .chain(BLOCK_CRC.checksum(data).to_be_bytes())
                .map(codeword)
                .collect_vec();
            blocks.append(
                &itertools::iproduct!((0..WORD_BITS).rev(), &words)
                    .map(|(bit, word)| word >> bit & 1 == 1)
                    .collect(),
            );
        }
        let scrambled = blocks
            .to_bytes_msb()
            .into_iter()
            .zip(whitening::mobitex())
            .map(|(byte, noise)| byte ^ noise);
        let checks = (codeword(head[0]) << 4 | codeword(head[1]) & 15) as u8;
        let mut bits = self.sync().bits();
        bits.push_bytes_msb(
            &[&head[..2], &[checks], &head[2..], &scrambled.collect_vec()].concat(),
        );
        // A 1 is the lower frequency.
        Ok(bits.iter().map(|bit| !bit).collect())
    }

    #[cfg(test)]
    fn fitted(&self, bytes: &[u8]) -> Vec<u8> {
        let control = (bytes.len() / DATA % MAX_BLOCKS) as u8;
        let mut frame = vec![control, D_STAR_BLOCKS as u8];
        frame.extend(&b"DP0BEM\x4d\xf7"[..self.call_bytes()]);
        frame.extend(bytes.iter().cycle().take(DATA * self.blocks(control)));
        [&frame[..], &TRAILER].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{codec, damage, frame, heard, sent};

    #[test]
    fn the_code_and_the_scrambler_are_as_published() {
        assert_eq!([0x01, 0x3f, 0x71].map(codeword), [0x015, 0x3fc, 0x714]);
        assert_eq!(
            whitening::mobitex().take(4).collect_vec(),
            [0xff, 0x83, 0xdf, 0x17]
        );
    }

    #[test]
    fn a_burst_of_errors_is_corrected_and_a_lost_block_is_marked() {
        let codec = codec(&NX);
        let whole = codec.fitted(&frame(60));
        let mut values = sent(&*codec, &whole);
        let second_block = 64 + 16 + 88 + BLOCK_BITS;
        (0..12).for_each(|bit| damage(&mut values, second_block + 30 + bit, 1, 1));
        assert_eq!(heard(&*codec, &values), [(whole.clone(), Correction::None)]);
        assert!(!is_partial_mobitex(&whole));

        values[second_block..][..100].fill(1.0);
        let (partial, correction) = heard(&*codec, &values).remove(0);
        assert_eq!(
            (&partial[partial.len() - 6..], correction),
            (&[0xaa, 2, 0, 0, 0, 0xbb][..], Correction::Partial(1))
        );
        assert!(is_partial_mobitex(&partial) && codec.encode(&partial).is_err());
    }
}
