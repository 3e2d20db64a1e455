//! Whether a frame was really heard here, and when: what must be known before it is passed on to a public service.

use std::collections::BTreeMap;
use std::time::Duration;

use itertools::Itertools;
use jiff::Timestamp;

use crate::ax25::{Frame, air_time};
use crate::format::{Direction, Packet, Record, Stamp};

/// Frames with no time of day are from a recording if they get so far ahead of a channel of this speed.
const FASTEST_BAUD: u32 = 19_200;
const AIR_SLACK: Duration = Duration::from_secs(3);
/// Or if their places in the audio get so far ahead of the clock.
const CLOCK_SLACK: Duration = Duration::from_secs(10);
/// A sound card may run fast, and a station runs for months.
const FASTEST_SAMPLING: f64 = 1.01;

/// Why a frame is left out, to follow a count of frames.
pub type Reason = &'static str;

/// The reason for a frame that may be of any age.
pub const NOT_LIVE: Reason = "untimed and not from a live pipe";

/// Whether the path shows that a frame has been through APRS-IS.
pub fn is_from_internet(frame: &Frame) -> bool {
    frame.addresses().any(|address| {
        let name = address.call.as_str();
        let is_q_construct = name.len() == 3 && name.starts_with("qA");
        is_q_construct
            || name == "I"
            || ["TCPIP", "TCPXX"].contains(&address.call.to_uppercase().base())
    })
}

/// Judges each frame of an input, and counts those that are left out.
pub struct Provenance {
    /// False for a file, and from when a pipe is seen to be too fast.
    is_live: bool,
    air_free_at: Duration,
    left_out: BTreeMap<Reason, u64>,
}

impl Provenance {
    /// Only a pipe can be live.
    pub fn new(is_pipe: bool) -> Self {
        Self {
            is_live: is_pipe,
            air_free_at: Duration::ZERO,
            left_out: BTreeMap::new(),
        }
    }

    /// Whether untimed frames can still be taken as just heard.
    pub fn is_live(&self) -> bool {
        self.is_live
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
            Packet::Frame(frame) if is_from_internet(frame) => return Err("from the internet"),
            Packet::Frame(frame) => frame.byte_count(),
            Packet::Raw(bytes) => bytes.len(),
        };
        match record.time {
            Some(Stamp::Utc(time)) => return Ok(time),
            Some(Stamp::Offset(offset))
                if offset >= elapsed.mul_f64(FASTEST_SAMPLING) + CLOCK_SLACK =>
            {
                self.is_live = false
            }
            _ => {}
        }
        self.air_free_at = self.air_free_at.max(elapsed) + air_time(length, FASTEST_BAUD);
        if self.air_free_at >= elapsed + AIR_SLACK {
            self.is_live = false;
        }
        if self.is_live { Ok(now) } else { Err(NOT_LIVE) }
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
