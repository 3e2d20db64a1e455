//! The time of a row.

use jiff::Timestamp;
use jiff::civil::Time;
use jiff::tz::TimeZone;

use super::Remark;
use super::heading::Heading;
use super::unit::Unit;
use crate::format::{Stamp, excerpt};
use crate::logs::{Calendar, Notice};

/// From this value on, a count of seconds is a Unix time instead of a time since the start.
const UNIX: f64 = 1e9;
/// Spreadsheets count days from the end of 1899. These are their day numbers for 1970 and for 1990 to 2099.
const DAYS_TO_1970: f64 = 25_569.0;
const SPREADSHEET_DAYS: std::ops::Range<f64> = 32_874.0..73_050.0;

/// What a column of plain numbers counts.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Count {
    /// Units of this many seconds.
    Seconds(f64),
    SpreadsheetDays,
}

/// Reads a sheet's column of times.
pub struct Times {
    calendar: Calendar,
    pub heading: Heading,
    /// The unit of numeric times, which is decided at the first number.
    count: Option<Count>,
    /// Whether times of day with no date began near 0:00, and so are times since the start.
    are_elapsed: Option<bool>,
}

impl Times {
    /// Makes a reader that uses this calendar for dates.
    pub fn new(calendar: Calendar) -> Self {
        Self {
            calendar,
            heading: Heading::default(),
            count: None,
            are_elapsed: None,
        }
    }

    /// The time in a cell. If there is none, a remark says why.
    pub fn read(&mut self, text: &str, remarks: &mut Vec<Remark>) -> Option<Stamp> {
        let unknown = || Remark::Time(Notice::UnknownDate(excerpt(text.as_bytes())));
        let number = text
            .replacen(',', ".", 1)
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite());
        // Fourteen digits are a date and a time.
        let time = match number.filter(|_| text.len() != 14 || text.contains(['.', ','])) {
            Some(number) => self.read_number(number, remarks).ok_or_else(unknown),
            None => self
                .read_text(text, remarks)
                .unwrap_or_else(|| Err(unknown())),
        };
        time.map_err(|remark| remarks.push(remark)).ok()
    }

    fn read_text(
        &mut self,
        text: &str,
        remarks: &mut Vec<Remark>,
    ) -> Option<Result<Stamp, Remark>> {
        let padded = if text.find(':') == Some(1) {
            format!("0{text}")
        } else {
            text.to_owned()
        };
        if let (Ok(clock), Some(2)) = (padded.parse::<Time>(), padded.find(':'))
            && *self.are_elapsed.get_or_insert(clock.hour() == 0)
        {
            return Stamp::from_seconds(clock.duration_since(Time::midnight()).as_secs_f64())
                .map(Ok);
        }
        let dated = match self.calendar.read(text.as_bytes()) {
            Ok(dated) => dated,
            Err(error) => return Some(Err(Remark::BadTime(error.to_string()))),
        };
        let rest = dated.blank_out(text.as_bytes());
        if dated.time.is_some() && rest.iter().any(u8::is_ascii_alphabetic) {
            remarks.push(Remark::TimeWords(excerpt(rest.trim_ascii())));
        }
        match (dated.time, dated.notice) {
            (Some(time), notice) => {
                let notices = notice.into_iter().chain(dated.assumptions);
                remarks.extend(notices.map(Remark::Time));
                Some(Ok(time))
            }
            (None, notice) => notice.map(|notice| Err(Remark::Time(notice))),
        }
    }

    fn read_number(&mut self, number: f64, remarks: &mut Vec<Remark>) -> Option<Stamp> {
        let count = match self.count {
            Some(count) => count,
            None => *self.count.insert(self.choose_unit(number, remarks)),
        };
        match count {
            Count::Seconds(each) if number * each < UNIX => Stamp::from_seconds(number * each),
            Count::Seconds(each) => {
                Timestamp::from_millisecond((number * each * 1e3).round() as i64)
                    .ok()
                    .map(Stamp::Utc)
            }
            Count::SpreadsheetDays => {
                // Round to seconds, since a day with five decimals is only accurate to about a second.
                let seconds = ((number - DAYS_TO_1970) * 86_400.0).round() as i64;
                let clock = TimeZone::UTC.to_datetime(Timestamp::from_second(seconds).ok()?);
                let zone = self.calendar.zone.clone().unwrap_or(TimeZone::UTC);
                zone.to_timestamp(clock).ok().map(Stamp::Utc)
            }
        }
    }

    fn choose_unit(&self, first: f64, remarks: &mut Vec<Remark>) -> Count {
        let words = self.heading.words();
        let in_words = || words.iter().find_map(|word| Unit::named(word)?.seconds());
        let stated = self.heading.known_unit();
        let unit = stated.and_then(|unit| unit.seconds()).or_else(in_words);
        let is_date = first.fract() != 0.0 || words.iter().any(|word| word.starts_with("date"));
        let (count, taken_as) = match (unit, first) {
            (None | Some(86_400.0), _) if is_date && SPREADSHEET_DAYS.contains(&first) => {
                (Count::SpreadsheetDays, "a spreadsheet's days since 1899")
            }
            (Some(each), _) => return Count::Seconds(each),
            (None, 1e18..) => (Count::Seconds(1e-9), "Unix nanoseconds"),
            (None, 1e15..) => (Count::Seconds(1e-6), "Unix microseconds"),
            (None, 1e12..) => (Count::Seconds(1e-3), "Unix milliseconds"),
            (None, _) if SPREADSHEET_DAYS.contains(&first) => {
                (Count::Seconds(1.0), "seconds from the start")
            }
            (None, _) => return Count::Seconds(1.0),
        };
        remarks.push(Remark::TimeUnit(taken_as));
        count
    }
}
