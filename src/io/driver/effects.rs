//! Carries out what stages ask for.

use std::path::Path;

use anyhow::{Result, anyhow};

use crate::ax25::Frame;
use crate::format::json::Time;
use crate::format::{Direction, Item, Packet, Record, Stamp};
use crate::io::pacsat::StoreWriter;
use crate::io::report::{self, Place, Problems};
use crate::io::speech::Synthesiser;
use crate::io::state::StateFile;
use crate::io::{FrameWriter, LineWriter};
use crate::pacsat::Holdings;
use crate::station::Action;
use crate::station::pacsat::News;
use crate::station::robot::Logbook;

/// A long replay writes out this many frames at a time.
const MAX_UNFLUSHED: usize = 1000;

pub struct Effects {
    frames: FrameWriter,
    chain: bool,
    problems: Problems,
    unflushed: usize,
    state: Option<StateFile>,
    unstored: Option<Vec<u8>>,
    store: Option<StoreWriter>,
    /// Whether stdout carries frames, so that news must go to stderr.
    sends_frames: bool,
    /// Where speech and serial output go, and speech as audio.
    pub lines: Option<LineWriter>,
    pub voice: Option<Synthesiser>,
}

impl Effects {
    pub fn new(frames: FrameWriter, chain: bool, problems: Problems) -> Self {
        Self {
            frames,
            chain,
            problems,
            unflushed: 0,
            state: None,
            unstored: None,
            store: None,
            sends_frames: true,
            lines: None,
            voice: None,
        }
    }

    pub fn problems(&self) -> Problems {
        self.problems.clone()
    }

    /// Returns what the file holds, or a fresh logbook if there is none.
    pub fn keep_state_in(&mut self, path: Option<&Path>) -> Result<Logbook> {
        let logbook;
        (self.state, logbook) = path.map(StateFile::open).transpose()?.unzip();
        Ok(logbook.unwrap_or_default())
    }

    /// Returns what the PACSAT store holds.
    pub fn keep_files_in(&mut self, folder: &Path, sends_frames: bool) -> Result<Holdings> {
        let (store, holdings) = StoreWriter::open(folder)?;
        (self.store, self.sends_frames) = (Some(store), sends_frames);
        Ok(holdings)
    }

    fn tell(&mut self, News { text, mut object }: News, time: Option<Stamp>) {
        let text = time.map_or(text.clone(), |time| format!("{time} {text}"));
        if self.sends_frames {
            return report::note(text);
        }
        object["time"] = serde_json::json!(time.map(Time::from));
        self.frames.write_news(&text, &object);
        self.unflushed += 1;
    }

    pub(super) fn pass_on(&mut self, place: &Place, item: Item) {
        if self.chain {
            self.frames
                .write_item(&item.marked(Direction::Rx))
                .unwrap_or_else(|cause| self.problems.bad_record(place, cause));
        }
    }

    pub(super) fn apply(&mut self, actions: Vec<Action>, time: Option<Stamp>) -> Result<()> {
        for action in actions {
            match action {
                Action::Send(frame) => self.send(frame, time, None),
                Action::SendAt(frame, baud) => self.send(frame, time, Some(baud)),
                Action::Store(state) => self.unstored = Some(state),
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
                Action::Keep(keep) => self
                    .store
                    .as_mut()
                    .map_or(Ok(()), |store| store.keep(keep))?,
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
        if let Err(cause) = legal.and_then(|()| self.frames.write(&record)) {
            self.problems.failure(&anyhow!("not sent: {cause}"));
        }
        self.unflushed += 1;
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.unflushed = 0;
        if let Some((file, state)) = self.state.as_ref().zip(self.unstored.take()) {
            file.store(&state)?;
        }
        self.frames.flush()
    }

    pub(super) fn finish(&mut self) -> Result<()> {
        self.flush()?;
        self.problems.finish()
    }
}
