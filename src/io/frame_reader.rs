//! The records of several inputs in turn, with the bad ones reported and skipped.

use std::collections::VecDeque;
use std::io::Read;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};

use super::report::{Place, Problems};
use super::source::{Source, looks_like};
use crate::format::{Decoded, Decoder, Format, Record};

const READ_SIZE: usize = 1 << 16;

pub struct FrameReader {
    paths: VecDeque<PathBuf>,
    format: Option<Format>,
    open: Option<(Source, Decoder)>,
    buffer: Vec<u8>,
    ready: VecDeque<Decoded>,
    place: Place,
    problems: Problems,
    /// The first bytes of the first input that should have held a record.
    first_bytes: Option<Vec<u8>>,
    any_record: bool,
}

impl FrameReader {
    pub fn new(paths: &[PathBuf], format: Option<Format>, problems: Problems) -> Self {
        Self {
            paths: Source::list(paths).into(),
            format,
            open: None,
            buffer: vec![0; READ_SIZE],
            ready: VecDeque::new(),
            place: Place { file: "".into(), line: 0 },
            problems,
            first_bytes: None,
            any_record: false,
        }
    }

    /// The next record. `idle` is called before each read that may block, to flush the output.
    pub fn next(&mut self, mut idle: impl FnMut() -> Result<()>) -> Result<Option<Record>> {
        loop {
            while let Some((line, record)) = self.ready.pop_front() {
                self.place.line = line;
                match record {
                    Ok(record) => {
                        self.any_record = true;
                        return Ok(Some(record));
                    }
                    Err(cause) => self.reject(cause),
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

    /// Whether the run succeeded. An empty pipe is a quiet channel and no error.
    pub fn finish(self) -> Result<()> {
        if let Some(start) = self.first_bytes.filter(|_| !self.any_record) {
            self.problems.failure(&anyhow!("no frame in the input, which looks like {}", looks_like(&start)));
        }
        self.problems.finish()
    }

    fn read_more(&mut self) -> Result<bool> {
        let Some((mut source, mut decoder)) = self.open.take() else {
            let Some(path) = self.paths.pop_front() else { return Ok(false) };
            let source = Source::open(&path)?;
            self.place.file = source.name.clone();
            self.open = Some((source, Decoder::new(self.format)));
            return Ok(true);
        };
        let read = source.read(&mut self.buffer).with_context(|| format!("cannot read {}", source.name));
        let count = *read.as_ref().unwrap_or(&0);
        if self.first_bytes.is_none() && (count > 0 || source.is_file) {
            self.first_bytes = Some(self.buffer[..count.min(64)].to_vec());
        }
        if count == 0 {
            decoder.finish(&mut self.ready);
        } else {
            decoder.push(&self.buffer[..count], &mut self.ready);
            self.open = Some((source, decoder));
        }
        read.map(|_| true)
    }
}
