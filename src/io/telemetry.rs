//! Telemetry from logs, and the files that go with it.

use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use super::report::Problems;
use super::{FrameReader, Source, files};
use crate::format::{Format, Item, ParseError};
use crate::logs::{Dialect, Unread};
use crate::telemetry::{BUILT_IN, Body, Calibration, Entry, Library, SAVED_HEADER};

/// A built-in calibration by its name, or a file.
pub fn load_calibration(name: &Path) -> Result<Calibration> {
    let built_in = BUILT_IN
        .iter()
        .find(|entry| name.as_os_str().eq_ignore_ascii_case(entry.0));
    let text = match built_in {
        Some((_, text)) => (*text).to_owned(),
        None if name.exists() => String::from_utf8(files::read_text(name)?)
            .ok()
            .with_context(|| format!("{} is not in UTF-8, as TOML must be", name.display()))?,
        None => bail!(
            "{} is neither a file nor one of {}",
            name.display(),
            BUILT_IN.map(|entry| entry.0).join(", ")
        ),
    };
    text.parse()
        .with_context(|| format!("cannot use the calibration {}", name.display()))
}

/// The version of a file that `--save-defs` wrote, or `None` for any other file.
fn saved_version(path: &Path) -> Result<Option<u32>> {
    let mut start = Vec::new();
    if path.is_file() {
        Source::open(path)?.take(64).read_to_end(&mut start)?;
    }
    let start = String::from_utf8_lossy(&start);
    let version = start
        .trim_start_matches('\u{feff}')
        .strip_prefix(SAVED_HEADER);
    Ok(version.and_then(|rest| rest.split_whitespace().next()?.parse().ok()))
}

/// The definitions in a saved file or any log.
pub fn load_definitions(path: &Path) -> Result<Library> {
    let version = saved_version(path)?;
    if let Some(version @ 2..) = version {
        bail!(
            "{} has version {version}, and this sattnc reads version 1",
            path.display()
        );
    }
    let (mut library, problems) = (Library::default(), Problems::default());
    let mut reader = FrameReader::new(&[path.to_owned()], Dialect::default(), problems.clone())?;
    while let Some(line) = reader.next_line(|| Ok(()))? {
        match Entry::read(&line) {
            Some(Ok(Entry {
                station,
                body: Body::Definition(definition),
                ..
            })) => {
                library.learn(station, definition);
            }
            Some(Err(malformed)) => reader.reject(malformed),
            _ => {}
        }
    }
    problems.finish()?;
    if library.is_empty() && version.is_none() {
        bail!(
            "{} holds no PARM, UNIT, EQNS or BITS message",
            path.display()
        );
    }
    Ok(library)
}

/// What a file that is about to be saved over already holds.
pub fn load_saved_definitions(path: &Path) -> Result<Library> {
    if path.metadata().map_or(true, |about| about.len() == 0) {
        return Ok(Library::default());
    }
    saved_version(path)?.ok_or_else(|| {
        anyhow!(
            "{} is not a file of saved definitions, so it is left alone",
            path.display()
        )
    })?;
    load_definitions(path)
}

/// The telemetry in a stream of frames and log lines. Malformed telemetry is reported and counted.
pub struct Entries {
    pub reader: FrameReader,
    pub malformed: u64,
}

impl Entries {
    pub fn new(paths: &[PathBuf], dialect: Dialect, problems: Problems) -> Result<Self> {
        let dialect = Dialect {
            sieve: Some(Entry::may_be_in),
            ..dialect
        };
        Ok(Self {
            reader: FrameReader::new(paths, dialect, problems)?,
            malformed: 0,
        })
    }

    pub fn next(&mut self, idle: impl FnMut() -> Result<()>) -> Result<Option<Entry>> {
        Ok(self.next_with_line(idle)?.map(|(entry, _)| entry))
    }

    fn next_with_line(
        &mut self,
        mut idle: impl FnMut() -> Result<()>,
    ) -> Result<Option<(Entry, Result<Item, Unread>)>> {
        while let Some(line) = self.reader.next_line(&mut idle)? {
            match (Entry::read(&line), &line) {
                (Some(Ok(entry)), _) => return Ok(Some((entry, line))),
                (Some(Err(malformed)), _) => {
                    self.malformed += 1;
                    self.reader.reject(malformed);
                }
                (
                    None,
                    Err(Unread {
                        cause: cause @ (ParseError::Zone(_) | ParseError::TooLong(_)),
                        ..
                    }),
                ) => self.reader.reject(cause),
                (None, _) => {}
            }
        }
        Ok(None)
    }

    /// Reads to the end, giving `library` each station's first definitions, and starts over from a scratch copy of
    /// the telemetry. The copy lasts as long as the returned file.
    pub fn look_ahead(&mut self, library: &mut Library) -> Result<(Self, tempfile::NamedTempFile)> {
        const SCRATCH: &str = "cannot keep the samples in a temporary file for --backfill";
        let scratch = tempfile::NamedTempFile::new().context(SCRATCH)?;
        let (mut copy, mut text) = (BufWriter::new(scratch.as_file()), Vec::new());
        while let Some((entry, line)) = self.next_with_line(|| Ok(()))? {
            text.clear();
            match line {
                Ok(item) => Format::Text.write_item(&item, &mut text)?,
                Err(bare) => {
                    text = [
                        bare.time
                            .map(|time| format!("{time} "))
                            .unwrap_or_default()
                            .as_bytes(),
                        &bare.text,
                        b"\n",
                    ]
                    .concat()
                }
            }
            copy.write_all(&text).context(SCRATCH)?;
            if let Body::Definition(definition) = entry.body {
                library.learn_first(entry.station, definition);
            }
        }
        copy.flush().context(SCRATCH)?;
        drop(copy);
        let dialect = Dialect {
            format: Some(Format::Text),
            ..Dialect::default()
        };
        Ok((
            Self::new(&[scratch.path().to_owned()], dialect, Problems::default())?,
            scratch,
        ))
    }
}
