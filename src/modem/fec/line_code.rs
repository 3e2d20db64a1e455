//! Line codes that a receiver undoes with a shift register: NRZI, differential coding and G3RUH's scrambler.
//!
//! Each is a polynomial over GF(2). A receiver multiplies by it, `out[n] = Σ taps[k] · in[n − k]`,
//! and a transmitter divides.

use crate::modem::bits::Bits;

/// One line code, or several in a row.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LineCode {
    /// Bit k is the term of the symbol k places back.
    taps: u64,
    /// Whether the product is then inverted.
    is_inverted: bool,
}

impl LineCode {
    /// No coding: a 1 is the high level.
    pub const NRZ: Self = Self {
        taps: 1,
        is_inverted: false,
    };
    /// A 0 changes the level. Differential BPSK is the same.
    pub const NRZI: Self = Self {
        taps: 0b11,
        is_inverted: true,
    };
    /// A 1 changes the level.
    pub const NRZM: Self = Self {
        taps: 0b11,
        is_inverted: false,
    };
    /// The scrambler 1 + x¹² + x¹⁷.
    pub const G3RUH: Self = Self {
        taps: 1 | 1 << 12 | 1 << 17,
        is_inverted: false,
    };

    /// The code that a receiver undoes by undoing this one and then `next`.
    pub fn then(self, next: Self) -> Self {
        let passes_inversion = next.taps.count_ones() % 2 == 1;
        Self {
            taps: next.spread(self.taps),
            is_inverted: next.is_inverted != (self.is_inverted && passes_inversion),
        }
    }

    /// Whether G3RUH's scrambler is a part of it. The other codes look only one symbol back.
    pub fn has_g3ruh(self) -> bool {
        self.taps >= Self::G3RUH.taps
    }

    /// The data bits that change when the levels in `pattern` do. Those past bit 63 are lost.
    #[inline(always)]
    pub fn spread(self, pattern: u64) -> u64 {
        let mut product = 0;
        let mut taps = self.taps;
        while taps != 0 {
            product ^= pattern << taps.trailing_zeros();
            taps &= taps - 1;
        }
        product
    }

    /// Turns data bits into levels.
    pub fn encode(self, data: &Bits) -> Bits {
        let mut sent = 0u64;
        let next = |bit: bool| {
            sent <<= 1;
            let feedback = (sent & self.taps).count_ones() % 2 == 1;
            let level = bit ^ self.is_inverted ^ feedback;
            sent |= u64::from(level);
            level
        };
        data.iter().map(next).collect()
    }

    /// Turns levels into data bits.
    pub fn decode(self, levels: &Bits) -> Bits {
        let mut data = Bits::default();
        LineDecoder::new(self).push(levels, &mut data);
        data
    }
}

/// Undoes a line code on an endless stream.
pub struct LineDecoder {
    pub code: LineCode,
    /// What earlier levels still add to the coming bits.
    carry: u64,
}

impl LineDecoder {
    /// Begins as if all earlier levels were 0.
    pub fn new(code: LineCode) -> Self {
        Self { code, carry: 0 }
    }

    /// Appends the data bits of the next levels.
    pub fn push(&mut self, levels: &Bits, data: &mut Bits) {
        for at in (0..levels.len()).step_by(32) {
            let count = (levels.len() - at).min(32);
            let product = self.carry ^ self.code.spread(levels.word(at) & 0xffff_ffff);
            data.push(
                if self.code.is_inverted {
                    !product
                } else {
                    product
                },
                count,
            );
            self.carry = product >> count;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn data() -> Bits {
        Bits::from_bytes_msb(b"any bits at all, for more than a word")
    }

    #[test]
    fn nrzi_changes_the_level_for_a_zero() {
        let levels = LineCode::NRZI.encode(&Bits::from_bytes_msb(&[0b0110_0111]));
        assert_eq!(levels.to_bytes_msb(), [0b1110_1111]);
    }

    #[test]
    fn two_codes_joined_are_one_after_the_other() {
        let joined = LineCode::G3RUH.then(LineCode::NRZI);
        let levels = LineCode::G3RUH.encode(&LineCode::NRZI.encode(&data()));
        assert_eq!(joined.encode(&data()), levels);
        assert_eq!(joined.decode(&levels), data());
    }

    #[test]
    fn either_polarity_decodes_once_the_descrambler_has_filled() {
        let code = LineCode::G3RUH.then(LineCode::NRZI);
        let inverted: Bits = code.encode(&data()).iter().map(|level| !level).collect();
        assert!(
            code.decode(&inverted)
                .iter()
                .skip(18)
                .eq(data().iter().skip(18))
        );
    }
}
