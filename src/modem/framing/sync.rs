//! Finds a sync word among bits, allowing some of them to be wrong: a sliding Hamming distance.

use std::ops::Range;

use crate::modem::bits::Bits;
use crate::modem::dsp::simd;

/// Places compared at once.
const BATCH: usize = 32;
/// Words compared at once.
const MAX_WORDS: usize = 16;

/// Up to 64 bits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SyncWord {
    /// The earliest bit is the least significant.
    pattern: u64,
    len: usize,
}

/// Where a sync word was found.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Start {
    /// The first symbol after it.
    pub at: usize,
    /// Whether it was its complement, as from a receiver that inverts.
    pub is_inverted: bool,
    pub errors: u32,
    /// Which it was, of a framing that has several.
    pub variant: usize,
}

impl SyncWord {
    /// Of `len` bits, the most significant first.
    pub const fn new(word: u64, len: usize) -> Self {
        Self {
            pattern: word.reverse_bits() >> (64 - len),
            len,
        }
    }

    /// The word as it is sent.
    pub fn bits(self) -> Bits {
        let mut bits = Bits::default();
        bits.push(self.pattern, self.len);
        bits
    }

    /// How many bits it has.
    pub fn length(self) -> usize {
        self.len
    }

    /// Whether the bits hold the word or its complement, exactly and after a preamble that repeats every 4 bits.
    pub fn follows_preamble_in(self, bits: &Bits) -> bool {
        let has_preamble = |start: &Start| {
            let before = start
                .at
                .checked_sub(self.len + 16)
                .map(|first| bits.word(first) as u16);
            before.is_some_and(|word| word == word.rotate_left(4) && word.count_ones() == 8)
        };
        self.find(bits, 0..bits.len(), 0).iter().any(has_preamble)
    }

    /// The words and complements that end just before one of `starts`.
    pub fn find(self, bits: &Bits, starts: Range<usize>, max_errors: u32) -> Vec<Start> {
        let firsts = starts.start.saturating_sub(self.len)..starts.end.saturating_sub(self.len);
        find(self, bits, firsts, max_errors)
    }
}

/// The distance of the pattern from each 32 bits that begin in the low half of `wide`, under a mask.
#[inline(always)]
fn add_distances(wide: u64, pattern: u32, mask: u32, distances: &mut [u32; BATCH]) {
    let low = wide as u32;
    let high = ((wide >> 32) as u32) << 1;
    for (shift, distance) in distances.iter_mut().enumerate() {
        let window = low >> shift | high << (31 - shift);
        *distance += ((window ^ pattern) & mask).count_ones();
    }
}

simd!(
    fn find(word: SyncWord, bits: &Bits, firsts: Range<usize>, max_errors: u32) -> Vec<Start> {
        let mask = u64::MAX >> (64 - word.len);
        let len = word.len as u32;
        let mut found = Vec::new();
        for first in firsts.clone().step_by(BATCH) {
            let mut distances = [0; BATCH];
            add_distances(
                bits.word(first),
                word.pattern as u32,
                mask as u32,
                &mut distances,
            );
            if len > 32 {
                add_distances(
                    bits.word(first + 32),
                    (word.pattern >> 32) as u32,
                    (mask >> 32) as u32,
                    &mut distances,
                );
            }
            let errors = |distance: u32| distance.min(len - distance);
            if distances
                .iter()
                .fold(len, |least, &distance| least.min(errors(distance)))
                > max_errors
            {
                continue;
            }
            for (place, distance) in (first..firsts.end).zip(distances) {
                if errors(distance) <= max_errors {
                    found.push(Start {
                        at: place + word.len,
                        is_inverted: distance > max_errors,
                        errors: errors(distance),
                        variant: 0,
                    });
                }
            }
        }
        found
    }
);

/// Up to 16 words of 64 bits, which are looked for together and only the right way up.
pub struct SyncWords {
    /// For each byte of a window and each value of that byte: its distance from each word.
    distances: Box<[[[u8; MAX_WORDS]; 256]; 8]>,
}

impl SyncWords {
    /// A word's place among them becomes its `variant`.
    pub fn new(words: impl Iterator<Item = SyncWord>) -> Self {
        // A place with no word is as far as can be from everything.
        let mut distances = Box::new([[[8; MAX_WORDS]; 256]; 8]);
        for (variant, word) in words.enumerate() {
            for (table, byte) in distances.iter_mut().zip(word.pattern.to_le_bytes()) {
                for (value, row) in (0..=u8::MAX).zip(table) {
                    row[variant] = (value ^ byte).count_ones() as u8;
                }
            }
        }
        Self { distances }
    }

    /// The words that end just before one of `starts`, in order.
    pub fn find(&self, bits: &Bits, starts: Range<usize>, max_errors: u8) -> Vec<Start> {
        find_any(
            self,
            bits,
            starts.start.saturating_sub(64)..starts.end.saturating_sub(64),
            max_errors,
        )
    }

    #[inline(always)]
    fn distances_from(&self, window: u64) -> [u8; MAX_WORDS] {
        let mut sums = [0; MAX_WORDS];
        for (table, byte) in self.distances.iter().zip(window.to_le_bytes()) {
            for (sum, distance) in sums.iter_mut().zip(&table[usize::from(byte)]) {
                *sum += distance;
            }
        }
        sums
    }
}

simd!(
    fn find_any(
        words: &SyncWords,
        bits: &Bits,
        firsts: Range<usize>,
        max_errors: u8,
    ) -> Vec<Start> {
        let mut found = Vec::new();
        for first in firsts.clone().step_by(64) {
            let wide = u128::from(bits.word(first)) | u128::from(bits.word(first + 64)) << 64;
            let mut distances = [[0; MAX_WORDS]; 64];
            for (shift, row) in distances.iter_mut().enumerate() {
                *row = words.distances_from((wide >> shift) as u64);
            }
            if distances
                .as_flattened()
                .iter()
                .fold(u8::MAX, |least, &distance| least.min(distance))
                > max_errors
            {
                continue;
            }
            for (place, row) in (first..firsts.end).zip(distances) {
                let near = row
                    .into_iter()
                    .enumerate()
                    .filter(|&(_, errors)| errors <= max_errors);
                found.extend(near.map(|(variant, errors)| Start {
                    at: place + 64,
                    is_inverted: false,
                    errors: errors.into(),
                    variant,
                }));
            }
        }
        found
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_found_at_any_place_with_errors_and_inverted() {
        for word in [
            SyncWord::new(0xf1_5e48, 24),
            SyncWord::new(0x5072_f64b_2d90_b1f5, 64),
        ] {
            for (lead, is_inverted) in itertools::iproduct!(0..70, [false, true]) {
                let mut bits: Bits = (0..lead).map(|place| place % 2 == 0).collect();
                bits.append(&word.bits().iter().map(|bit| bit != is_inverted).collect());
                bits.flip(lead + word.len - 3, 0b101);
                let at = bits.len();
                assert_eq!(
                    word.find(&bits, 0..at + 1, 2),
                    [Start {
                        at,
                        is_inverted,
                        errors: 2,
                        variant: 0
                    }]
                );
                assert_eq!(word.find(&bits, 0..at, 2), []);
                assert_eq!(word.find(&bits, 0..at + 1, 1), []);
            }
        }
    }
}
