//! Carries out what stages ask for.

use anyhow::{Result, anyhow};

use super::streams::Streams;
use crate::ax25::Frame;
use crate::format::json::Time;
use crate::format::{Direction, Item, Packet, Record, Stamp};
use crate::io::kiss::Link;
use crate::io::report::{self, Place, Problems};
use crate::io::speech::Synthesiser;
use crate::io::{FrameWriter, LineWriter};
use crate::station::{Action, Edit, Input, News};

/// Where a stage's files are.
pub trait Storage {
    fn edit(&mut self, edit: Edit) -> Result<()>;

    /// Makes any edits that were put off. It is called before frames are sent.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }

    /// The files, with their names, that the stage should see and has not been shown.
    fn arrivals(&mut self) -> Result<Vec<(String, Vec<u8>)>> {
        Ok(Vec::new())
    }
}

/// A long replay writes out this many frames at a time.
const MAX_UNFLUSHED: usize = 1000;

pub struct Effects {
    /// Frames go to one of these.
    frames: Option<FrameWriter>,
    pub(super) tnc: Option<Link>,
    chain: bool,
    problems: Problems,
    unflushed: usize,
    pub storage: Option<Box<dyn Storage>>,
    pub(super) streams: Option<Streams>,
    /// Whether stdout carries frames, so that news must go to stderr.
    pub sends_frames: bool,
    /// Where speech and serial output go, and speech as audio.
    pub lines: Option<LineWriter>,
    pub voice: Option<Synthesiser>,
}

impl Effects {
    pub fn new(frames: Option<FrameWriter>, chain: bool, problems: Problems) -> Self {
        Self {
            frames,
            tnc: None,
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

    pub fn problems(&self) -> Problems {
        self.problems.clone()
    }

    pub(super) fn arrivals(&mut self) -> Result<Vec<Input>> {
        let Some(storage) = &mut self.storage else {
            return Ok(Vec::new());
        };
        let files = storage.arrivals()?.into_iter();
        Ok(files
            .map(|(name, contents)| Input::File(name, contents))
            .collect())
    }

    fn tell(&mut self, News { text, mut object }: News, time: Option<Stamp>) {
        let text = time.map_or(text.clone(), |time| format!("{time} {text}"));
        let Some(frames) = self.frames.as_mut().filter(|_| !self.sends_frames) else {
            return report::note(text);
        };
        object["time"] = serde_json::json!(time.map(Time::from));
        frames.write_news(&text, &object);
        self.unflushed += 1;
    }

    pub(super) fn pass_on(&mut self, place: &Place, item: Item) {
        if self.chain
            && let Some(frames) = &mut self.frames
        {
            frames
                .write_item(&item.marked(Direction::Rx))
                .unwrap_or_else(|cause| self.problems.bad_record(place, cause));
        }
    }

    pub(super) fn apply(&mut self, actions: Vec<Action>, time: Option<Stamp>) -> Result<()> {
        for action in actions {
            match action {
                Action::Send(frame) => self.send(frame, time, None),
                Action::SendAt(frame, baud) => self.send(frame, time, Some(baud)),
                Action::Store(edit) => {
                    if let Some(storage) = &mut self.storage {
                        storage.edit(edit)?;
                    }
                }
                Action::Read(id) => self.streams.iter().for_each(|streams| streams.read(id)),
                Action::Write(id, bytes) => {
                    if let Some(streams) = &self.streams {
                        streams.write(id, bytes);
                    }
                }
                Action::Close(id) => self.streams.iter().for_each(|streams| streams.close(id)),
                Action::Serial(line) => {
                    if let Some(port @ LineWriter::File(..)) = &mut self.lines {
                        port.write(&line)?;
                    }
                }
                Action::Speak { line, plain } => {
                    // The ack should not wait for the speech.
                    self.flush()?;
                    self.lines
                        .as_mut()
                        .map(|lines| lines.write(&line))
                        .transpose()?;
                    self.voice
                        .as_mut()
                        .map(|voice| voice.say(&plain))
                        .transpose()?;
                }
                Action::Log(line) => report::log(format_args!(
                    "{}{line}",
                    time.map(|time| format!("{time} ")).unwrap_or_default()
                )),
                Action::Summary(line) => report::log(line),
                Action::Note(line) => self.flush().map(|()| report::note(line))?,

                Action::Heard(record) => {
                    if let Some(frames) = &mut self.frames {
                        let record = Record {
                            direction: Some(Direction::Rx),
                            ..record
                        };
                        frames
                            .write(&record)
                            .unwrap_or_else(|cause| self.problems.loss(cause));
                    }
                }
                Action::Tell(news) => self.tell(news, time),
                Action::Refuse(cause) => self.problems.failure(&anyhow!(cause)),
            }
        }
        if self.unflushed > MAX_UNFLUSHED {
            self.flush()
        } else {
            Ok(())
        }
    }

    fn send(&mut self, frame: Frame, time: Option<Stamp>, send_baud: Option<u32>) {
        let legal = frame.to_bytes().map(drop);
        let record = Record {
            time,
            send_baud,
            direction: self.chain.then_some(Direction::Tx),
            ..Record::new(Packet::Frame(frame))
        };
        let written = legal.and_then(|()| match (&mut self.frames, &self.tnc) {
            (Some(frames), _) => frames.write(&record),
            (None, Some(tnc)) => tnc.send_or_lose(record),
            (None, None) => Ok(()),
        });
        if let Err(cause) = written {
            self.problems.failure(&anyhow!("not sent: {cause}"));
        }
        self.unflushed += 1;
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.unflushed = 0;
        if let Some(storage) = &mut self.storage {
            storage.flush()?;
        }
        self.frames.as_mut().map_or(Ok(()), FrameWriter::flush)
    }

    pub(super) fn finish(&mut self) -> Result<()> {
        self.flush()?;
        self.streams.iter().try_for_each(Streams::finish)?;
        self.problems.finish()
    }
}
