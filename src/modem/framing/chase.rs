//! Chase decoding (1972) of an HDLC frame that failed its FCS: the error events that the detector nearly
//! chose are tried, in the order of their summed margins.
//!
//! Each wrong guess that reaches the FCS passes it once in 32,768 times: line coding makes errors come in
//! even numbers, which costs the check one of its bits. So only believable guesses are checked, and only a few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use itertools::Itertools;

use super::plausible;
use super::stuffing::{self, FLAG_BITS};
use crate::ax25::fcs;
use crate::modem::bits::Bits;
use crate::modem::demod::{DOUBTFUL, ErrorEvent, SoftSymbols};

/// A frame with more errors than this to be expected is left alone.
pub const MAX_EXPECTED_ERRORS: f32 = 3.0;
/// Guesses checked against the FCS, and guesses made at all, for one attempt at one frame.
const MAX_CHECKS: usize = 6;
const MAX_GUESSES: usize = 160;
/// The most that the margins of one guess may add up to.
const MAX_MARGIN: f32 = 0.6;
/// Only its FCS checks a frame that is not text, so a guess at one must be likely. Its doubt is the errors
/// expected, plus so much for its margin and for each guess that has failed. The weights are from a logistic
/// regression of right against wrong guesses at the threshold in white noise, and the limit is
/// where about one in 13 is right.
const DOUBT_PER_MARGIN: f32 = 3.6;
const DOUBT_PER_CHECK: f32 = 0.14;
const MAX_DOUBT_IN_BINARY: f32 = 2.05;
/// Most errors spoil text, so it bears more doubt.
const MAX_DOUBT_IN_TEXT: f32 = 3.2;
/// A guess is a mask of this many events.
const MAX_EVENTS: usize = u32::BITS as usize;

/// The frame in `gap`, and the bits between its flags, if a guess finds one.
pub fn decode(symbols: &SoftSymbols, gap: &Range<usize>) -> Option<(Vec<u8>, Range<usize>)> {
    let expected_errors = symbols.expected_errors(gap);
    if expected_errors > MAX_EXPECTED_ERRORS {
        return None;
    }
    let doubtful = symbols
        .events_in(gap)
        .filter(|event| event.margin < DOUBTFUL);
    let events = doubtful
        .sorted_by(|a, b| a.margin.total_cmp(&b.margin))
        .take(MAX_EVENTS)
        .collect_vec();
    let margins = events.iter().map(|event| event.margin).collect();
    let with_flags = gap.start - FLAG_BITS..gap.end + FLAG_BITS;
    let mut bits = symbols.bits.clone();
    let mut checks = 0;
    for (guess, margin) in cheapest_subsets(margins).take(MAX_GUESSES) {
        toggle(&mut bits, &events, guess);
        for (open, close) in stuffing::flags(&bits, with_flags.clone()).tuple_windows() {
            let between = open + FLAG_BITS..close;
            let Some(bytes) = stuffing::unstuff(&bits, between.clone()) else {
                continue;
            };
            let frame = &bytes[..bytes.len() - fcs::LEN];
            let doubt =
                expected_errors + DOUBT_PER_MARGIN * margin + DOUBT_PER_CHECK * checks as f32;
            if doubt < MAX_DOUBT_IN_TEXT && plausible::is_text(frame)
                || doubt < MAX_DOUBT_IN_BINARY && plausible::is_binary(frame)
            {
                checks += 1;
                if let Some(frame) = fcs::strip(&bytes) {
                    return Some((frame.to_vec(), between));
                }
            }
        }
        if checks >= MAX_CHECKS {
            break;
        }
        toggle(&mut bits, &events, guess);
    }
    None
}

fn toggle(bits: &mut Bits, events: &[&ErrorEvent], mask: u32) {
    for (index, event) in events.iter().enumerate() {
        if (mask >> index) & 1 == 1 {
            bits.flip(event.at, event.pattern);
        }
    }
}

/// The non-empty subsets of ascending costs, as masks with their sums, cheapest first and up to `MAX_MARGIN`.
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
        (cost <= MAX_MARGIN).then_some((mask, cost))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subsets_come_cheapest_first_and_stop_at_the_limit() {
        let subsets = cheapest_subsets(vec![0.1, 0.15, 0.4]).map(|(mask, _)| mask);
        assert_eq!(
            subsets.collect_vec(),
            [0b001, 0b010, 0b011, 0b100, 0b101, 0b110]
        );
    }
}
