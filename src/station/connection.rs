//! One outgoing connection, joined to a stream of bytes.

use std::time::Duration;

use super::{Action, Input, Now, Stage, StreamEvent, StreamId, earliest};
use crate::ax25::{Call, Ending, Frame, LinkEvent, Multiplexer, PID_TEXT, Parameters};
use crate::format::escape;
use crate::util::text::to_text;

/// The input is not read while this many frames are unacknowledged.
const MAX_BACKLOG: usize = 16;
/// The peer is told to wait while more than this many bytes of its data have not been written.
const MAX_UNWRITTEN: usize = 16 << 10;

/// What is done to the bytes between the stream and the air.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Translation {
    None,
    /// Lines end in CR on the air.
    LineEnds,
    /// Like `LineEnds`, and received characters that could control a terminal are escaped.
    Terminal,
}

/// Whom to call, and how.
pub struct ConnectionSettings {
    pub call: Call,
    pub peer: Call,
    pub path: Vec<Call>,
    pub parameters: Parameters,
    pub translation: Translation,
    /// How long the peer may be silent after the input has ended and been acknowledged.
    pub linger: Duration,
}

/// Converts each CR, LF or CR LF to one byte, even if a CR LF is split between two reads.
#[derive(Default)]
struct LineEnds {
    is_after_cr: bool,
}

impl LineEnds {
    fn translate(&mut self, bytes: &[u8], end: u8) -> Vec<u8> {
        let mut translated = Vec::new();
        for &byte in bytes {
            match byte {
                b'\n' if self.is_after_cr => {}
                b'\r' | b'\n' => translated.push(end),
                _ => translated.push(byte),
            }
            self.is_after_cr = byte == b'\r';
        }
        translated
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Paused,
    Asked,
    Ended,
}

/// The stage that makes the connection.
pub struct Connection {
    settings: ConnectionSettings,
    multiplexer: Multiplexer,
    reading: Reading,
    sent_ends: LineEnds,
    received_ends: LineEnds,
    unwritten: usize,
    is_connected: bool,
    is_acknowledged: bool,
    /// The time of the last activity, or `None` once we have begun to disconnect.
    active_at: Option<Duration>,
    is_done: bool,
}

impl Connection {
    /// Creates the stage. It connects when its stream opens.
    pub fn new(settings: ConnectionSettings) -> Self {
        Self {
            multiplexer: Multiplexer::new(settings.call, 0, settings.parameters),
            settings,
            reading: Reading::Paused,
            sent_ends: LineEnds::default(),
            received_ends: LineEnds::default(),
            unwritten: 0,
            is_connected: false,
            is_acknowledged: true,
            active_at: Some(Duration::ZERO),
            is_done: false,
        }
    }

    fn hang_up_at(&self) -> Option<Duration> {
        let is_idle = self.is_connected
            && self.is_acknowledged
            && self.reading == Reading::Ended
            && self.unwritten == 0;
        self.active_at
            .filter(|_| is_idle)
            .map(|time| time + self.settings.linger)
    }

    fn note_activity(&mut self, now: Duration) {
        if let Some(active_at) = &mut self.active_at {
            *active_at = now;
        }
    }

    fn for_output(&mut self, data: Vec<u8>) -> Vec<u8> {
        if self.settings.translation == Translation::None {
            return data;
        }
        let text = self.received_ends.translate(&data, b'\n');
        if self.settings.translation == Translation::LineEnds {
            return text;
        }
        let text = to_text(&text);
        let lines: Vec<_> = text.split('\n').map(escape::harmless).collect();
        lines.join("\n").into_bytes()
    }

    fn verdict(&self, ending: Ending) -> Action {
        let peer = self.settings.peer;
        match ending {
            _ if !self.is_connected => Action::Error(format!("no connection to {peer}: {ending}")),
            _ if !self.is_acknowledged => Action::Error(format!(
                "{peer} did not acknowledge all that was sent: {ending}"
            )),
            Ending::Lost | Ending::FrameRejected => {
                Action::Error(format!("lost the connection to {peer}: {ending}"))
            }
            _ => Action::Info(format!("the connection to {peer} is over: {ending}")),
        }
    }

    /// Handles the link's events, applies flow control, and sends the queued frames.
    fn proceed(&mut self, now: Duration, events: Vec<(Call, LinkEvent)>) -> Vec<Action> {
        let mut actions = Vec::new();
        for (_, event) in events {
            self.note_activity(now);
            match event {
                LinkEvent::Connected => {
                    self.is_connected = true;
                    actions.push(Action::Info(format!("connected to {}", self.settings.peer)));
                }
                LinkEvent::Received(data) => {
                    let bytes = self.for_output(data);
                    self.unwritten += bytes.len();
                    actions.push(Action::Write(StreamId::STANDARD, bytes));
                }
                LinkEvent::Acknowledged => self.is_acknowledged = true,
                LinkEvent::Closed(ending) => {
                    self.is_done = true;
                    actions.push(self.verdict(ending));
                }
            }
        }
        if let Some(link) = self.multiplexer.link(self.settings.peer) {
            link.set_busy(self.unwritten > MAX_UNWRITTEN);
            if self.reading == Reading::Paused && link.backlog() < MAX_BACKLOG {
                self.reading = Reading::Asked;
                actions.push(Action::Read(StreamId::STANDARD));
            }
        }
        actions.extend(self.multiplexer.take_frames().into_iter().map(Action::Send));
        actions
    }

    fn send(&mut self, now: Duration, bytes: &[u8]) {
        let data = match self.settings.translation {
            Translation::None => bytes.to_vec(),
            _ => self.sent_ends.translate(bytes, b'\r'),
        };
        if !data.is_empty() {
            self.is_acknowledged = false;
        }
        self.reading = Reading::Paused;
        if let Some(link) = self.multiplexer.link(self.settings.peer) {
            link.send(now, &data);
        }
    }

    fn hang_up(&mut self, now: Duration) {
        self.active_at = None;
        if let Some(link) = self.multiplexer.link(self.settings.peer) {
            link.abort(now);
        }
    }
}

impl Stage for Connection {
    fn hear(&mut self, now: Now, frame: &Frame) -> Vec<Action> {
        // Another program may be using our call with another station.
        if frame.source().to_uppercase() != self.settings.peer {
            return Vec::new();
        }
        let events = self.multiplexer.hear(now.elapsed, frame);
        self.proceed(now.elapsed, events)
    }

    fn sent(&mut self, now: Now, frame: &Frame) {
        self.multiplexer.sent(now.elapsed, frame);
    }

    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        let Input::Stream(_, event) = input else {
            return Vec::new();
        };
        let now = now.elapsed;
        let mut actions = Vec::new();
        self.note_activity(now);
        match event {
            StreamEvent::Opened(_) => {
                self.multiplexer
                    .connect(now, self.settings.peer, &self.settings.path, PID_TEXT);
            }
            StreamEvent::Read(bytes) => self.send(now, bytes),
            StreamEvent::Ended => self.reading = Reading::Ended,
            StreamEvent::Written(count) => self.unwritten -= count,
            StreamEvent::Failed(cause) => {
                self.reading = Reading::Ended;
                self.hang_up(now);
                actions.push(Action::Error(cause.clone()));
            }
        }
        actions.extend(self.proceed(now, Vec::new()));
        actions
    }

    fn deadline(&self) -> Option<Duration> {
        earliest(self.multiplexer.deadline(), self.hang_up_at()).filter(|_| !self.is_done)
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        if self.hang_up_at().is_some_and(|time| time <= now.elapsed) {
            self.hang_up(now.elapsed);
        }
        let events = self.multiplexer.tick(now.elapsed);
        self.proceed(now.elapsed, events)
    }

    fn is_done(&self) -> bool {
        self.is_done
    }
}
