//! Stores the points of one panel in bounded memory, and decides where its line breaks.

use itertools::Itertools;

/// A longer series is thinned to half of this, keeping its peaks.
const MAX_POINTS: usize = 4000;
/// A pause this many times the usual spacing is a gap.
const GAP: f64 = 8.0;
/// The values after which sequence counters wrap: for a byte, for three digits, and for base91.
const COUNTER_ENDS: [u32; 3] = [255, 999, 8280];
/// A counter that goes back from this close to one of `COUNTER_ENDS` has wrapped. If it goes back at most this far,
/// to a number that was missing, the sample arrived late.
const NEAR: u32 = 8;

/// One value of a quantity.
#[derive(Debug, Clone, Copy)]
pub struct Point {
    /// Seconds, or the sequence number continued across wraps and restarts.
    pub x: f64,
    pub value: f64,
    pub sequence: Option<u32>,
    /// In a plot against the sequence number, how often the counter had restarted.
    pub run: u32,
}

/// The points of one quantity.
#[derive(Default)]
pub struct Series {
    points: Vec<Point>,
    /// The number of halvings so far. Each stored pair stands for 2^thinned pairs, and `group` collects the next.
    thinned: u32,
    group: Vec<Point>,
    grouped: usize,
}

/// Returns the lowest and the highest point, in their original order.
fn peaks(points: &[Point]) -> Vec<Point> {
    let places = points
        .iter()
        .position_minmax_by(|a, b| a.value.total_cmp(&b.value));
    let Some((low, high)) = places.into_option() else {
        return Vec::new();
    };
    vec![points[low.min(high)], points[low.max(high)]]
}

impl Series {
    /// Adds a point, and thins the series if it has grown too long.
    pub fn add(&mut self, point: Point) {
        self.group.push(point);
        self.grouped += 1;
        if self.group.len() > 2 {
            self.group = peaks(&self.group);
        }
        if self.grouped == 2 << self.thinned {
            self.points.append(&mut self.group);
            self.grouped = 0;
            if self.points.len() >= MAX_POINTS {
                self.points = self.points.chunks(4).flat_map(peaks).collect();
                self.thinned += 1;
            }
        }
    }

    /// The points that are kept, in the order in which they came.
    pub fn points(&self) -> impl Iterator<Item = &Point> + Clone {
        self.points.iter().chain(&self.group)
    }

    /// Returns the points from left to right, split into lines at each gap and each restart of the counter.
    pub fn lines(&self) -> Vec<Vec<Point>> {
        let mut points: Vec<Point> = self.points().copied().collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        let spacings = points.windows(2).map(|pair| pair[1].x - pair[0].x);
        let mut spacings: Vec<f64> = spacings.filter(|&spacing| spacing > 0.0).collect();
        spacings.sort_by(f64::total_cmp);
        let middle = spacings.len().saturating_sub(1) / 2;
        let usual = spacings.get(middle).copied().unwrap_or(0.0);
        let is_joined = |a: &Point, b: &Point| {
            // A restart cannot be detected after thinning, because the points in between are gone.
            let has_restarted = self.thinned == 0
                && b.x > a.x
                && a.sequence
                    .zip(b.sequence)
                    .is_some_and(|(a, b)| b < a && wrap_modulus(a, b).is_none());
            a.run == b.run && b.x - a.x <= GAP * usual && !has_restarted
        };
        points.chunk_by(is_joined).map(<[Point]>::to_vec).collect()
    }
}

/// The counter's modulus, if it has wrapped between these two numbers.
fn wrap_modulus(last: u32, next: u32) -> Option<u32> {
    let end = COUNTER_ENDS
        .into_iter()
        .find(|&end| (end - NEAR..=end).contains(&last))?;
    (next <= NEAR).then_some(end + 1)
}

/// Maps a station's sequence numbers to an axis that keeps rising when they wrap or restart.
#[derive(Default)]
pub struct Counter {
    highest: Option<u32>,
    first: u32,
    /// Bit n is set if `highest` − n has been seen.
    seen: u64,
    carried: f64,
    /// Set if the counter last went back by wrapping.
    modulus: Option<u32>,
    pub restarts: u32,
}

impl Counter {
    /// Where on the axis the next sample goes.
    pub fn place(&mut self, sequence: Option<u32>) -> f64 {
        let sequence =
            sequence.unwrap_or_else(|| self.highest.map_or(0, |last| last.saturating_add(1)));
        let Some(highest) = self.highest else {
            return self.begin(sequence);
        };
        // A sample from just before the last wrap has arrived late.
        if let Some(modulus) = self.modulus
            && wrap_modulus(sequence, highest) == Some(modulus)
        {
            return self.carried - f64::from(modulus) + f64::from(sequence);
        }
        if sequence >= highest {
            self.seen = self.seen.checked_shl(sequence - highest).unwrap_or(0) | 1;
            self.highest = Some(sequence);
            return self.carried + f64::from(sequence);
        }
        let back = highest - sequence;
        if back <= NEAR && sequence > self.first && self.seen >> back & 1 == 0 {
            self.seen |= 1 << back;
            return self.carried + f64::from(sequence);
        }
        self.modulus = wrap_modulus(highest, sequence);
        if let Some(modulus) = self.modulus {
            self.carried += f64::from(modulus);
        } else {
            self.carried += f64::from(back) + 1.0;
            self.restarts += 1;
        }
        self.begin(sequence)
    }

    /// The position on the axis of the highest sequence number.
    pub fn last_place(&self) -> f64 {
        self.carried + f64::from(self.highest.unwrap_or(0))
    }

    fn begin(&mut self, sequence: u32) -> f64 {
        self.highest = Some(sequence);
        self.first = sequence;
        self.seen = 1;
        self.carried + f64::from(sequence)
    }

    /// Whether the counter has wrapped or restarted, so that the axis no longer shows the numbers that were sent.
    pub fn has_carried(&self) -> bool {
        self.carried > 0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_counter_wraps_restarts_and_has_late_samples() {
        let mut counter = Counter::default();
        let places =
            [998, 999, 0, 2, 1, 3, 1, 2, u32::MAX, 0].map(|sequence| counter.place(Some(sequence)));
        assert_eq!(
            places[..8],
            [998.0, 999.0, 1000.0, 1002.0, 1001.0, 1003.0, 1004.0, 1005.0]
        );
        assert_eq!((places[9] - places[8], counter.restarts), (1.0, 2));
    }

    #[test]
    fn a_long_series_stays_small_and_keeps_its_spike_and_its_gap() {
        let mut series = Series::default();
        for n in (0..100_000).chain(150_000..250_000) {
            series.add(Point {
                x: f64::from(n),
                value: if n == 77_777 { 99.0 } else { f64::from(n % 7) },
                sequence: Some(n % 1000),
                run: 0,
            });
        }
        assert!(series.points.len() <= MAX_POINTS);
        assert!(
            series
                .points()
                .any(|point| (point.x, point.value) == (77_777.0, 99.0))
        );
        assert_eq!(series.lines().len(), 2);
    }

    #[test]
    fn samples_that_are_lost_or_late_at_a_wrap_keep_their_places() {
        let mut counter = Counter::default();
        let places = [995, 996, 1, 999, 2].map(|sequence| counter.place(Some(sequence)));
        assert_eq!(places, [995.0, 996.0, 1001.0, 999.0, 1002.0]);
    }
}
