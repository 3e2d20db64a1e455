//! Additive scramblers: a fixed sequence that is XORed onto each block from its start.

/// The bytes of a shift register's sequence, in which each bit is the XOR of those so many places before it.
/// It begins with as many ones as the register is long.
fn sequence(taps: &'static [usize]) -> impl Iterator<Item = u8> {
    let length = taps[taps.len() - 1];
    // The next bit to go out is bit 0.
    let mut register = (1u32 << length) - 1;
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
    for (byte, noise) in bytes.iter_mut().zip(sequence(&[1, 3, 5, 8])) {
        *byte ^= noise.reverse_bits();
    }
}

/// The PN9 whitening of Texas Instruments' CC11xx radios, x⁹ + x⁵ + 1. It is its own inverse.
pub fn pn9(bytes: &mut [u8]) {
    for (byte, noise) in bytes.iter_mut().zip(sequence(&[4, 9])) {
        *byte ^= noise;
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
        pn9(&mut bytes);
        assert_eq!(bytes, [0xff, 0xe1, 0x1d, 0x9a, 0xed, 0x85, 0x33, 0x24]);
    }
}
