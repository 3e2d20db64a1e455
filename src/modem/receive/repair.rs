//! Mending a frame that failed its FCS, by trying the rivals that the detector nearly chose, likeliest first.
//!
//! Each wrong guess that reaches the FCS passes it once in 32,768 times (line coding makes errors come in even
//! numbers, which costs the check one of its bits). So only believable guesses are checked, and only a few.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use itertools::Itertools;

use super::plausible;
use super::reading::{Doubt, Reading};
use crate::ax25::fcs;
use crate::modem::bits::Bits;
use crate::modem::hdlc::{self, FLAG_BITS};

/// A frame with more errors than this to be expected is left alone.
pub const MAX_RISK: f32 = 3.0;
/// Guesses checked against the FCS, and guesses made at all, for one reading of one frame.
const MAX_CHECKS: usize = 6;
const MAX_GUESSES: usize = 160;
/// The most that the margins of one guess may add up to.
const MAX_MARGIN: f32 = 0.6;

/// The frame in `gap`, and the bits that it covers, if a guess finds one.
pub fn mend(reading: &Reading, gap: &Range<usize>) -> Option<(Vec<u8>, Range<usize>)> {
    let region = gap.start - FLAG_BITS..gap.end + FLAG_BITS;
    let doubts: Vec<Doubt> = reading
        .doubts_in(gap)
        .copied()
        .sorted_by(|a, b| a.margin.total_cmp(&b.margin))
        .take(32)
        .collect();
    let mut data = reading.data.clone();
    let mut checks = 0;
    for guess in
        cheapest_subsets(doubts.iter().map(|doubt| doubt.margin).collect()).take(MAX_GUESSES)
    {
        let toggle = |data: &mut Bits| {
            let chosen = doubts
                .iter()
                .enumerate()
                .filter(|(index, _)| guess >> index & 1 == 1);
            chosen.for_each(|(_, doubt)| data.flip(doubt.at, doubt.pattern));
        };
        toggle(&mut data);
        for (open, close) in hdlc::flags(&data, region.clone()).tuple_windows() {
            let between = open + FLAG_BITS..close;
            let Some(bytes) = hdlc::unstuff(&data, between.clone()) else {
                continue;
            };
            if plausible::is_believable(&bytes[..bytes.len() - fcs::LEN]) {
                checks += 1;
                if let Some(frame) = fcs::strip(&bytes) {
                    return Some((frame.to_vec(), between));
                }
            }
        }
        if checks >= MAX_CHECKS {
            break;
        }
        toggle(&mut data);
    }
    None
}

/// The non-empty subsets of up to 32 ascending costs, as bit masks, cheapest first and up to `MAX_MARGIN`.
fn cheapest_subsets(costs: Vec<f32>) -> impl Iterator<Item = u32> {
    // Costs are not negative, so their bits sort as they do.
    let entry = |cost: f32, mask: u32| Reverse((cost.max(0.0).to_bits(), mask));
    let mut queue: BinaryHeap<_> = costs
        .first()
        .map(|&cost| entry(cost, 1))
        .into_iter()
        .collect();
    std::iter::from_fn(move || {
        let Reverse((cost, mask)) = queue.pop()?;
        let (cost, last) = (f32::from_bits(cost), mask.ilog2() as usize);
        if let Some(next) = costs.get(last + 1) {
            queue.push(entry(cost + next, mask | 2 << last));
            queue.push(entry(cost + next - costs[last], mask ^ 3 << last));
        }
        (cost <= MAX_MARGIN).then_some(mask)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subsets_come_cheapest_first_and_stop_at_the_limit() {
        let subsets: Vec<u32> = cheapest_subsets(vec![0.1, 0.15, 0.4]).collect();
        assert_eq!(subsets, [0b001, 0b010, 0b011, 0b100, 0b101, 0b110]);
    }
}
