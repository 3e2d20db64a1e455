//! Additive scramblers: a fixed sequence that is XORed onto each block from its start.

/// The bytes of a shift register's sequence, in which each bit is the XOR of those this many places before it.
/// Its first bits are those of `start`, from the least significant up.
fn sequence(taps: &'static [usize], start: u32) -> impl Iterator<Item = u8> {
    let length = taps[taps.len() - 1];
    // The next bit to go out is bit 0.
    let mut register = start & ((1 << length) - 1);
    std::iter::repeat_with(move || {
        let byte = register as u8;
        for _ in 0..8 {
            let feedback = taps
                .iter()
                .fold(0, |sum, back| sum ^ (register >> (length - back)));
            register = register >> 1 | (feedback & 1) << (length - 1);
        }
        byte
    })
}

/// CCSDS's pseudo-randomiser, x⁸ + x⁷ + x⁵ + x³ + 1. It is its own inverse.
pub fn ccsds(bytes: &mut [u8]) {
    for (byte, noise) in bytes.iter_mut().zip(sequence(&[1, 3, 5, 8], u32::MAX)) {
        *byte ^= noise.reverse_bits();
    }
}

/// Mobitex's scrambler, x⁹ + x⁴ + 1, with the most significant bit of each byte first.
pub fn mobitex() -> impl Iterator<Item = u8> {
    sequence(&[5, 9], u32::MAX).map(u8::reverse_bits)
}

/// The whitening of a radio chip.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Whitening {
    None,
    Ccsds,
    /// PN9, x⁹ + x⁵ + 1, from these nine bits. Chips differ in which end of a byte they fill first.
    Pn9 {
        start: u16,
        is_msb_first: bool,
    },
}

impl Whitening {
    /// That of Texas Instruments' CC11xx.
    pub const TI: Self = Self::Pn9 {
        start: 0x1ff,
        is_msb_first: false,
    };

    /// It is its own inverse.
    pub fn apply(self, bytes: &mut [u8]) {
        match self {
            Self::None => {}
            Self::Ccsds => ccsds(bytes),
            Self::Pn9 {
                start,
                is_msb_first,
            } => {
                for (byte, noise) in bytes.iter_mut().zip(sequence(&[4, 9], start.into())) {
                    *byte ^= if is_msb_first {
                        noise.reverse_bits()
                    } else {
                        noise
                    };
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sequences_begin_as_published() {
        let mut bytes = [0; 8];
        ccsds(&mut bytes);
        assert_eq!(bytes, [0xff, 0x48, 0x0e, 0xc0, 0x9a, 0x0d, 0x70, 0xbc]);
        bytes = [0; 8];
        Whitening::TI.apply(&mut bytes);
        assert_eq!(bytes, [0xff, 0xe1, 0x1d, 0x9a, 0xed, 0x85, 0x33, 0x24]);
    }
}
