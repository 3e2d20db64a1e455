//! Reed-Solomon codes over GF(256), with errors-and-erasures decoding.
//!
//! With β = α^`step`, the generator has the roots β^`first` to β^(`first` + `checks` − 1). Decoding is the usual
//! four steps: the syndromes S_j = r(β^(first + j)); the locator Λ by Berlekamp–Massey; its roots 1/X by Chien's
//! search; and each error by Forney's formula, X^(1 − first) · Ω(1/X) / Λ′(1/X), where Ω = SΛ mod x^checks.
//!
//! A block's first byte is its highest power, and a short block has zeros in front that are not sent. Other
//! polynomials here have their lowest power first.

use itertools::Itertools;

const ORDER: usize = 255;
/// A decoding that uses erasures is taken only if random bytes would pass it more rarely than this.
const MAX_CHANCE: f64 = 1e-9;
/// How many more bytes each try erases.
const ERASURE_STEP: usize = 4;

/// GF(256), by tables of the powers of α = 2 and their logarithms.
pub struct GaloisField {
    /// Twice over, so that two logarithms can be added.
    powers: [u8; 2 * ORDER],
    logs: [u8; 256],
}

impl GaloisField {
    /// The field with this primitive polynomial.
    pub const fn new(polynomial: usize) -> Self {
        let mut field = Self {
            powers: [0; 2 * ORDER],
            logs: [0; 256],
        };
        let mut element = 1;
        let mut power = 0;
        while power < ORDER {
            field.powers[power] = element as u8;
            field.powers[power + ORDER] = element as u8;
            field.logs[element] = power as u8;
            element <<= 1;
            if element > 0xff {
                element ^= polynomial;
            }
            power += 1;
        }
        field
    }

    fn log(&self, a: u8) -> usize {
        usize::from(self.logs[usize::from(a)])
    }

    fn times(&self, a: u8, b: u8) -> u8 {
        if a == 0 || b == 0 {
            0
        } else {
            self.powers[self.log(a) + self.log(b)]
        }
    }

    fn inverse(&self, a: u8) -> u8 {
        self.powers[ORDER - self.log(a)]
    }

    fn evaluate(&self, polynomial: &[u8], x: u8) -> u8 {
        let highest_first = polynomial.iter().rev();
        highest_first.fold(0, |sum, term| self.times(sum, x) ^ term)
    }

    fn product(&self, a: &[u8], b: &[u8]) -> Vec<u8> {
        let mut product = vec![0; a.len() + b.len() - 1];
        for (power, &a) in a.iter().enumerate() {
            for (term, &b) in product[power..].iter_mut().zip(b) {
                *term ^= self.times(a, b);
            }
        }
        product
    }
}

/// Received bytes, and how sure the detector is of each.
#[derive(Debug, Clone, Default)]
pub struct SoftBytes {
    pub bytes: Vec<u8>,
    pub reliabilities: Vec<f32>,
}

impl SoftBytes {
    /// Of soft bits, the most significant first. A byte is as sure as its weakest bit.
    pub fn from_values(values: &[f32]) -> Self {
        let mut soft = Self::default();
        for bits in values.chunks_exact(8) {
            soft.bytes.push(
                bits.iter()
                    .fold(0, |byte, &bit| byte << 1 | u8::from(bit > 0.0)),
            );
            soft.reliabilities
                .push(bits.iter().map(|bit| bit.abs()).fold(f32::MAX, f32::min));
        }
        soft
    }
}

/// One Reed-Solomon code over GF(256).
#[derive(Clone, Copy)]
pub struct ReedSolomon {
    pub field: &'static GaloisField,
    pub first: usize,
    pub step: usize,
    /// Parity bytes in a block.
    pub checks: usize,
}

impl ReedSolomon {
    /// The code of FX.25 and of many small radios: the field 0x11d, and roots from α on.
    pub fn plain(checks: usize) -> Self {
        static FIELD: GaloisField = GaloisField::new(0x11d);
        Self {
            field: &FIELD,
            first: 1,
            step: 1,
            checks,
        }
    }

    /// βⁿ.
    fn root(&self, n: usize) -> u8 {
        self.field.powers[n * self.step % ORDER]
    }

    /// The parity bytes that follow this data.
    pub fn parity(&self, data: &[u8]) -> Vec<u8> {
        let mut generator = vec![1];
        for j in 0..self.checks {
            generator = self
                .field
                .product(&generator, &[self.root(self.first + j), 1]);
        }
        let mut remainder = [data, &vec![0; self.checks]].concat();
        for at in 0..data.len() {
            let factor = remainder[at];
            for (byte, &term) in remainder[at..].iter_mut().zip(generator.iter().rev()) {
                *byte ^= self.field.times(factor, term);
            }
        }
        remainder.split_off(data.len())
    }

    /// Corrects a block of up to 255 bytes and says how many it changed; `None` if it cannot.
    ///
    /// If there are more than `checks / 2` errors, the least reliable bytes are erased, more at each try (Forney's
    /// generalised minimum distance decoding).
    pub fn correct(&self, block: &mut SoftBytes) -> Option<usize> {
        let syndromes = self.syndromes(&block.bytes);
        if syndromes.iter().all(|&syndrome| syndrome == 0) {
            return Some(0);
        }
        let length = block.bytes.len();
        let errors = self.find_errors(&syndromes, length, &[]).or_else(|| {
            let reliability = |&at: &usize| block.reliabilities[at].to_bits();
            let weakest = (0..length).sorted_by_key(reliability).collect_vec();
            (ERASURE_STEP..self.checks)
                .step_by(ERASURE_STEP)
                .take_while(|&erased| self.chance(length, erased, 0) <= MAX_CHANCE)
                .find_map(|erased| self.find_errors(&syndromes, length, &weakest[..erased]))
        })?;
        for &(at, error) in &errors {
            block.bytes[at] ^= error;
        }
        Some(errors.iter().filter(|(_, error)| *error != 0).count())
    }

    fn syndromes(&self, block: &[u8]) -> Vec<u8> {
        let roots = (0..self.checks)
            .map(|j| self.root(self.first + j))
            .collect_vec();
        let mut syndromes = vec![0; self.checks];
        for byte in block {
            for (sum, &root) in syndromes.iter_mut().zip(&roots) {
                *sum = self.field.times(*sum, root) ^ byte;
            }
        }
        syndromes
    }

    /// The chance that random bytes decode with this many erasures and errors: C(n − e, t) · 256^(e + t − checks).
    pub fn chance(&self, length: usize, erased: usize, errors: usize) -> f64 {
        let places: f64 = (0..errors)
            .map(|k| (length - erased - k) as f64 / (k + 1) as f64)
            .product();
        places * 256f64.powi((erased + errors) as i32 - self.checks as i32)
    }

    /// The place and the value of each error and erasure.
    fn find_errors(
        &self,
        syndromes: &[u8],
        length: usize,
        erasures: &[usize],
    ) -> Option<Vec<(usize, u8)>> {
        let field = self.field;
        let location = |at: usize| self.root(length - 1 - at);
        let mut known = vec![1];
        for &at in erasures {
            known = field.product(&known, &[1, location(at)]);
        }
        let locator = self.berlekamp_massey(syndromes, known);
        let unknown = locator.len() - 1 - erasures.len();
        let is_within_reach = 2 * unknown + erasures.len() <= self.checks;
        if !is_within_reach
            || !erasures.is_empty() && self.chance(length, erasures.len(), unknown) > MAX_CHANCE
        {
            return None;
        }
        let is_root = |&at: &usize| field.evaluate(&locator, field.inverse(location(at))) == 0;
        let places = (0..length).filter(is_root).collect_vec();
        if places.len() != locator.len() - 1 {
            return None;
        }
        let evaluator = &field.product(syndromes, &locator)[..self.checks];
        // In this field a derivative keeps just the odd powers.
        let odd_term = |(power, &term): (usize, &u8)| if power % 2 == 1 { term } else { 0 };
        let derivative = locator
            .iter()
            .enumerate()
            .skip(1)
            .map(odd_term)
            .collect_vec();
        let forney = |at: usize| {
            let x = field.inverse(location(at));
            let ratio = field.times(
                field.evaluate(evaluator, x),
                field.inverse(field.evaluate(&derivative, x)),
            );
            let scale = self.root((length - 1 - at) * (ORDER + 1 - self.first));
            (at, field.times(ratio, scale))
        };
        Some(places.into_iter().map(forney).collect())
    }

    /// The shortest locator that explains the syndromes and has the erasures' locator as a factor.
    fn berlekamp_massey(&self, syndromes: &[u8], mut locator: Vec<u8>) -> Vec<u8> {
        let field = self.field;
        let mut earlier = locator.clone();
        for step in locator.len() - 1..syndromes.len() {
            let terms = locator.iter().zip(syndromes[..=step].iter().rev());
            let discrepancy = terms.fold(0, |sum, (&a, &b)| sum ^ field.times(a, b));
            earlier.insert(0, 0);
            if discrepancy == 0 {
                continue;
            }
            let mut better = field.product(&earlier, &[discrepancy]);
            better.resize(better.len().max(locator.len()), 0);
            for (term, old) in better.iter_mut().zip(&locator) {
                *term ^= old;
            }
            if earlier.len() > locator.len() {
                earlier = field.product(&locator, &[field.inverse(discrepancy)]);
            }
            locator = better;
        }
        locator
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    static PLAIN: GaloisField = GaloisField::new(0x11d);
    static CCSDS: GaloisField = GaloisField::new(0x187);
    const CODES: [ReedSolomon; 3] = [
        ReedSolomon {
            field: &CCSDS,
            first: 112,
            step: 11,
            checks: 32,
        },
        ReedSolomon {
            field: &PLAIN,
            first: 0,
            step: 1,
            checks: 16,
        },
        ReedSolomon {
            field: &PLAIN,
            first: 1,
            step: 1,
            checks: 64,
        },
    ];

    /// A block, and a copy with this many errors of which the first `marked` are known to be unreliable.
    fn damaged(
        code: ReedSolomon,
        length: usize,
        errors: usize,
        marked: usize,
    ) -> (Vec<u8>, SoftBytes) {
        let mut random = fastrand::Rng::with_seed(errors as u64);
        let mut sent = (0..length - code.checks)
            .map(|_| random.u8(..))
            .collect_vec();
        sent.extend(code.parity(&sent));
        let mut block = SoftBytes {
            bytes: sent.clone(),
            reliabilities: vec![1.0; length],
        };
        for (count, at) in random
            .choose_multiple(0..length, errors)
            .into_iter()
            .enumerate()
        {
            block.bytes[at] ^= random.u8(1..);
            block.reliabilities[at] = if count < marked { 0.1 } else { 2.0 };
        }
        (sent, block)
    }

    #[test]
    fn corrects_half_as_many_bytes_as_it_has_checks_and_no_more() {
        for (code, length) in itertools::iproduct!(CODES, [100, 255]) {
            for errors in 0..code.checks {
                let (sent, mut block) = damaged(code, length, errors, 0);
                let is_correctable = 2 * errors <= code.checks;
                assert_eq!(code.correct(&mut block), is_correctable.then_some(errors));
                assert_eq!(block.bytes == sent, is_correctable);
            }
        }
    }

    #[test]
    fn erasures_correct_more_but_never_use_up_all_the_parity() {
        let (sent, mut block) = damaged(CODES[0], 255, 22, 16);
        assert_eq!(CODES[0].correct(&mut block), Some(22));
        assert_eq!(block.bytes, sent);
        assert_eq!(
            CODES[0].correct(&mut damaged(CODES[0], 255, 30, 30).1),
            None
        );
    }
}
