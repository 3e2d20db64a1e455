//! The stage model: a value that is given frames and ticks, says what to do, and tells its next deadline.

use std::time::Duration;

use crate::ax25::Frame;
use crate::format::Stamp;

#[derive(Debug, Clone, Copy)]
pub struct Now {
    /// Since the stage began. Timers run on this.
    pub elapsed: Duration,
    /// The time of day, or the place in a recording.
    pub stamp: Stamp,
    /// The time that the frame being heard came with.
    pub frame_time: Option<Stamp>,
}

impl Now {
    /// The time between two frames, by their own times if both have them.
    pub fn since(&self, earlier: &Self) -> Duration {
        match self.frame_time.zip(earlier.frame_time) {
            Some((time, earlier)) => time.elapsed().abs_diff(earlier.elapsed()),
            None => self.elapsed.saturating_sub(earlier.elapsed),
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    Send(Frame),
    /// A line for the speech module, and the same for an ordinary synthesiser.
    Speak {
        line: String,
        plain: String,
    },
    /// Something for the operator to read.
    Log(String),
    /// Why something that should have been sent was not. The run goes on, and fails.
    Refuse(String),
}

pub trait Stage {
    /// Takes a frame from the air.
    fn hear(&mut self, _now: Now, _frame: &Frame) -> Vec<Action> {
        Vec::new()
    }

    /// When `tick` is next due. A tick must move this on.
    fn deadline(&self) -> Option<Duration> {
        None
    }

    fn tick(&mut self, _now: Now) -> Vec<Action> {
        Vec::new()
    }

    /// The run is over.
    fn finish(&mut self, _now: Now) -> Vec<Action> {
        Vec::new()
    }

    /// Whether it looks for duplicates, and so needs to know when frames were on the air.
    fn compares_frames(&self) -> bool {
        false
    }
}
