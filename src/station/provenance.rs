//! Whether a frame was really heard here, and when: what must be known before it is passed on to a public service.

use std::collections::BTreeMap;
use std::time::Duration;

use itertools::Itertools;
use jiff::Timestamp;

use super::pace::Pace;
use crate::format::{Direction, Packet, Record, Stamp};

/// Live frames may arrive in a bunch that would take this long on the air.
const AIR_SLACK: Duration = Duration::from_secs(3);

/// Why a frame is left out, to follow a count of frames.
pub type Reason = &'static str;

/// The reason for a frame that may be of any age.
pub const NOT_LIVE: Reason = "untimed and not from a live pipe";

/// Judges each frame of an input, and counts those that are left out.
pub struct Provenance {
    /// `None` for a file, which is never live.
    pace: Option<Pace>,
    left_out: BTreeMap<Reason, u64>,
}

impl Provenance {
    /// Only a pipe can be live.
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

    /// Says that the input was kept waiting, so that its next frames are not fresh.
    pub fn held_back(&mut self, elapsed: Duration) {
        if let Some(pace) = &mut self.pace {
            pace.interrupt(elapsed);
        }
    }

    /// When the frame was heard. `elapsed` is the time since the input was opened.
    pub fn heard_at(
        &mut self,
        record: &Record,
        now: Timestamp,
        elapsed: Duration,
    ) -> Result<Timestamp, Reason> {
        if record.direction == Some(Direction::Tx) {
            return Err("sent by us");
        }
        if record
            .reception
            .as_ref()
            .is_some_and(|reception| reception.repaired)
        {
            return Err("repaired");
        }
        let length = match &record.packet {
            _ if record.is_marked_internet => return Err("from the internet"),
            Packet::Frame(frame) if frame.has_internet_path() => return Err("from the internet"),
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

    /// Counts a frame that is left out. Returns a remark if it is the first for this reason.
    pub fn leave_out(&mut self, reason: Reason) -> Option<String> {
        let count = self.left_out.entry(reason).or_default();
        *count += 1;
        (*count == 1).then(|| format!("leaving out frames that are {reason}"))
    }

    /// To follow a summary.
    pub fn remarks(&self) -> String {
        self.left_out
            .iter()
            .map(|(reason, count)| format!("; {count} {reason}"))
            .join("")
    }
}
