//! Parsers for the values of options.

use std::ops::RangeInclusive;
use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::ax25::{Call, FrameError, MAX_HOPS};
use crate::format::Stamp;
use crate::util::number::scaled_hertz;

/// Returns a parser for a humantime duration of at most `limit`.
pub fn duration_up_to(limit: &'static str) -> impl Fn(&str) -> Result<Duration, String> + Clone {
    // Try the original letter case first, because humantime reads `3M` as months and `3m` as minutes.
    let parse = |text: &str| {
        humantime::parse_duration(text).or_else(|_| humantime::parse_duration(&text.to_lowercase()))
    };
    move |text| match parse(text) {
        Ok(duration) if humantime::parse_duration(limit).is_ok_and(|limit| duration <= limit) => {
            Ok(duration)
        }
        Ok(_) => Err(format!("the limit is {limit}")),
        Err(error) => Err(format!("{error}; write it as 300ms, 90s or '2m 33s'")),
    }
}

/// A humantime duration, such as `90s`.
pub fn duration(text: &str) -> Result<Duration, String> {
    duration_up_to("100years")(text)
}

/// Parses a repetition period, which must be at least 1 ms.
pub fn period(text: &str) -> Result<Duration, String> {
    let period = duration(text)?;
    if period < Duration::from_millis(1) {
        return Err("the shortest period is 1ms".to_owned());
    }
    Ok(period)
}

/// Parses a size in bytes, with K, M or G for powers of 1024.
pub fn size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, as 4096, 100K or 2G";
    let digits_end = text
        .find(|letter: char| !letter.is_ascii_digit())
        .unwrap_or(text.len());
    let (digits, unit) = text.split_at(digits_end);
    let scale: u64 = match unit.to_uppercase().trim_end_matches(['I', 'B']) {
        "" => 1,
        "K" => 1 << 10,
        "M" => 1 << 20,
        "G" => 1 << 30,
        _ => return Err(EXPECTED),
    };
    let bytes = digits
        .parse()
        .ok()
        .and_then(|number| scale.checked_mul(number));
    bytes.filter(|&bytes| bytes > 0).ok_or(EXPECTED)
}

/// Returns a parser for a number within the range.
pub fn number_in(range: RangeInclusive<f32>) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |text| {
        let (lowest, highest) = (range.start(), range.end());
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected a number from {lowest} to {highest}"))
    }
}

/// Parses a fraction of full scale: `0.5`, `50%` or `-6dB`.
pub fn level(text: &str) -> Result<f32, String> {
    let lower = text.to_lowercase();
    let share = match (lower.strip_suffix('%'), lower.strip_suffix("db")) {
        (Some(percent), _) => percent.trim().parse().map(|percent: f32| percent / 100.0),
        (_, Some(decibels)) => decibels
            .trim()
            .parse()
            .map(|decibels: f32| 10f32.powf(decibels / 20.0)),
        _ => lower.parse(),
    };
    share
        .ok()
        .filter(|&share| share > 0.0 && share <= 1.0)
        .ok_or_else(|| "expected up to full scale, as 0.5, 50% or -6dB".to_owned())
}

/// Parses `now`, an offset, or a date with optional time and zone (UTC by default).
pub fn time(text: &str) -> Result<Stamp, String> {
    time_in(text, &TimeZone::UTC)
}

/// Like `time`, with `zone` as the default time zone.
pub fn time_in(text: &str, zone: &TimeZone) -> Result<Stamp, String> {
    if text.eq_ignore_ascii_case("now") {
        Ok(Stamp::Utc(Timestamp::now()))
    } else {
        Stamp::read_in(text, zone).map_err(|error| error.to_string())
    }
}

/// A list of digipeaters. It is a type alias so that clap treats the list as one value.
pub type Path = Vec<Call>;

/// Parses digipeaters, separated by commas or spaces.
pub fn path(text: &str) -> Result<Path, FrameError> {
    let hops: Path = text
        .split([',', ' '])
        .filter(|hop| !hop.is_empty())
        .map(str::parse)
        .collect::<Result<_, _>>()?;
    if hops.len() > MAX_HOPS {
        Err(FrameError::Hops(hops.len()))
    } else {
        Ok(hops)
    }
}

/// Parses a time zone: a name, an offset, or `local`.
pub fn zone(text: &str) -> Result<TimeZone, &'static str> {
    let zone = if text.eq_ignore_ascii_case("local") {
        Some(TimeZone::system())
    } else {
        crate::logs::zone_named(text)
    };
    zone.ok_or("expected a zone such as Europe/London, EST, +02:00 or local")
}

/// Parses a frequency: `48000`, or `48k` and `2.4M` as SDR programs write it.
pub fn hertz(text: &str) -> Result<f64, &'static str> {
    scaled_hertz(text)
        .filter(|hertz| hertz.abs() < 1e9)
        .ok_or("expected hertz, as 48000, 48k or 2.4M")
}

/// Parses a radio frequency. One below 10 kHz was surely meant in another unit.
pub fn frequency(text: &str) -> Result<f64, &'static str> {
    scaled_hertz(text)
        .filter(|hertz| (1e4..1e12).contains(hertz))
        .ok_or("expected hertz, as 436500000, 436.5M or 2.4G")
}

/// The speeds of a radio link that another modem may run.
pub const LINK_BAUDS: RangeInclusive<u32> = 300..=10_000_000;

/// Returns a parser for a baud rate within the range, written as `9600`, `9k6` or `9.6k`.
pub fn baud_in(range: RangeInclusive<u32>) -> impl Fn(&str) -> Result<u32, String> + Clone {
    move |text| {
        let baud = match text.split_once(['k', 'K']) {
            Some((thousands, rest)) if !rest.is_empty() => rate(&format!("{thousands}.{rest}k")),
            _ => rate(text),
        };
        let (slowest, fastest) = (range.start(), range.end());
        let baud = baud.ok().filter(|baud| range.contains(baud));
        baud.ok_or_else(|| format!("expected {slowest} to {fastest} bits a second, as 9600 or 9k6"))
    }
}

/// Parses a sample rate in the forms that `hertz` accepts, rounded to a whole number.
pub fn rate(text: &str) -> Result<u32, &'static str> {
    let hertz = hertz(text)?;
    if hertz < 1.0 {
        return Err("expected a rate above zero");
    }
    Ok(hertz.round() as u32)
}
