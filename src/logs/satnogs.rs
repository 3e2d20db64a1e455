//! The exports of SatNOGS DB, and SatNOGS Network's files of one frame each: `data_1234567_2026-03-04T10-00-00`,
//! perhaps with a further `_` part.

use jiff::civil::DateTime;
use jiff::tz::Offset;

use super::Calendar;
use crate::format::{Item, Packet, ParseError, Record, Stamp};
use crate::util::hex;

/// Reads `2026-03-04 10:00:00|86A2…` with a time in UTC. The general parser gives the same record, but an export has
/// millions of such lines and this is several times as fast.
pub fn read_export_line(line: &[u8]) -> Option<Record> {
    const SHAPE: &[u8; 20] = b"0000-00-00 00:00:00|";
    let (start, digits) = line.split_first_chunk::<20>()?;
    let fits = |(byte, shape): (&u8, &u8)| {
        if *shape == b'0' {
            byte.is_ascii_digit()
        } else {
            byte == shape
        }
    };
    if !start.iter().zip(SHAPE).all(fits) || !start.starts_with(b"20") {
        return None;
    }
    let pair = |at: usize| ((start[at] - b'0') * 10 + (start[at + 1] - b'0')) as i8;
    let clock = DateTime::new(
        2000 + i16::from(pair(2)),
        pair(5),
        pair(8),
        pair(11),
        pair(14),
        pair(17),
        0,
    );
    Some(Record {
        time: Some(Stamp::Utc(Offset::UTC.to_timestamp(clock.ok()?).ok()?)),
        ..Record::new(Packet::from_bare_hex(&hex::read_unspaced(digits)?).ok()?)
    })
}

/// Parses the time in such a file name. It is in UTC.
fn time_of(name: &str) -> Option<Stamp> {
    let mut parts = name.strip_prefix("data_")?.split('_');
    let observation = parts.next()?;
    let time = parts.next()?;
    // A name with an extension such as .log is a user's own file.
    if observation.parse::<u64>().is_err() || name.contains('.') {
        return None;
    }
    Calendar::default().read(time.as_bytes()).ok()?.time
}

/// Whether a file of this name holds one frame's bytes.
pub fn is_frame_file(name: &str) -> bool {
    time_of(name).is_some()
}

/// Reads a whole file as one frame. The time comes from the name, if that is a SatNOGS file name.
pub fn read_frame_file(name: &str, bytes: &[u8]) -> Result<Item, ParseError> {
    Ok(Item::Frame(Record {
        time: time_of(name),
        ..Record::new(Packet::from_bytes(bytes)?)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_export_line_is_read_as_the_general_parser_reads_it() {
        use crate::logs::Dialect;
        use crate::logs::line::{Line, parse};
        for frame in [
            "86A240404040E09C60868298986103F06869",
            "00112233445566778899aabbccddeeff",
        ] {
            let line = format!("2026-03-04 23:59:58|{frame}");
            let Line::Item(general) = parse(line.as_bytes(), &mut Dialect::default()).line else {
                panic!("{line}");
            };
            assert_eq!(read_export_line(line.as_bytes()), general.into_record());
        }
        assert_eq!(
            read_export_line(b"2026-02-30 10:00:00|00112233445566778899aabbccddeeff"),
            None
        );
    }
}
