//! When a frame was heard or sent.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};

use super::{ParseError, excerpt};

/// Offsets are limited to a century, so that sums of times cannot overflow.
const MAX_OFFSET: f64 = 100.0 * 366.0 * 86_400.0;

/// A timestamp: either a UTC time or an offset into a recording.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stamp {
    /// The time since the start of a recording.
    Offset(Duration),
    Utc(Timestamp),
}

impl Stamp {
    /// The start of a recording.
    pub const ZERO: Self = Self::Offset(Duration::ZERO);

    /// Makes an offset into a recording. Returns `None` if it is negative or over a century.
    pub fn from_seconds(seconds: f64) -> Option<Self> {
        (0.0..MAX_OFFSET)
            .contains(&seconds)
            .then(|| Self::Offset(Duration::from_micros((seconds * 1e6).round() as u64)))
    }

    /// Like `parse`, but a date or time without a zone is taken to be in `zone`.
    pub fn read_in(text: &str, zone: &TimeZone) -> Result<Self, ParseError> {
        text.parse().or_else(|error| {
            text.parse()
                .and_then(|time| zone.to_timestamp(time))
                .map(Self::Utc)
                .map_err(|_| error)
        })
    }

    /// The time since the start of the recording, or since 1970 for a UTC time.
    pub fn elapsed(self) -> Duration {
        match self {
            Self::Offset(offset) => offset,
            Self::Utc(time) => time.as_duration().try_into().unwrap_or_default(),
        }
    }

    /// The seconds since 1970, if it is a time of day.
    pub fn utc_seconds(self) -> Option<f64> {
        match self {
            Self::Offset(_) => None,
            Self::Utc(time) => Some(time.as_duration().as_secs_f64()),
        }
    }

    /// Appends the time for a table cell, without the leading `+` that a spreadsheet would read as a formula.
    pub fn write_cell(self, out: &mut Vec<u8>) {
        let clock = match self {
            Self::Utc(time) if time >= Timestamp::UNIX_EPOCH => Offset::UTC.to_datetime(time),
            _ => return out.extend(self.to_string().trim_start_matches('+').bytes()),
        };
        // This is what `Display` gives, in a fraction of the time.
        let mut text = *b"0000-00-00T00:00:00.000Z";
        let [month, day, hour, minute, second] = [
            clock.month(),
            clock.day(),
            clock.hour(),
            clock.minute(),
            clock.second(),
        ]
        .map(i16::from);
        let parts = [
            (0..4, clock.year()),
            (5..7, month),
            (8..10, day),
            (11..13, hour),
            (14..16, minute),
            (17..19, second),
            (20..23, clock.millisecond()),
        ];
        for (digits, mut number) in parts {
            for digit in text[digits].iter_mut().rev() {
                *digit += (number % 10) as u8;
                number /= 10;
            }
        }
        out.extend(text);
    }

    /// Adds a duration, saturating on overflow.
    pub fn plus(self, later: Duration) -> Self {
        match self {
            Self::Offset(offset) => Self::Offset(offset.saturating_add(later)),
            Self::Utc(time) => Self::Utc(time.checked_add(later).unwrap_or(Timestamp::MAX)),
        }
    }
}

impl FromStr for Stamp {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let stamp = match text.strip_prefix('+') {
            Some(seconds) => seconds.parse().ok().and_then(Self::from_seconds),
            None => text.parse().ok().map(Self::Utc),
        };
        stamp.ok_or_else(|| ParseError::Time(excerpt(text.as_bytes())))
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Offset(offset) => {
                write!(f, "+{}.{:03}", offset.as_secs(), offset.subsec_millis())
            }
            Self::Utc(time) => write!(f, "{time:.3}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kinds_read_back_and_zones_become_utc() {
        for (read, written) in [
            ("+12.345", "+12.345"),
            ("+7", "+7.000"),
            ("2026-12-20T11:00:00.5+01:00", "2026-12-20T10:00:00.500Z"),
        ] {
            let stamp: Stamp = read.parse().unwrap();
            assert_eq!(stamp.to_string(), written);
            let mut cell = Vec::new();
            stamp.write_cell(&mut cell);
            assert_eq!(cell, written.trim_start_matches('+').as_bytes());
        }
        assert!(
            ["+nan", "+-1", "+1e99", "noon"]
                .iter()
                .all(|text| text.parse::<Stamp>().is_err())
        );
    }
}
