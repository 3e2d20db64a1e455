//! CCSDS's Reed-Solomon (255,223) codeblock: shortened, interleaved, in either basis, and perhaps randomised.

use itertools::Itertools;

use super::{GaloisField, ReedSolomon, SoftBytes, whitening};

static FIELD: GaloisField = GaloisField::new(0x187);
static CODE: ReedSolomon = ReedSolomon {
    field: &FIELD,
    first: 112,
    step: 11,
    checks: Codeblock::PARITY,
};

/// What each bit of a conventional byte becomes in Berlekamp's dual basis.
const DUAL_BITS: [u8; 8] = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];

struct Basis {
    to_air: [u8; 256],
    from_air: [u8; 256],
}

impl Basis {
    const fn new(bits: [u8; 8]) -> Self {
        let mut basis = Self {
            to_air: [0; 256],
            from_air: [0; 256],
        };
        let mut byte = 1usize;
        while byte < 256 {
            let without_lowest = byte & (byte - 1);
            let image = basis.to_air[without_lowest] ^ bits[byte.trailing_zeros() as usize];
            basis.to_air[byte] = image;
            basis.from_air[image as usize] = byte as u8;
            byte += 1;
        }
        basis
    }
}

static DUAL: Basis = Basis::new(DUAL_BITS);
static CONVENTIONAL: Basis = Basis::new([1, 2, 4, 8, 16, 32, 64, 128]);

/// CCSDS's Reed-Solomon codeblock: one or more codewords, interleaved.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Codeblock {
    pub is_dual: bool,
    /// Byte k belongs to codeword k mod this.
    pub interleave: usize,
    pub is_randomised: bool,
}

/// A block's data, and how many of its bytes were wrong.
#[derive(Debug, PartialEq)]
pub struct Corrected {
    pub data: Vec<u8>,
    pub count: usize,
}

impl Codeblock {
    /// The most data bytes, and the parity bytes, of one codeword.
    pub const DATA: usize = 223;
    pub const PARITY: usize = 32;
    /// The commonest kind.
    pub const PLAIN: Self = Self {
        is_dual: false,
        interleave: 1,
        is_randomised: true,
    };

    /// CCSDS's code with only its first this many roots, and so with that many parity bytes.
    pub fn code_with(checks: usize) -> ReedSolomon {
        ReedSolomon { checks, ..CODE }
    }

    fn basis(&self) -> &'static Basis {
        if self.is_dual { &DUAL } else { &CONVENTIONAL }
    }

    /// The bytes on the air for this many of data.
    pub fn length(&self, data: usize) -> usize {
        data + Self::PARITY * self.interleave
    }

    /// The data's length must be a multiple of the interleave.
    pub fn encode(&self, data: &[u8]) -> Vec<u8> {
        let basis = self.basis();
        let mut block = data.to_vec();
        block.resize(self.length(data.len()), 0);
        for first in 0..self.interleave {
            let own = data[first..].iter().step_by(self.interleave);
            let parity = CODE.parity(
                &own.map(|&byte| basis.from_air[usize::from(byte)])
                    .collect_vec(),
            );
            for (slot, byte) in block[data.len() + first..]
                .iter_mut()
                .step_by(self.interleave)
                .zip(parity)
            {
                *slot = basis.to_air[usize::from(byte)];
            }
        }
        self.randomise(&mut block);
        block
    }

    /// `None` unless every codeword decodes.
    pub fn decode(&self, received: &SoftBytes) -> Option<Corrected> {
        let data_length = received.bytes.len().checked_sub(self.length(0))?;
        let basis = self.basis();
        let mut block = received.bytes.clone();
        self.randomise(&mut block);
        let mut count = 0;
        for first in 0..self.interleave {
            let places = (first..block.len()).step_by(self.interleave);
            let mut word = SoftBytes {
                bytes: places
                    .clone()
                    .map(|at| basis.from_air[usize::from(block[at])])
                    .collect(),
                reliabilities: places
                    .clone()
                    .map(|at| received.reliabilities[at])
                    .collect(),
            };
            let last = word.bytes.last().copied();
            count += CODE.correct(&mut word)?;
            // The code is cyclic, so a short word and any bytes after it decode as that word and zeros.
            // That is what a length that was heard too great looks like.
            if word.bytes.len() < Self::DATA + Self::PARITY
                && word.bytes.last() == Some(&0)
                && last != Some(0)
            {
                return None;
            }
            for (at, byte) in places.zip(word.bytes) {
                block[at] = basis.to_air[usize::from(byte)];
            }
        }
        let data = block[..data_length].to_vec();
        // Silence is sliced to one level throughout, which may be a codeword.
        self.randomise(&mut block);
        (!block.iter().all_equal()).then_some(Corrected { data, count })
    }

    fn randomise(&self, block: &mut [u8]) {
        if self.is_randomised {
            whitening::ccsds(block);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BARE: Codeblock = Codeblock {
        is_randomised: false,
        ..Codeblock::PLAIN
    };

    fn received(bytes: &[u8]) -> SoftBytes {
        SoftBytes {
            bytes: bytes.to_vec(),
            reliabilities: vec![1.0; bytes.len()],
        }
    }

    /// The parity of a lone 1 is the generator, whose coefficients CCSDS 131.0-B lists.
    #[test]
    fn the_generator_is_the_published_one() {
        assert_eq!(
            BARE.encode(&[1])[..9],
            [0x01, 0x5b, 0x7f, 0x56, 0x10, 0x1e, 0x0d, 0xeb, 0x61]
        );
    }

    #[test]
    fn interleaving_spreads_a_burst_of_errors() {
        let code = Codeblock {
            is_dual: true,
            interleave: 5,
            is_randomised: true,
        };
        let data: Vec<u8> = (0..500).map(|n| n as u8).collect();
        let mut block = code.encode(&data);
        for byte in &mut block[300..380] {
            *byte = !*byte;
        }
        assert_eq!(
            code.decode(&received(&block)),
            Some(Corrected { data, count: 80 })
        );
    }

    #[test]
    fn neither_silence_nor_a_wrong_length_decodes() {
        assert_eq!(BARE.decode(&received(&[0; 60])), None);
        let block = [BARE.encode(b"some data"), vec![0x55; 2]].concat();
        assert!(BARE.decode(&received(&block[..41])).is_some());
        assert_eq!(BARE.decode(&received(&block[..40])), None);
        assert_eq!(BARE.decode(&received(&block)), None);
    }
}
