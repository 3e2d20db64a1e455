//! HDLC's flags and bit stuffing, found a word at a time.

use std::ops::Range;

use crate::ax25::{MAX_FRAME, MIN_FRAME, fcs};
use crate::modem::bits::Bits;

/// The byte between frames, which stuffing keeps out of them.
pub const FLAG: u8 = 0x7e;
pub const FLAG_BITS: usize = 8;
/// The fewest and the most bits between a frame's two flags.
pub const MIN_BITS: usize = 8 * (MIN_FRAME + fcs::LEN);
pub const MAX_BITS: usize = 8 * (MAX_FRAME + fcs::LEN) * 6 / 5 + 1;

/// How far one word of bits is searched, leaving room for the pattern sought.
const STRIDE: usize = 56;

/// Appends the frame and its FCS, with a 0 after every five 1s.
pub fn push_frame(bits: &mut Bits, frame: &[u8]) {
    let mut ones = 0;
    for byte in frame.iter().chain(&fcs::of(frame)) {
        for place in 0..8 {
            let bit = (byte >> place) & 1;
            bits.push(bit.into(), 1);
            if bit == 1 {
                ones += 1;
            } else {
                ones = 0;
            }
            if ones == 5 {
                bits.push(0, 1);
                ones = 0;
            }
        }
    }
}

/// A 1 wherever five 1s in a row begin.
fn five_ones(word: u64) -> u64 {
    word & (word >> 1) & (word >> 2) & (word >> 3) & (word >> 4)
}

/// A 1 wherever a flag begins among the word's first `count` bits, which are at most `STRIDE`.
fn flag_starts(word: u64, count: usize) -> u64 {
    let six_ones = five_ones(word) & (word >> 5);
    !word & (six_ones >> 1) & (!word >> 7) & ((1 << count) - 1)
}

/// Where the flags begin that lie wholly inside `range`.
pub fn flags(bits: &Bits, range: Range<usize>) -> impl Iterator<Item = usize> {
    let end = (range.end + 1).saturating_sub(FLAG_BITS);
    (range.start..end).step_by(STRIDE).flat_map(move |at| {
        let mut found = flag_starts(bits.word(at), STRIDE.min(end - at));
        std::iter::from_fn(move || {
            let place = (found != 0).then(|| at + found.trailing_zeros() as usize)?;
            found &= found - 1;
            Some(place)
        })
    })
}

/// Where the last flag begins that begins before `place`, if a frame could lie between them.
pub fn flag_before(bits: &Bits, place: usize) -> Option<usize> {
    let earliest = place.saturating_sub(MAX_BITS + FLAG_BITS);
    let mut end = place;
    while end > earliest {
        let at = end.saturating_sub(STRIDE);
        let found = flag_starts(bits.word(at), end - at);
        if found != 0 {
            return Some(at + found.ilog2() as usize);
        }
        end = at;
    }
    None
}

/// Whether two flags in a row begin here, which noise and data seldom fake.
pub fn is_double_flag(bits: &Bits, at: usize) -> bool {
    at + 2 * FLAG_BITS <= bits.len() && bits.word(at) as u16 == u16::from_le_bytes([FLAG; 2])
}

/// The bytes between two flags, FCS included and unchecked; `None` if they cannot be a frame.
pub fn unstuff(bits: &Bits, between: Range<usize>) -> Option<Vec<u8>> {
    if !(MIN_BITS..=MAX_BITS).contains(&between.len()) {
        return None;
    }
    let mut plain = Bits::with_room_for(between.len());
    let mut at = between.start;
    while at < between.end {
        let word = bits.word(at);
        let left = between.end - at;
        let run = five_ones(word).trailing_zeros() as usize;
        if run < STRIDE && run + 5 < left {
            let is_abort = (word >> (run + 5)) & 1 == 1;
            if is_abort {
                return None;
            }
            plain.push(word, run + 5);
            at += run + 6;
        } else {
            let count = if left <= STRIDE + 5 { left } else { STRIDE };
            plain.push(word, count);
            at += count;
        }
    }
    let fits = (MIN_BITS..=8 * (MAX_FRAME + fcs::LEN)).contains(&plain.len());
    (fits && plain.len().is_multiple_of(8)).then(|| plain.to_bytes())
}

/// The frame between two flags, if its FCS is right.
pub fn frame(bits: &Bits, between: Range<usize>) -> Option<Vec<u8>> {
    fcs::strip(&unstuff(bits, between)?).map(<[u8]>::to_vec)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn frames_full_of_ones_and_flags_share_one_flag() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut byte = || [0xff, 0x7e, 0x1f, 0xf8, random.u8(..)][random.usize(..5)];
        let sent: Vec<Vec<u8>> = (15..200)
            .map(|len| (0..len).map(|_| byte()).collect())
            .collect();
        let mut bits = Bits::default();
        bits.push_bytes(&[FLAG]);
        for frame in &sent {
            push_frame(&mut bits, frame);
            bits.push_bytes(&[FLAG]);
        }
        let mut heard = Vec::new();
        for (open, close) in flags(&bits, 0..bits.len()).tuple_windows() {
            assert_eq!(flag_before(&bits, close), Some(open));
            heard.extend(frame(&bits, open + FLAG_BITS..close));
        }
        assert_eq!(heard, sent);
    }
}
