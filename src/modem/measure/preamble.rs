//! How many symbols at each end of a burst are idle.
//!
//! Every framing idles on one byte, so an idle symbol is the same as the one eight before it, either as it
//! was sent or with G3RUH's scrambler undone. That holds whatever the framing, and with no frame decoded.

use crate::modem::bits::Bits;
use crate::modem::fec::LineCode;

/// That of a byte, and that of stuffed ones in NRZI, which some TNCs send before their flags.
const PERIODS: [usize; 2] = [8, 12];
/// A symbol that breaks the pattern outweighs this many that keep it. In data, nearly half of them do.
const BREAK: i32 = 3;
/// The pattern is over when the sum has fallen so far. FX.25 has more flags before its check bytes.
const FALL: i32 = 48;
/// The first symbols out of a descrambler are wrong.
const DESCRAMBLER: usize = 17;

/// Idle symbols before the first frame and after the last.
#[derive(Debug, PartialEq)]
pub struct Idle {
    pub before: usize,
    pub after: usize,
}

impl Idle {
    /// Of a whole burst's levels.
    pub fn of(levels: &Bits) -> Self {
        let descrambled = LineCode::G3RUH.decode(levels);
        let mut idle = Self {
            before: 0,
            after: 0,
        };
        for (bits, unusable) in [(levels, 0), (&descrambled, DESCRAMBLER)] {
            for period in PERIODS {
                let repeats =
                    (unusable + period..bits.len()).map(|at| bits.get(at) == bits.get(at - period));
                idle.before = idle
                    .before
                    .max(unusable + period + idle_run(repeats.clone()));
                idle.after = idle.after.max(period + idle_run(repeats.rev()));
            }
        }
        idle
    }
}

/// Where the sum of repeats and breaks peaks.
fn idle_run(repeats: impl Iterator<Item = bool>) -> usize {
    let mut sum = 0;
    let mut peak = 0;
    let mut length = 0;
    for (index, is_repeat) in repeats.enumerate() {
        sum += if is_repeat { 1 } else { -BREAK };
        if sum > peak {
            peak = sum;
            length = index + 1;
        } else if sum < peak - FALL {
            break;
        }
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_flags_with_and_without_the_scrambler() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut bits = Bits::default();
        bits.push_bytes(&[0x7e; 30]);
        bits.push_bytes(&(0..100).map(|_| random.u8(..)).collect::<Vec<u8>>());
        bits.push_bytes(&[0x7e; 10]);
        for code in [LineCode::NRZI, LineCode::G3RUH.then(LineCode::NRZI)] {
            let idle = Idle::of(&code.encode(&bits));
            assert!(
                idle.before.abs_diff(240) < 16 && idle.after.abs_diff(80) < 16,
                "{idle:?}"
            );
        }
    }
}
