//! The spellings of a date.

use super::cursor::{Cursor, value_of};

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
pub const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];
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

impl Cursor<'_> {
    pub(super) fn year(&mut self) -> Option<i16> {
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
    pub(super) fn is_before_full_clock(&self) -> bool {
        matches!(self.text[self.at..], [b':', _, _, b':', _, _, b':', ..])
    }

    pub(super) fn day(&mut self) -> Option<Day> {
        if self.name_among(&WEEKDAYS).is_some() {
            self.skip_separators();
        }
        self.attempt(Self::day_in_numbers)
            .or_else(|| self.attempt(Self::day_with_month_name))
            .or_else(|| self.attempt(Self::compact_day))
    }

    /// Reads a date such as `2026-03-04`, `04/03/2026` or `04.03.26`.
    fn day_in_numbers(&mut self) -> Option<Day> {
        if let Some(year) = self.number(4..=4) {
            let mark = self.take_one_of(b"-/._")?;
            let month = self.small_number().or_else(|| self.name_among(&MONTHS))?;
            self.take_one_of(&[mark])?;
            return Some(Day::Known {
                year: year as i16,
                month,
                day: self.small_number()?,
            });
        }
        let start = self.at;
        let first = self.small_number()?;
        let could_begin_with_year = self.at - start == 2;
        let mark = self.take_one_of(b"-/.")?;
        let second = self.small_number()?;
        self.take_one_of(&[mark])?;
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
                self.skip_separators();
                (month, self.small_number()?)
            }
            None => {
                let day = self.small_number()?;
                self.skip_separators();
                (self.name_among(&MONTHS)?, day)
            }
        };
        let year = self.attempt(|cursor| {
            cursor.skip_separators();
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
}
