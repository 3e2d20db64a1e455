//! The records of several inputs in turn, with the bad ones reported and skipped.

use std::collections::VecDeque;
use std::io::Read;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};

use super::report::{Place, Problems};
use super::source::{Source, looks_like};
use crate::format::{Item, Record};
use crate::logs::{Decoder, Dialect, Findings, Found, Unread};

const READ_SIZE: usize = 1 << 16;
/// A program prints all the lines of a frame at once, so a pipe that is quiet for this long has shown the last.
const PAUSE: Duration = Duration::from_millis(200);

pub struct FrameReader {
    paths: VecDeque<PathBuf>,
    dialect: Dialect,
    open: Option<(Source, Decoder)>,
    buffer: Vec<u8>,
    ready: Findings,
    place: Place,
    problems: Problems,
    /// The first bytes of the input, if there was any that should have held a record.
    first_bytes: Option<Vec<u8>>,
    any_record: bool,
}

impl FrameReader {
    pub fn new(paths: &[PathBuf], dialect: Dialect, problems: Problems) -> Result<Self> {
        Ok(Self {
            paths: Source::list(paths)?.into(),
            dialect,
            open: None,
            buffer: vec![0; READ_SIZE],
            ready: VecDeque::new(),
            place: Place {
                file: "".into(),
                line: 0,
            },
            problems,
            first_bytes: None,
            any_record: false,
        })
    }

    /// Reads `source` in place of the files.
    pub fn instead_from(mut self, source: Source) -> Self {
        self.paths.clear();
        self.place.file = source.name.clone();
        self.open = Some((source, Decoder::new(&self.dialect)));
        self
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

    /// Like `next_item`, but leaves what cannot be read to the caller.
    pub fn next_line(
        &mut self,
        mut idle: impl FnMut() -> Result<()>,
    ) -> Result<Option<Result<Item, Unread>>> {
        loop {
            while let Some((line, found)) = self.ready.pop_front() {
                self.place.line = line;
                match found {
                    Found::Item(item) => {
                        self.any_record = true;
                        return Ok(Some(Ok(item)));
                    }
                    Found::Unread(unread) => return Ok(Some(Err(unread))),
                    Found::Notice(notice) => self.problems.notice(&self.place, &notice),
                }
            }
            idle()?;
            match self.read_more() {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(error) => self.problems.failure(&error),
            }
        }
    }

    /// Reports the record that `next` just gave as bad.
    pub fn reject(&self, cause: impl std::fmt::Display) {
        self.problems.bad_record(&self.place, cause);
    }

    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Whether the run succeeded.
    pub fn finish(self) -> Result<()> {
        self.complain_if_empty();
        self.problems.finish()
    }

    /// Fails the run if there was input and none of it could be used. An empty pipe is a quiet channel.
    pub fn complain_if_empty(&self) {
        if self.first_bytes.is_some() && !self.any_record {
            self.problems.failure(&anyhow!(
                "no frame in the input, which looks like {}",
                self.looks_like()
            ));
        }
    }

    pub fn looks_like(&self) -> &'static str {
        looks_like(self.first_bytes.as_deref().unwrap_or_default())
    }

    fn read_more(&mut self) -> Result<bool> {
        let Some((mut source, mut decoder)) = self.open.take() else {
            let Some(path) = self.paths.pop_front() else {
                return Ok(false);
            };
            let source = Source::open(&path)?;
            self.place.file = source.name.clone();
            self.open = Some((source, Decoder::new(&self.dialect)));
            return Ok(true);
        };
        if decoder.is_holding() && !source.will_have(1, PAUSE) {
            decoder.pause(&mut self.ready);
            self.open = Some((source, decoder));
            return Ok(true);
        }
        let read = source
            .read(&mut self.buffer)
            .with_context(|| format!("cannot read {}", source.name));
        let count = *read.as_ref().unwrap_or(&0);
        if count > 0 || source.is_file {
            let start = self.first_bytes.get_or_insert_default();
            start.extend(self.buffer[..count].iter().take(64 - start.len()));
        }
        decoder.push(&self.buffer[..count], &mut self.ready);
        self.any_record |= decoder.has_sieved();
        if count > 0 {
            self.open = Some((source, decoder));
        }
        read.map(|_| true)
    }
}
