//! The stage model. A stage receives frames and ticks, returns actions, and reports its next deadline.

use std::time::Duration;

use crate::ax25::Frame;
use crate::format::{Item, Record, Stamp, escape};
use crate::telemetry::{GpsReport, SensorRow, SheetRow};
use crate::util::place::Place;

/// The current time, as it is passed to a stage.
#[derive(Debug, Clone, Copy)]
pub struct Now {
    /// The time since the stage began. Timers use this.
    pub elapsed: Duration,
    /// The time of day, or the offset in a recording.
    pub stamp: Stamp,
    /// The timestamp of the frame that is being handled, if it has one.
    pub frame_time: Option<Stamp>,
}

impl Now {
    /// The time between two frames. It uses their timestamps if both have one, and otherwise `elapsed`.
    pub fn since(&self, earlier: &Self) -> Duration {
        match self.frame_time.zip(earlier.frame_time) {
            Some((time, earlier)) => time.elapsed().abs_diff(earlier.elapsed()),
            None => self.elapsed.saturating_sub(earlier.elapsed),
        }
    }
}

/// The earlier of two deadlines, either of which may be missing.
pub fn earliest(one: Option<Duration>, other: Option<Duration>) -> Option<Duration> {
    one.into_iter().chain(other).min()
}

/// What a stage asks its driver to do.
#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    Send(Frame),
    /// Send at this baud rate, whatever the modem is set to.
    SendAt(Frame, u32),
    /// Print this frame or event with the mark that it has.
    Print(Item),
    /// A line for the serial port.
    Serial(String),
    /// A change to the stage's files, which is made before any frame that follows is sent.
    Store(Edit),
    /// Asks for the next bytes of a stream. A stream is not read until then, so its other end has to wait.
    Read(StreamId),
    Write(StreamId, Vec<u8>),
    /// Writes whole frames to several streams. A stream that does not keep up loses them.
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
    /// A bad record that was skipped, and why. It fails a strict run.
    Skipped(Place, String),
    /// A record that should have been sent and was not, and why. It fails any run.
    Refused(Place, String),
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

/// A change to one of a stage's files, identified by name. The stage does not know where the files are stored.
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
    /// A line for the operator's log on stderr.
    Logged(String),
    /// Output for stdout. If stdout carries frames, the text goes to stderr as information.
    Printed {
        text: String,
        object: serde_json::Value,
    },
}

/// A two-way stream of bytes, such as a client's socket or stdin with stdout.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct StreamId(pub u64);

impl StreamId {
    /// Stdin with the output. All other streams are numbered from 1.
    pub const STANDARD: Self = Self(0);
}

/// What has happened on a stream.
#[derive(Debug, Clone)]
pub enum StreamEvent {
    /// The stream has opened. The string is its name, for use in messages.
    Opened(String),
    Read(Vec<u8>),
    /// There is no more to read.
    Ended,
    /// This many more bytes have been written to the other end.
    Written(usize),
    /// The stream has failed for this reason. Nothing more can be read or written.
    Failed(String),
}

/// What reaches a stage besides frames.
#[derive(Debug, Clone)]
pub enum Input {
    Sensors(Box<SensorRow>),
    /// A row in engineering units.
    Row(Box<SheetRow>),
    Gps(GpsReport),
    Serial(Vec<u8>),
    /// The frame input has ended.
    End,
    /// Whether the receiver senses a carrier.
    Carrier(bool),
    Stream(StreamId, StreamEvent),
    /// The name and contents of one of the stage's files, which existed at the start or was added since.
    File(String, Vec<u8>),
}

/// A part of a station. Each method is given the time, and returns what to do. None of them blocks.
pub trait Stage {
    /// Handles a frame that was received over the air.
    fn hear(&mut self, _now: Now, _frame: &Frame) -> Vec<Action> {
        Vec::new()
    }

    /// Handles every record of the input, including those that `hear` does not get: our own, those from the internet,
    /// and those that are not AX.25. A stage must not transmit in answer to those.
    fn observe(&mut self, _now: Now, _record: &Record) -> Vec<Action> {
        Vec::new()
    }

    /// Handles every frame and event of the input with its place, for a stage that only carries them somewhere else.
    fn relay(&mut self, _now: Now, _place: &Place, _item: &Item) -> Vec<Action> {
        Vec::new()
    }

    /// Whether the frame input should not be read for now.
    fn is_full(&self) -> bool {
        false
    }

    /// Is called for each frame that is given to the transmitter, by this stage or by the stages before it.
    fn sent(&mut self, _now: Now, _frame: &Frame) {}

    fn take(&mut self, _now: Now, _input: &Input) -> Vec<Action> {
        Vec::new()
    }

    /// When `tick` is next due. A tick at that time must advance the deadline, and an earlier one does nothing.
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

    /// Is called when the run ends, and returns the last actions.
    fn finish(&mut self, _now: Now) -> Vec<Action> {
        Vec::new()
    }

    /// Whether it looks for duplicates, and so needs to know when frames were on the air.
    fn compares_frames(&self) -> bool {
        false
    }

    /// How long its receiver has been on, up to `now`.
    fn time_listening(&self, now: Duration) -> Duration {
        now
    }
}

/// Runs stages side by side, as in a pipeline with `-k`. Each hears every input frame, but not the others' output.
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

    /// The stages share one receiver, so this is the longest time that any of them has listened.
    fn time_listening(&self, now: Duration) -> Duration {
        let times = self.iter().map(|stage| stage.time_listening(now));
        times.max().unwrap_or(now)
    }
}
