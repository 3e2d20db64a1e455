//! Counts the reports that are missing from a station's sequence numbers.

/// The sequence numbers of `T#` reports and of base91 wrap at these values, and may skip this far when they do.
const WRAPS: [i64; 2] = [1000, 8281];
const WRAP_REACH: i64 = 100;
/// A longer step forward is taken for a new sequence, and so is a longer step back than a late copy makes.
const MAX_GAP: i64 = 500;
const MAX_LATE: i64 = 10;

/// What has been seen of one station's numbers. Some archives are in reverse order, so they may count down.
#[derive(Default)]
pub struct Gaps {
    pub missing: u64,
    /// The furthest number of the present sequence.
    front: Option<i64>,
    /// 1 or -1, once two numbers have differed.
    direction: i64,
    /// A bit for each number behind the front, which is set if that number is missing.
    lacking: u64,
}

impl Gaps {
    /// Takes the next number.
    pub fn add(&mut self, number: u32) {
        let number = i64::from(number);
        let Some(front) = self.front.replace(number) else {
            return;
        };
        let plain = number - front;
        let is_wrap = |wrap: &i64| number.max(front) < *wrap && wrap - plain.abs() <= WRAP_REACH;
        let step = WRAPS
            .into_iter()
            .find(is_wrap)
            .map_or(plain, |wrap| plain - plain.signum() * wrap);
        if self.direction == 0 && step.abs() <= MAX_GAP {
            self.direction = step.signum();
        }
        match step * if self.direction < 0 { -1 } else { 1 } {
            ahead @ 1..=MAX_GAP => {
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
        ] {
            let mut gaps = Gaps::default();
            numbers.iter().for_each(|&number| gaps.add(number));
            assert_eq!(gaps.missing, missing, "{numbers:?}");
        }
    }
}
