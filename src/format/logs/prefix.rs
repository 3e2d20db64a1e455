//! What stands before the frame on a one-line record: times, channels and directions.

use std::borrow::Cow;

use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::zone;
use crate::format::text::{EVENT_TAG, split_word};
use crate::format::{Direction, Packet, ParseError, Record, excerpt};

/// A record that lacks only its packet, and the rest of the line.
pub fn read<'a>(
    line: &'a [u8],
    zone: Option<&TimeZone>,
) -> Result<(Record, Cow<'a, [u8]>), ParseError> {
    let mut record = Record::new(Packet::Raw(Vec::new()));
    let mut rest = line;
    if rest.starts_with(b"+") {
        let (word, after) = split_word(rest);
        (record.time, rest) = (Some(String::from_utf8_lossy(word).parse()?), after);
    } else if has_shape(rest, "dddd-dd-dd?dd:dd:dd") {
        let (time, name, after) = read_time(rest)?;
        record.time = Some(zone::resolve(time, name, zone)?);
        rest = after_time(after);
    } else if has_shape(rest, "dddddddddddddd,") {
        let time = DateTime::strptime("%Y%m%d%H%M%S", &rest[..14])
            .map_err(|_| ParseError::Time(excerpt(&rest[..14])))?;
        (record.time, rest) = (Some(zone::resolve(time, None, zone)?), &rest[15..]);
    } else if has_shape(rest, "dd:dd:dd:dd : ") {
        // findu gives an age, which is no time.
        rest = &rest[14..];
    }
    while let Some((tag, after)) = bracketed(rest) {
        match tag {
            b"rx" => record.direction = Some(Direction::Rx),
            b"tx" => record.direction = Some(Direction::Tx),
            [digits @ .., b'b', b'd'] => {
                record.send_baud = str::from_utf8(digits)
                    .ok()
                    .and_then(|digits| digits.parse().ok())
            }
            _ if rest.starts_with(EVENT_TAG.as_bytes()) => break,
            // Dire Wolf's channels: [0], [0.3], [0L], [ig>tx].
            _ => {}
        }
        rest = after;
    }
    Ok((
        record,
        with_arrow(rest.strip_prefix(b"APRS: ").unwrap_or(rest)),
    ))
}

/// Whether the text begins like `shape`, in which `d` is a digit and `?` anything.
fn has_shape(text: &[u8], shape: &str) -> bool {
    let fits = |(&byte, wanted): (&u8, u8)| {
        if wanted == b'd' {
            byte.is_ascii_digit()
        } else {
            wanted == b'?' || wanted == byte
        }
    };
    text.len() >= shape.len() && text.iter().zip(shape.bytes()).all(fits)
}

fn bracketed(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let inside = text.strip_prefix(b"[")?;
    let end = memchr::memchr(b']', inside)?;
    Some((&inside[..end], inside[end + 1..].trim_ascii_start()))
}

/// A date and time, the name of its zone if one follows, and the rest.
fn read_time(text: &[u8]) -> Result<(DateTime, Option<&str>, &[u8]), ParseError> {
    let fraction = if text[19..].starts_with(b".") {
        1 + text[20..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    } else {
        0
    };
    let (written, rest) = text.split_at(19 + fraction);
    let time = str::from_utf8(written)
        .ok()
        .and_then(|time| time.parse().ok())
        .ok_or_else(|| ParseError::Time(excerpt(written)))?;
    let trimmed = rest.trim_ascii_start();
    let word = &trimmed[..trimmed
        .iter()
        .position(|byte| b" \t|,".contains(byte))
        .unwrap_or(trimmed.len())];
    let word = str::from_utf8(word).unwrap_or_default();
    let name = word.trim_end_matches(':');
    // aprs.fi ends the zone with a colon, which marks even a name that we do not know.
    let is_marked = word.ends_with(':')
        && (2..=5).contains(&name.len())
        && name.bytes().all(|byte| byte.is_ascii_uppercase());
    Ok(if is_marked || zone::is_zone(name) {
        (time, Some(name), &trimmed[name.len()..])
    } else {
        (time, None, rest)
    })
}

/// The frame after a date: past SatNOGS's `|`, aprs.fi's `:` or aprx's interface and direction.
fn after_time(rest: &[u8]) -> &[u8] {
    match rest.trim_ascii_start() {
        [b':', b' ', frame @ ..] => without_remark(frame),
        [b'|' | b',', frame @ ..] => frame.trim_ascii_start(),
        rest => match (
            split_word(rest).0.contains(&b'>'),
            split_word(split_word(rest).1),
        ) {
            (false, (b"R" | b"T" | b"d", [b'*' | b'#', frame @ ..] | frame)) => frame,
            _ => rest,
        },
    }
}

/// aprs.fi adds its complaints, as in ` [Invalid uncompressed location]`.
fn without_remark(frame: &[u8]) -> &[u8] {
    let remark = memchr::memmem::rfind(frame, b" [").filter(
        |&at| matches!(&frame[at + 2..], [b'A'..=b'Z', b'a'..=b'z', words @ .., b']'] if words.contains(&b' ')),
    );
    &frame[..remark.unwrap_or(frame.len())]
}

/// findu writes `]` for `>`.
fn with_arrow(frame: &[u8]) -> Cow<'_, [u8]> {
    match memchr::memchr2(b'>', b']', frame) {
        Some(at) if frame[at] == b']' && crate::ax25::Call::from_log(&frame[..at]).is_some() => {
            [&frame[..at], b">", &frame[at + 1..]].concat().into()
        }
        _ => frame.into(),
    }
}
