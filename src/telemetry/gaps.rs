//! Counts the reports that are missing from a station's sequence numbers.

use itertools::Itertools;

/// The sequence numbers of `T#` reports and of base91 wrap at these values, and may skip this far when they do.
const WRAPS: [i64; 2] = [1000, 8281];
const WRAP_REACH: i64 = 100;
/// A longer step forward is taken for a new sequence, and so is a longer step back than a late copy makes.
const MAX_GAP: i64 = 500;
const MAX_LATE: i64 = 10;

/// What has been seen of one station's numbers. Some archives are in reverse order, so both directions are counted.
#[derive(Default)]
pub struct Gaps {
    up: Sequence,
    down: Sequence,
    /// Each time and number. Several logs of one flight fill each other's gaps, which shows only in order of time.
    timed: Vec<(f64, u32)>,
    has_untimed: bool,
}

/// The numbers, if they count in one direction.
#[derive(Default)]
struct Sequence {
    missing: u64,
    /// How many numbers went in this direction.
    steps: u64,
    /// The furthest number since the last restart.
    front: Option<i64>,
    /// A bit for each number behind the front, which is set if that number is missing.
    lacking: u64,
}

impl Gaps {
    /// Takes the next number, with its time in seconds if that is to be kept.
    pub fn add(&mut self, number: u32, time: Option<f64>) {
        self.up.add(number.into(), 1);
        self.down.add(number.into(), -1);
        match time.filter(|_| !self.has_untimed) {
            Some(time) => self.timed.push((time, number)),
            None => {
                self.timed = Vec::new();
                self.has_untimed = true;
            }
        }
    }

    /// How many are missing in the direction that most numbers went.
    pub fn missing(&self) -> u64 {
        if !self.timed.is_empty() {
            let mut in_order = Self::default();
            for &(_, number) in self.timed.iter().sorted_by(|a, b| a.0.total_cmp(&b.0)) {
                in_order.add(number, None);
            }
            return in_order.missing();
        }
        if self.down.steps > self.up.steps {
            self.down.missing
        } else {
            self.up.missing
        }
    }
}

impl Sequence {
    fn add(&mut self, number: i64, direction: i64) {
        let Some(front) = self.front.replace(number) else {
            return;
        };
        let plain = number - front;
        let is_wrap = |wrap: &i64| number.max(front) < *wrap && wrap - plain.abs() <= WRAP_REACH;
        let step = WRAPS
            .into_iter()
            .find(is_wrap)
            .map_or(plain, |wrap| plain - plain.signum() * wrap);
        match step * direction {
            ahead @ 1..=MAX_GAP => {
                self.steps += 1;
                self.missing += ahead as u64 - 1;
                let shift = ahead.min(MAX_LATE + 1);
                self.lacking = self.lacking << shift | ((1 << shift) - 2);
            }
            behind if (-MAX_LATE..=0).contains(&behind) => {
                self.front = Some(front);
                self.missing -= self.lacking >> -behind & 1;
                self.lacking &= !(1 << -behind);
            }
            _ => self.lacking = 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_true_gaps_are_counted() {
        for (numbers, missing) in [
            (&[1, 2, 5, 5, 6][..], 2),
            (&[9, 7, 6], 1),
            (&[998, 999, 1], 1),
            (&[8279, 0], 1),
            (&[1, 2, 5, 3, 3, 6], 1),
            (&[300, 301, 1, 2, 4], 1),
            (&[1, 2, 102], 99),
            (&[100, 1, 2, 3], 0),
            (&[5, 4, 6, 7, 10], 2),
        ] {
            let mut gaps = Gaps::default();
            numbers.iter().for_each(|&number| gaps.add(number, None));
            assert_eq!(gaps.missing(), missing, "{numbers:?}");
        }
    }
}
