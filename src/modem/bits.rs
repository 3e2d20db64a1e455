//! Bits packed into words, so that flags, stuffing and sync words are found many at a time.

/// A string of bits. The earliest bit is the least significant, as AX.25 sends a byte.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    /// An empty list with memory for this many bits.
    pub fn with_room_for(bits: usize) -> Self {
        Self {
            words: Vec::with_capacity(bits.div_ceil(64)),
            len: 0,
        }
    }

    /// How many bits it holds.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Empties it, and keeps its memory.
    pub fn clear(&mut self) {
        self.words.clear();
        self.len = 0;
    }

    /// Appends the low `count` bits of `value`, at most 64.
    #[inline]
    pub fn push(&mut self, value: u64, count: usize) {
        if count == 0 {
            return;
        }
        let value = value & (u64::MAX >> (64 - count));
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

    /// Appends each byte, least significant bit first.
    pub fn push_bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.push(byte.into(), 8);
        }
    }

    /// Appends each byte, most significant bit first.
    pub fn push_bytes_msb(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.push(byte.reverse_bits().into(), 8);
        }
    }

    /// Adds all of another's bits.
    pub fn append(&mut self, other: &Self) {
        for at in (0..other.len).step_by(64) {
            self.push(other.word(at), (other.len - at).min(64));
        }
    }

    /// The 64 bits from `at` on, with zeros past the end.
    #[inline]
    pub fn word(&self, at: usize) -> u64 {
        let whole = |index: usize| u128::from(self.words.get(index).copied().unwrap_or(0));
        let both = whole(at / 64) | whole(at / 64 + 1) << 64;
        (both >> (at % 64)) as u64
    }

    /// One bit, or false past the end.
    #[inline]
    pub fn get(&self, at: usize) -> bool {
        let word = self.words.get(at / 64).copied().unwrap_or(0);
        (word >> (at % 64)) & 1 == 1
    }

    /// Inverts the bits that are set in `pattern`, placed at `at`.
    pub fn flip(&mut self, at: usize, pattern: u64) {
        let inside = self.len.saturating_sub(at).min(64);
        let wide = (u128::from(pattern) & ((1 << inside) - 1)) << (at % 64);
        let parts = [wide as u64, (wide >> 64) as u64];
        for (word, part) in self.words.iter_mut().skip(at / 64).zip(parts) {
            *word ^= part;
        }
    }

    /// Forgets the first `64 * words` bits.
    pub fn drop_words(&mut self, words: usize) {
        self.words.drain(..words);
        self.len -= 64 * words;
    }

    /// The bits from the earliest on.
    pub fn iter(&self) -> impl Iterator<Item = bool> {
        (0..self.len).map(|at| self.get(at))
    }

    /// Each bit as a soft value with no doubt in it: +1 for a 1, and −1 for a 0.
    pub fn to_values(&self) -> Vec<f32> {
        self.iter()
            .map(|bit| if bit { 1.0 } else { -1.0 })
            .collect()
    }

    /// The whole bytes, each taken least significant bit first.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(8 * self.words.len());
        for word in &self.words {
            bytes.extend_from_slice(&word.to_le_bytes());
        }
        bytes.truncate(self.len / 8);
        bytes
    }

    /// The whole bytes, each taken most significant bit first.
    pub fn to_bytes_msb(&self) -> Vec<u8> {
        self.to_bytes().into_iter().map(u8::reverse_bits).collect()
    }

    /// Each byte, most significant bit first.
    pub fn from_bytes_msb(bytes: &[u8]) -> Self {
        let mut bits = Self::default();
        bits.push_bytes_msb(bytes);
        bits
    }

    /// A 1 for each positive value.
    #[inline]
    pub fn from_signs<T>(values: &[T], value: impl Fn(&T) -> f32) -> Self {
        let pack = |chunk: &[T]| {
            let newest_first = chunk.iter().rev();
            newest_first.fold(0, |word, item| word << 1 | u64::from(value(item) > 0.0))
        };
        Self {
            words: values.chunks(64).map(pack).collect(),
            len: values.len(),
        }
    }
}

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(values: I) -> Self {
        let mut bits = Self::default();
        for value in values {
            bits.push(value.into(), 1);
        }
        bits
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

    #[test]
    fn bytes_go_in_either_order() {
        let bits = Bits::from_bytes_msb(&[0x80, 0x03]);
        assert!(bits.get(0) && !bits.get(7));
        assert_eq!(bits.to_bytes(), [0x01, 0xc0]);
        assert_eq!(bits.to_bytes_msb(), [0x80, 0x03]);
    }
}
