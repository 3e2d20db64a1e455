//! A device's other inputs, its sensors and its serial port, merged into the run by their times.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::SyncSender;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::Message;
use crate::format::{Stamp, escape};
use crate::io::carriage_returns::CarriageReturns;
use crate::io::report::Problems;
use crate::io::telemetry::say_remarks;
use crate::io::{LineReader, Source};
use crate::logs::Calendar;
use crate::station::Input;
use crate::telemetry::{Meaning, Sheet};
use crate::text::to_text;

const POLL: Duration = Duration::from_millis(100);

type Timed = (Option<Stamp>, Input);
type Parser = Box<dyn FnMut(Vec<u8>) -> Result<Option<Timed>> + Send>;

pub struct Aside {
    lines: LineReader,
    parse: Parser,
    problems: Problems,
    /// Set once all that a file held at the start has been read. A pipe or a device has no such start.
    caught_up: Arc<AtomicBool>,
    is_followed: bool,
    ahead: Option<Timed>,
}

/// A file that never ends: at its end, reading waits for more.
struct Followed(File, Arc<AtomicBool>);

impl Read for Followed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer)? {
                // A last line with no end would otherwise never be seen.
                0 if !self.1.swap(true, Relaxed) => return b"\n".as_slice().read(buffer),
                0 => thread::sleep(POLL),
                count => return Ok(count),
            }
        }
    }
}

impl Aside {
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

    /// Raw counts and bits in CSV.
    pub fn sensors(path: &Path, analog: usize, follow: bool, problems: Problems) -> Result<Self> {
        let mut sheet = Sheet::new(Meaning::RAW, analog, Vec::new(), Calendar::default());
        let for_remarks = problems.clone();
        let parse = move |line: Vec<u8>| {
            let row = sheet.read_line(&to_text(&line));
            say_remarks(&mut sheet, &for_remarks);
            Ok(row?.map(|row| (row.time, Input::Sensors(row))))
        };
        if !(follow && path.is_file()) {
            return Ok(Self::new(
                Source::open_verbatim(path)?,
                Box::new(parse),
                problems,
            ));
        }
        let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
        let caught_up = Arc::new(AtomicBool::new(false));
        let source = Source::new(&path.to_string_lossy(), Followed(file, caught_up.clone()));
        Ok(Self {
            caught_up,
            is_followed: true,
            ..Self::new(source, Box::new(parse), problems)
        })
    }

    /// Lines of text. In a replay each may begin with a time.
    pub fn serial(
        path: &Path,
        timed: bool,
        discards_line_feeds: bool,
        problems: Problems,
    ) -> Result<Self> {
        let parse = move |line: Vec<u8>| {
            let stamp = |at: usize| {
                Some((
                    str::from_utf8(&line[..at]).ok()?.parse().ok()?,
                    &line[at + 1..],
                ))
            };
            let (time, text) = memchr::memchr(b' ', &line)
                .filter(|_| timed)
                .and_then(stamp)
                .map_or((None, &line[..]), |(time, text)| (Some(time), text));
            Ok(Some((time, Input::Serial(escape::read(text)))))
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

    /// The time of the next input, if there is one.
    pub(super) fn peek(&mut self) -> Option<Option<Stamp>> {
        if self.ahead.is_none() {
            self.ahead = self.next(|| Ok(()));
        }
        self.ahead.as_ref().map(|timed| timed.0)
    }

    pub(super) fn pop(&mut self) -> Option<Input> {
        self.ahead.take().map(|timed| timed.1)
    }

    /// Whether the run should wait for it to end.
    pub(super) fn ends(&self) -> bool {
        !self.is_followed
    }

    /// Sends inputs as they come, each that has an offset at that time. `Ready` follows what was there at the start.
    pub(super) fn spawn(mut self, sender: SyncSender<Message>) {
        thread::spawn(move || {
            let (began, caught_up) = (Instant::now(), self.caught_up.clone());
            let mut ready = Some(Message::Ready);
            let mut announce = |now: bool| {
                if let Some(ready) = ready.take_if(|_| now) {
                    let _ = sender.send(ready);
                }
            };
            while let Some((time, input)) = self.next(|| {
                announce(caught_up.load(Relaxed));
                Ok(())
            }) {
                if let Some(Stamp::Offset(offset)) =
                    time.filter(|time| time.elapsed() > began.elapsed())
                {
                    announce(true);
                    thread::sleep(offset.saturating_sub(began.elapsed()));
                }
                if sender.send(Message::Aside(input)).is_err() {
                    return;
                }
            }
            announce(true);
            let _ = sender.send(Message::Frames(crate::io::feed::Feed::End));
        });
    }
}
