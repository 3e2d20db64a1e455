//! The telemetry in a stream of frames and log lines, which can be read more than once.

use std::collections::HashMap;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::senders::Origins;
use crate::format::text::SATELLITE_TAG;
use crate::format::{Format, Item, Packet, ParseError, Record, Satellite};
use crate::io::one_satellite::OneSatellite;
use crate::io::report::{Place, Problems};
use crate::io::{FrameReader, Source};
use crate::logs::selection::Selection;
use crate::logs::senders::Census;
use crate::logs::{Dialect, InputFormat, Notice, Unread};
use crate::telemetry::{Body, Complaint, DecodeSettings, Entry, Form, Library, Wanted};
use crate::util::hex;

const SCRATCH: &str = "cannot keep the samples in a temporary file";
const MAX_SATELLITES: usize = 100_000;

/// A reader of telemetry entries. It reports and counts malformed ones.
pub struct Entries<'a> {
    pub reader: FrameReader,
    pub malformed: u64,
    pub wanted: Wanted,
    /// Whether a frame that gave no entry was binary.
    pub has_binary_frames: bool,
    /// The satellites whose names are known, for frames that have only the number.
    pub satellites: HashMap<u32, Arc<Satellite>>,
    copy: Option<BufWriter<NamedTempFile>>,
    /// Each station's first definitions: in all the files after `look_ahead`, and otherwise so far.
    pub first_definitions: Library,
    /// Whether `look_ahead` has found the input to be files.
    pub is_files: bool,
    /// What keeps the settings to one satellite, if they need that.
    satellite: Option<(Origins<'a>, OneSatellite)>,
    /// Whether this reads the temporary copy, whose errors were already reported in the first pass.
    is_copy: bool,
}

impl<'a> Entries<'a> {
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
            satellites: HashMap::new(),
            copy: None,
            first_definitions: Library::default(),
            is_files: false,
            satellite: None,
            is_copy: false,
        }
    }

    /// Reads files once beforehand, for their definitions and their senders. Fails if the sender is not clear.
    pub fn look_ahead(
        &mut self,
        settings: &'a DecodeSettings,
        selection: &Selection,
    ) -> Result<()> {
        let mut origins = Origins::new(settings, selection);
        if origins.is_none() && settings.frames.is_some() {
            return Ok(());
        }
        let seen = self.reader.preview(|mut reader| {
            let mut census = Census::default();
            let mut definitions = Library::default();
            while let Some(line) = reader.next_line(|| Ok(()))? {
                let Some(Ok(mut entry)) = Entry::read_for(self.wanted, &line) else {
                    continue;
                };
                add_name(&mut entry, &mut self.satellites);
                if let Some(origin) = origins
                    .as_mut()
                    .and_then(|origins| origins.of(&entry, record_in(&line)))
                {
                    census.add(origin);
                }
                if let Body::Definition(definition) = entry.body {
                    definitions.learn_first(entry.station, definition);
                }
            }
            Ok((census, definitions))
        })?;
        let (census, definitions) = seen.unzip();
        self.is_files = census.is_some();
        self.first_definitions = definitions.unwrap_or_default();
        if let Some(origins) = origins {
            self.satellite = Some((origins, OneSatellite::new(census, "--call")?));
        }
        Ok(())
    }

    /// The choice of one satellite, if one was made.
    pub fn satellite(&self) -> Option<&OneSatellite> {
        self.satellite.as_ref().map(|(_, satellite)| satellite)
    }

    fn is_stray(&mut self, entry: &Entry, line: &Result<Item, Unread>) -> bool {
        let Some((origins, satellite)) = &mut self.satellite else {
            return false;
        };
        let Some(origin) = origins.of(entry, record_in(line)) else {
            return false;
        };
        let others = self.reader.arrived().filter_map(|item| {
            let entry = Entry::read_for(self.wanted, &Ok(item.clone()))?.ok()?;
            origins.of(&entry, item.record())
        });
        !satellite.admits(origin, others)
    }

    /// Keeps what is read from now on in a temporary file, for `reread`.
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
            satellites: self.satellites.clone(),
            // The copy has no stray frames, but it has stray samples.
            satellite: self.satellite.as_ref().and_then(|(origins, satellite)| {
                Some((origins.of_samples()?, satellite.repeated()))
            }),
            ..Self::of(reader, self.wanted)
        })
    }

    /// The next sample, definition or frame. `idle` is called before each read that may block.
    pub fn next(&mut self, mut idle: impl FnMut() -> Result<()>) -> Result<Option<Entry>> {
        while let Some(line) = self.reader.next_line(&mut idle)? {
            match (Entry::read_for(self.wanted, &line), &line) {
                (Some(Ok(mut entry)), _) => {
                    add_name(&mut entry, &mut self.satellites);
                    entry.is_stray = self.is_stray(&entry, &line);
                    if entry.is_stray && matches!(entry.body, Body::Frame(_)) {
                        continue;
                    }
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
                if let Some(satellite) = &entry.satellite {
                    write!(text, "{SATELLITE_TAG}{}] ", satellite.norad)?;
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

/// Fills in what is known of an entry's satellite, or remembers that for later entries.
fn add_name(entry: &mut Entry, known: &mut HashMap<u32, Arc<Satellite>>) {
    let Some(satellite) = &mut entry.satellite else {
        return;
    };
    match known.get(&satellite.norad) {
        Some(listed) if satellite.decoder.is_none() && listed.name.is_some() => {
            *satellite = listed.clone()
        }
        _ if known.len() < MAX_SATELLITES => {
            known.insert(satellite.norad, satellite.clone());
        }
        _ => {}
    }
}

fn record_in(line: &Result<Item, Unread>) -> Option<&Record> {
    line.as_ref().ok()?.record()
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
