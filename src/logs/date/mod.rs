//! Reads the date and time from a log's prefix, a cell of a sheet or a file's name.

mod scan;

use std::ops::Range;

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use super::{Notice, zone};
use crate::format::{ParseError, Stamp, excerpt};
use scan::{DatePart, Day, Numbers, PartValue, with_century};

/// Lines of a log may be out of order by this many days around New Year.
const NEW_YEAR_DISORDER: i8 = 7;

/// The order of day, month and year in a date such as `04/03/2026`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    /// Only for a year of two digits, as in `26/03/04`.
    Ymd,
}

/// The zone, order and year for dates that do not state them. They come from the user or from earlier dates.
#[derive(Debug, Clone, Default)]
pub struct Calendar {
    /// The zone of times that name none; UTC if `None`.
    pub zone: Option<TimeZone>,
    /// The order that the user gave.
    given_order: Option<DateOrder>,
    /// The order of day and month that an earlier date has shown.
    shown_order: Option<DateOrder>,
    /// The year for dates that have none. The user gives the first, and it is updated at New Year.
    year: Option<i16>,
    /// The month and day of the last date without a year, used to detect a new year.
    last_day: Option<(i8, i8)>,
}

/// The result of reading the date and time in a text.
#[derive(Debug, Default)]
pub struct Dated {
    pub time: Option<Stamp>,
    /// Why there is no time, or no time of day.
    pub notice: Option<Notice>,
    /// Notices of the guesses that were made where the text is ambiguous.
    pub assumptions: Vec<Notice>,
    /// Where in the text all its dates and times are.
    pub spans: Vec<Range<usize>>,
}

impl Dated {
    /// The text with spaces in place of its dates and times.
    pub fn blank_out(&self, text: &[u8]) -> Vec<u8> {
        let mut rest = text.to_vec();
        for span in &self.spans {
            rest[span.clone()].fill(b' ');
        }
        rest
    }
}

impl Calendar {
    /// Makes a calendar with the user's settings.
    pub fn new(zone: Option<TimeZone>, order: Option<DateOrder>, year: Option<i16>) -> Self {
        Self {
            zone,
            given_order: order,
            year,
            ..Self::default()
        }
    }

    /// A copy that takes the month first, unless the user or an earlier date says otherwise.
    pub fn month_first_by_default(&self) -> Self {
        let order = self.given_order.or(self.shown_order);
        Self {
            given_order: order.or(Some(DateOrder::Mdy)),
            ..self.clone()
        }
    }

    /// Whether reading this text could change how later dates are read. This quick test may give false positives.
    pub fn may_learn_from(&self, text: &[u8]) -> bool {
        if self.year.is_some() {
            return true;
        }
        let is_year_last = |at: usize| {
            text[at] == b'/'
                || matches!(
                    text[at + 1..],
                    [b'1', b'9', b'0'..=b'9', ..] | [b'2', b'0', b'0'..=b'9', ..]
                )
        };
        self.day_order().is_none() && memchr::memchr2_iter(b'/', b'-', text).any(is_year_last)
    }

    /// Reads the time in a text. The last of several dates wins, since earlier ones were added by other loggers.
    pub fn read(&mut self, text: &[u8]) -> Result<Dated, ParseError> {
        let parts = scan::parts(text);
        let mut dated = Dated {
            spans: parts.iter().map(|part| part.span.clone()).collect(),
            ..Dated::default()
        };
        for (place, part) in parts.iter().enumerate().rev() {
            let PartValue::Day(day) = part.kind else {
                continue;
            };
            let clock = clock_beside(&parts, place);
            let mut span = part.span.clone();
            if let Some(clock) = clock {
                span = span.start.min(clock.span.start)..span.end.max(clock.span.end);
            }
            let written = || excerpt(&text[span.clone()]);
            let time = match clock.map(|clock| clock.kind) {
                Some(PartValue::Clock(time)) => time,
                _ => Some(Time::midnight()),
            };
            match (self.date(day, written), time) {
                (Ok(date), Some(time)) => {
                    dated.assumptions.clear();
                    if self.has_guessed_year(day, date) {
                        let notice = Notice::AssumedYear(written(), date.to_string());
                        dated.assumptions.push(notice);
                    }
                    let mut named = clock.and_then(|clock| clock.zone).or(part.zone);
                    if let Some(name) =
                        named.filter(|name| is_doubtful_zone(name, &text[..span.end]))
                    {
                        match self.zone {
                            Some(_) => named = None,
                            None => dated.assumptions.push(Notice::AssumedZone(name.to_owned())),
                        }
                    }
                    dated.time = Some(zone::resolve(
                        date.to_datetime(time),
                        named,
                        self.zone.as_ref(),
                    )?);
                    if clock.is_some() {
                        dated.notice = None;
                        return Ok(dated);
                    }
                    dated.notice = Some(Notice::NoClock(written()));
                    break;
                }
                (Err(notice), _) => dated.notice = Some(notice),
                (Ok(_), None) => dated.notice = Some(Notice::UnknownDate(written())),
            }
        }
        // There is no date with a time of day. A Unix time is the next best.
        let unix_time = parts.iter().find_map(|part| match part.kind {
            PartValue::Unix(time) => Some(time),
            _ => None,
        });
        if let Some(time) = unix_time {
            dated.time = Some(Stamp::Utc(time));
            dated.notice = None;
            dated.assumptions.clear();
        } else if dated.notice.is_none()
            && let Some(clock) = parts.first()
        {
            dated.notice = Some(if has_year(&dated.blank_out(text)) {
                Notice::UnknownDate(excerpt(text.trim_ascii()))
            } else {
                Notice::NoDate(excerpt(&text[clock.span.clone()]))
            });
        }
        Ok(dated)
    }

    fn date(&mut self, day: Day, written: impl Fn() -> String) -> Result<Date, Notice> {
        let date = match day {
            Day::Known { year, month, day } => Date::new(year, month, day),
            Day::ShortYear(numbers) if self.is_year_first(numbers) => year_first(numbers),
            // With dashes, year-first and year-last are both common.
            Day::ShortYear(Numbers { mark: b'-', .. }) if self.given_order.is_none() => {
                return Err(Notice::AmbiguousDate(written()));
            }
            Day::ShortYear(numbers) | Day::YearLast(numbers) => match self.order_of(numbers) {
                Some(DateOrder::Dmy) => Date::new(numbers.last, numbers.second, numbers.first),
                Some(_) => Date::new(numbers.last, numbers.first, numbers.second),
                None => return Err(Notice::AmbiguousDate(written())),
            },
            Day::NoYear { month, day } => {
                let year = self.year_of(month, day);
                Date::new(year.ok_or_else(|| Notice::NoYear(written()))?, month, day)
            }
        };
        date.map_err(|_| Notice::UnknownDate(written()))
    }

    fn is_year_first(&self, numbers: Numbers) -> bool {
        match self.given_order {
            Some(order) => order == DateOrder::Ymd,
            None => numbers.first > 31,
        }
    }

    /// Whether the year was taken from the end of a date that could also begin with it.
    fn has_guessed_year(&self, day: Day, taken: Date) -> bool {
        let Day::ShortYear(numbers) = day else {
            return false;
        };
        self.given_order.is_none() && year_first(numbers).is_ok_and(|other| other != taken)
    }

    /// The order of the day and the month, if it is known.
    fn day_order(&self) -> Option<DateOrder> {
        let given = self.given_order.filter(|&order| order != DateOrder::Ymd);
        given.or(self.shown_order)
    }

    /// Decides whether the day or the month comes first. Returns `None` if that matters and is not known.
    fn order_of(&mut self, numbers: Numbers) -> Option<DateOrder> {
        // No country puts the month first in a date with dots.
        if numbers.mark == b'.' {
            return Some(DateOrder::Dmy);
        }
        let shown = match (numbers.first, numbers.second) {
            (13..=31, 1..=12) => Some(DateOrder::Dmy),
            (1..=12, 13..=31) => Some(DateOrder::Mdy),
            _ => None,
        };
        self.shown_order = self.shown_order.or(shown);
        let does_order_matter =
            numbers.first != numbers.second && numbers.first.max(numbers.second) <= 12;
        match self.day_order() {
            None if !does_order_matter => Some(DateOrder::Mdy),
            order => order,
        }
    }

    /// Infers the year of a date that has none. Returns `None` unless the user gave the starting year.
    fn year_of(&mut self, month: i8, day: i8) -> Option<i16> {
        let year = self.year.as_mut()?;
        if let Some((last_month, last_day)) = self.last_day.replace((month, day)) {
            let is_late_line =
                last_month == 1 && month == 12 && last_day - day + 31 <= NEW_YEAR_DISORDER;
            if is_late_line {
                *year -= 1;
            } else if last_month - month > 6 {
                // A step back of more than half a year is a step into the next year.
                *year = year.saturating_add(1);
            }
        }
        Some(*year)
    }
}

fn year_first(numbers: Numbers) -> Result<Date, jiff::Error> {
    let year = with_century(numbers.first.into());
    Date::new(year, numbers.second, (numbers.last % 100) as i8)
}

/// Whether the zone at the end of this text could also be a signal's strength, as in `10:00:00 -12`.
fn is_doubtful_zone(zone: &str, text: &[u8]) -> bool {
    let is_apart = text
        .strip_suffix(zone.as_bytes())
        .is_some_and(|before| before.ends_with(b" "));
    is_apart && matches!(zone.as_bytes(), [b'+' | b'-', b'1', _])
}

/// The time of day that follows the date at `place`, or else the one before it.
fn clock_beside<'a>(parts: &'a [DatePart<'a>], place: usize) -> Option<&'a DatePart<'a>> {
    let is_clock = |part: &&DatePart| matches!(part.kind, PartValue::Clock(_));
    let after = parts.get(place + 1).filter(is_clock);
    let before = parts[..place].last().filter(is_clock);
    after.or(before)
}

/// Whether a number in the text could be a year.
fn has_year(text: &[u8]) -> bool {
    text.split(|byte| !byte.is_ascii_digit() && !b"[]".contains(byte))
        .any(|number| matches!(number, [b'1', b'9', _, _] | [b'2', b'0', _, _]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(calendar: &mut Calendar, text: &str) -> String {
        let dated = calendar.read(text.as_bytes()).unwrap();
        match (dated.time, dated.notice) {
            (Some(time), _) => time.to_string(),
            (None, Some(notice)) => notice.to_string(),
            (None, None) => "nothing".to_owned(),
        }
    }

    #[test]
    fn the_usual_spellings() {
        for text in [
            "2026-03-14T10:00:00Z",
            "2026-03-14 10:00:00,000 INFO main:",
            "[2026/03/14 10:00]",
            "2026.03.14_10.00.00",
            "2026-03-14T12:00:00+0200 host direwolf[100]:",
            "2026-03-14 05:00:00 EST:",
            "2026-03-14 10:00:00 -97 dBm",
            "2026-03-14 10:00:00 -12 dB",
            "2026-03-14 07:00:00 -03:",
            "2026-03-14 13:00:00 +03",
            "2026-03-14 10:00:00 west",
            "date=2026-03-14 time=10:00:00",
            "10:00:00 14/03/2026",
            "3/14/26 10:00:00 AM",
            "14.03.2026 10:00:00",
            "14/Mar/2026:11:00:00 +0100",
            "14-Mar-26  10:00:00z",
            "Sat, 14 Mar 2026 10:00:00 GMT",
            "Sat Mar 14 11:00:00 CET 2026",
            "Sat Mar 14 2026,10:00:00,",
            "March 14, 2026 10:00 am",
            "20260314100000,",
            "20260314T100000Z",
            "gqrx_20260314_100000_1296000000_48000_fc.raw",
            "data_1234567_2026-03-14T10-00-00_g0",
            "1773482400",
            "192.168.1.10 1773482400.000",
            "t=1773482400000",
            "Jan  1 00:00:00 pi direwolf[7]: [0.3 2026-03-14 10:00:00]",
        ] {
            let time = read(&mut Calendar::default(), text);
            assert_eq!(time, "2026-03-14T10:00:00.000Z", "{text}");
        }
    }

    #[test]
    fn what_is_no_full_date_is_named() {
        for (text, expected) in [
            ("04/03/2026 10:00", "ambiguous"),
            ("Mar 04 10:00:00 host", "no year"),
            ("10:00:00R", "no date"),
            ("2026-13-04 10:00:00", "not understood"),
            ("2026-03-04 25:00:00", "not understood"),
            ("26-03-04 10:00:00", "ambiguous"),
            ("4 März 2026 10:00:00", "not understood"),
            ("v1.6.10 10.11.12.13 145825000 1296000000Hz", "nothing"),
        ] {
            let said = read(&mut Calendar::default(), text);
            assert!(said.contains(expected), "{text}: {said}");
        }
    }

    #[test]
    fn earlier_dates_settle_the_order_and_the_year() {
        let mut calendar = Calendar::new(None, None, Some(2025));
        for (text, expected) in [
            ("28/02/2026 10:00", "2026-02-28"),
            ("01/03/2026 10:00", "2026-03-01"),
            ("Dec 31 10:00:00", "2025-12-31"),
            ("Jan  1 10:00:00", "2026-01-01"),
        ] {
            assert!(read(&mut calendar, text).starts_with(expected), "{text}");
        }
    }
}
