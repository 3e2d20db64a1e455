//! The rate 1/2 convolutional code of constraint length 7 (octal 171 and 133), and its soft-decision Viterbi decoder.
//!
//! A state is the last six bits, the newest lowest. States j and j + 32 lead to 2j and 2j + 1, and since both
//! generators take in the newest and the oldest bit, the four branches of such a butterfly have the metrics
//! ±m. All 32 butterflies of a step run side by side, in 16-bit lanes.

use super::SoftBytes;
use crate::modem::bits::Bits;
use crate::modem::dsp::{TINY, mean, simd};

const G1: u8 = 0x4f;
const G2: u8 = 0x6d;
const STATES: usize = 64;
const HALF: usize = STATES / 2;
/// A soft symbol of the mean size becomes this integer, and none more than `LIMIT`. Metrics are then
/// within 6 × 4 × `LIMIT` of each other.
const SCALE: f32 = 64.0;
const LIMIT: f32 = 255.0;
/// How far behind the others the metric of an impossible first state begins.
const IMPOSSIBLE: i16 = 8000;

/// The order and the polarity of each bit's two symbols.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Convolutional {
    pub is_g2_first: bool,
    pub is_g2_inverted: bool,
}

impl Default for Convolutional {
    fn default() -> Self {
        Self::CCSDS
    }
}

impl Convolutional {
    /// G1, and then G2 inverted.
    pub const CCSDS: Self = Self {
        is_g2_first: false,
        is_g2_inverted: true,
    };
    /// G2, and then G1.
    pub const NASA_DSN_UNINVERTED: Self = Self {
        is_g2_first: true,
        is_g2_inverted: false,
    };

    /// Both orders, with and without the inversion.
    pub const ALL: [Self; 4] = [
        Self::CCSDS,
        Self::NASA_DSN_UNINVERTED,
        Self {
            is_g2_first: true,
            is_g2_inverted: true,
        },
        Self {
            is_g2_first: false,
            is_g2_inverted: false,
        },
    ];

    fn symbols(self, register: u8) -> [bool; 2] {
        let parity = |generator: u8| (register & generator).count_ones() % 2 == 1;
        let g1 = parity(G1);
        let g2 = parity(G2) != self.is_g2_inverted;
        if self.is_g2_first { [g2, g1] } else { [g1, g2] }
    }

    /// From state 0, with no tail.
    pub fn encode(self, data: &Bits) -> Bits {
        let mut register = 0;
        let next = |bit: bool| {
            register = register << 1 | u8::from(bit);
            self.symbols(register)
        };
        data.iter().flat_map(next).collect()
    }

    /// The likeliest bits, from this state to any. `values` are positive for a 1.
    pub fn decode(self, values: &[f32], first_state: u8) -> Bits {
        let sizes: Vec<f32> = values.iter().map(|value| value.abs()).collect();
        let scale = SCALE / (mean(&sizes) + TINY);
        let soft: Vec<i16> = values
            .iter()
            .map(|value| (value * scale).clamp(-LIMIT, LIMIT) as i16)
            .collect();
        let sign = |symbol: usize| {
            std::array::from_fn(|state| {
                if self.symbols(2 * state as u8)[symbol] {
                    1
                } else {
                    -1
                }
            })
        };
        let mut metrics = [-IMPOSSIBLE; STATES];
        metrics[usize::from(first_state) % STATES] = 0;
        let decisions = add_compare_select(&soft, &[sign(0), sign(1)], &mut metrics);

        let mut state = (0..STATES).max_by_key(|&state| metrics[state]).unwrap_or(0);
        let mut bits = vec![false; decisions.len()];
        for (bit, step) in bits.iter_mut().zip(&decisions).rev() {
            *bit = state % 2 == 1;
            state = state / 2 + HALF * usize::from(step[state % 2][state / 2]);
        }
        bits.into_iter().collect()
    }

    /// The bytes of `decode`. Each is as reliable as the symbols around it agree with the decoded path.
    pub fn decode_bytes(self, values: &[f32], first_state: u8) -> SoftBytes {
        let bits = self.decode(values, first_state);
        let mut register = first_state;
        let mut agreements = Vec::with_capacity(bits.len());
        for (bit, pair) in bits.iter().zip(values.chunks_exact(2)) {
            register = register << 1 | u8::from(bit);
            let agreement = |(value, symbol): (&f32, bool)| if symbol { *value } else { -value };
            agreements.push(
                pair.iter()
                    .zip(self.symbols(register))
                    .map(agreement)
                    .sum::<f32>(),
            );
        }
        // A bit shows in its own symbols and in those of the next six.
        let reliability =
            |byte: usize| mean(&agreements[8 * byte..agreements.len().min(8 * byte + 14)]).max(0.0);
        SoftBytes {
            bytes: bits.to_bytes_msb(),
            reliabilities: (0..bits.len() / 8).map(reliability).collect(),
        }
    }
}

simd!(
    /// For each step, each new bit and each butterfly: 1 if the path from the upper state won.
    /// `signs` are the two symbols on each butterfly's branch from its lower state to its even one.
    fn add_compare_select(
        soft: &[i16],
        signs: &[[i16; HALF]; 2],
        metrics: &mut [i16; STATES],
    ) -> Vec<[[u8; HALF]; 2]> {
        let mut decisions = vec![[[0; HALF]; 2]; soft.len() / 2];
        for (&[first, second], decision) in soft.as_chunks().0.iter().zip(&mut decisions) {
            let old = *metrics;
            let mut even = [0; HALF];
            let mut odd = [0; HALF];
            for j in 0..HALF {
                // Nothing here overflows; wrapping only keeps debug builds from checking each lane.
                let branch = signs[0][j]
                    .wrapping_mul(first)
                    .wrapping_add(signs[1][j].wrapping_mul(second));
                let lower = old[j].wrapping_sub(old[0]);
                let upper = old[j + HALF].wrapping_sub(old[0]);
                even[j] = lower.wrapping_add(branch).max(upper.wrapping_sub(branch));
                odd[j] = lower.wrapping_sub(branch).max(upper.wrapping_add(branch));
                decision[0][j] = u8::from(even[j] != lower.wrapping_add(branch));
                decision[1][j] = u8::from(odd[j] != lower.wrapping_sub(branch));
            }
            for j in 0..HALF {
                metrics[2 * j] = even[j];
                metrics[2 * j + 1] = odd[j];
            }
        }
        decisions
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impulse_gives_the_generators() {
        let plain = Convolutional {
            is_g2_first: false,
            is_g2_inverted: false,
        };
        let symbols = plain.encode(&Bits::from_bytes_msb(&[0x80]));
        assert_eq!(symbols.to_bytes_msb(), [0b1110_1111, 0b0001_1100]);
    }

    /// At an Eb/N0 of 3 dB the textbook error rate is 6 in 10,000 with soft decisions, and fifty
    /// times that with hard ones.
    #[test]
    fn soft_decisions_reach_the_textbook_error_rate() {
        let mut random = fastrand::Rng::with_seed(1);
        let data: Bits = (0..40_000).map(|_| random.bool()).collect();
        let code = Convolutional::CCSDS;
        let mut noisy = |symbol: bool| {
            let gaussian = (0..12).map(|_| random.f32()).sum::<f32>() - 6.0;
            0.708 * gaussian + if symbol { 1.0 } else { -1.0 }
        };
        let soft: Vec<f32> = code.encode(&data).iter().map(&mut noisy).collect();
        let hard: Vec<f32> = soft.iter().map(|value| value.signum()).collect();
        let errors = |values: &[f32]| {
            code.decode(values, 0)
                .iter()
                .zip(data.iter())
                .filter(|(a, b)| a != b)
                .count()
        };
        assert!(errors(&soft) < 60, "{}", errors(&soft));
        assert!(errors(&hard) > 600, "{}", errors(&hard));
    }
}
