//! The time of a run: the monotonic clock, or the times of the frames being replayed.

use std::time::{Duration, Instant};

use jiff::Timestamp;

use crate::format::Stamp;
use crate::station::Now;

/// The clock that gives a stage its time.
pub enum Clock {
    Live(Instant),
    /// `origin` is the time at which the run began.
    Replay {
        origin: Stamp,
        elapsed: Duration,
    },
}

impl Clock {
    /// Creates a live clock that starts now, or a replay clock that only the input advances.
    pub fn new(replay: bool) -> Self {
        if replay {
            Self::Replay {
                origin: Stamp::ZERO,
                elapsed: Duration::ZERO,
            }
        } else {
            Self::Live(Instant::now())
        }
    }

    /// Whether this is a replay clock, which only the input advances.
    pub fn is_replay(&self) -> bool {
        matches!(self, Self::Replay { .. })
    }

    /// The time since the run began.
    pub fn elapsed(&self) -> Duration {
        match self {
            Self::Live(began) => began.elapsed(),
            Self::Replay { elapsed, .. } => *elapsed,
        }
    }

    /// Converts a timestamp to time since the run began, never earlier than now. The first UTC time sets the origin.
    pub fn place(&mut self, time: Option<Stamp>) -> Duration {
        let (Self::Replay { origin, elapsed }, Some(time)) = (&mut *self, time) else {
            return self.elapsed();
        };
        match (time, *origin) {
            (Stamp::Offset(offset), _) => offset.max(*elapsed),
            (Stamp::Utc(time), Stamp::Offset(_)) => {
                *origin = Stamp::Utc(time.checked_sub(*elapsed).unwrap_or(time));
                *elapsed
            }
            (Stamp::Utc(_), Stamp::Utc(_)) => time
                .elapsed()
                .saturating_sub(origin.elapsed())
                .max(*elapsed),
        }
    }

    /// How long to wait for input before `until`. A replay waits forever, because only input advances its clock.
    pub fn timeout(&self, until: Duration) -> Duration {
        if self.is_replay() {
            Duration::MAX
        } else {
            until.saturating_sub(self.elapsed())
        }
    }

    /// Sleeps until this time, or in a replay jumps to it.
    pub fn advance_to(&mut self, time: Duration) {
        match self {
            Self::Live(began) => std::thread::sleep(time.saturating_sub(began.elapsed())),
            Self::Replay { elapsed, .. } => *elapsed = time.max(*elapsed),
        }
    }

    /// Returns the current time for a stage, with the time of the frame being handled, if any.
    pub fn now(&self, frame_time: Option<Stamp>) -> Now {
        Now {
            elapsed: self.elapsed(),
            stamp: self
                .stamp(None)
                .unwrap_or_else(|| Stamp::Utc(Timestamp::now())),
            frame_time,
        }
    }

    /// The timestamp for output: that of the frame being answered, if any, or else the clock's time in a replay.
    pub fn stamp(&self, frame_time: Option<Stamp>) -> Option<Stamp> {
        match self {
            Self::Live(_) => frame_time,
            Self::Replay { origin, elapsed } => frame_time.or(Some(origin.plus(*elapsed))),
        }
    }
}
