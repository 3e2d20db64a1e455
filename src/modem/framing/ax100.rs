//! The two coded modes of GomSpace's NanoCom AX100. Both send a sync word, a length and one Reed-Solomon block.
//!
//! *ASM+Golay* protects the length with a Golay code, and randomises the block. *Reed-Solomon* sends
//! the length as it is, counting itself, and passes everything through G3RUH's scrambler.

use std::ops::Range;

use itertools::Itertools;

use super::block::{Block, Payload, header, only};
use super::codec::{FramingError, check_size};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::csp;
use crate::modem::fec::{Codeblock, LineCode, SoftBytes, golay, whitening};
use crate::modem::modulation::Modem;

/// ASM+Golay: a sync word, a Golay-coded length and Reed-Solomon.
pub static ASM: FramingFamily = FramingFamily {
    name: "ax100-asm",
    title: "AX100 ASM+Golay",
    carries_csp: true,
    is_in_auto: true,
    sync: None,
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, options| {
            only(AsmGolay {
                title: ASM.title,
                sync: SYNC,
                max_errors_in_noise: None,
                line_code: options.line_code(),
                code: Codeblock {
                    is_randomised: !options.is_unrandomised,
                    ..Codeblock::PLAIN
                },
            })
        },
    },
};

/// Reed-Solomon under G3RUH's scrambler.
pub static REED_SOLOMON: FramingFamily = FramingFamily {
    name: "ax100-rs",
    title: "AX100 Reed Solomon",
    carries_csp: true,
    is_in_auto: true,
    sync: None,
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, _| only(Scrambled),
    },
};

/// FORESAIL-1's Skylink frames: ASM+Golay with the sync word of CCSDS.
pub static FORESAIL: FramingFamily = FramingFamily {
    name: "foresail1",
    title: "FORESAIL-1",
    carries_csp: false,
    is_in_auto: true,
    sync: None,
    design: Design::Coded {
        usual: Modem::fsk,
        common: || [9600, 19_200].map(Modem::fsk).to_vec(),
        codecs: |_, options| {
            only(AsmGolay {
                title: FORESAIL.title,
                sync: SyncWord::new(0x1acf_fc1d, 32),
                max_errors_in_noise: Some(FORESAIL_ERRORS_IN_NOISE),
                line_code: options.line_code(),
                code: Codeblock::PLAIN,
            })
        },
    },
};

fn common() -> Vec<Modem> {
    [9600, 4800, 1200, 2400, 19_200].map(Modem::fsk).to_vec()
}

/// The sync word of both modes.
const SYNC: SyncWord = SyncWord::new(0x930b_51de, 32);
/// The shortest block: one byte and its parity.
const SHORTEST: usize = 1 + Codeblock::PARITY;
pub const GOLAY_BITS: usize = 24;

/// The sync words of 32 bits that a Golay word with the `usual` flags follows.
///
/// Together they are as good as a word of 48 bits, which noise matches to within 7 bits twice in a
/// million. A word with other flags passes by the sync word alone, to within 2 bits.
pub fn find_with_golay(
    sync: SyncWord,
    usual: u8,
    bits: &Bits,
    starts: Range<usize>,
    is_in_burst: bool,
) -> Vec<Start> {
    let alone = if is_in_burst { 4 } else { 2 };
    let together = if is_in_burst { 9 } else { 7 };
    let mut found = sync.find(bits, starts, together - 2);
    found.retain(|&start| {
        start.errors <= alone
            || start.errors + golay::decode_with_flags(&header(bits, start, 3), usual).errors
                <= together
    });
    found
}

/// The CCSDS word has long runs of one level, as a receiver's filtered hiss has. So outside a burst, it may have
/// no more wrong bits than this.
const FORESAIL_ERRORS_IN_NOISE: u32 = 2;

struct AsmGolay {
    title: &'static str,
    sync: SyncWord,
    /// The most wrong bits in the sync word outside a burst, if that is fewer than usual.
    max_errors_in_noise: Option<u32>,
    line_code: LineCode,
    code: Codeblock,
}

/// Random data of a full block has 149 different bytes, give or take 5. Data with fewer than this is not random.
const RANDOM_VARIETY: usize = 125;

/// The randomiser's whole sequence is a codeword. So a block of full length decodes both with and without the
/// randomiser, and only its data can show which is right.
fn has_other_randomiser(data: &[u8]) -> bool {
    let mut other = data.to_vec();
    whitening::ccsds(&mut other);
    let looks_random = |bytes: &[u8]| bytes.iter().unique().count() >= RANDOM_VARIETY;
    !csp::has_good_crc(data)
        && (csp::has_good_crc(&other) || looks_random(data) && !looks_random(&other))
}

impl Block for AsmGolay {
    fn header(&self) -> usize {
        GOLAY_BITS
    }

    fn idle(&self) -> u8 {
        0x55
    }

    fn line_code(&self) -> LineCode {
        self.line_code
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        let mut found = find_with_golay(self.sync, 0, bits, starts, is_in_burst);
        if !is_in_burst && let Some(max_errors) = self.max_errors_in_noise {
            found.retain(|start| start.errors <= max_errors);
        }
        found
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        GOLAY_BITS + 8 * usize::from(golay::decode(header, 0).byte).max(SHORTEST)
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let corrected = self
            .code
            .decode(&SoftBytes::from_values(&values[GOLAY_BITS..]))?;
        let is_wrong =
            corrected.data.len() == Codeblock::DATA && has_other_randomiser(&corrected.data);
        (!is_wrong).then(|| Payload::of(corrected, values.len()))
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        check_size(frame, self.title, 1..=Codeblock::DATA)?;
        let block = self.code.encode(frame);
        let mut bits = self.sync.bits();
        bits.push_bytes_msb(&golay::encode(0, block.len() as u8));
        bits.push_bytes_msb(&block);
        Ok(bits)
    }
}

struct Scrambled;

impl Scrambled {
    const CODE: Codeblock = Codeblock {
        is_randomised: false,
        ..Codeblock::PLAIN
    };
}

impl Block for Scrambled {
    fn header(&self) -> usize {
        8
    }

    fn idle(&self) -> u8 {
        0x55
    }

    fn line_code(&self) -> LineCode {
        LineCode::G3RUH
    }

    /// The descrambler makes three errors of one.
    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        SYNC.find(bits, starts, if is_in_burst { 4 } else { 2 })
    }

    fn length(&self, _variant: usize, header: &[u8]) -> usize {
        8 * usize::from(header[0]).max(1 + SHORTEST)
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let corrected = Self::CODE.decode(&SoftBytes::from_values(&values[self.header()..]))?;
        Some(Payload::of(corrected, values.len()))
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        check_size(frame, REED_SOLOMON.title, 1..=Codeblock::DATA - 1)?;
        let block = Self::CODE.encode(frame);
        let mut bits = SYNC.bits();
        bits.push_bytes_msb(&[1 + block.len() as u8]);
        bits.push_bytes_msb(&block);
        Ok(bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::Correction;
    use crate::modem::framing::block::testing::{codec, damage, frame, heard, sent};

    #[test]
    fn both_modes_correct_sixteen_bytes_at_any_length() {
        for (kind, length) in itertools::iproduct!([&ASM, &REED_SOLOMON], [1, 100, 222]) {
            let codec = codec(kind);
            let mut values = sent(&*codec, &frame(length));
            damage(&mut values, 125, 1, 16);
            assert_eq!(
                heard(&*codec, &values),
                [(frame(length), Correction::Bytes(16))]
            );
        }
    }

    #[test]
    fn the_sync_word_and_the_length_may_have_errors_too() {
        let codec = codec(&ASM);
        let mut values = sent(&*codec, &frame(50));
        damage(&mut values, 64, 1, 7);
        assert_eq!(heard(&*codec, &values), [(frame(50), Correction::Bytes(0))]);
    }
}
