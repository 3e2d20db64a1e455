//! Carries out the actions that stages return.

use anyhow::{Result, anyhow};

use crate::ax25::Frame;
use crate::format::json::Time;
use crate::format::{Direction, Item, Record, Stamp};
use crate::io::marker::Marker;
use crate::io::report::{self, Place, Problems};
use crate::io::speech::Synthesiser;
use crate::io::streams::Streams;
use crate::io::{FrameWriter, LineWriter};
use crate::station::{Action, Edit, Input, StageEvent};

/// Storage for a stage's files.
pub trait Storage {
    fn edit(&mut self, edit: Edit) -> Result<()>;

    /// Writes any deferred edits. It is called before frames are sent.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }

    /// Returns the names and contents of the files that the stage has not been given yet.
    fn arrivals(&mut self) -> Result<Vec<(String, Vec<u8>)>> {
        Ok(Vec::new())
    }
}

/// The output is flushed when more frames than this are waiting, as in a long replay.
const MAX_UNFLUSHED: usize = 1000;

/// The outputs of a run.
pub struct Effects {
    frames: Option<FrameWriter>,
    chain: Option<Marker>,
    problems: Problems,
    unflushed: usize,
    pub storage: Option<Box<dyn Storage>>,
    pub(super) streams: Option<Streams>,
    /// Whether stdout carries frames, so that events must go to stderr.
    pub sends_frames: bool,
    /// The destination of speech text and serial output. `voice` writes speech as audio.
    pub lines: Option<LineWriter>,
    pub voice: Option<Synthesiser>,
}

impl Effects {
    /// Creates the outputs. With `chain`, the input is also copied to `frames`.
    pub fn new(frames: Option<FrameWriter>, chain: Option<Marker>, problems: Problems) -> Self {
        Self {
            frames,
            chain,
            problems,
            unflushed: 0,
            storage: None,
            streams: None,
            sends_frames: true,
            lines: None,
            voice: None,
        }
    }

    /// Returns the run's shared record of problems.
    pub fn problems(&self) -> Problems {
        self.problems.clone()
    }

    /// The files that have been put in the stage's storage since the last call.
    pub(super) fn arrivals(&mut self) -> Result<Vec<Input>> {
        let Some(storage) = &mut self.storage else {
            return Ok(Vec::new());
        };
        let input = |(name, contents)| Input::File(name, contents);
        Ok(storage.arrivals()?.into_iter().map(input).collect())
    }

    fn tell(&mut self, event: StageEvent, time: Option<Stamp>) {
        let (text, mut object) = match event {
            StageEvent::Logged(text) => return report::log(with_time(time, text)),
            StageEvent::Printed { text, object } => (with_time(time, text), object),
        };
        let Some(frames) = self.frames.as_mut().filter(|_| !self.sends_frames) else {
            return report::note(text);
        };
        object["time"] = serde_json::json!(time.map(Time::from));
        frames.write_notification(&text, &object);
        self.unflushed += 1;
    }

    /// In a chain, copies an input item to the output, marked as received.
    pub(super) fn pass_on(&mut self, place: &Place, item: Item) {
        if let Some((marker, frames)) = self.chain.as_mut().zip(self.frames.as_mut())
            && let Err(cause) = frames.write_item(&marker.mark(item))
        {
            self.problems.bad_record(place, cause);
        }
    }

    /// Carries out the actions in order. Frames get this time.
    pub(super) fn apply(&mut self, actions: Vec<Action>, time: Option<Stamp>) -> Result<()> {
        for action in actions {
            self.carry_out(action, time)?;
        }
        if self.unflushed > MAX_UNFLUSHED {
            self.flush()?;
        }
        Ok(())
    }

    /// Carries out one action. It does nothing if this run has no output for that action.
    fn carry_out(&mut self, action: Action, time: Option<Stamp>) -> Result<()> {
        match (action, &self.streams) {
            (Action::Send(frame), _) => self.send(frame, time, None),
            (Action::SendAt(frame, baud), _) => self.send(frame, time, Some(baud)),
            (Action::Print(item), _) => self.print(&item),
            (Action::Store(edit), _) => {
                if let Some(storage) = &mut self.storage {
                    storage.edit(edit)?;
                }
            }
            (Action::Read(id), Some(streams)) => streams.read(id),
            (Action::Write(id, bytes), Some(streams)) => streams.write(id, bytes),
            (Action::Broadcast(ids, bytes), Some(streams)) => streams.broadcast(ids, bytes),
            (Action::Close(id), Some(streams)) => streams.close(id),
            (
                Action::Read(_) | Action::Write(..) | Action::Broadcast(..) | Action::Close(_),
                None,
            ) => {}
            (Action::Serial(line), _) => {
                if let Some(port @ LineWriter::File(..)) = &mut self.lines {
                    port.write(&line)?;
                }
            }
            (Action::Speak { line, plain }, _) => self.speak(&line, &plain)?,
            (Action::Warning(line), _) => report::log(with_time(time, line)),
            (Action::Info(line), _) => {
                self.flush()?;
                report::note(line);
            }
            (Action::Skipped(place, cause), _) => self.problems.bad_record(&place, cause),
            (Action::Refused(place, cause), _) => self.problems.refusal(&place, cause),
            (Action::Event(event), _) => self.tell(event, time),
            (Action::Error(cause), _) => self.problems.failure(&anyhow!(cause)),
        }
        Ok(())
    }

    fn print(&mut self, item: &Item) {
        if let Some(frames) = &mut self.frames
            && let Err(cause) = frames.write_item(item)
        {
            self.problems.loss(cause);
        }
        self.unflushed += 1;
    }

    fn speak(&mut self, line: &str, plain: &str) -> Result<()> {
        // The ack should not wait for the speech.
        self.flush()?;
        if let Some(lines) = &mut self.lines {
            lines.write(line)?;
        }
        if let Some(voice) = &mut self.voice {
            voice.say(plain)?;
        }
        Ok(())
    }

    fn send(&mut self, frame: Frame, time: Option<Stamp>, send_baud: Option<u32>) {
        let legal = frame.to_bytes().map(drop);
        let record = Record {
            time,
            send_baud,
            direction: self.chain.is_some().then_some(Direction::Tx),
            ..Record::from(frame)
        };
        let written = legal.and_then(|()| {
            self.frames
                .as_mut()
                .map_or(Ok(()), |frames| frames.write(&record))
        });
        if let Err(cause) = written {
            self.problems.failure(&anyhow!("not sent: {cause}"));
        }
        self.unflushed += 1;
    }

    /// Writes deferred edits to storage, and then writes the frames that are waiting.
    pub(super) fn flush(&mut self) -> Result<()> {
        self.unflushed = 0;
        if let Some(storage) = &mut self.storage {
            storage.flush()?;
        }
        self.frames.as_mut().map_or(Ok(()), FrameWriter::flush)
    }

    /// Flushes the outputs and waits for the streams. Fails if anything in the run failed.
    pub(super) fn finish(&mut self) -> Result<()> {
        if let Some((marker, frames)) = self.chain.as_ref().zip(self.frames.as_mut()) {
            marker.finish(frames, &self.problems);
        }
        self.flush()?;
        if let Some(streams) = &self.streams {
            streams.finish()?;
        }
        self.problems.finish()
    }
}

fn with_time(time: Option<Stamp>, text: String) -> String {
    match time {
        Some(time) => format!("{time} {text}"),
        None => text,
    }
}
