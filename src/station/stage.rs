//! The stage model: a value that is given frames and ticks, says what to do, and tells its next deadline.

use std::time::Duration;

use crate::ax25::Frame;
use crate::format::{Record, Stamp, escape};
use crate::telemetry::SensorRow;

/// The time, as a stage is told it.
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

/// What a stage asks its driver to do.
#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    Send(Frame),
    /// Send at this baud rate, whatever the modem is set to.
    SendAt(Frame, u32),
    /// Print this as a frame that was heard. It is marked so that nothing sends it.
    Heard(Record),
    /// A line for the serial port.
    Serial(String),
    /// A change to the stage's files, which is made before any frame that follows is sent.
    Store(Edit),
    /// Asks for the next piece of a stream. Until then its other end is held back.
    Read(StreamId),
    Write(StreamId, Vec<u8>),
    /// Whole frames for several streams. A stream that does not keep up loses them.
    Broadcast(Vec<StreamId>, Vec<u8>),
    Close(StreamId),
    /// A line for the speech module, and the same for an ordinary synthesiser.
    Speak {
        line: String,
        plain: String,
    },
    /// A line on stderr that `-q` leaves out.
    Info(String),
    /// A line on stderr that says what went wrong. The run does not fail.
    Warning(String),
    /// A line on stderr that says why something was not done. The run goes on, and fails at its end.
    Error(String),
    /// Something that happened and that the user wants to know of.
    Event(StageEvent),
}

impl Action {
    /// An event for the operator's log. It goes to stderr with its time, even with `-q`.
    pub fn logged(text: impl Into<String>) -> Self {
        Self::Event(StageEvent::Logged(text.into()))
    }

    /// An event that is the command's output, as a line of text and as JSON.
    pub fn printed(text: String, object: serde_json::Value) -> Self {
        let text = escape::harmless(&text).into_owned();
        Self::Event(StageEvent::Printed { text, object })
    }
}

/// A change to one of a stage's files, by its name. Where the files are is not the stage's business.
#[derive(Debug, Clone, PartialEq)]
pub enum Edit {
    /// Replaces the file atomically.
    Replace(String, Vec<u8>),
    Append(String, Vec<u8>),
    Remove(String),
}

/// Something that happened in a stage.
#[derive(Debug, Clone, PartialEq)]
pub enum StageEvent {
    /// For stderr.
    Logged(String),
    /// For stdout. If that carries frames, the text goes to stderr as information.
    Printed {
        text: String,
        object: serde_json::Value,
    },
}

/// A two-way stream of bytes, such as a client's socket or stdin with stdout.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct StreamId(pub u64);

/// What has happened on a stream.
#[derive(Debug, Clone)]
pub enum StreamEvent {
    /// With its name, for messages.
    Opened(String),
    Read(Vec<u8>),
    /// There is no more to read.
    Ended,
    /// So many more bytes have been taken by the other end.
    Written(usize),
    /// Nothing more can be read or written, for this reason.
    Failed(String),
}

/// What reaches a stage besides frames.
#[derive(Debug, Clone)]
pub enum Input {
    Sensors(SensorRow),
    Serial(Vec<u8>),
    /// Whether the receiver senses a carrier.
    Carrier(bool),
    Stream(StreamId, StreamEvent),
    /// A file, by its name, that was among the stage's files at the start or has been put there since.
    File(String, Vec<u8>),
}

/// A part of a station. Each method is given the time, and returns what to do. None of them waits.
pub trait Stage {
    /// Takes a frame from the air.
    fn hear(&mut self, _now: Now, _frame: &Frame) -> Vec<Action> {
        Vec::new()
    }

    /// Takes any record of the input, also one that `hear` is not given: ours, one from the internet, or one that is
    /// not AX.25. A stage must not transmit in answer to those.
    fn observe(&mut self, _now: Now, _record: &Record) -> Vec<Action> {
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

    /// Whether a live run should go on although its input has ended.
    fn is_busy(&self) -> bool {
        false
    }

    /// Whether it has done its job, and the run should end.
    fn is_done(&self) -> bool {
        false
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
        for stage in self.iter_mut() {
            stage.sent(now, frame);
        }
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

    fn observe(&mut self, now: Now, record: &Record) -> Vec<Action> {
        self.iter_mut()
            .flat_map(|stage| stage.observe(now, record))
            .collect()
    }

    fn is_busy(&self) -> bool {
        self.iter().any(|stage| stage.is_busy())
    }

    fn is_done(&self) -> bool {
        !self.is_empty() && self.iter().all(|stage| stage.is_done())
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
