//! CCSDS telemetry: a sync marker and a Reed-Solomon codeblock, perhaps inside a convolutional code.
//!
//! Nothing on the air tells its parameters, so they come from a satellite's description.

use std::ops::Range;

use super::block::{Block, Payload, only};
use super::codec::{FramingError, check_exact_size};
use super::sync::{Start, SyncWord};
use super::{Design, FramingFamily};
use crate::modem::bits::Bits;
use crate::modem::fec::{Codeblock, Convolutional, LineCode, SoftBytes};
use crate::modem::modulation::Modem;

/// CCSDS's Reed-Solomon and concatenated frames, whose details come from a satellite's description.
pub static FAMILY: FramingFamily = FramingFamily {
    name: "ccsds",
    title: "CCSDS",
    carries_csp: false,
    is_in_auto: false,
    sync: None,
    design: Design::Coded {
        usual: Modem::bpsk,
        common: Vec::new,
        codecs: |_, options| {
            let frames = Frames {
                line_code: options.line_code(),
                precoding: if options.is_precoded {
                    LineCode::NRZM
                } else {
                    LineCode::NRZ
                },
                size: options.frame_size.unwrap_or(Codeblock::DATA),
                code: Codeblock {
                    is_dual: options.is_dual,
                    interleave: options.interleave.unwrap_or(1),
                    is_randomised: !options.is_unrandomised,
                },
            };
            match options.convolutional {
                Some(code) => only(Concatenated::new(frames, code)),
                None => only(frames),
            }
        },
    },
};

const MARKER: SyncWord = SyncWord::new(0x1acf_fc1d, 32);

/// Of a coded marker's 52 symbols, this many may be wrong. Noise matches one of its forms once in 50 million symbols.
const SURE_SYNC_ERRORS: u32 = 5;

/// Whether these levels hold the marker, with any line code, precoding and convolutional code.
pub fn has_ccsds_marker(levels: &Bits) -> bool {
    [LineCode::NRZ, LineCode::NRZI]
        .into_iter()
        .any(|line_code| {
            let bits = line_code.decode(levels);
            let holds =
                |sync: SyncWord, errors| !sync.find(&bits, 0..bits.len(), errors).is_empty();
            let mut forms =
                itertools::iproduct!([LineCode::NRZ, LineCode::NRZM], Convolutional::ALL);
            holds(MARKER, 0)
                || forms
                    .any(|(precoding, code)| holds(coded_marker(precoding, code), SURE_SYNC_ERRORS))
        })
}

/// The symbols of the marker's last 26 bits. Precoding from the other level gives their complement.
fn coded_marker(precoding: LineCode, code: Convolutional) -> SyncWord {
    let symbols = code.encode(&precoding.encode(&MARKER.bits()));
    SyncWord::new(symbols.word(0).reverse_bits(), Concatenated::SYNC_SYMBOLS)
}

/// Frames with no convolutional code.
struct Frames {
    line_code: LineCode,
    precoding: LineCode,
    size: usize,
    code: Codeblock,
}

impl Block for Frames {
    fn header(&self) -> usize {
        0
    }

    fn line_code(&self) -> LineCode {
        self.line_code.then(self.precoding)
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        MARKER.find(bits, starts, if is_in_burst { 4 } else { 3 })
    }

    fn length(&self, _variant: usize, _header: &[u8]) -> usize {
        8 * self.code.length(self.size)
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let corrected = self.code.decode(&SoftBytes::from_values(values))?;
        Some(Payload::of(corrected, values.len()))
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        check_exact_size(frame, FAMILY.title, &[self.size])?;
        let mut bits = MARKER.bits();
        bits.push_bytes_msb(&self.code.encode(frame));
        Ok(bits)
    }
}

/// The code runs over the whole stream, markers and all. But a marker's last 26 bits make the same 52
/// symbols whatever came before, so those are searched for, and noise never needs the Viterbi decoder.
struct Concatenated {
    frames: Frames,
    code: Convolutional,
    sync: SyncWord,
    /// The encoder's state after the marker.
    state: u8,
}

impl Concatenated {
    const SYNC_SYMBOLS: usize = 52;
    /// Noise matches them or their complement so closely 9 times in a million.
    const MAX_SYNC_ERRORS: u32 = 10;
    /// Bytes sent around a frame, in which a receiver's Viterbi decoder settles.
    const PADDING: [u8; 4] = [0x55; 4];

    fn new(frames: Frames, code: Convolutional) -> Self {
        let marker = frames.precoding.encode(&MARKER.bits());
        Self {
            sync: coded_marker(frames.precoding, code),
            state: marker.to_bytes_msb()[3] & 0x3f,
            frames,
            code,
        }
    }
}

impl Block for Concatenated {
    fn header(&self) -> usize {
        0
    }

    fn line_code(&self) -> LineCode {
        self.frames.line_code
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, _is_in_burst: bool) -> Vec<Start> {
        self.sync.find(bits, starts, Self::MAX_SYNC_ERRORS)
    }

    fn length(&self, _variant: usize, _header: &[u8]) -> usize {
        2 * self.frames.length(0, &[])
    }

    fn decode(&self, _variant: usize, values: &[f32]) -> Option<Payload> {
        let mut block = self.code.decode_bytes(values, self.state);
        let levels = Bits::from_bytes_msb(&[&[self.state], &block.bytes[..]].concat());
        block.bytes = self
            .frames
            .precoding
            .decode(&levels)
            .to_bytes_msb()
            .split_off(1);
        Some(Payload::of(self.frames.code.decode(&block)?, values.len()))
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let mut bits = Bits::from_bytes_msb(&Self::PADDING);
        bits.append(&self.frames.encode(frame)?);
        bits.push_bytes_msb(&Self::PADDING);
        Ok(self.code.encode(&self.frames.precoding.encode(&bits)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{damage, frame, heard, sent};
    use crate::modem::framing::{Framing, FramingOptions};

    #[test]
    fn each_variant_is_heard_in_either_polarity_through_errors() {
        let codes = [
            None,
            Some(Convolutional::CCSDS),
            Some(Convolutional::NASA_DSN_UNINVERTED),
        ];
        for (convolutional, is_precoded, sign) in
            itertools::iproduct!(codes, [false, true], [1.0, -1.0])
        {
            let options = FramingOptions {
                frame_size: Some(200),
                interleave: Some(2),
                is_dual: true,
                is_precoded,
                convolutional,
                ..FramingOptions::default()
            };
            let codec = Framing {
                kind: &FAMILY,
                options,
            }
            .codecs(Modem::bpsk(9600))
            .remove(0);
            let mut values: Vec<f32> = sent(&*codec, &frame(200))
                .iter()
                .map(|value| value * sign)
                .collect();
            damage(
                &mut values,
                70,
                3,
                if convolutional.is_some() { 170 } else { 30 },
            );
            assert_eq!(heard(&*codec, &values)[0].0, frame(200), "{options:?}");
        }
    }
}
