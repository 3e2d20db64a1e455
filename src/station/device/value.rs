//! The kinds of value that devices' commands take.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::ax25::{Call, Frame, MAX_HOPS};
use crate::format::escape;

/// A parsed value, or a message that says what was expected.
pub type Read<T> = Result<T, String>;

/// Splits a value into upper-case words, without the note in brackets that a TNC adds: `30 (300 msec)`.
pub fn words(text: &str) -> Vec<String> {
    let text = text.split('(').next().unwrap_or_default();
    text.split(|letter: char| letter.is_whitespace() || letter == ',')
        .filter(|word| !word.is_empty())
        .map(str::to_uppercase)
        .collect()
}

/// Returns a parser that accepts one of the options, or an abbreviation of it.
pub fn one_of<const N: usize>(options: [&'static str; N]) -> impl Fn(&str) -> Read<&'static str> {
    move |text| {
        let word = words(text).join(" ");
        let fitting: Vec<&str> = options
            .into_iter()
            .filter(|option| option.starts_with(&word))
            .collect();
        match fitting[..] {
            [only] => Ok(only),
            [first, ..] if first == word => Ok(first),
            _ => Err(format!("expected one of {}", options.join(", "))),
        }
    }
}

/// ON or OFF, in any of the usual spellings.
pub fn flag(text: &str) -> Read<bool> {
    match words(text).join(" ").as_str() {
        "ON" | "TRUE" | "YES" | "Y" | "1" => Ok(true),
        "OFF" | "FALSE" | "NO" | "N" | "0" => Ok(false),
        _ => Err("expected ON or OFF".to_owned()),
    }
}

/// A whole number within the range.
pub fn number(range: RangeInclusive<u32>) -> impl Fn(&str) -> Read<u32> {
    move |text| {
        let (lowest, highest) = (range.start(), range.end());
        match words(text).join(" ").parse() {
            Ok(number) if range.contains(&number) => Ok(number),
            _ => Err(format!("expected a number from {lowest} to {highest}")),
        }
    }
}

/// Seconds, `hh:mm:ss`, or a duration with its unit.
pub fn time(text: &str) -> Read<Duration> {
    let text = words(text).join(" ").to_lowercase();
    let clock = text.split(':').take(4).try_fold(0, |total, part| {
        Some(60 * total + u64::from(part.parse::<u32>().ok()?))
    });
    let time = clock
        .map(Duration::from_secs)
        .or_else(|| humantime::parse_duration(&text).ok())
        .filter(|time| time.as_secs() < 1 << 31);
    time.filter(|time| time.is_zero() || time.as_millis() > 0)
        .ok_or_else(|| "expected seconds, hh:mm:ss or a time such as 90s".to_owned())
}

/// A call sign that is legal on the air.
pub fn call(text: &str) -> Read<Call> {
    let name = words(text).join(" ");
    name.parse().map_err(|error| format!("{error}"))
}

/// A call sign, or `None` for NONE, DISABLED or an empty text.
pub fn optional_call(text: &str) -> Read<Option<Call>> {
    if matches!(words(text).join(" ").as_str(), "" | "NONE" | "DISABLED") {
        Ok(None)
    } else {
        call(text).map(Some)
    }
}

/// Returns a parser that turns `APRS VIA WIDE1-1,WIDE2-1` into a frame from `source` with no info.
pub fn route(source: Call) -> impl Fn(&str) -> Read<Frame> {
    move |text| {
        let mut words = words(text);
        if words.get(1).is_some_and(|word| "VIA".starts_with(word)) {
            words.remove(1);
        }
        let calls: Vec<Call> = words.iter().map(|word| call(word)).collect::<Read<_>>()?;
        match &calls[..] {
            [destination, path @ ..] if path.len() <= MAX_HOPS => {
                Ok(Frame::ui(source, *destination, path, []))
            }
            _ => Err(format!(
                "expected a destination, then VIA and up to {MAX_HOPS} digipeaters"
            )),
        }
    }
}

/// Returns a parser for a text of up to `limit` bytes, which may contain escapes.
pub fn text_up_to(limit: usize) -> impl Fn(&str) -> Read<Vec<u8>> {
    move |text| {
        let bytes = escape::read(text.as_bytes());
        let length = bytes.len();
        if length > limit {
            return Err(format!(
                "it has {length} characters, and the limit is {limit}"
            ));
        }
        Ok(bytes)
    }
}

/// Parses three currents in milliamps: asleep, receiving and transmitting.
pub fn currents(text: &str) -> Read<[f64; 3]> {
    let current = |word: &String| word.parse().ok().filter(|value| (0.0..1e6).contains(value));
    match words(text).iter().map(current).collect::<Vec<_>>()[..] {
        [Some(asleep), Some(receiving), Some(transmitting)] => {
            Ok([asleep, receiving, transmitting])
        }
        _ => Err("expected three currents in mA: asleep, receiving and transmitting".to_owned()),
    }
}
