//! The spellings of a time of day and its zone.

use super::cursor::{Cursor, value_of};
use crate::logs::zone;
use jiff::Timestamp;
use jiff::civil::Time;
use std::ops::Range;

/// Numbers of ten digits are taken as Unix times from 2001 to 2099.
const UNIX_SECONDS: Range<i64> = 1_000_000_000..4_102_444_800;

impl<'a> Cursor<'a> {
    /// Reads the time of day after a date. There it may also be `10-00-00` or `100000`, as in file names.
    pub(super) fn joined_clock(&mut self) -> Option<Option<Time>> {
        if self.take_one_of(b"Tt_-:").is_none() {
            self.take_while(|byte| b" \t,;".contains(&byte));
        }
        if let Some(time) = self.attempt(Self::clock) {
            return Some(time);
        }
        let [hour, minute, second] = match self.number(6..=6) {
            Some(digits) => [digits / 10_000, digits / 100 % 100, digits % 100],
            None => {
                let hour = self.number(2..=2)?;
                let mark = self.take_one_of(b"-._")?;
                let minute = self.number(2..=2)?;
                self.take_one_of(&[mark])?;
                [hour, minute, self.number(2..=2)?]
            }
        };
        let nanoseconds = self.attempt(Self::fraction).unwrap_or(0);
        Some(Time::new(hour as i8, minute as i8, second as i8, nanoseconds).ok())
    }

    /// Reads a time of day such as `10:00`, `10:00:00.123` or `10:00:00 PM`.
    pub(super) fn clock(&mut self) -> Option<Option<Time>> {
        let mut hour = self.small_number()?;
        self.take_one_of(b":")?;
        let minute = self.number(2..=2)? as i8;
        let second = self.attempt(|cursor| {
            cursor.take_one_of(b":")?;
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
        let mark = self.take_one_of(b".,:")?;
        let digits = self.take_while(|byte| byte.is_ascii_digit());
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
        self.take_while(|byte| byte == b' ');
        match self.take_while(|byte| byte.is_ascii_alphanumeric()) {
            b"AM" | b"am" => Some(false),
            b"PM" | b"pm" => Some(true),
            _ => None,
        }
    }

    /// Reads a zone such as `Z`, `+01:00`, `-0500`, `-03`, `CET` or `UTC+1`, after at most one space.
    pub(super) fn zone(&mut self) -> Option<&'a str> {
        let is_apart = self.take_one_of(b" ").is_some();
        let start = self.at;
        let name = self.take_while(|byte| byte.is_ascii_alphabetic());
        let offset_start = self.at;
        self.attempt(|cursor| {
            cursor.take_one_of(b"+-")?;
            cursor.number(1..=4)?;
            cursor.attempt(|cursor| cursor.take_one_of(b":").and(cursor.number(2..=2)));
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
    pub(super) fn is_after_short_zone(&self, start: usize) -> bool {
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
    pub(super) fn unix_time(&mut self) -> Option<Timestamp> {
        let digits = self.take_while(|byte| byte.is_ascii_digit());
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
