//! The time that a text gives: a log's prefix, a cell of a sheet or a file's name.

mod scan;

use std::ops::Range;

use jiff::civil::{Date, Time};
use jiff::tz::TimeZone;

use super::{Notice, zone};
use crate::format::{ParseError, Stamp, excerpt};
use scan::{Day, Kind, Part};

/// Which comes first in a date such as `04/03/2026`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// What dates leave unsaid: the user gives it, or earlier dates show it.
#[derive(Debug, Clone, Default)]
pub struct Calendar {
    /// The zone of times that name none; UTC if `None`.
    pub zone: Option<TimeZone>,
    pub order: Option<DateOrder>,
    /// The year of the next date that has none.
    year: Option<i16>,
    /// The month of the last such date, by which a new year is noticed.
    last_month: i8,
}

/// What a text said of time.
#[derive(Debug, Default)]
pub struct Dated {
    pub time: Option<Stamp>,
    /// Why there is no time, or what was assumed.
    pub notice: Option<Notice>,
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
    /// A calendar with what the user has said.
    pub fn new(zone: Option<TimeZone>, order: Option<DateOrder>, year: Option<i16>) -> Self {
        Self {
            zone,
            order,
            year,
            last_month: 0,
        }
    }

    /// Of several dates the last counts: it is the program's own, and those before it were added on the way.
    pub fn read(&mut self, text: &[u8]) -> Result<Dated, ParseError> {
        let parts = scan::parts(text);
        let mut dated = Dated {
            spans: parts.iter().map(|part| part.span.clone()).collect(),
            ..Dated::default()
        };
        for (place, part) in parts.iter().enumerate().rev() {
            let Kind::Day(day) = part.kind else { continue };
            let clock = clock_beside(&parts, place);
            let mut span = part.span.clone();
            if let Some(clock) = clock {
                span = span.start.min(clock.span.start)..span.end.max(clock.span.end);
            }
            let written = || excerpt(&text[span.clone()]);
            let time = match clock.map(|clock| clock.kind) {
                Some(Kind::Clock(time)) => time,
                _ => Some(Time::midnight()),
            };
            match (self.date(day, written), time) {
                (Ok(date), Some(time)) => {
                    let named = clock.and_then(|clock| clock.zone).or(part.zone);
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
            Kind::Unix(time) => Some(time),
            _ => None,
        });
        if let Some(time) = unix_time {
            dated.time = Some(Stamp::Utc(time));
            dated.notice = None;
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
            Day::Slashed {
                first,
                second,
                year,
            } => {
                let shown = match (first, second) {
                    (13..=31, 1..=12) => Some(DateOrder::DayFirst),
                    (1..=12, 13..=31) => Some(DateOrder::MonthFirst),
                    _ => None,
                };
                self.order = self.order.or(shown);
                match self.order {
                    Some(DateOrder::DayFirst) => Date::new(year, second, first),
                    None if first != second && first.max(second) <= 12 => {
                        return Err(Notice::AmbiguousDate(written()));
                    }
                    _ => Date::new(year, first, second),
                }
            }
            Day::NoYear { month, day } => {
                let year = self
                    .year
                    .as_mut()
                    .ok_or_else(|| Notice::NoYear(written()))?;
                // A step back of more than half a year is a step into the next year.
                if self.last_month - month > 6 {
                    *year = year.saturating_add(1);
                }
                self.last_month = month;
                Date::new(*year, month, day)
            }
            Day::Unknown => return Err(Notice::UnknownDate(written())),
        };
        date.map_err(|_| Notice::UnknownDate(written()))
    }
}

/// The time of day that follows the date at `place`, or else the one before it.
fn clock_beside<'a>(parts: &'a [Part<'a>], place: usize) -> Option<&'a Part<'a>> {
    let is_clock = |part: &&Part| matches!(part.kind, Kind::Clock(_));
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
            ("26-03-04 10:00:00", "not understood"),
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
