//! Line coding: NRZI, and the G3RUH scrambler 1 + x¹² + x¹⁷.

use super::bits::Bits;

/// Turns data bits into levels: a 0 changes the level.
pub fn encode(data: &Bits, scrambled: bool) -> Vec<bool> {
    let (mut level, mut sent) = (false, 0u32);
    let next = |bit: bool| {
        level ^= !bit;
        let feedback = scrambled && (sent >> 11 ^ sent >> 16) & 1 == 1;
        sent = sent << 1 | u32::from(level ^ feedback);
        level ^ feedback
    };
    data.iter().map(next).collect()
}

/// The data bits that change when the levels in `pattern` (up to 46 of them) do.
pub fn spread(pattern: u64, scrambled: bool) -> u64 {
    let nrzi = if scrambled {
        pattern ^ pattern << 12 ^ pattern << 17
    } else {
        pattern
    };
    nrzi ^ nrzi << 1
}

/// Turns levels into data bits. Their polarity does not matter.
pub struct Decoder {
    scrambled: bool,
    /// What earlier levels still add to the coming bits.
    carry: u64,
}

impl Decoder {
    pub fn new(scrambled: bool) -> Self {
        Self {
            scrambled,
            carry: 0,
        }
    }

    /// Decodes the low `count` levels, at most 32.
    pub fn push(&mut self, levels: u64, count: usize, data: &mut Bits) {
        let changes = self.carry ^ spread(levels & ((1 << count) - 1), self.scrambled);
        data.push(!changes, count);
        self.carry = changes >> count;
    }
}

pub fn decode(levels: &Bits, scrambled: bool) -> Bits {
    let (mut decoder, mut data) = (Decoder::new(scrambled), Bits::default());
    for at in (0..levels.len()).step_by(32) {
        decoder.push(levels.word(at), (levels.len() - at).min(32), &mut data);
    }
    data
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_polarity_decodes_once_the_descrambler_has_filled() {
        let mut data = Bits::default();
        (1..4u64).for_each(|n| data.push(n.wrapping_mul(0x9e37_79b9_7f4a_7c15), 64));
        for (scrambled, high) in [(false, 1.0), (false, -1.0), (true, 1.0), (true, -1.0)] {
            let levels =
                Bits::from_signs(
                    &encode(&data, scrambled),
                    |&level| if level { high } else { -high },
                );
            let decoded = decode(&levels, scrambled);
            assert!(decoded.iter().skip(18).eq(data.iter().skip(18)));
        }
    }
}
