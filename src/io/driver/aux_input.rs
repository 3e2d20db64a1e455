//! A device's auxiliary inputs (sensors and serial port), merged into the run in order of time.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::SyncSender;
use std::thread;
use std::time::Instant;

use anyhow::{Context, Result};

use super::Message;
use super::carriage_returns::CarriageReturns;
use super::followed::Followed;
use crate::format::{Stamp, escape};
use crate::io::feed::Feed;
use crate::io::report::Problems;
use crate::io::telemetry_files::report_remarks;
use crate::io::{LineReader, Source};
use crate::logs::Calendar;
use crate::station::Input;
use crate::telemetry::{Meaning, Sheet};
use crate::util::text::to_text;

/// An input for the stage, with the time at which it is due if it names one.
pub(super) struct Timed {
    pub time: Option<Stamp>,
    input: Input,
}

/// Parses one line. Returns `None` for a line without data, such as a header.
type Parser = Box<dyn FnMut(Vec<u8>) -> Result<Option<Timed>> + Send>;

/// An auxiliary input: a file, pipe or device of lines that are not frames.
pub struct AuxInput {
    lines: LineReader,
    parse: Parser,
    problems: Problems,
    /// Set once the file's initial contents have been read. For a pipe or a device it is set from the start.
    caught_up: Arc<AtomicBool>,
    is_followed: bool,
    ahead: Option<Timed>,
}

impl AuxInput {
    fn new(source: Source, parse: Parser, problems: Problems) -> Self {
        Self {
            caught_up: Arc::new(AtomicBool::new(!source.is_file)),
            lines: LineReader::new(source),
            parse,
            problems,
            is_followed: false,
            ahead: None,
        }
    }

    /// Opens a CSV file of sensor readings, as raw counts and bits.
    pub fn sensors(path: &Path, analog: usize, follow: bool, problems: Problems) -> Result<Self> {
        let mut sheet = Sheet::new(Meaning::RAW, analog, Vec::new(), Calendar::default());
        let for_remarks = problems.clone();
        let parse = move |line: Vec<u8>| {
            let row = sheet.read_line(&to_text(&line));
            report_remarks(&mut sheet, &for_remarks);
            Ok(row?.map(|row| Timed {
                time: row.time,
                input: Input::Sensors(row),
            }))
        };
        if !(follow && path.is_file()) {
            let source = Source::open_verbatim(path)?;
            return Ok(Self::new(source, Box::new(parse), problems));
        }
        let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
        let caught_up = Arc::new(AtomicBool::new(false));
        let followed = Followed::new(file, caught_up.clone());
        let source = Source::new(&path.to_string_lossy(), followed);
        Ok(Self {
            caught_up,
            is_followed: true,
            ..Self::new(source, Box::new(parse), problems)
        })
    }

    /// Opens serial input as lines of text. In a replay each line may begin with a time.
    pub fn serial(
        path: &Path,
        timed: bool,
        discards_line_feeds: bool,
        problems: Problems,
    ) -> Result<Self> {
        let parse = move |line: Vec<u8>| {
            let (time, text) = match split_time(&line) {
                Some((time, text)) if timed => (Some(time), text),
                _ => (None, &line[..]),
            };
            Ok(Some(Timed {
                time,
                input: Input::Serial(escape::read(text)),
            }))
        };
        let mut source = Source::open_verbatim(path)?;
        if discards_line_feeds {
            source = source.through(CarriageReturns::new);
        }
        Ok(Self::new(source, Box::new(parse), problems))
    }

    fn next(&mut self, mut idle: impl FnMut() -> Result<()>) -> Option<Timed> {
        loop {
            let (place, line) = self.lines.next(&mut idle).unwrap_or_else(|error| {
                self.problems.failure(&error);
                None
            })?;
            match line.map_err(Into::into).and_then(&mut self.parse) {
                Ok(None) => {}
                Ok(timed) => return timed,
                Err(cause) => self.problems.bad_record(&place, cause),
            }
        }
    }

    /// The next input, without taking it.
    pub(super) fn peek(&mut self) -> Option<&Timed> {
        if self.ahead.is_none() {
            self.ahead = self.next(|| Ok(()));
        }
        self.ahead.as_ref()
    }

    /// Takes the input that `peek` returned.
    pub(super) fn pop(&mut self) -> Option<Input> {
        self.ahead.take().map(|timed| timed.input)
    }

    /// Whether the run should wait for it to end.
    pub(super) fn ends(&self) -> bool {
        !self.is_followed
    }

    /// Reads on a thread of its own. An input with an offset is sent at that time, and any other at once.
    /// `Message::Ready` is sent after the input that was available at the start.
    pub(super) fn spawn(self, sender: SyncSender<Message>) {
        thread::spawn(move || self.send_all(&sender));
    }

    fn send_all(mut self, sender: &SyncSender<Message>) {
        let began = Instant::now();
        let caught_up = self.caught_up.clone();
        let mut has_said_ready = false;
        let mut say_ready = || {
            if !has_said_ready {
                has_said_ready = true;
                let _ = sender.send(Message::Ready);
            }
        };
        loop {
            let before_waiting = || {
                if caught_up.load(Relaxed) {
                    say_ready();
                }
                Ok(())
            };
            let Some(Timed { time, input }) = self.next(before_waiting) else {
                break;
            };
            if let Some(Stamp::Offset(offset)) = time
                && offset > began.elapsed()
            {
                say_ready();
                thread::sleep(offset.saturating_sub(began.elapsed()));
            }
            if sender.send(Message::Input(input)).is_err() {
                return;
            }
        }
        say_ready();
        let _ = sender.send(Message::Frames(Feed::End));
    }
}

/// Splits a line into its leading time and the text after the space.
fn split_time(line: &[u8]) -> Option<(Stamp, &[u8])> {
    let space = memchr::memchr(b' ', line)?;
    let time = str::from_utf8(&line[..space]).ok()?.parse().ok()?;
    Some((time, &line[space + 1..]))
}
