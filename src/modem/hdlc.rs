//! HDLC framing: flags and bit stuffing.

use std::ops::Range;

use super::bits::Bits;
use crate::ax25::{MAX_FRAME, MIN_FRAME, fcs};

const FLAG: u64 = 0x7e;
pub const FLAG_BITS: usize = 8;
/// The fewest and the most bits between a frame's two flags.
pub const MIN_BITS: usize = 8 * (MIN_FRAME + fcs::LEN);
pub const MAX_BITS: usize = 8 * (MAX_FRAME + fcs::LEN) * 6 / 5 + 1;

/// How far one word of bits is searched, leaving room for the pattern sought.
const STRIDE: usize = 56;

pub fn push_flags(bits: &mut Bits, count: usize) {
    (0..count).for_each(|_| bits.push(FLAG, FLAG_BITS));
}

/// Appends the frame and its FCS, with a 0 after every five 1s.
pub fn push_frame(bits: &mut Bits, frame: &[u8]) {
    let mut ones = 0;
    for byte in frame.iter().chain(&fcs::of(frame)) {
        for bit in (0..8).map(|place| u64::from(byte >> place & 1)) {
            ones = (ones + bit) * bit;
            bits.push(bit, if ones == 5 { 2 } else { 1 });
            ones %= 5;
        }
    }
}

/// A 1 wherever five 1s in a row begin.
fn five_ones(word: u64) -> u64 {
    word & word >> 1 & word >> 2 & word >> 3 & word >> 4
}

/// Where the flags begin that lie wholly inside `range`.
pub fn flags(bits: &Bits, range: Range<usize>) -> impl Iterator<Item = usize> {
    let end = (range.end + 1).saturating_sub(FLAG_BITS);
    (range.start..end).step_by(STRIDE).flat_map(move |at| {
        let word = bits.word(at);
        let mut found = !word
            & five_ones(word) >> 1
            & word >> 6
            & !word >> 7
            & ((1 << STRIDE.min(end - at)) - 1);
        std::iter::from_fn(move || {
            let place = (found != 0).then(|| at + found.trailing_zeros() as usize)?;
            found &= found - 1;
            Some(place)
        })
    })
}

/// The bytes between two flags, FCS included and unchecked; `None` if they cannot be a frame.
pub fn unstuff(bits: &Bits, between: Range<usize>) -> Option<Vec<u8>> {
    if !(MIN_BITS..=MAX_BITS).contains(&between.len()) {
        return None;
    }
    let (mut plain, mut at) = (Bits::default(), between.start);
    while at < between.end {
        let (word, left) = (bits.word(at), between.end - at);
        let run = five_ones(word).trailing_zeros() as usize;
        if run < STRIDE && run + 5 < left {
            if word >> (run + 5) & 1 == 1 {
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
    let sized = (MIN_BITS..=8 * (MAX_FRAME + fcs::LEN)).contains(&plain.len());
    (sized && plain.len().is_multiple_of(8)).then(|| plain.to_bytes())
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
        push_flags(&mut bits, 1);
        for frame in &sent {
            push_frame(&mut bits, frame);
            push_flags(&mut bits, 1);
        }
        let gaps = flags(&bits, 0..bits.len()).tuple_windows();
        let heard: Vec<_> = gaps
            .filter_map(|(open, close)| frame(&bits, open + FLAG_BITS..close))
            .collect();
        assert_eq!(heard, sent);
    }
}
