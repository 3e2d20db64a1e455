//! Checks that a frame was really heard here, and finds when, before it is forwarded to a public service.

use std::collections::BTreeMap;
use std::time::Duration;

use jiff::Timestamp;

use super::pace::Pace;
use crate::format::{Packet, Record, Stamp};
use crate::modem::is_partial_mobitex;
use crate::util::text::remarks;

/// Live frames may arrive all at once, if together they would take less than this on the air.
const AIR_SLACK: Duration = Duration::from_secs(3);

/// Why a frame is skipped. The text completes a phrase such as "3 frames are …".
pub type Reason = &'static str;

/// The reason for skipping a frame whose age is unknown.
pub const NOT_LIVE: Reason = "untimed and not from a live pipe";

/// Why a frame does not count as heard whole by this station, if it does not.
pub fn why_not_heard(record: &Record) -> Option<Reason> {
    let is_marked_partial = record
        .reception
        .as_ref()
        .is_some_and(|reception| reception.partial);
    match &record.packet {
        _ if record.is_own() => Some("sent by us"),
        _ if is_marked_partial => Some("partial"),
        // Only JSON marks such a frame, but it also shows in the frame's own bytes.
        Packet::Raw(bytes) if is_partial_mobitex(bytes) => Some("partial"),
        _ if record.is_marked_internet => Some("from the internet"),
        Packet::Frame(frame) if frame.has_internet_path() => Some("from the internet"),
        _ => None,
    }
}

/// Checks each frame of an input, and counts those that are skipped.
pub struct Provenance {
    /// `None` for a file, which is never live.
    pace: Option<Pace>,
    left_out: BTreeMap<Reason, u64>,
}

impl Provenance {
    /// Creates the checker for an input. Only a pipe can be live.
    pub fn new(is_pipe: bool) -> Self {
        Self {
            pace: is_pipe.then(|| Pace::new(AIR_SLACK)),
            left_out: BTreeMap::new(),
        }
    }

    /// Whether frames with no time of day can be taken as just heard.
    pub fn is_live(&self) -> bool {
        self.pace.as_ref().is_some_and(Pace::is_live)
    }

    /// Records that reading the input was delayed, so that its next frames do not count as live.
    pub fn held_back(&mut self, elapsed: Duration) {
        if let Some(pace) = &mut self.pace {
            pace.interrupt(elapsed);
        }
    }

    /// Returns when the frame was heard, or why it is skipped. `elapsed` is the time since the input was opened.
    pub fn heard_at(
        &mut self,
        record: &Record,
        now: Timestamp,
        elapsed: Duration,
    ) -> Result<Timestamp, Reason> {
        if let Some(reason) = why_not_heard(record) {
            return Err(reason);
        }
        let length = match &record.packet {
            Packet::Frame(frame) => frame.byte_count(),
            Packet::Raw(bytes) => bytes.len(),
        };
        let offset = match record.time {
            Some(Stamp::Utc(time)) => return Ok(time),
            Some(Stamp::Offset(offset)) => Some(offset),
            None => None,
        };
        if let Some(pace) = &mut self.pace {
            pace.add(elapsed, length, offset);
        }
        if self.is_live() {
            Ok(now)
        } else {
            Err(NOT_LIVE)
        }
    }

    /// Counts a skipped frame. Returns a message if it is the first one for this reason.
    pub fn leave_out(&mut self, reason: Reason) -> Option<String> {
        let count = self.left_out.entry(reason).or_default();
        *count += 1;
        (*count == 1).then(|| format!("skipping frames that are {reason}"))
    }

    /// The count of skipped frames for each reason, as text to append to a summary.
    pub fn remarks(&self) -> String {
        remarks(self.left_out.iter().map(|(&why, &count)| (count, why)))
    }
}
