//! SatNOGS Network's files of one frame each: `data_1234567_2026-03-04T10-00-00`, perhaps with a further `_` part.

use super::Calendar;
use crate::format::{Item, Packet, ParseError, Record, Stamp};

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
