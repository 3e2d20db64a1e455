//! The extended Golay (24,12) code, as GomSpace's radios send it: twelve parity bits, then twelve data bits.
//!
//! Its words differ in at least 8 bits. With only 4,096 of them, the nearest is found by trying all.

use crate::modem::dsp::simd;
use crate::util::number::big_endian;

/// Each parity bit is the parity of the data under one of these masks.
const ROWS: [u32; 12] = [
    0x8ed, 0x1db, 0x3b5, 0x769, 0xed1, 0xda3, 0xb47, 0x68f, 0xd1d, 0xa3b, 0x477, 0xffe,
];

static WORDS: [u32; 4096] = {
    let mut words = [0; 4096];
    let mut data = 0;
    while data < words.len() {
        let mut parity = 0;
        let mut row = 0;
        while row < ROWS.len() {
            parity = parity << 1 | ((data as u32 & ROWS[row]).count_ones() % 2);
            row += 1;
        }
        words[data] = parity << 12 | data as u32;
        data += 1;
    }
    words
};

/// The data of the word that is nearest to what was received.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Nearest {
    /// The high four data bits, and the low eight.
    pub flags: u8,
    pub byte: u8,
    pub errors: u32,
}

/// The codeword of twelve data bits.
pub fn encode(flags: u8, byte: u8) -> [u8; 3] {
    let [_, high, middle, low] = WORDS[usize::from(flags) << 8 | usize::from(byte)].to_be_bytes();
    [high, middle, low]
}

/// The nearest of the words with these flags. Knowing them leaves 16 bits of redundancy.
pub fn decode_with_flags(received: &[u8], flags: u8) -> Nearest {
    let word = big_endian(&received[..received.len().min(3)]) as u32;
    let [_, _, errors, byte] =
        nearest(word, &WORDS[usize::from(flags) << 8..][..256]).to_be_bytes();
    Nearest {
        flags,
        byte,
        errors: errors.into(),
    }
}

/// A word with the `usual` flags is preferred, unless another is nearer by more than one bit.
pub fn decode(received: &[u8], usual: u8) -> Nearest {
    let cost = |word: &Nearest| {
        if word.flags == usual {
            2 * word.errors
        } else {
            2 * word.errors + 3
        }
    };
    let mut best = decode_with_flags(received, usual);
    for flags in 0..16 {
        let other = decode_with_flags(received, flags);
        if cost(&other) < cost(&best) {
            best = other;
        }
    }
    best
}

simd!(
    /// The nearest word's distance, shifted left by 8, with that word's low byte.
    fn nearest(received: u32, words: &[u32]) -> u32 {
        let rank = |word: &u32| (word ^ received).count_ones() << 8 | (word & 0xff);
        words.iter().map(rank).fold(u32::MAX, u32::min)
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encodes_the_known_words() {
        assert_eq!(encode(0, 0x01), [0xff, 0xe0, 0x01]);
        assert_eq!(encode(0, 0x46), [0x3e, 0xf0, 0x46]);
        assert_eq!(encode(6, 0x46), [0x18, 0x16, 0x46]);
    }

    #[test]
    fn corrects_three_bits_whatever_the_flags() {
        for usual in [0, 6] {
            let found = decode(&[0x19, 0x14, 0xc6], usual);
            assert_eq!(
                found,
                Nearest {
                    flags: 6,
                    byte: 0x46,
                    errors: 3
                }
            );
        }
    }
}
