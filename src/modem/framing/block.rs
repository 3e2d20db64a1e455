//! What framings share that send a sync word and then a block whose length its first symbols tell.

use std::ops::Range;

use super::codec::{
    Codec, Correction, Cue, Decoded, Encoded, Finding, FramingError, Fresh, IsHeard, Resume,
};
use super::sync::Start;
use crate::modem::bits::Bits;
use crate::modem::demod::{SoftSymbols, error_chance};
use crate::modem::fec::{Corrected, LineCode};

/// No sync word is longer.
const MAX_SYNC: usize = 64;
/// A header is read up to this many bytes.
const MAX_HEADER_BYTES: usize = 32;
/// The limits of `is_worth_checking`, in symbols.
const MAX_EXPECTED_ERRORS: f32 = 6.0;
const IDLE_ENDING: usize = 24;
/// A block's first symbols, which surely are its frame's, whatever its length turns out to be.
pub const OPENING: usize = 64;

/// What a framing of sync word and block must say for `Blocks` to make a codec of it.
pub trait Block: Send + Sync + 'static {
    /// Symbols from the start that must have come before `find` and `length` can be asked.
    fn header(&self) -> usize;

    /// The preamble, least significant bit first.
    fn idle(&self) -> u8 {
        0xaa
    }

    fn line_code(&self) -> LineCode {
        LineCode::NRZ
    }

    /// As in `Codec`.
    fn has_runs(&self) -> bool {
        false
    }

    /// How far past the start its sync word reaches, if that is spread through the block.
    fn sync_lag(&self) -> usize {
        0
    }

    /// The blocks whose sync words end just before one of `starts`. Outside a burst the search must
    /// be strict, as noise is searched all day.
    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start>;

    /// Symbols from the start to the block's end; if the header cannot be read, the fewest that there can be.
    fn length(&self, variant: usize, header: &[u8]) -> usize;

    /// `values` are those symbols, positive for a 1.
    fn decode(&self, variant: usize, values: &[f32]) -> Option<Payload>;

    /// The sync word and the block.
    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError>;

    /// As in `Codec`.
    #[cfg(test)]
    fn fitted(&self, bytes: &[u8]) -> Vec<u8> {
        bytes.to_vec()
    }
}

/// What a block held.
#[derive(Debug, PartialEq)]
pub struct Payload {
    pub bytes: Vec<u8>,
    /// Symbols from the block's start to the frame's end.
    pub length: usize,
    pub correction: Correction,
}

impl Payload {
    /// All the data of a Reed-Solomon block that ends after this many symbols.
    pub fn of(corrected: Corrected, length: usize) -> Self {
        Self {
            bytes: corrected.data,
            length,
            correction: Correction::Bytes(corrected.count),
        }
    }
}

/// The codec of a block framing.
pub struct Blocks<B>(pub B);

impl<B: Block> Blocks<B> {
    fn starts(&self, bits: &Bits, from: usize, is_in_burst: bool) -> Vec<Start> {
        let last_complete = |end: usize| (end + 1).saturating_sub(self.0.header());
        self.0.find(
            bits,
            last_complete(from)..last_complete(bits.len()),
            is_in_burst,
        )
    }

    fn extent(&self, bits: &Bits, start: Start) -> Range<usize> {
        let header = header(bits, start, (self.0.header() / 8).min(MAX_HEADER_BYTES));
        start.at..start.at + self.0.length(start.variant, &header)
    }
}

/// The one codec of a block framing.
pub fn only(block: impl Block) -> Vec<Box<dyn Codec>> {
    vec![Box::new(Blocks(block))]
}

/// This many bytes after a sync word, the most significant bit first and in its polarity.
pub fn header(bits: &Bits, start: Start, count: usize) -> Vec<u8> {
    let byte = |index: usize| {
        let byte = (bits.word(start.at + 8 * index) as u8).reverse_bits();
        if start.is_inverted { !byte } else { byte }
    };
    (0..count).map(byte).collect()
}

impl<B: Block> Codec for Blocks<B> {
    fn line_code(&self) -> LineCode {
        self.0.line_code()
    }

    fn lag(&self) -> usize {
        MAX_SYNC + self.0.header() + self.0.sync_lag()
    }

    fn has_runs(&self) -> bool {
        self.0.has_runs()
    }

    fn scan(&self, bits: &Bits, fresh: Fresh, cues: &mut Vec<Cue>) {
        let from = fresh.burst_from.unwrap_or(fresh.from);
        for start in self.starts(bits, from, fresh.burst_from.is_some()) {
            cues.push(Cue::Block(self.extent(bits, start)));
        }
    }

    fn decode(&self, symbols: &SoftSymbols, is_heard: IsHeard) -> Vec<Finding> {
        let mut findings = Vec::new();
        let mut decoded_to = 0;
        for start in self.starts(&symbols.bits, 0, true) {
            if start.at < decoded_to {
                continue;
            }
            if is_heard(start.at + OPENING / 2) {
                findings.push(Finding::Heard);
                continue;
            }
            let block = self.extent(&symbols.bits, start);
            if block.end > symbols.bits.len() {
                findings.push(Finding::Unfinished(block));
                continue;
            }
            let mut values = symbols.values(block);
            if start.is_inverted {
                for value in &mut values {
                    *value = -*value;
                }
            }
            findings.push(match self.0.decode(start.variant, &values) {
                Some(payload) => {
                    decoded_to = start.at + payload.length;
                    Finding::Frame(Decoded {
                        bytes: payload.bytes,
                        symbols: start.at..decoded_to,
                        correction: payload.correction,
                    })
                }
                None => Finding::Damaged(start.at..start.at + OPENING),
            });
        }
        findings
    }

    fn resume(&self, symbols: &SoftSymbols, _is_heard: IsHeard) -> Option<Resume> {
        let unseen = MAX_SYNC + self.0.header().min(4 * MAX_HEADER_BYTES);
        Some(Resume {
            at: symbols.bits.len().saturating_sub(unseen),
            is_sure: false,
        })
    }

    fn idle(&self) -> u8 {
        self.0.idle()
    }

    fn encode(&self, frame: &[u8]) -> Result<Encoded, FramingError> {
        let bits = self.0.encode(frame)?;
        Ok(Encoded {
            end: bits.len(),
            bits,
        })
    }

    #[cfg(test)]
    fn fitted(&self, bytes: &[u8]) -> Vec<u8> {
        self.0.fitted(bytes)
    }
}

/// Whether a block with only a 16-bit CRC is worth checking. Junk passes such a CRC once in 65,536 times.
///
/// It must not be expected to have many wrong bits. Noise is expected to have one in fifteen. It must also not end in
/// a steady level or a preamble, as a transmission does that was cut off.
pub fn is_worth_checking(values: &[f32]) -> bool {
    let ending = &values[values.len().saturating_sub(IDLE_ENDING)..];
    let is_idle = ending.len() == IDLE_ENDING
        && ending
            .iter()
            .zip(&ending[2..])
            .all(|(a, b)| (*a > 0.0) == (*b > 0.0));
    expected_errors(values) <= MAX_EXPECTED_ERRORS && !is_idle
}

/// About how many of these symbols are wrong.
pub fn expected_errors(values: &[f32]) -> f32 {
    values.iter().map(|value| error_chance(value.abs())).sum()
}

/// What the framings' tests share.
#[cfg(test)]
pub mod testing {
    use super::*;
    use crate::modem::framing::{Framing, FramingFamily};

    /// What sends and receives a framing in its commonest mode.
    pub fn codec(kind: &'static FramingFamily) -> Box<dyn Codec> {
        Framing::of(kind).codecs(kind.common()[0]).remove(0)
    }

    /// A frame's symbols between idle bytes, as ±1 before the line code.
    pub fn sent(codec: &dyn Codec, frame: &[u8]) -> Vec<f32> {
        let mut bits = Bits::default();
        bits.push_bytes(&[codec.idle(); 8]);
        bits.append(&codec.encode(frame).unwrap().bits);
        bits.push_bytes(&[codec.idle(); 40]);
        bits.to_values()
    }

    /// Each frame in these symbols, with what it took.
    pub fn heard(codec: &dyn Codec, values: &[f32]) -> Vec<(Vec<u8>, Correction)> {
        let findings = codec.decode(&SoftSymbols::of_values(values), &|_| false);
        let frame = |finding| match finding {
            Finding::Frame(frame) => Some((frame.bytes, frame.correction)),
            _ => None,
        };
        findings.into_iter().filter_map(frame).collect()
    }

    /// Inverts one symbol in each of `count` bytes, `stride` bytes apart, from symbol `first` on.
    pub fn damage(values: &mut [f32], first: usize, stride: usize, count: usize) {
        for value in values[first..].iter_mut().step_by(8 * stride).take(count) {
            *value = -*value;
        }
    }

    pub fn frame(length: usize) -> Vec<u8> {
        let mut random = fastrand::Rng::with_seed(length as u64);
        (0..length).map(|_| random.u8(..)).collect()
    }
}
