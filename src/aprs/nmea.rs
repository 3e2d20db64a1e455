//! Raw NMEA sentences from a GPS receiver: RMC, GGA and GLL.

use super::fix::{KMH_PER_KNOT, signed};
use super::{AprsError, Fix};
use crate::util::text::to_text;

/// Parses a sentence, and returns the fix and the text after the checksum. `info` is what follows the `$`.
pub fn read(info: &[u8]) -> Result<(Fix, &[u8]), AprsError> {
    let (sentence, after) = info.split_at(memchr::memchr(b'*', info).unwrap_or(info.len()));
    if let Some(sent) = after
        .get(1..3)
        .and_then(|digits| u8::from_str_radix(&to_text(digits), 16).ok())
        && sentence.iter().fold(0, |sum, byte| sum ^ byte) != sent
    {
        return Err(AprsError("its NMEA checksum is wrong"));
    }
    let text = to_text(sentence);
    let fields: Vec<&str> = text.split(',').map(str::trim).collect();
    let field = |at: usize| fields.get(at).copied().unwrap_or_default();
    let number = |at: usize| {
        field(at)
            .parse()
            .ok()
            .filter(|number: &f64| number.abs() < 1e7)
    };
    let coordinate = |at: usize, sides| {
        let written = number(at).filter(|written| *written >= 0.0 && written % 100.0 < 60.0)?;
        signed(
            (written / 100.0).trunc() + written % 100.0 / 60.0,
            *field(at + 1).as_bytes().first()?,
            sides,
        )
    };
    let position = |at: usize, has_fix: bool| {
        if has_fix {
            Fix::at(coordinate(at, *b"NS"), coordinate(at + 2, *b"EW"))
        } else {
            Err(AprsError("its GPS receiver has no fix"))
        }
    };
    let fix = match field(0).get(2..) {
        Some("RMC") => Fix {
            speed: number(7).map(|knots| knots * KMH_PER_KNOT),
            course: number(8)
                .filter(|degrees| (0.0..=360.0).contains(degrees))
                .map(|degrees| if degrees < 0.5 { 360.0 } else { degrees }),
            ..position(3, field(2) == "A")?
        },
        Some("GGA") => Fix {
            altitude: number(9),
            ..position(2, !matches!(field(6), "0" | ""))?
        },
        Some("GLL") => position(1, field(6) != "V")?,
        _ => {
            return Err(AprsError(
                "it is an NMEA sentence other than RMC, GGA and GLL",
            ));
        }
    };
    Ok((fix, after.get(3..).unwrap_or_default()))
}
