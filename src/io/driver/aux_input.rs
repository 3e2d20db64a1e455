//! A stage's auxiliary inputs (sensors, GPS and serial port), merged into the run in order of time.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::SyncSender;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::Message;
use super::carriage_returns::CarriageReturns;
use super::followed::Followed;
use crate::format::{Stamp, escape};
use crate::io::report::{Place, Problems};
use crate::io::sheet_reader::{SheetReader, report_remarks};
use crate::io::{LineReader, Source};
use crate::logs::Calendar;
use crate::station::Input;
use crate::telemetry::{Meaning, Sheet};

/// An input for the stage, with the time at which it is due if it names one.
pub struct Timed {
    pub time: Option<Stamp>,
    pub input: Input,
}

/// A source of inputs that has a reader of its own.
pub trait Readings: Send {
    /// The next input, or why a line gives none. `idle` is called before anything that may block.
    fn read(
        &mut self,
        idle: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Option<(Place, Result<Timed>)>>;
}

/// Which inputs of a live run wait until their own time.
#[derive(Clone, Copy, PartialEq)]
pub enum Pacing {
    None,
    Offsets,
    /// A time of day counts from the first one.
    All,
}

/// What an auxiliary input is read with.
enum Reader {
    Sensors(Box<SheetReader<'static>>),
    /// In a replay each line may begin with a time.
    Serial {
        lines: Box<LineReader>,
        timed: bool,
    },
    Other(Box<dyn Readings>),
}

/// An auxiliary input: a file, pipe or device of lines that are not frames.
pub struct AuxInput {
    reader: Reader,
    problems: Problems,
    /// Set once the file's initial contents have been read. For a pipe or a device it is set from the start.
    caught_up: Arc<AtomicBool>,
    /// Whether it never ends, so that the run does not wait for that.
    pub is_endless: bool,
    pacing: Pacing,
    ahead: Option<Timed>,
}

impl AuxInput {
    fn new(reader: Reader, is_file: bool, problems: Problems) -> Self {
        Self {
            reader,
            problems,
            caught_up: Arc::new(AtomicBool::new(!is_file)),
            is_endless: false,
            pacing: Pacing::Offsets,
            ahead: None,
        }
    }

    /// One that takes its inputs from `readings`.
    pub fn of(
        readings: impl Readings + 'static,
        is_file: bool,
        pacing: Pacing,
        problems: Problems,
    ) -> Self {
        Self {
            pacing,
            ..Self::new(Reader::Other(Box::new(readings)), is_file, problems)
        }
    }

    /// Opens a CSV file of sensor readings, as raw counts and bits.
    pub fn sensors(path: &Path, analog: usize, follow: bool, problems: Problems) -> Result<Self> {
        let sheet = Sheet::new(Meaning::RAW, analog, Vec::new(), Calendar::default());
        let reader =
            |source, is_live| Reader::Sensors(Box::new(SheetReader::new(source, sheet, is_live)));
        if !(follow && path.is_file()) {
            let source = Source::open_verbatim(path)?;
            let (is_file, is_live) = (source.is_file, source.is_piped);
            return Ok(Self::new(reader(source, is_live), is_file, problems));
        }
        let followed = File::open(path).and_then(Followed::new);
        let followed = followed.with_context(|| format!("cannot open {}", path.display()))?;
        let caught_up = followed.caught_up.clone();
        let source = Source::new(&path.to_string_lossy(), followed);
        Ok(Self {
            caught_up,
            is_endless: true,
            ..Self::new(reader(source, true), true, problems)
        })
    }

    /// Opens serial input as lines of text. In a replay each line may begin with a time.
    pub fn serial(
        path: &Path,
        timed: bool,
        discards_line_feeds: bool,
        problems: Problems,
    ) -> Result<Self> {
        let mut source = Source::open_verbatim(path)?;
        if discards_line_feeds {
            source = source.through(CarriageReturns::new);
        }
        let is_file = source.is_file;
        let lines = Box::new(LineReader::new(source));
        Ok(Self::new(
            Reader::Serial { lines, timed },
            is_file,
            problems,
        ))
    }

    fn next(&mut self, mut idle: impl FnMut() -> Result<()>) -> Option<Timed> {
        loop {
            match self.read(&mut idle) {
                Ok(None) => return None,
                Ok(Some((_, Ok(timed)))) => return Some(timed),
                Ok(Some((place, Err(cause)))) => self.problems.bad_record(&place, cause),
                Err(error) => {
                    self.problems.failure(&error);
                    return None;
                }
            }
        }
    }

    fn read(
        &mut self,
        mut idle: impl FnMut() -> Result<()>,
    ) -> Result<Option<(Place, Result<Timed>)>> {
        match &mut self.reader {
            Reader::Other(readings) => readings.read(&mut idle),
            Reader::Sensors(rows) => {
                let next = rows.next(idle);
                report_remarks(&mut rows.sheet, &self.problems);
                let Some((place, row)) = next? else {
                    return Ok(None);
                };
                for value in row.iter().flat_map(|row| &row.left_out) {
                    self.problems.bad_record(&place, value);
                }
                let timed = row.map(|row| Timed {
                    time: row.time,
                    input: Input::Sensors(Box::new(row)),
                });
                Ok(Some((place, timed)))
            }
            Reader::Serial { lines, timed } => {
                let Some((place, line)) = lines.next(idle)? else {
                    return Ok(None);
                };
                let input = line.map(|line| serial_input(&line, *timed));
                Ok(Some((place, input.map_err(Into::into))))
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

    /// Reads on a thread of its own. An input is sent at once, unless `pacing` gives it a time.
    /// `Message::Ready` is sent after the input that was available at the start.
    pub(super) fn spawn(self, sender: SyncSender<Message>) {
        thread::spawn(move || self.send_all(&sender));
    }

    fn send_all(mut self, sender: &SyncSender<Message>) {
        let began = Instant::now();
        let caught_up = self.caught_up.clone();
        let mut first = None;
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
            let offset = match (time, self.pacing) {
                (Some(Stamp::Offset(offset)), Pacing::Offsets | Pacing::All) => offset,
                (Some(time), Pacing::All) => time
                    .elapsed()
                    .saturating_sub(*first.get_or_insert(time.elapsed())),
                _ => Duration::ZERO,
            };
            if offset > began.elapsed() {
                say_ready();
                thread::sleep(offset.saturating_sub(began.elapsed()));
            }
            if sender.send(Message::Input(input)).is_err() {
                return;
            }
        }
        say_ready();
        let _ = sender.send(Message::Ended);
    }
}

fn serial_input(line: &[u8], timed: bool) -> Timed {
    let (time, text) = match split_time(line) {
        Some((time, text)) if timed => (Some(time), text),
        _ => (None, line),
    };
    Timed {
        time,
        input: Input::Serial(escape::read(text)),
    }
}

/// Splits a line into its leading time and the text after the space.
fn split_time(line: &[u8]) -> Option<(Stamp, &[u8])> {
    let space = memchr::memchr(b' ', line)?;
    let time = str::from_utf8(&line[..space]).ok()?.parse().ok()?;
    Some((time, &line[space + 1..]))
}
