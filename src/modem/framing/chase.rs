//! Chase decoding (1972) of an HDLC frame that failed its FCS: the error events that the detector nearly
//! chose are tried, in the order of their summed margins.
//!
//! Each wrong guess that reaches the FCS passes it once in 32,768 times: line coding makes errors come in
//! even numbers, which costs the check one of its bits. So only believable guesses are checked, and only a few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use itertools::Itertools;

use super::stuffing::{self, FLAG_BITS};
use super::{doubt, plausible};
use crate::ax25::fcs;
use crate::modem::bits::Bits;
use crate::modem::demod::{DOUBTFUL, ErrorEvent, SoftSymbols};

/// A frame with more errors than this to be expected is left alone.
pub const MAX_EXPECTED_ERRORS: f32 = 3.0;
/// Guesses checked against the FCS, and guesses made at all, for one attempt at one frame.
const MAX_CHECKS: usize = 3;
const MAX_GUESSES: usize = 160;
/// The most that the margins of one guess may add up to.
const MAX_MARGIN: f32 = 0.6;
/// The doubt of a guess is the errors expected, plus so much for its margin and for each guess that has failed. The
/// weights are from a logistic regression of right against wrong guesses at the threshold in white noise.
const DOUBT_PER_MARGIN: f32 = 3.6;
const DOUBT_PER_CHECK: f32 = 0.14;
/// How many guesses are searched for a rival. Each one discards a right frame once in 32,768 times.
const RIVAL_GUESSES: usize = 800;
/// A guess is a mask of this many events.
const MAX_EVENTS: usize = u32::BITS as usize;

/// The frame in `gap`, and the bits between its flags, if a guess finds one.
pub fn decode(
    symbols: &SoftSymbols,
    gap: &Range<usize>,
    is_scrambled: bool,
) -> Option<(Vec<u8>, Range<usize>)> {
    let expected_errors = symbols.expected_errors(gap);
    if expected_errors > MAX_EXPECTED_ERRORS {
        return None;
    }
    let mut guesser = Guesser::new(symbols, gap);
    let mut checks = 0;
    let guesses = guesser.guesses().take(MAX_GUESSES);
    for (guess, margin) in guesses.take_while(|&(_, margin)| margin <= MAX_MARGIN) {
        for (bytes, between) in guesser.readings(guess) {
            let frame = &bytes[..bytes.len() - fcs::LEN];
            let doubt =
                expected_errors + DOUBT_PER_MARGIN * margin + DOUBT_PER_CHECK * checks as f32;
            let is_plausible = plausible::is_text(frame) || plausible::is_binary(frame);
            if is_plausible && doubt < doubt::limit(frame, is_scrambled) {
                checks += 1;
                if let Some(frame) = fcs::strip(&bytes) {
                    return Some((frame.to_vec(), between));
                }
            }
        }
        if checks >= MAX_CHECKS {
            break;
        }
    }
    None
}

/// Whether a guess at `gap` gives another frame with a good FCS. If `frame` is wrong, the right one is usually near,
/// so refusing both removes most wrong frames and few right ones (Forney's erasure decoding, 1968).
pub fn has_rival(symbols: &SoftSymbols, gap: &Range<usize>, frame: &[u8]) -> bool {
    let mut guesser = Guesser::new(symbols, gap);
    // Text is far likelier than the same with a few other bytes in it.
    let is_as_likely = |other: &[u8]| plausible::is_text(other) || !plausible::is_text(frame);
    let is_rival =
        |bytes: &[u8]| fcs::strip(bytes).is_some_and(|other| other != frame && is_as_likely(other));
    let unchanged = (0, 0.0);
    let mut guesses = std::iter::once(unchanged)
        .chain(guesser.guesses())
        .take(RIVAL_GUESSES);
    guesses.any(|(guess, _)| {
        guesser
            .readings(guess)
            .iter()
            .any(|(bytes, _)| is_rival(bytes))
    })
}

/// Tries sets of the likeliest error events in one gap.
struct Guesser<'a> {
    events: Vec<&'a ErrorEvent>,
    bits: Bits,
    with_flags: Range<usize>,
}

impl<'a> Guesser<'a> {
    fn new(symbols: &'a SoftSymbols, gap: &Range<usize>) -> Self {
        let doubtful = symbols
            .events_in(gap)
            .filter(|event| event.margin < DOUBTFUL);
        Self {
            events: doubtful
                .sorted_by(|a, b| a.margin.total_cmp(&b.margin))
                .take(MAX_EVENTS)
                .collect(),
            bits: symbols.bits.clone(),
            with_flags: gap.start - FLAG_BITS..(gap.end + FLAG_BITS).min(symbols.bits.len()),
        }
    }

    /// Each guess with its margin, the likeliest first.
    fn guesses(&self) -> impl Iterator<Item = (u32, f32)> + use<> {
        cheapest_subsets(self.events.iter().map(|event| event.margin).collect())
    }

    /// The unchecked frames that a guess gives, each with the bits between its flags.
    fn readings(&mut self, guess: u32) -> Vec<(Vec<u8>, Range<usize>)> {
        self.toggle(guess);
        let flags = stuffing::flags(&self.bits, self.with_flags.clone());
        let gaps = flags
            .tuple_windows()
            .map(|(open, close)| open + FLAG_BITS..close);
        let readings = gaps
            .filter_map(|gap| Some((stuffing::unstuff(&self.bits, gap.clone())?, gap)))
            .collect();
        self.toggle(guess);
        readings
    }

    fn toggle(&mut self, guess: u32) {
        for (index, event) in self.events.iter().enumerate() {
            if (guess >> index) & 1 == 1 {
                self.bits.flip(event.at, event.pattern);
            }
        }
    }
}

/// The non-empty subsets of ascending costs, as masks with their sums, cheapest first.
///
/// Each subset leads to two dearer ones: with the cost after its last added, or with that in its last one's place.
fn cheapest_subsets(costs: Vec<f32>) -> impl Iterator<Item = (u32, f32)> {
    // Costs are not negative, so their bits sort as they do.
    let entry = |cost: f32, mask: u32| Reverse((cost.max(0.0).to_bits(), mask));
    let mut queue = BinaryHeap::new();
    queue.extend(costs.first().map(|&cost| entry(cost, 1)));
    std::iter::from_fn(move || {
        let Reverse((cost, mask)) = queue.pop()?;
        let cost = f32::from_bits(cost);
        let last = mask.ilog2() as usize;
        if let Some(next) = costs.get(last + 1) {
            queue.push(entry(cost + next, mask | (0b10 << last)));
            queue.push(entry(cost + next - costs[last], mask ^ (0b11 << last)));
        }
        Some((mask, cost))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subsets_come_cheapest_first() {
        let subsets = cheapest_subsets(vec![0.1, 0.15, 0.4]).map(|(mask, _)| mask);
        assert_eq!(
            subsets.collect_vec(),
            [0b001, 0b010, 0b011, 0b100, 0b101, 0b110, 0b111]
        );
    }
}
