//! The stage model: a value that is given frames and ticks, says what to do, and tells its next deadline.

use std::time::Duration;

use super::pacsat::{Keep, News};
use crate::ax25::Frame;
use crate::format::Stamp;
use crate::telemetry::SensorRow;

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
    /// Send at this baud rate, whatever the modem is set to.
    SendAt(Frame, u32),
    /// A line for the serial port.
    Serial(String),
    /// State to keep, before any frame that follows is sent.
    Store(Vec<u8>),
    /// A line for the speech module, and the same for an ordinary synthesiser.
    Speak {
        line: String,
        plain: String,
    },
    /// Something for the operator to read: of this moment, and of the whole run.
    Log(String),
    Summary(String),
    /// A remark that the operator did not ask for.
    Note(String),
    /// For the PACSAT store, and about it.
    Keep(Keep),
    Tell(News),
    /// Why something was not done. The run goes on, and fails.
    Refuse(String),
}

/// What reaches a device besides frames.
#[derive(Debug, Clone)]
pub enum Input {
    Sensors(SensorRow),
    Serial(Vec<u8>),
    /// Whether the receiver senses a carrier.
    Carrier(bool),
}

pub trait Stage {
    /// Takes a frame from the air.
    fn hear(&mut self, _now: Now, _frame: &Frame) -> Vec<Action> {
        Vec::new()
    }

    /// Learns of each frame that is given to the transmitter: its own, and those of the stages before it.
    fn sent(&mut self, _now: Now, _frame: &Frame) {}

    fn take(&mut self, _now: Now, _input: &Input) -> Vec<Action> {
        Vec::new()
    }

    /// When `tick` is next due. A tick at that time must move it on, and an earlier one does nothing.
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

    /// For how much of the time so far its receiver has been on.
    fn time_listening(&self, now: Duration) -> Duration {
        now
    }
}

/// Stages side by side, as in a pipeline with `-k`: each hears every frame, and none hears another's.
impl Stage for Vec<Box<dyn Stage>> {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        self.iter_mut()
            .flat_map(|stage| stage.hear(now, frame))
            .collect()
    }

    fn sent(&mut self, now: Now, frame: &Frame) {
        self.iter_mut().for_each(|stage| stage.sent(now, frame));
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        self.iter_mut()
            .flat_map(|stage| stage.take(now, input))
            .collect()
    }

    fn deadline(&self) -> Option<Duration> {
        self.iter().filter_map(|stage| stage.deadline()).min()
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        self.iter_mut().flat_map(|stage| stage.tick(now)).collect()
    }

    fn finish(&mut self, now: Now) -> Vec<Action> {
        self.iter_mut()
            .flat_map(|stage| stage.finish(now))
            .collect()
    }

    fn compares_frames(&self) -> bool {
        self.iter().any(|stage| stage.compares_frames())
    }

    /// They share one receiver, which is on while any of them wants it.
    fn time_listening(&self, now: Duration) -> Duration {
        let times = self.iter().map(|stage| stage.time_listening(now));
        times.max().unwrap_or(now)
    }
}
