//! Finds the dates and the times of day in a text, in their usual spellings.

mod clock;
mod cursor;
mod day;

use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::Time;

use cursor::Cursor;
pub use day::{Day, Numbers, with_century};

/// The value of a date or time found in a text.
#[derive(Debug, Clone, Copy)]
pub enum PartValue {
    Day(Day),
    /// A time of day, or `None` for an impossible one such as 25:61.
    Clock(Option<Time>),
    Unix(Timestamp),
}

/// A date or a time, and the zone that follows it.
#[derive(Debug, Clone)]
pub struct DatePart<'a> {
    pub kind: PartValue,
    pub zone: Option<&'a str>,
    pub span: Range<usize>,
}

/// Finds all the dates and times in a text, in order.
pub fn parts(text: &[u8]) -> Vec<DatePart<'_>> {
    let mut parts = Vec::new();
    let mut cursor = Cursor { text, at: 0 };
    while let Some(byte) = cursor.peek() {
        if !byte.is_ascii_alphanumeric() {
            cursor.at += 1;
        } else if !cursor.read_into(&mut parts) {
            // Skip dots too, so that the inside of an IP address or a version number is not tried as a date.
            cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
        }
    }
    parts
}

impl<'a> Cursor<'a> {
    /// Adds the parts that begin here, and returns whether there were any.
    fn read_into(&mut self, parts: &mut Vec<DatePart<'a>>) -> bool {
        let start = self.at;
        if let Some(day) = self.attempt(Self::day) {
            self.read_after_day(day, start, parts);
        } else if let Some(time) = self.attempt(Self::clock) {
            parts.push(self.end_part(PartValue::Clock(time), start));
        } else if let Some(time) = self.attempt(Self::unix_time) {
            parts.push(DatePart {
                kind: PartValue::Unix(time),
                zone: None,
                span: start..self.at,
            });
        }
        self.at > start
    }

    /// Adds a date, and the time of day that is joined to it.
    fn read_after_day(&mut self, mut day: Day, start: usize, parts: &mut Vec<DatePart<'a>>) {
        let day_end = self.at;
        let Some(time) = self.attempt(Self::joined_clock) else {
            let mut part = self.end_part(PartValue::Day(day), start);
            // In `2026-03-04-01` the last number is not an offset from UTC.
            if part.zone.is_some_and(|zone| zone.starts_with('-')) {
                part.zone = None;
            }
            return parts.push(part);
        };
        let mut clock = self.end_part(PartValue::Clock(time), day_end);
        // date(1) puts the year last.
        if let Day::NoYear { month, day: number } = day
            && let Some(year) = self.attempt(|cursor| {
                cursor.take_one_of(b" ")?;
                cursor
                    .number(4..=4)
                    .filter(|year| (1970..2100).contains(year))
            })
        {
            day = Day::Known {
                year: year as i16,
                month,
                day: number,
            };
            clock.span.end = self.at;
        }
        parts.push(DatePart {
            kind: PartValue::Day(day),
            zone: None,
            span: start..day_end,
        });
        parts.push(clock);
    }

    fn end_part(&mut self, kind: PartValue, start: usize) -> DatePart<'a> {
        DatePart {
            kind,
            zone: self.attempt(Self::zone),
            span: start..self.at,
        }
    }
}
