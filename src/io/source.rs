//! A named file or stdin, and a guess at what is in it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};

use super::report;

pub struct Source {
    pub name: Arc<str>,
    /// Whether it is a file with an end, not a pipe or a device.
    pub is_file: bool,
    reader: Box<dyn Read + Send + Sync>,
    /// Bytes that have been looked at and not yet read.
    ahead: Vec<u8>,
}

impl Source {
    /// The files to read, which is stdin if none is named. Sets up the progress bar for them.
    pub fn list(named: &[PathBuf]) -> Vec<PathBuf> {
        let size = |path: &PathBuf| path.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        match named.iter().map(size).sum() {
            Some(0) | None => {}
            Some(total) => report::expect_bytes(total),
        }
        if named.is_empty() { vec!["-".into()] } else { named.to_vec() }
    }

    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::new("stdin", io::stdin()));
        }
        let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
        Ok(Self { is_file: file.metadata()?.is_file(), ..Self::new(&path.to_string_lossy(), file) })
    }

    pub fn new(name: &str, reader: impl Read + Send + Sync + 'static) -> Self {
        Self { name: name.into(), is_file: false, reader: Box::new(reader), ahead: Vec::new() }
    }

    /// The next `count` bytes, or fewer at the end, without taking them.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        let missing = count.saturating_sub(self.ahead.len());
        self.reader.by_ref().take(missing as u64).read_to_end(&mut self.ahead)?;
        Ok(&self.ahead[..count.min(self.ahead.len())])
    }
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.ahead.is_empty() {
            let count = self.ahead.as_slice().read(buffer)?;
            self.ahead.drain(..count);
            return Ok(count);
        }
        loop {
            match self.reader.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.inspect(|&count| report::bytes_read(count)),
            }
        }
    }
}

/// What input that could not be used seems to be, by its first bytes.
pub fn looks_like(start: &[u8]) -> &'static str {
    const MAGIC: [(&[u8], &str); 11] = [
        (b"RIFF", "WAV audio, which `sattnc demod` reads"),
        (b"OggS", "Ogg audio, which `sattnc demod` reads"),
        (b"fLaC", "FLAC audio, which `sattnc demod` reads"),
        (b"ID3", "MP3 audio, which `sattnc demod` reads"),
        (b"FORM", "AIFF audio"),
        (b".snd", "Sun audio"),
        (b"\x1a\x45\xdf\xa3", "Matroska or WebM"),
        (b"\x1f\x8b", "gzip"),
        (b"PK\x03\x04", "a ZIP archive or a spreadsheet"),
        (b"%PDF", "a PDF"),
        (b"\xc0\x00", "KISS"),
    ];
    let is_text = start.iter().all(|byte| *byte >= b' ' || b"\t\r\n\x1b".contains(byte));
    match MAGIC.iter().find(|(magic, _)| start.starts_with(magic)) {
        Some((_, kind)) => kind,
        None if start.is_empty() => "an empty file",
        None if start.get(4..8) == Some(b"ftyp") => "MP4 or M4A",
        None if is_text => "text",
        None => "binary data",
    }
}
