//! The time of a run: the monotonic clock, or the times of the frames being replayed.

use std::time::{Duration, Instant};

use jiff::Timestamp;

use crate::format::Stamp;
use crate::station::Now;

/// What a stage is told the time by.
pub enum Clock {
    Live(Instant),
    /// `origin` is the time at which the run began.
    Replay {
        origin: Stamp,
        elapsed: Duration,
    },
}

impl Clock {
    /// A clock that starts now, or that only frames will move.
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

    /// Whether only frames move it.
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

    /// When in the run something with this time happens: never in the past. The first time of day sets the clock.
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

    /// How long to wait for input before this time comes. In a replay only input moves the clock.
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

    /// The time for a stage that is given a frame with this time, or none.
    pub fn now(&self, frame_time: Option<Stamp>) -> Now {
        Now {
            elapsed: self.elapsed(),
            stamp: self
                .stamp(None)
                .unwrap_or_else(|| Stamp::Utc(Timestamp::now())),
            frame_time,
        }
    }

    /// The time to put on what is sent in answer to a frame with this time, or to none.
    pub fn stamp(&self, frame_time: Option<Stamp>) -> Option<Stamp> {
        match self {
            Self::Live(_) => frame_time,
            Self::Replay { origin, elapsed } => frame_time.or(Some(origin.plus(*elapsed))),
        }
    }
}
