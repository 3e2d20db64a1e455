//! HDLC as AX.25 uses it: flags, bit stuffing and a 16-bit FCS, over NRZI and perhaps G3RUH's scrambler.

use std::ops::Range;

use itertools::Itertools;

use super::codec::{
    Codec, Correction, Cue, Decoded, Encoded, Finding, FramingError, Fresh, IsHeard, Resume,
    check_size,
};
use super::stuffing::{self, FLAG, FLAG_BITS, MAX_BITS, MIN_BITS};
use super::{chase, doubt, plausible};
use crate::ax25::{MAX_FRAME, address_length};
use crate::modem::bits::Bits;
use crate::modem::demod::SoftSymbols;
use crate::modem::fec::LineCode;

/// With fewer errors than these to be expected, a frame is so seldom wrong that no rival is looked for.
const FEW_ERRORS_IN_BINARY: f32 = 0.3;
const FEW_ERRORS_IN_TEXT: f32 = 0.5;
/// A lone flag with fewer errors than this to be expected in it was really sent.
const MAX_ERRORS_IN_A_FLAG: f32 = 0.002;
/// Of a span's last flags, this many are looked at for one that is real.
const LAST_FLAGS: usize = 3;

/// The codec of plain AX.25.
pub struct Hdlc {
    pub line_code: LineCode,
}

impl Codec for Hdlc {
    fn line_code(&self) -> LineCode {
        self.line_code
    }

    /// A frame that the stream pass decodes is not looked at again.
    fn lag(&self) -> usize {
        0
    }

    fn scan(&self, bits: &Bits, fresh: Fresh, cues: &mut Vec<Cue>) {
        let unsearched = fresh.from.saturating_sub(FLAG_BITS - 1)..bits.len();
        let mut previous = None;
        for flag in stuffing::flags(bits, unsearched) {
            let opening = previous
                .replace(flag)
                .or_else(|| stuffing::flag_before(bits, flag));
            let start = opening.map_or(flag.saturating_sub(MAX_BITS + 1), |opening| {
                opening + FLAG_BITS
            });
            let gap = start.min(flag)..flag;
            // Noise has a flag every 256 bits, and a good FCS now and then.
            let is_in_burst = fresh.burst_from.is_some();
            let is_worth_checking = is_in_burst || plausible::begins_like_a_frame(bits, gap.start);
            let frame = is_worth_checking
                .then(|| stuffing::frame(bits, gap.clone()))
                .flatten();
            cues.push(
                match frame.filter(|frame| is_in_burst || address_length(frame).is_some()) {
                    Some(bytes) => Cue::Frame(decoded(bytes, gap, Correction::None)),
                    None => Cue::Gap(gap),
                },
            );
        }
    }

    fn decode(&self, symbols: &SoftSymbols, is_heard: IsHeard) -> Vec<Finding> {
        let bits = &symbols.bits;
        let flags = stuffing::flags(bits, 0..bits.len());
        let gaps = flags
            .tuple_windows()
            .map(|(open, close)| open + FLAG_BITS..close);
        let examine = |gap: Range<usize>| {
            if is_heard(gap.start.midpoint(gap.end)) {
                return Some(Finding::Heard);
            }
            let is_believed = |frame: &Vec<u8>| {
                let limit = doubt::limit(frame, self.line_code.has_g3ruh()) + doubt::UNREPAIRED;
                (address_length(frame).is_some() || has_real_flags(symbols, &gap))
                    && symbols.expected_errors(&gap) < limit
            };
            if let Some(bytes) = stuffing::frame(bits, gap.clone()).filter(is_believed) {
                Some(Finding::Frame(decoded(bytes, gap, Correction::None)))
            } else if plausible::begins_like_a_frame(bits, gap.start) {
                Some(Finding::Damaged(
                    past_false_flag(symbols, &gap).unwrap_or(gap),
                ))
            } else {
                stuffing::is_double_flag(bits, gap.end).then_some(Finding::Outline(gap))
            }
        };
        gaps.filter(|gap| gap.len() >= MIN_BITS)
            .filter_map(examine)
            .collect()
    }

    fn repair(&self, symbols: &SoftSymbols, damaged: &Range<usize>) -> Option<Decoded> {
        let (bytes, between) = chase::decode(symbols, damaged, self.line_code.has_g3ruh())?;
        Some(decoded(bytes, between, Correction::Guessed))
    }

    fn is_doubtful(&self, frame: &[u8]) -> bool {
        !plausible::is_text(frame)
    }

    fn few_errors(&self, frame: &[u8]) -> f32 {
        if plausible::is_text(frame) {
            FEW_ERRORS_IN_TEXT
        } else {
            FEW_ERRORS_IN_BINARY
        }
    }

    fn has_rival(&self, symbols: &SoftSymbols, place: &Range<usize>, frame: &[u8]) -> bool {
        chase::has_rival(symbols, place, frame)
    }

    /// At the last flag, unless errors seem to have made that.
    fn resume(&self, symbols: &SoftSymbols, is_heard: IsHeard) -> Option<Resume> {
        let bits = &symbols.bits;
        let flags = stuffing::flags(bits, 0..bits.len()).collect_vec();
        let is_real = |&&flag: &&usize| {
            let is_second = flag
                .checked_sub(FLAG_BITS)
                .is_some_and(|before| stuffing::is_double_flag(bits, before));
            is_second
                || plausible::begins_like_a_frame(bits, flag + FLAG_BITS)
                || is_heard(flag.saturating_sub(FLAG_BITS))
        };
        let real = flags.iter().rev().take(LAST_FLAGS).find(is_real);
        Some(Resume {
            at: *real.or(flags.last())?,
            is_sure: real.is_some(),
        })
    }

    fn idle(&self) -> u8 {
        FLAG
    }

    fn encode(&self, frame: &[u8]) -> Result<Encoded, FramingError> {
        check_size(frame, "AX.25", 1..=MAX_FRAME)?;
        let mut bits = Bits::default();
        stuffing::push_frame(&mut bits, frame);
        Ok(Encoded {
            end: bits.len() + FLAG_BITS,
            bits,
        })
    }
}

/// A frame ends with its closing flag.
fn decoded(bytes: Vec<u8>, between: Range<usize>, correction: Correction) -> Decoded {
    Decoded {
        bytes,
        symbols: between.start..between.end + FLAG_BITS,
        correction,
    }
}

/// Whether both flags around a gap were really sent. Errors can make a flag that cuts a short piece off a frame.
fn has_real_flags(symbols: &SoftSymbols, gap: &Range<usize>) -> bool {
    let is_sure =
        |flag: usize| symbols.expected_errors(&(flag..flag + FLAG_BITS)) < MAX_ERRORS_IN_A_FLAG;
    let is_double = |first: usize| stuffing::is_double_flag(&symbols.bits, first);
    let opening = gap.start - FLAG_BITS;
    (is_double(opening.saturating_sub(FLAG_BITS)) || is_sure(opening))
        && (is_double(gap.end) || is_sure(gap.end))
}

/// The gap up to the next flag, if errors seem to have made a lone flag inside the frame.
fn past_false_flag(symbols: &SoftSymbols, gap: &Range<usize>) -> Option<Range<usize>> {
    let bits = &symbols.bits;
    let next = stuffing::flags(bits, gap.end + 1..bits.len()).next()?;
    let longer = gap.start..next;
    let is_lone = next > gap.end + 3 * FLAG_BITS
        && !plausible::begins_like_a_frame(bits, gap.end + FLAG_BITS);
    let is_repairable = || symbols.expected_errors(&longer) <= chase::MAX_EXPECTED_ERRORS;
    (is_lone && stuffing::is_double_flag(bits, next) && is_repairable()).then_some(longer)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{heard, sent};

    const HDLC: Hdlc = Hdlc {
        line_code: LineCode::NRZ,
    };
    const FRAME: &[u8] =
        b"\x86\xa2\x40\x40\x40\x40\x60\xa4\xa6\x60\x92\xa6\xa6\xe1\x03\xf0hello, world";

    #[test]
    fn the_stream_pass_gives_a_frame_when_its_closing_flag_comes() {
        let values = sent(&HDLC, FRAME);
        let end = 64 + HDLC.encode(FRAME).unwrap().end;
        let cues = |from: usize, to: usize| {
            let mut cues = Vec::new();
            let bits = Bits::from_signs(&values[..to], |&value| value);
            HDLC.scan(
                &bits,
                Fresh {
                    from,
                    burst_from: None,
                },
                &mut cues,
            );
            cues
        };
        assert_eq!(cues(70, end - 1), []);
        let frame = Decoded {
            bytes: FRAME.to_vec(),
            symbols: 64..end,
            correction: Correction::None,
        };
        assert_eq!(cues(end - 1, end), [Cue::Frame(frame)]);
    }

    #[test]
    fn a_frame_with_no_address_needs_flags_that_are_sure() {
        let frame = b"no address is in this frame";
        let mut values = sent(&HDLC, frame);
        let end = 64 + HDLC.encode(frame).unwrap().end;
        values.truncate(end);
        values.extend([1.0, -1.0].repeat(20));
        assert_eq!(heard(&HDLC, &values).len(), 1);
        values[end - 3] *= 0.05;
        assert_eq!(heard(&HDLC, &values), []);
    }

    #[test]
    fn a_frame_that_weak_symbols_would_turn_into_another_has_a_rival() {
        let binary = [&FRAME[..16], &[0; 12]].concat();
        let mut values = sent(&HDLC, &binary);
        let place = 64..64 + HDLC.encode(&binary).unwrap().end;
        let has_rival =
            |values: &[f32]| HDLC.has_rival(&SoftSymbols::of_values(values), &place, &binary);
        // These four errors are the FCS's own polynomial, so it cannot notice them.
        for bit in [0, 4, 11, 16] {
            assert!(!has_rival(&values));
            values[64 + 140 + bit] *= 0.1;
        }
        assert!(has_rival(&values));
    }

    #[test]
    fn a_doubtful_error_is_repaired_and_a_sure_one_is_not() {
        for (error, is_repaired) in [(-0.1, true), (-1.0, false)] {
            let mut values = sent(&HDLC, FRAME);
            values[230] *= error;
            assert_eq!(heard(&HDLC, &values), []);
            let symbols = SoftSymbols::of_values(&values);
            let [Finding::Damaged(gap)] = &HDLC.decode(&symbols, &|_| false)[..] else {
                panic!("no damaged frame");
            };
            let repaired = HDLC.repair(&symbols, gap).map(|frame| frame.bytes);
            assert_eq!(repaired.as_deref(), is_repaired.then_some(FRAME));
        }
    }
}
