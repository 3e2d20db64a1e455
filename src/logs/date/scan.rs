//! Finds the dates and the times of day in a text, in their usual spellings.

use std::ops::{Range, RangeInclusive};

use jiff::Timestamp;
use jiff::civil::Time;

use crate::logs::zone;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];
/// Numbers of ten digits are taken as Unix times from 2001 to 2099.
const UNIX_SECONDS: Range<i64> = 1_000_000_000..4_102_444_800;
/// POSIX's rule for two-digit years: this year and later ones are in the 1900s.
const FIRST_OLD_YEAR: i16 = 69;

/// A date as it was written, which may be invalid.
#[derive(Debug, Clone, Copy)]
pub enum Day {
    Known {
        year: i16,
        month: i8,
        day: i8,
    },
    /// `04/03/2026`: either of the first two numbers may be the month.
    YearLast(Numbers),
    /// `26/03/04`: the year has two digits, so it may stand at either end.
    ShortYear(Numbers),
    /// Syslog's `Mar 04`.
    NoYear {
        month: i8,
        day: i8,
    },
}

/// The three numbers of a date, in the order in which they were written.
#[derive(Debug, Clone, Copy)]
pub struct Numbers {
    pub first: i8,
    pub second: i8,
    /// The third number, with a century added if it has two digits.
    pub last: i16,
    /// What separates them: `/`, `-` or `.`.
    pub mark: u8,
}

/// The year that two digits stand for.
pub fn with_century(year: i16) -> i16 {
    let century = if year < FIRST_OLD_YEAR { 2000 } else { 1900 };
    century + year
}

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
            cursor.run(|byte| byte.is_ascii_alphanumeric() || byte == b'.');
        }
    }
    parts
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    /// Runs `read`, and advances the cursor only if it succeeds.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let value = read(&mut ahead)?;
        *self = ahead;
        Some(value)
    }

    /// Consumes bytes while `belongs` is true for them.
    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        let start = self.at;
        while self.peek().is_some_and(&belongs) {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    /// Takes the next byte if it is one of these.
    fn mark(&mut self, marks: &[u8]) -> Option<u8> {
        let mark = self.peek().filter(|byte| marks.contains(byte))?;
        self.at += 1;
        Some(mark)
    }

    /// Skips the separators between the words of a date.
    fn gap(&mut self) {
        self.run(|byte| b" ,-/.".contains(&byte));
    }

    /// Reads a whole run of digits if its length is in `lengths`, which must not exceed 18.
    fn number(&mut self, lengths: RangeInclusive<usize>) -> Option<i64> {
        self.attempt(|cursor| {
            let digits = cursor.run(|byte| byte.is_ascii_digit());
            lengths.contains(&digits.len()).then(|| value_of(digits))
        })
    }

    fn small_number(&mut self) -> Option<i8> {
        self.number(1..=2).map(|number| number as i8)
    }

    fn year(&mut self) -> Option<i16> {
        if let Some(year) = self.number(4..=4) {
            return Some(year as i16);
        }
        let year = self.number(2..=2)? as i16;
        if self.peek() == Some(b':') && !self.is_before_full_clock() {
            return None;
        }
        Some(with_century(year))
    }

    /// Whether the cursor is at the first colon of `26:10:00:00`, which is how web servers join year and time.
    fn is_before_full_clock(&self) -> bool {
        matches!(self.text[self.at..], [b':', _, _, b':', _, _, b':', ..])
    }

    /// Reads one of `names` or an abbreviation of it, and returns its position, counted from 1.
    fn name_among(&mut self, names: &[&str]) -> Option<i8> {
        self.attempt(|cursor| {
            let word = cursor.run(|byte| byte.is_ascii_alphabetic());
            let is_short_for = |name: &&str| {
                let start = name.as_bytes().get(..word.len());
                word.len() >= 3 && start.is_some_and(|start| start.eq_ignore_ascii_case(word))
            };
            Some(names.iter().position(is_short_for)? as i8 + 1)
        })
    }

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
                cursor.mark(b" ")?;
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

    fn day(&mut self) -> Option<Day> {
        if self.name_among(&WEEKDAYS).is_some() {
            self.gap();
        }
        self.attempt(Self::day_in_numbers)
            .or_else(|| self.attempt(Self::day_with_month_name))
            .or_else(|| self.attempt(Self::compact_day))
    }

    /// Reads a date such as `2026-03-04`, `04/03/2026` or `04.03.26`.
    fn day_in_numbers(&mut self) -> Option<Day> {
        if let Some(year) = self.number(4..=4) {
            let mark = self.mark(b"-/._")?;
            let month = self.small_number().or_else(|| self.name_among(&MONTHS))?;
            self.mark(&[mark])?;
            return Some(Day::Known {
                year: year as i16,
                month,
                day: self.small_number()?,
            });
        }
        let start = self.at;
        let first = self.small_number()?;
        let could_begin_with_year = self.at - start == 2;
        let mark = self.mark(b"-/.")?;
        let second = self.small_number()?;
        self.mark(&[mark])?;
        let last_start = self.at;
        let last = self.year()?;
        let is_year_short = self.at - last_start == 2;
        let goes_on = matches!(self.text[self.at..], [next, b'0'..=b'9', ..] if next == mark);
        // Reject an address such as 10.11.12.13, or a version such as 1.6.10.
        if mark == b'.' && is_year_short && (goes_on || self.at - start < 8) {
            return None;
        }
        let numbers = Numbers {
            first,
            second,
            last,
            mark,
        };
        Some(if is_year_short && could_begin_with_year {
            Day::ShortYear(numbers)
        } else {
            Day::YearLast(numbers)
        })
    }

    /// Reads a date such as `4 March 2026`, `04-Mar-26`, `Mar 4, 2026` or `Mar 04`.
    fn day_with_month_name(&mut self) -> Option<Day> {
        let (month, day) = match self.name_among(&MONTHS) {
            Some(month) => {
                self.gap();
                (month, self.small_number()?)
            }
            None => {
                let day = self.small_number()?;
                self.gap();
                (self.name_among(&MONTHS)?, day)
            }
        };
        let year = self.attempt(|cursor| {
            cursor.gap();
            cursor.year()
        });
        Some(match year {
            Some(year) => Day::Known { year, month, day },
            None => Day::NoYear { month, day },
        })
    }

    /// Reads a date such as `20260304`, but only before a time of day: alone it could be any number.
    fn compact_day(&mut self) -> Option<Day> {
        let digits = self.text.get(self.at..self.at + 8)?;
        if !digits.iter().all(u8::is_ascii_digit) || !matches!(&digits[..2], b"19" | b"20") {
            return None;
        }
        self.at += 8;
        let mut ahead = *self;
        ahead.joined_clock()?;
        Some(Day::Known {
            year: value_of(&digits[..4]) as i16,
            month: value_of(&digits[4..6]) as i8,
            day: value_of(&digits[6..]) as i8,
        })
    }

    /// Reads the time of day after a date. There it may also be `10-00-00` or `100000`, as in file names.
    fn joined_clock(&mut self) -> Option<Option<Time>> {
        if self.mark(b"Tt_-:").is_none() {
            self.run(|byte| b" \t,;".contains(&byte));
        }
        if let Some(time) = self.attempt(Self::clock) {
            return Some(time);
        }
        let [hour, minute, second] = match self.number(6..=6) {
            Some(digits) => [digits / 10_000, digits / 100 % 100, digits % 100],
            None => {
                let hour = self.number(2..=2)?;
                let mark = self.mark(b"-._")?;
                let minute = self.number(2..=2)?;
                self.mark(&[mark])?;
                [hour, minute, self.number(2..=2)?]
            }
        };
        let nanoseconds = self.attempt(Self::fraction).unwrap_or(0);
        Some(Time::new(hour as i8, minute as i8, second as i8, nanoseconds).ok())
    }

    /// Reads a time of day such as `10:00`, `10:00:00.123` or `10:00:00 PM`.
    fn clock(&mut self) -> Option<Option<Time>> {
        let mut hour = self.small_number()?;
        self.mark(b":")?;
        let minute = self.number(2..=2)? as i8;
        let second = self.attempt(|cursor| {
            cursor.mark(b":")?;
            cursor.number(2..=2)
        });
        let nanoseconds = match second {
            Some(_) => self.attempt(Self::fraction).unwrap_or(0),
            None => 0,
        };
        let second = second.unwrap_or(0) as i8;
        if let Some(is_afternoon) = self.attempt(Self::half_of_day) {
            hour %= 12;
            if is_afternoon {
                hour += 12;
            }
        }
        // A leap second is taken as the one before it.
        let second = if second == 60 { 59 } else { second };
        Some(Time::new(hour, minute, second, nanoseconds).ok())
    }

    /// Reads a fraction of a second as nanoseconds. After a comma or a colon it needs three digits, as loggers write.
    fn fraction(&mut self) -> Option<i32> {
        let mark = self.mark(b".,:")?;
        let digits = self.run(|byte| byte.is_ascii_digit());
        let is_word = self
            .peek()
            .is_some_and(|next| next.is_ascii_alphabetic() && next != b'Z');
        if digits.is_empty() || mark != b'.' && (digits.len() != 3 || is_word) {
            return None;
        }
        let digits = &digits[..digits.len().min(9)];
        Some(value_of(digits) as i32 * 10i32.pow(9 - digits.len() as u32))
    }

    /// Reads AM or PM, and returns true for PM.
    fn half_of_day(&mut self) -> Option<bool> {
        self.run(|byte| byte == b' ');
        match self.run(|byte| byte.is_ascii_alphanumeric()) {
            b"AM" | b"am" => Some(false),
            b"PM" | b"pm" => Some(true),
            _ => None,
        }
    }

    /// Reads a zone such as `Z`, `+01:00`, `-0500`, `-03`, `CET` or `UTC+1`, after at most one space.
    fn zone(&mut self) -> Option<&'a str> {
        let is_apart = self.mark(b" ").is_some();
        let start = self.at;
        let name = self.run(|byte| byte.is_ascii_alphabetic());
        let offset_start = self.at;
        self.attempt(|cursor| {
            cursor.mark(b"+-")?;
            cursor.number(1..=4)?;
            cursor.attempt(|cursor| cursor.mark(b":").and(cursor.number(2..=2)));
            Some(())
        });
        // After a space, a short number may be a signal strength, and a word in lower case may be a host name.
        let is_short_number = name.is_empty() && self.at - offset_start < 5;
        let is_doubtful = is_apart
            && (is_short_number && !self.is_after_short_zone(offset_start)
                || name.iter().any(u8::is_ascii_lowercase));
        let goes_on = matches!(
            self.text[self.at..],
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]
        );
        let zone = str::from_utf8(&self.text[start..self.at]).ok()?;
        (!is_doubtful && !goes_on && zone::is_zone(zone)).then_some(zone)
    }

    /// Whether the signed number at `start` is a zone such as `-03`, which `date` prints for zones with no name.
    fn is_after_short_zone(&self, start: usize) -> bool {
        let rest = self.text[self.at..].trim_ascii_start();
        let is_decibels = rest
            .get(..2)
            .is_some_and(|unit| unit.eq_ignore_ascii_case(b"dB"));
        let is_in_range = match &self.text[start..self.at] {
            [b'+', digits @ ..] => digits.len() == 2 && value_of(digits) <= 14,
            [b'-', digits @ ..] => digits.len() == 2 && value_of(digits) <= 12,
            _ => false,
        };
        is_in_range && !is_decibels
    }

    /// Reads a Unix time: seconds with optional decimals, milliseconds, microseconds or nanoseconds.
    fn unix_time(&mut self) -> Option<Timestamp> {
        let digits = self.run(|byte| byte.is_ascii_digit());
        if ![10, 13, 16, 19].contains(&digits.len()) {
            return None;
        }
        let (seconds, decimals) = digits.split_at(10);
        let mut nanoseconds = value_of(decimals) as i32 * 10i32.pow(9 - decimals.len() as u32);
        if decimals.is_empty() && self.peek() == Some(b'.') {
            nanoseconds = self.attempt(Self::fraction).unwrap_or(0);
        }
        let seconds = value_of(seconds);
        let has_unit = self.peek().is_some_and(|next| next.is_ascii_alphabetic());
        if has_unit || !UNIX_SECONDS.contains(&seconds) {
            return None;
        }
        Timestamp::new(seconds, nanoseconds).ok()
    }
}

fn value_of(digits: &[u8]) -> i64 {
    digits
        .iter()
        .fold(0, |value, digit| 10 * value + i64::from(digit - b'0'))
}
