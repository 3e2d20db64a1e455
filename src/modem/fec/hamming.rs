//! Mobitex's shortened Hamming (12,8) code, with a soft decoder.

/// The bits of a codeword.
pub const WORD_BITS: usize = 12;

/// The byte and its four check bits.
pub fn codeword(byte: u8) -> u16 {
    let masks = [0xec, 0xd3, 0xba, 0x75];
    masks.into_iter().fold(byte.into(), |word, mask: u8| {
        word << 1 | (byte & mask).count_ones() as u16 & 1
    })
}

/// The likeliest reading of one coded byte.
pub struct Reading {
    pub byte: u8,
    /// By how much it beat the next.
    pub margin: f32,
    /// The word as it was heard.
    pub heard: u16,
}

impl Reading {
    /// Decodes by trying every codeword. A positive value is a 1.
    pub fn of(values: [f32; WORD_BITS]) -> Self {
        // The cost of each four bits' value is the sum of the sizes of the values that it goes against.
        let costs: [[f32; 16]; 3] = std::array::from_fn(|group| {
            std::array::from_fn(|nibble| {
                let against = |bit: usize| {
                    let value = values[4 * group + bit];
                    if nibble >> (3 - bit) & 1 == 1 {
                        -value
                    } else {
                        value
                    }
                };
                (0..4).map(|bit| against(bit).max(0.0)).sum()
            })
        });
        let (mut byte, mut least, mut second) = (0, f32::MAX, f32::MAX);
        for other in 0..=u8::MAX {
            let word = usize::from(codeword(other));
            let cost = costs[0][word >> 8] + costs[1][word >> 4 & 15] + costs[2][word & 15];
            second = second.min(cost.max(least));
            if cost < least {
                (byte, least) = (other, cost);
            }
        }
        // A zero keeps the sign that the scrambler gave it, so that silence does not read as the codeword of zeros.
        let heard = values.iter().fold(0, |word, value| {
            word << 1 | u16::from(value.is_sign_positive())
        });
        Self {
            byte,
            margin: second - least,
            heard,
        }
    }

    /// The data bits as they were heard, with no correction.
    pub fn heard_byte(&self) -> u8 {
        (self.heard >> 4) as u8
    }

    /// How many bits were corrected.
    pub fn errors(&self) -> u32 {
        (codeword(self.byte) ^ self.heard).count_ones()
    }
}
