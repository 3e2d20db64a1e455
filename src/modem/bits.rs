//! Bits packed into words, so that flags and stuffing are found many at a time.

/// A string of bits. The earliest bit is the least significant, as AX.25 sends a byte.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    pub fn len(&self) -> usize {
        self.len
    }

    /// Appends the low `count` bits of `value`, at most 64.
    #[inline]
    pub fn push(&mut self, value: u64, count: usize) {
        if count == 0 {
            return;
        }
        let value = value & u64::MAX >> (64 - count);
        let used = self.len % 64;
        match self.words.last_mut() {
            Some(last) if used > 0 => {
                *last |= value << used;
                if used + count > 64 {
                    self.words.push(value >> (64 - used));
                }
            }
            _ => self.words.push(value),
        }
        self.len += count;
    }

    pub fn push_bytes(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.push(byte.into(), 8));
    }

    /// The 64 bits from `at` on, with zeros past the end.
    #[inline]
    pub fn word(&self, at: usize) -> u64 {
        let whole = |index: usize| u128::from(self.words.get(index).copied().unwrap_or(0));
        ((whole(at / 64) | whole(at / 64 + 1) << 64) >> (at % 64)) as u64
    }

    /// Inverts the bits that are set in `pattern`, placed at `at`.
    pub fn flip(&mut self, at: usize, pattern: u64) {
        let inside = self.len.saturating_sub(at).min(64);
        let wide = (u128::from(pattern) & ((1 << inside) - 1)) << (at % 64);
        for (word, part) in self
            .words
            .iter_mut()
            .skip(at / 64)
            .zip([wide as u64, (wide >> 64) as u64])
        {
            *word ^= part;
        }
    }

    /// Forgets the first `64 * words` bits.
    pub fn drop_words(&mut self, words: usize) {
        self.words.drain(..words);
        self.len -= 64 * words;
    }

    pub fn iter(&self) -> impl Iterator<Item = bool> {
        (0..self.len).map(|at| self.words[at / 64] >> (at % 64) & 1 == 1)
    }

    /// The whole bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(8 * self.words.len());
        self.words
            .iter()
            .for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
        bytes.truncate(self.len / 8);
        bytes
    }

    /// A 1 for each positive value.
    #[inline]
    pub fn from_signs<T>(values: &[T], value: impl Fn(&T) -> f32) -> Self {
        let pack = |chunk: &[T]| {
            chunk
                .iter()
                .rev()
                .fold(0, |word, item| word << 1 | u64::from(value(item) > 0.0))
        };
        Self {
            words: values.chunks(64).map(pack).collect(),
            len: values.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pushing_reading_and_flipping_cross_word_boundaries() {
        let mut bits = Bits::default();
        bits.push(0, 60);
        bits.push(0xabc, 12);
        assert_eq!((bits.len(), bits.word(60)), (72, 0xabc));
        bits.flip(60, 0xffff);
        assert_eq!(bits.word(60), 0x543);
    }
}
