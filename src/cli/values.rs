//! Parsers for the values of options.

use std::ops::RangeInclusive;
use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::format::Stamp;

/// A humantime duration of at most `limit`.
pub fn duration_up_to(limit: &'static str) -> impl Fn(&str) -> Result<Duration, String> + Clone {
    move |text| match humantime::parse_duration(text) {
        Ok(duration) if humantime::parse_duration(limit).is_ok_and(|limit| duration <= limit) => Ok(duration),
        Ok(_) => Err(format!("the limit is {limit}")),
        Err(error) => Err(format!("{error}; write it as 300ms, 90s or '2m 33s'")),
    }
}

pub fn number_in(range: RangeInclusive<f32>) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
    }
}

/// A share of full scale: `0.5`, `50%` or `-6dB`.
pub fn level(text: &str) -> Result<f32, String> {
    let lower = text.to_lowercase();
    let share = match (lower.strip_suffix('%'), lower.strip_suffix("db")) {
        (Some(percent), _) => percent.trim().parse().map(|percent: f32| percent / 100.0),
        (_, Some(decibels)) => decibels.trim().parse().map(|decibels: f32| 10f32.powf(decibels / 20.0)),
        _ => lower.parse(),
    };
    share
        .ok()
        .filter(|&share| share > 0.0 && share <= 1.0)
        .ok_or_else(|| "expected up to full scale, as 0.5, 50% or -6dB".to_owned())
}

/// `now`, an offset, or a date with or without time and zone (UTC if it has none).
pub fn time(text: &str) -> Result<Stamp, String> {
    let in_utc =
        || text.parse::<jiff::civil::DateTime>().and_then(|time| TimeZone::UTC.to_timestamp(time)).map(Stamp::Utc);
    match text {
        "now" => Ok(Stamp::Utc(Timestamp::now())),
        _ => text.parse().or_else(|error| in_utc().map_err(|_| format!("{error}"))),
    }
}

/// Samples a second: `48000`, or `48k` and `2.4M` as SDR programs write it.
pub fn rate(text: &str) -> Result<u32, String> {
    let scaled = |suffixes: [char; 2], scale: f64| Some(text.strip_suffix(suffixes)?.parse::<f64>().ok()? * scale);
    let hertz = scaled(['k', 'K'], 1e3).or_else(|| scaled(['m', 'M'], 1e6)).or_else(|| text.parse().ok());
    let hertz = hertz.filter(|hertz| (1.0..1e9).contains(hertz));
    hertz.map(|hertz| hertz.round() as u32).ok_or_else(|| "expected samples a second, as 48000 or 48k".to_owned())
}
