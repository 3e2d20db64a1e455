//! Reed-Solomon over GF(256) with x⁸ + x⁴ + x³ + x² + 1, whose generator has the roots α¹ to αⁿ for n check bytes.
//!
//! A block's first byte is its highest power. Other polynomials here have their lowest power first.

pub const BLOCK: usize = 255;

/// αⁱ, twice over so that two logarithms can be added, and the logarithm of each non-zero element.
const TABLES: ([u8; 2 * BLOCK], [u8; 256]) = {
    let (mut powers, mut logs, mut element, mut power) = ([0; 2 * BLOCK], [0; 256], 1usize, 0);
    while power < BLOCK {
        (powers[power], powers[power + BLOCK], logs[element]) =
            (element as u8, element as u8, power as u8);
        element = element << 1 ^ if element >= 0x80 { 0x11d } else { 0 };
        power += 1;
    }
    (powers, logs)
};
static POWERS: [u8; 2 * BLOCK] = TABLES.0;
static LOGS: [u8; 256] = TABLES.1;

fn times(a: u8, b: u8) -> u8 {
    if a == 0 || b == 0 {
        0
    } else {
        POWERS[usize::from(LOGS[usize::from(a)]) + usize::from(LOGS[usize::from(b)])]
    }
}

fn inverse(a: u8) -> u8 {
    POWERS[BLOCK - usize::from(LOGS[usize::from(a)])]
}

fn evaluate<'a>(highest_first: impl Iterator<Item = &'a u8>, x: u8) -> u8 {
    highest_first.fold(0, |sum, coefficient| times(sum, x) ^ coefficient)
}

fn product(a: &[u8], b: &[u8]) -> Vec<u8> {
    let mut product = vec![0; a.len() + b.len() - 1];
    for ((i, &a), (j, &b)) in itertools::iproduct!(a.iter().enumerate(), b.iter().enumerate()) {
        product[i + j] ^= times(a, b);
    }
    product
}

/// Fills in the block's last `checks` bytes.
pub fn encode(block: &mut [u8; BLOCK], checks: usize) {
    let generator = (1..=checks).fold(vec![1], |generator, root| {
        product(&generator, &[POWERS[root], 1])
    });
    let mut remainder = *block;
    remainder[BLOCK - checks..].fill(0);
    for at in 0..BLOCK - checks {
        let factor = remainder[at];
        remainder[at..]
            .iter_mut()
            .zip(generator.iter().rev())
            .for_each(|(byte, &term)| *byte ^= times(factor, term));
    }
    block[BLOCK - checks..].copy_from_slice(&remainder[BLOCK - checks..]);
}

/// Mends up to `checks / 2` bytes and says how many; `None` if there are more.
pub fn correct(block: &mut [u8; BLOCK], checks: usize) -> Option<usize> {
    let syndromes: Vec<u8> = (1..=checks)
        .map(|root| evaluate(block.iter(), POWERS[root]))
        .collect();
    let locator = locator(&syndromes);
    let evaluator = &product(&syndromes, &locator)[..checks];
    // In this field a derivative keeps just the odd powers.
    let slope: Vec<u8> = locator
        .iter()
        .enumerate()
        .skip(1)
        .map(|(power, &term)| term * (power % 2) as u8)
        .collect();
    let mut mended = 0;
    for (byte, power) in block.iter_mut().rev().zip(0..) {
        let x = inverse(POWERS[power]);
        if evaluate(locator.iter().rev(), x) == 0 {
            // Forney's formula.
            *byte ^= times(
                evaluate(evaluator.iter().rev(), x),
                inverse(evaluate(slope.iter().rev(), x)),
            );
            mended += 1;
        }
    }
    (mended == locator.len() - 1 && 2 * mended <= checks).then_some(mended)
}

/// Berlekamp and Massey's shortest polynomial whose roots say where the errors are.
fn locator(syndromes: &[u8]) -> Vec<u8> {
    let (mut locator, mut earlier) = (vec![1], vec![1]);
    for step in 0..syndromes.len() {
        let miss = locator
            .iter()
            .zip(syndromes[..=step].iter().rev())
            .fold(0, |sum, (&a, &b)| sum ^ times(a, b));
        earlier.insert(0, 0);
        if miss != 0 {
            let mut better = product(&earlier, &[miss]);
            better.resize(better.len().max(locator.len()), 0);
            better
                .iter_mut()
                .zip(&locator)
                .for_each(|(term, old)| *term ^= old);
            if earlier.len() > locator.len() {
                earlier = product(&locator, &[inverse(miss)]);
            }
            locator = better;
        }
    }
    locator
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mends_half_as_many_bytes_as_it_has_checks_and_no_more() {
        let mut random = fastrand::Rng::with_seed(1);
        for checks in [16, 32, 64] {
            let mut sent: [u8; BLOCK] = std::array::from_fn(|_| random.u8(..));
            encode(&mut sent, checks);
            for errors in 0..checks {
                let mut block = sent;
                random
                    .choose_multiple(0..BLOCK, errors)
                    .into_iter()
                    .for_each(|at| block[at] ^= random.u8(1..));
                let is_mendable = 2 * errors <= checks;
                assert_eq!(
                    (correct(&mut block, checks), block == sent),
                    (is_mendable.then_some(errors), is_mendable)
                );
            }
        }
    }
}
