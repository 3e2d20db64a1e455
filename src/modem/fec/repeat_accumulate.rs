//! The repeat-accumulate code of the SMOG satellites, at about rate 1/2.
//!
//! The data are 16-bit words. Each of four passes takes them in another order into an accumulator, which is rotated by
//! a bit at each step. A pass is thus 16 chains of two states. They are decoded forwards and backwards by min-sum, and
//! each pass hands what it has learnt to the others.

const PASSES: usize = 4;
/// All passes but the first send only every third value of the accumulator.
const PUNCTURE: usize = 3;
const MAX_ROUNDS: usize = 40;
/// Min-sum is too sure of itself by about this factor.
const SCALE: f32 = 0.8;
/// The accumulator surely begins at 0.
const CERTAIN: f32 = 1e6;
/// Decoding has settled when every bit is this sure, beside the mean size of the values received.
const SETTLED: f32 = 1.5;

/// How sure each bit of a word is to be 0, from the least significant up.
type Beliefs = [f32; 16];

/// The code for one size of data.
pub struct RepeatAccumulate {
    /// The order of the words in each pass.
    orders: [Vec<usize>; PASSES],
}

fn is_sent(pass: usize, step: usize, words: usize) -> bool {
    pass == 0 || (step + 1).is_multiple_of(PUNCTURE) || step + 1 == words
}

/// The belief in the XOR of two bits.
fn xor(a: f32, b: f32) -> f32 {
    a.abs().min(b.abs()).copysign(a * b)
}

impl RepeatAccumulate {
    /// For 126, 128 or 256 bytes.
    pub fn new(bytes: usize) -> Self {
        let words = bytes / 2;
        let masks = match words {
            ..64 => [0x21, 0x2d, 0x30, 0x39],
            64 => [0x41, 0x53, 0x69, 0x7b],
            _ => [0x8e, 0xaf, 0xc3, 0xe7],
        };
        let order = |pass: usize| {
            let offset = words >> (pass + 1);
            let step =
                |&state: &usize| Some(state >> 1 ^ if state & 1 == 1 { masks[pass] } else { 0 });
            let states = std::iter::successors(Some(1 + pass + offset), step).skip(1);
            let inside = states.filter(|&state| state <= words).take(words);
            inside
                .map(|state| (state + words - 1 - offset) % words)
                .collect()
        };
        Self {
            orders: std::array::from_fn(order),
        }
    }

    /// The coded bytes for this many of data.
    pub fn coded_length(bytes: usize) -> usize {
        bytes + 2 * (PASSES - 1) * (bytes / 2).div_ceil(PUNCTURE)
    }

    /// The data must have the size that the code was made for.
    pub fn encode(&self, data: &[u8]) -> Vec<u8> {
        let mut coded = Vec::new();
        for (pass, order) in self.orders.iter().enumerate() {
            let mut accumulator = 0_u16;
            for (step, &word) in order.iter().enumerate() {
                accumulator = accumulator.rotate_right(1)
                    ^ u16::from_le_bytes([data[2 * word], data[2 * word + 1]]);
                if is_sent(pass, step, order.len()) {
                    coded.extend(accumulator.to_le_bytes());
                }
            }
        }
        coded
    }

    /// The data, once it has settled or `is_right` knows it. `values` are the coded bits, positive for a 1.
    pub fn decode(&self, values: &[f32], is_right: impl Fn(&[u8]) -> bool) -> Option<Vec<u8>> {
        let words = self.orders[0].len();
        let mut received = values
            .chunks_exact(16)
            .map(|bits| std::array::from_fn(|bit| -bits[bit ^ 7]));
        let observed: [Vec<Beliefs>; PASSES] = std::array::from_fn(|pass| {
            let at = |step| {
                is_sent(pass, step, words)
                    .then(|| received.next())
                    .flatten()
                    .unwrap_or_default()
            };
            (0..words).map(at).collect()
        });
        let settled =
            SETTLED * values.iter().map(|value| value.abs()).sum::<f32>() / values.len() as f32;
        let mut learnt: [Vec<Beliefs>; PASSES] = std::array::from_fn(|_| vec![[0.0; 16]; words]);
        let mut totals = vec![[0.0; 16]; words];
        for _ in 0..MAX_ROUNDS {
            for pass in 0..PASSES {
                run_pass(
                    &self.orders[pass],
                    &observed[pass],
                    &mut learnt[pass],
                    &mut totals,
                );
            }
            let word = |beliefs: &Beliefs| {
                (0..16).fold(0_u16, |word, bit| {
                    word | u16::from(beliefs[bit] < 0.0) << bit
                })
            };
            let data: Vec<u8> = totals
                .iter()
                .flat_map(|beliefs| word(beliefs).to_le_bytes())
                .collect();
            let least = totals
                .as_flattened()
                .iter()
                .fold(f32::MAX, |least, belief| least.min(belief.abs()));
            if least > settled || least > 0.0 && is_right(&data) {
                return Some(data);
            }
        }
        None
    }
}

/// Replaces what this pass has `learnt` about each word, in that list and in the `totals`.
fn run_pass(order: &[usize], observed: &[Beliefs], learnt: &mut [Beliefs], totals: &mut [Beliefs]) {
    let mut before = Vec::with_capacity(order.len());
    let mut state = [CERTAIN; 16];
    for (&word, observed) in order.iter().zip(observed) {
        state.rotate_left(1);
        before.push(state);
        for bit in 0..16 {
            totals[word][bit] -= learnt[word][bit];
            state[bit] = xor(state[bit], totals[word][bit]) + observed[bit];
        }
    }
    let mut state = [0.0; 16];
    for (&word, observed, before) in itertools::izip!(order, observed, &before).rev() {
        for bit in 0..16 {
            let after = state[bit] + observed[bit];
            state[bit] = xor(after, totals[word][bit]);
            learnt[word][bit] = SCALE * xor(after, before[bit]);
            totals[word][bit] += learnt[word][bit];
        }
        state.rotate_right(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::bits::Bits;

    #[test]
    fn the_published_example_is_encoded_and_survives_one_wrong_bit_in_twenty() {
        let data: Vec<u8> = (0..126).collect();
        let code = RepeatAccumulate::new(126);
        let coded = code.encode(&data);
        assert_eq!(coded[..8], 0x5e5f_e160_36f7_d938_u64.to_be_bytes());
        assert_eq!(coded[244..], 0xd22b_a856_425c_484a_u64.to_be_bytes());

        let value = |(at, bit): (usize, bool)| if bit != (at % 20 == 7) { 1.0 } else { -1.0 };
        let values: Vec<f32> = Bits::from_bytes_msb(&coded)
            .iter()
            .enumerate()
            .map(value)
            .collect();
        assert_eq!(code.decode(&values, |_| false), Some(data));
    }
}
