//! The axes of a plot, with ticks on round times and values.

use std::ops::Range;

use itertools::Itertools;
use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;

use crate::util::number::rounded;

const MINUTE: f64 = 60.0;
const HOUR: f64 = 60.0 * MINUTE;
const DAY: f64 = 24.0 * HOUR;
const MONTH: f64 = 30.44 * DAY;
const STEPS: [f64; 20] = [
    1.0,
    2.0,
    5.0,
    10.0,
    15.0,
    30.0,
    MINUTE,
    2.0 * MINUTE,
    5.0 * MINUTE,
    10.0 * MINUTE,
    15.0 * MINUTE,
    30.0 * MINUTE,
    HOUR,
    2.0 * HOUR,
    3.0 * HOUR,
    6.0 * HOUR,
    12.0 * HOUR,
    DAY,
    2.0 * DAY,
    7.0 * DAY,
];
const STEPS_IN_MONTHS: [i32; 10] = [1, 2, 3, 6, 12, 24, 60, 120, 1200, 12_000];
/// Seconds from the Unix epoch, a Thursday, to the first Monday. Weekly ticks fall on Mondays.
const FIRST_MONDAY: f64 = 4.0 * DAY;

/// What an axis counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scale {
    Sequence,
    /// Seconds into a recording.
    Offset,
    Utc,
}

/// A range with its ticks, which plotters can map.
#[derive(Clone)]
pub struct Axis {
    scale: Scale,
    range: Range<f64>,
    /// The position and label of each tick.
    ticks: Vec<(f64, String)>,
    pub name: String,
}

impl Axis {
    /// Creates an axis that covers these positions with a margin, and has space for `room` ticks.
    pub fn new(scale: Scale, places: impl Iterator<Item = f64> + Clone, room: usize) -> Self {
        let first = places.clone().fold(f64::MAX, f64::min);
        Self::from_first(scale, first, padded(places, 0.02), room)
    }

    /// Creates an axis that covers exactly this range.
    pub fn over(scale: Scale, range: Range<f64>, room: usize) -> Self {
        Self::from_first(scale, range.start, range, room)
    }

    /// Creates a vertical axis for these values, with about `room` round ticks whose labels all differ.
    pub fn of_values(range: Range<f64>, room: usize) -> Self {
        let finest = (range.end - range.start) / room as f64;
        let exponent = finest.log10().floor() as i32;
        let steps = [1.0, 2.0, 5.0, 10.0].map(|digit| digit * 10f64.powi(exponent));
        let step = steps
            .into_iter()
            .find(|&step| step >= finest)
            .unwrap_or(finest);
        let first = (range.start / step).ceil();
        let places = (0..=room).map(|count| (first + count as f64) * step + 0.0);
        let places = places.take_while(|&place| place <= range.end);
        let ticks = places
            .map(|place| (place, tick_label(place, step)))
            .collect();
        Self::with_ticks(range, ticks)
    }

    /// Creates a vertical axis with these ticks.
    pub fn with_ticks(range: Range<f64>, ticks: Vec<(f64, String)>) -> Self {
        Self {
            scale: Scale::Sequence,
            range,
            ticks,
            name: String::new(),
        }
    }

    /// How many characters its longest label has.
    pub fn label_length(&self) -> usize {
        self.ticks
            .iter()
            .map(|(_, label)| label.chars().count())
            .max()
            .unwrap_or(0)
    }

    fn from_first(scale: Scale, first: f64, range: Range<f64>, room: usize) -> Self {
        let mut axis = Self {
            scale,
            range,
            ticks: Vec::new(),
            name: match scale {
                Scale::Sequence => "sequence".to_owned(),
                Scale::Offset => "time, s".to_owned(),
                Scale::Utc => format!(
                    "time, UTC (first sample on {})",
                    utc(first).strftime("%Y-%m-%d")
                ),
            },
        };
        axis.ticks = axis.ticks(room);
        axis
    }

    fn ticks(&mut self, room: usize) -> Vec<(f64, String)> {
        let Range { start, end } = self.range;
        let finest = (end - start) / room as f64;
        if self.scale == Scale::Sequence || self.scale == Scale::Offset && end < 10.0 * MINUTE {
            let ticks = RangedCoordf64::from(self.range.clone()).key_points(room);
            let is_wanted = |tick: &f64| self.scale == Scale::Offset || tick.fract() == 0.0;
            return ticks
                .into_iter()
                .filter(is_wanted)
                .map(|tick| (tick, short(tick)))
                .collect();
        }
        let step = STEPS.into_iter().find(|&step| step >= finest);
        if step.is_none() && self.scale == Scale::Utc && finest > 14.0 * DAY {
            return self.month_ticks(finest);
        }
        let step = step.unwrap_or_else(|| (finest / (7.0 * DAY)).ceil() * 7.0 * DAY);
        let origin = if self.scale == Scale::Utc && step >= 7.0 * DAY {
            FIRST_MONDAY
        } else {
            0.0
        };
        let numbers =
            ((start - origin) / step).ceil() as i64..=((end - origin) / step).floor() as i64;
        let ticks = numbers.map(|number| origin + number as f64 * step);
        if self.scale == Scale::Offset {
            self.name = if step < MINUTE {
                "time, h:mm:ss"
            } else {
                "time, h:mm"
            }
            .to_owned();
            return ticks
                .filter(|&tick| tick >= 0.0)
                .map(|tick| (tick, hours_and_minutes(tick, step)))
                .collect();
        }
        let layout = match step {
            ..MINUTE => "%H:%M:%S",
            ..DAY if end - start < DAY => "%H:%M",
            ..DAY => "%m-%d %H:%M",
            _ => "%b %-d",
        };
        ticks
            .map(|tick| (tick, utc(tick).strftime(layout).to_string()))
            .collect()
    }

    fn month_ticks(&self, finest: f64) -> Vec<(f64, String)> {
        let step = STEPS_IN_MONTHS
            .into_iter()
            .find(|&step| f64::from(step) * MONTH >= finest);
        let step = step.unwrap_or(i32::MAX);
        let [first, last] = [self.range.start, self.range.end].map(|place| {
            let date = TimeZone::UTC.to_datetime(utc(place));
            12 * i32::from(date.year()) + i32::from(date.month()) - 1
        });
        let tick = |months: i32| {
            let date = Date::new((months / 12) as i16, (months % 12) as i8 + 1, 1).ok()?;
            let midnight = date.to_datetime(Time::midnight());
            let place = TimeZone::UTC.to_timestamp(midnight).ok()?.as_second() as f64;
            let layout = if step < 12 { "%b %Y" } else { "%Y" };
            Some((place, date.strftime(layout).to_string()))
        };
        (first + 1..=last)
            .filter(|months| months % step == 0)
            .filter_map(tick)
            .collect()
    }

    /// The text of the tick at this place.
    pub fn label(&self, place: f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.0 == place);
        tick.map(|tick| tick.1.clone()).unwrap_or_default()
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let places = self.ticks.iter().map(|tick| tick.0);
        places.take(hint.max_num_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

fn utc(seconds: f64) -> Timestamp {
    Timestamp::from_second(seconds as i64).unwrap_or(Timestamp::MAX)
}

fn hours_and_minutes(seconds: f64, step: f64) -> String {
    let seconds = seconds as u64;
    let text = format!("{}:{:02}", seconds / 3600, seconds / 60 % 60);
    if step < MINUTE {
        format!("{text}:{:02}", seconds % 60)
    } else {
        text
    }
}

/// Formats a tick with as many digits as it needs to differ from its neighbours, which are `step` away.
fn tick_label(place: f64, step: f64) -> String {
    const MAX_PLAIN: usize = 13;
    let last_digit = (step * 1.001).log10().floor();
    let plain = format!("{place:.*}", (-last_digit).max(0.0) as usize);
    if plain.len() <= MAX_PLAIN {
        plain
    } else if place == 0.0 {
        "0".to_owned()
    } else {
        format!(
            "{place:.*e}",
            (place.abs().log10().floor() - last_digit).max(0.0) as usize
        )
    }
}

/// Formats a number briefly enough for an axis label.
pub fn short(number: f64) -> String {
    if number.abs() < 1e9 {
        rounded(number, 6).to_string()
    } else {
        format!("{number:.2e}")
    }
}

/// Returns the range of the values, with `share` of it added at each end. The result is never empty.
pub fn padded(values: impl Iterator<Item = f64>, share: f64) -> Range<f64> {
    let values = values.map(|value| value.clamp(-1e100, 1e100));
    let (low, high) = values.minmax().into_option().unwrap_or_default();
    let margin = if high - low > 1e-12 * high.abs().max(1.0) {
        (high - low) * share
    } else {
        (high.abs() * 1e-9).max(1.0)
    };
    low - margin..high + margin
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_fall_on_round_times() {
        // 2026-03-04T10:03:17Z
        let start = 1_772_618_597.0;
        for (length, expected) in [
            (55.0 * MINUTE, "10:10 10:20 10:30"),
            (2.0 * DAY, "03-04 12:00 03-05 00:00"),
            (40.0 * DAY, "Mar 9 Mar 16 Mar 23"),
            (400.0 * DAY, "Mar 2026 May 2026 Jul 2026"),
        ] {
            let axis = Axis::new(Scale::Utc, [start, start + length].into_iter(), 8);
            let labels = axis.ticks.iter().map(|tick| &tick.1).join(" ");
            assert!(labels.starts_with(expected), "{labels}");
        }
    }

    #[test]
    fn the_ticks_of_values_differ_at_any_size() {
        for (range, first) in [
            (1_772_323_200.0..1_772_323_860.0, "1772323200"),
            (1e-7..5e-7, "0.0000001"),
            (-0.5..0.5, "-0.4"),
            (1.8e19..1.8001e19, "1.80000e19"),
        ] {
            let axis = Axis::of_values(range, 6);
            assert_eq!(axis.ticks[0].1, first);
            assert!(axis.ticks.len() >= 2 && axis.ticks.iter().map(|tick| &tick.1).all_unique());
        }
    }
}
