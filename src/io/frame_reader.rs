//! Reads the records of several inputs in turn. Bad records are reported and skipped.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};

use super::report::{self, Place, Problems};
use super::source::{Inputs, Source, announced_kind, is_no_log, looks_like};
use super::{early_end, ssdv_file};

use crate::ax25::{MAX_FRAME, MAX_INFO};
use crate::format::{Item, MAX_RAW, Packet, ParseError, Record};
use crate::logs::{Dialect, Findings, Found, InputDecoder, InputFormat, Notice, Unread, satnogs};

const READ_SIZE: usize = 1 << 16;
/// How many bytes at the start of a file are used to guess its type.
const SNIFFED_BYTES: usize = 64;
/// A program prints all the lines of a frame at once, so the frame is complete when a pipe is quiet for this long.
const PAUSE: Duration = Duration::from_millis(200);

/// Reads frames from files or stdin, in whatever format each has.
pub struct FrameReader {
    inputs: Inputs,
    dialect: Dialect,
    open: Option<(Source, InputDecoder)>,
    buffer: Vec<u8>,
    ready: Findings,
    place: Place,
    problems: Problems,
    /// Set to call `idle` only before a read that has to wait, and not before every read.
    pub idles_rarely: bool,
    /// Whether the current file, and the input as a whole, have given any record.
    file: Usefulness,
    all: Usefulness,
}

/// Tracks whether an input has given any record.
#[derive(Default)]
struct Usefulness {
    /// Its first bytes, if there was any input that should have held a record.
    start: Option<Vec<u8>>,
    has_record: bool,
}

impl Usefulness {
    fn saw(&mut self, bytes: &[u8]) {
        let start = self.start.get_or_insert_default();
        start.extend(bytes.iter().take(SNIFFED_BYTES - start.len()));
    }
}

impl FrameReader {
    /// Creates a reader of the paths, or of stdin if there are none. Fails if none of the paths can be read.
    pub fn new(paths: &[PathBuf], dialect: Dialect, problems: Problems) -> Result<Self> {
        let inputs = Inputs::new(paths)?.of_bare_frames(dialect.format == Some(InputFormat::Raw));
        Ok(Self::of_inputs(inputs, dialect, problems))
    }

    /// Reads one source that is open already.
    pub fn of_source(source: Source, dialect: Dialect, problems: Problems) -> Self {
        Self::of_inputs(Inputs::default(), dialect, problems).with_source(source)
    }

    fn of_inputs(inputs: Inputs, dialect: Dialect, problems: Problems) -> Self {
        Self {
            inputs,
            dialect,
            open: None,
            buffer: vec![0; READ_SIZE],
            ready: Findings::new(),
            place: Place::new("", 0),
            problems,
            idles_rarely: false,
            file: Usefulness::default(),
            all: Usefulness::default(),
        }
    }

    /// Reads `source` in place of the files.
    pub fn with_source(mut self, source: Source) -> Self {
        self.inputs = Inputs::default();
        self.place.file = source.name.clone();
        self.open = Some((source, InputDecoder::new(&self.dialect)));
        self
    }

    /// If the input is only files, gives `look` a silent reader of them, and returns its result. This reader must not
    /// have been used yet, and still begins at the start afterwards.
    pub fn preview<T>(&self, look: impl FnOnce(Self) -> Result<T>) -> Result<Option<T>> {
        let Some(inputs) = self.inputs.again() else {
            return Ok(None);
        };
        let mut stdin = File::from(std::io::stdin().as_fd().try_clone_to_owned()?);
        let reads_stdin = inputs.paths().iter().any(|path| path == "-");
        let start = reads_stdin.then(|| stdin.stream_position()).transpose()?;
        let reader = Self::of_inputs(inputs, self.dialect.clone(), Problems::default());
        let seen = report::silently(|| look(reader))?;
        if let Some(start) = start {
            stdin.seek(SeekFrom::Start(start))?;
        }
        Ok(Some(seen))
    }

    /// The items that came in the same read as the last one, and have not been returned yet.
    pub fn arrived(&self) -> impl Iterator<Item = &Item> {
        self.ready.iter().filter_map(|(_, found)| match found {
            Found::Item(item) => Some(item),
            Found::Unread(_) | Found::Notice(_) => None,
        })
    }

    /// The next record. `idle` is called before each read that may block, to flush the output.
    pub fn next(&mut self, mut idle: impl FnMut() -> Result<()>) -> Result<Option<Record>> {
        loop {
            match self.next_item(&mut idle)? {
                Some(Item::Event(..)) => {}
                item => return Ok(item.and_then(Item::into_record)),
            }
        }
    }

    /// Like `next`, but with events too.
    pub fn next_item(&mut self, mut idle: impl FnMut() -> Result<()>) -> Result<Option<Item>> {
        loop {
            match self.next_line(&mut idle)? {
                Some(Ok(item)) => return Ok(Some(item)),
                Some(Err(unread)) => self.reject(unread.cause),
                None => return Ok(None),
            }
        }
    }

    /// Like `next_item`, but returns unreadable lines to the caller instead of reporting them.
    pub fn next_line(
        &mut self,
        mut idle: impl FnMut() -> Result<()>,
    ) -> Result<Option<Result<Item, Unread>>> {
        loop {
            while let Some((line, found)) = self.ready.pop_front() {
                self.place.line = line;
                match found {
                    Found::Item(Item::Frame(Record {
                        packet: Packet::Frame(frame),
                        ..
                    })) if frame.info().len() > MAX_INFO => {
                        let cause = ParseError::LongInfo(frame.info().len());
                        return Ok(Some(Err(Unread::new(cause, &[]))));
                    }
                    Found::Item(item) => {
                        self.accept();
                        return Ok(Some(Ok(item)));
                    }
                    Found::Unread(unread) => return Ok(Some(Err(unread))),
                    Found::Notice(notice) => self.problems.notice(&self.place, &notice),
                }
            }
            let is_ready = |(source, _): &(Source, _)| source.is_ready();
            if !(self.idles_rarely && self.open.as_ref().is_some_and(is_ready)) {
                idle()?;
            }
            match self.read_more() {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(error) => self.problems.failure(&error),
            }
        }
    }

    /// Counts the line that `next_line` just returned as valid input, even if it was not a frame.
    pub fn accept(&mut self) {
        self.file.has_record = true;
        self.all.has_record = true;
    }

    /// Prints a notice about the last line, unless a notice of that kind has already been printed.
    pub fn notice(&self, notice: &Notice) {
        self.problems.notice(&self.place, notice);
    }

    /// Reports the record that `next` just gave as bad.
    pub fn reject(&self, cause: impl std::fmt::Display) {
        self.problems.bad_record(&self.place, cause);
    }

    /// The run's shared record of problems.
    pub fn problems(&self) -> &Problems {
        &self.problems
    }

    /// The file and line of the last item.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Ends the run. Fails if an error was reported, or if there was input and none of it could be used.
    pub fn finish(self) -> Result<()> {
        self.complain_if_empty();
        self.problems.finish()
    }

    /// Fails the run if there was input and none of it could be used. An empty pipe is fine: the channel was quiet.
    pub fn complain_if_empty(&self) {
        if self.has_only_junk() {
            self.problems.failure(&anyhow!(
                "no frame in the input, which looks like {}",
                self.looks_like()
            ));
        }
    }

    /// Whether there has been input, and no record in it.
    pub fn has_only_junk(&self) -> bool {
        self.all.start.is_some() && !self.all.has_record
    }

    /// Whether any input has given a record so far.
    pub fn has_records(&self) -> bool {
        self.all.has_record
    }

    /// What the input seems to be by its first bytes, for a message.
    pub fn looks_like(&self) -> &'static str {
        looks_like(self.all.start.as_deref().unwrap_or_default())
    }

    fn read_more(&mut self) -> Result<bool> {
        let Some((mut source, mut decoder)) = self.open.take() else {
            return self.open_next();
        };
        if decoder.is_holding() && !source.will_have(1, PAUSE) {
            decoder.pause(&mut self.ready);
            self.open = Some((source, decoder));
            return Ok(true);
        }
        let read = source
            .read(&mut self.buffer)
            .with_context(|| format!("cannot read {}", source.name));
        let bytes = &self.buffer[..*read.as_ref().unwrap_or(&0)];
        // After an early end, drop the incomplete last line, which could be mistaken for a shorter frame.
        if bytes.is_empty() && early_end::has_happened() {
            decoder.pause(&mut self.ready);
            return Ok(true);
        }
        if !bytes.is_empty() || source.is_file && read.is_ok() {
            self.file.saw(bytes);
            self.all.saw(bytes);
        }
        // Skip files of other known types, because any long binary data contains something that looks like KISS.
        if self.dialect.format.is_none() && self.file.start.as_deref().is_some_and(is_no_log) {
            return Ok(true);
        }
        decoder.push(bytes, &mut self.ready);
        let has_filtered = decoder.has_filtered();
        if !bytes.is_empty() {
            self.open = Some((source, decoder));
        }
        if has_filtered {
            self.accept();
        }
        read.map(|_| true)
    }

    fn open_next(&mut self) -> Result<bool> {
        self.report_if_no_records();
        let Some(mut source) = self.inputs.next().transpose()? else {
            return Ok(false);
        };
        self.place.file = source.name.clone();
        let is_raw = self.dialect.format == Some(InputFormat::Raw);
        let is_named_frame =
            self.dialect.format.is_none() && satnogs::is_frame_file(source.file_name());
        if (is_raw || self.dialect.format.is_none() && !is_named_frame)
            && let Some(size) = ssdv_file::packet_size(&mut source, is_raw)
        {
            let dialect = Dialect {
                format: Some(InputFormat::Hex),
                ..Dialect::default()
            };
            self.open = Some((
                ssdv_file::as_hex_lines(source, size),
                InputDecoder::new(&dialect),
            ));
            return Ok(true);
        }
        if !is_raw && !is_named_frame {
            self.open = Some((source, InputDecoder::new(&self.dialect)));
            return Ok(true);
        }
        let name = source.file_name().to_owned();
        let context = || format!("cannot read {}", self.place.file);
        let bytes = source.peek(MAX_RAW + 1).with_context(context)?;
        self.file.saw(bytes);
        self.all.saw(bytes);
        // SatNOGS names its pictures in the same way as its frame files.
        let is_other_file =
            bytes.len() > MAX_RAW || bytes.len() > MAX_FRAME && announced_kind(bytes).is_some();
        if is_raw && bytes.len() > MAX_RAW {
            self.ready
                .push_back((1, Err(ParseError::TooLong(MAX_RAW)).into()));
        } else if is_raw || !is_other_file {
            self.ready
                .push_back((1, satnogs::read_frame_file(&name, bytes).into()));
        }
        Ok(true)
    }

    /// Reports the last file if it gave no record and is one of several, since it would otherwise go unnoticed.
    fn report_if_no_records(&mut self) {
        let Usefulness { start, has_record } = std::mem::take(&mut self.file);
        let name = &self.place.file;
        match start.as_deref() {
            _ if has_record || !self.inputs.are_several() => {}
            None => {}
            Some([]) => report::note(format_args!("{name} is empty")),
            Some(start) => self.problems.loss(format_args!(
                "{name} gave no frame, and looks like {}",
                looks_like(start)
            )),
        }
    }
}
