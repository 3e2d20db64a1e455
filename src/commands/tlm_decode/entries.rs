//! The telemetry in a stream of frames and log lines, which can be read more than once.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use crate::format::{Format, Item, Packet, ParseError};
use crate::io::report::{Place, Problems};
use crate::io::{FrameReader, Source};
use crate::logs::{Dialect, InputFormat, Notice, Unread};
use crate::telemetry::{Body, Complaint, Entry, Form, Library, Wanted};
use crate::util::hex;

const SCRATCH: &str = "cannot keep the samples in a temporary file";

/// A reader of telemetry entries. It reports and counts malformed ones.
pub struct Entries {
    pub reader: FrameReader,
    pub malformed: u64,
    pub wanted: Wanted,
    /// Whether a frame that gave no entry was binary.
    pub has_binary_frames: bool,
    copy: Option<BufWriter<NamedTempFile>>,
    /// Each station's first definitions so far, if a copy is kept.
    pub first_definitions: Library,
    /// Whether this reads the temporary copy, whose errors were already reported in the first pass.
    is_copy: bool,
}

impl Entries {
    /// Opens the inputs. Lines that cannot hold what is wanted are not parsed.
    pub fn new(
        paths: &[PathBuf],
        dialect: Dialect,
        wanted: Wanted,
        problems: Problems,
    ) -> Result<Self> {
        let dialect = Dialect {
            prefilter: (wanted == Wanted::Aprs).then_some(Entry::may_be_in),
            ..dialect
        };
        let reader = FrameReader::new(paths, dialect, problems)?;
        Ok(Self::of(reader, wanted))
    }

    fn of(reader: FrameReader, wanted: Wanted) -> Self {
        Self {
            reader,
            malformed: 0,
            wanted,
            has_binary_frames: false,
            copy: None,
            first_definitions: Library::default(),
            is_copy: false,
        }
    }

    /// Keeps what is read from now on in a temporary file, for `again`.
    pub fn keep_copy(&mut self) -> Result<()> {
        self.copy = Some(BufWriter::new(NamedTempFile::new().context(SCRATCH)?));
        Ok(())
    }

    /// Returns a new reader for everything that has been read since `keep_copy`.
    pub fn reread(&mut self) -> Result<Self> {
        let copy = self.copy.as_mut().context("no copy was kept")?;
        copy.flush().context(SCRATCH)?;
        let dialect = Dialect {
            format: Some(InputFormat::Text),
            ..Dialect::default()
        };
        // Open the file directly, because ordinary inputs give no more data after Ctrl-C.
        let file = copy.get_ref().reopen().context(SCRATCH)?;
        let source = Source::new("the temporary copy", file);
        let reader = FrameReader::of_source(source, dialect, Problems::default());
        Ok(Self {
            is_copy: true,
            ..Self::of(reader, self.wanted)
        })
    }

    /// The next sample, definition or frame. `idle` is called before each read that may block.
    pub fn next(&mut self, mut idle: impl FnMut() -> Result<()>) -> Result<Option<Entry>> {
        while let Some(line) = self.reader.next_line(&mut idle)? {
            match (Entry::read_for(self.wanted, &line), &line) {
                (Some(Ok(entry)), _) => {
                    self.take(&entry, &line)?;
                    return Ok(Some(entry));
                }
                (Some(Err(malformed)), _) => {
                    self.malformed += 1;
                    self.reader.reject(malformed);
                }
                (None, Err(unread)) => self.skip_unreadable(&unread.cause),
                (None, Ok(item)) => {
                    self.has_binary_frames = self.has_binary_frames || is_binary(item)
                }
            }
        }
        Ok(None)
    }

    /// Reports what is wrong with the entry that was just given, unless that was done when the copy was made.
    pub fn complain(&self, complaints: Vec<Complaint>) {
        if !self.is_copy {
            complain(complaints, self.reader.place(), self.reader.problems());
        }
    }

    /// Skips an unreadable line. Logs have many, so it is a bad record only if it may have held telemetry.
    fn skip_unreadable(&self, cause: &ParseError) {
        match cause {
            ParseError::NotAFrame
            | ParseError::NoColon
            | ParseError::Call(_)
            | ParseError::Control(_) => {
                self.reader.notice(&Notice::NoFrame);
            }
            _ => self.reader.reject(cause),
        }
    }

    fn take(&mut self, entry: &Entry, line: &Result<Item, Unread>) -> Result<()> {
        self.reader.accept();
        if !self.is_copy
            && matches!(&entry.body, Body::Sample(sample) if sample.form == Form::LongReport)
        {
            self.reader.notice(&Notice::ExtraValues);
        }
        let Some(copy) = &mut self.copy else {
            return Ok(());
        };
        let mut text = Vec::new();
        match (line, &entry.body) {
            // Text would drop an address's reserved bits, which a layout may read.
            (_, Body::Frame(frame)) => {
                if let Some(time) = entry.time {
                    write!(text, "{time} ")?;
                }
                writeln!(text, "[raw] {}", hex::to_string(&frame.bytes))?;
            }
            (Ok(item), _) => Format::Text.write_item(item, &mut text)?,
            (Err(bare), _) => {
                if let Some(time) = bare.time {
                    write!(text, "{time} ")?;
                }
                text.extend(bare.text.iter().chain(b"\n"));
            }
        }
        if let Body::Definition(definition) = &entry.body {
            self.first_definitions
                .learn_first(entry.station, definition.clone());
        }
        copy.write_all(&text).context(SCRATCH)
    }
}

/// Reports what is wrong with the frame at this place.
pub fn complain(complaints: Vec<Complaint>, place: &Place, problems: &Problems) {
    for complaint in complaints {
        match complaint {
            Complaint::Rejected(cause) => problems.bad_record(place, cause),
            Complaint::Warning(warning) => problems.warn(place, warning),
        }
    }
}

fn is_binary(item: &Item) -> bool {
    let is_binary_byte = |byte: &u8| *byte < 0x1c && !b"\t\r\n".contains(byte);
    match item {
        Item::Frame(record) => match &record.packet {
            Packet::Frame(frame) => frame.info().iter().any(is_binary_byte),
            Packet::Raw(_) => true,
        },
        Item::Event(..) => false,
    }
}
