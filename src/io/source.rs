//! A named file or stdin, and a guess at what is in it.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use itertools::Itertools;

use rustix::event::PollFlags;

use super::{Reported, report, wait_until_ready};

const GZIP: &[u8] = b"\x1f\x8b\x08";

pub struct Source {
    pub name: Arc<str>,
    /// Whether it is a file with an end, not a pipe or a device.
    pub is_file: bool,
    reader: Box<dyn Read + Send + Sync>,
    /// Bytes that have been looked at and not yet read.
    ahead: Vec<u8>,
    /// The pipe or device that it reads, which can be asked whether it has more.
    stream: Option<OwnedFd>,
}

impl Source {
    /// The files to read: those named, all those in the folders named, or else stdin. Sets up their progress bar.
    ///
    /// Fails if none of them can be read, so that a command learns of that before it touches its output.
    pub fn list(named: &[PathBuf]) -> Result<Vec<PathBuf>> {
        if named.is_empty() {
            return Ok(vec!["-".into()]);
        }
        let mut paths = Vec::new();
        named.iter().for_each(|path| add_files(path, &mut paths));
        let size = |path: &PathBuf| {
            path.metadata()
                .ok()
                .filter(|about| about.is_file())
                .map(|about| about.len())
        };
        match paths.iter().map(size).sum() {
            Some(0) | None => {}
            Some(total) => report::expect_bytes(total),
        }
        // A pipe is not opened yet, since that would wait for its writer.
        let check = |path: &PathBuf| {
            if path == Path::new("-") {
                return Ok(());
            }
            rustix::fs::access(path, rustix::fs::Access::READ_OK)
                .map_err(io::Error::from)
                .with_context(|| format!("cannot open {}", path.display()))
        };
        if paths.iter().any(|path| check(path).is_ok()) {
            return Ok(paths);
        }
        if paths.is_empty() {
            bail!("{} holds no file", named[0].display());
        }
        for error in paths.iter().filter_map(|path| check(path).err()) {
            report::error(format_args!("{error:#}"));
        }
        Err(Reported.into())
    }

    /// Opens a file, or stdin for `-`.
    pub fn open_verbatim(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            // Without the standard library's buffer, which would hide input from `will_have`.
            let stdin = io::stdin().as_fd().try_clone_to_owned();
            return Self::of_stream("stdin", stdin.context("cannot read stdin")?);
        }
        let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
        let name = path.to_string_lossy();
        if !file.metadata()?.is_file() {
            return Self::of_stream(&name, file.into());
        }
        Ok(Self {
            is_file: true,
            ..Self::new(&name, Counted(file))
        })
    }

    /// Reads a pipe or a device.
    pub fn of_stream(name: &str, stream: OwnedFd) -> Result<Self> {
        Ok(Self {
            stream: Some(stream.try_clone()?),
            ..Self::new(name, Counted(File::from(stream)))
        })
    }

    /// Whether the next byte after `count` − 1 that were looked at, or the end, is there within this time.
    pub fn will_have(&self, count: usize, patience: Duration) -> bool {
        match &self.stream {
            Some(stream) if self.ahead.len() < count => {
                wait_until_ready(stream, PollFlags::IN, Some(patience)).unwrap_or(true)
            }
            _ => true,
        }
    }

    /// The same, but unpacked if it is gzip.
    pub fn open(path: &Path) -> Result<Self> {
        let mut source = Self::open_verbatim(path)?;
        let mut starts_with =
            |magic: &[u8]| source.peek(magic.len()).is_ok_and(|start| start == magic);
        // The first byte is tested alone, so that a live pipe of anything else is not kept waiting for more.
        if starts_with(&GZIP[..1]) && starts_with(GZIP) {
            return Ok(source.through(flate2::read::MultiGzDecoder::new));
        }
        Ok(source)
    }

    /// What a filter makes of it, under the same name.
    pub fn through<R: Read + Send + Sync + 'static>(self, filter: impl FnOnce(Self) -> R) -> Self {
        let name = self.name.clone();
        Self {
            is_file: self.is_file,
            ..Self::new(&name, filter(self))
        }
    }

    pub fn new(name: &str, reader: impl Read + Send + Sync + 'static) -> Self {
        Self {
            name: name.into(),
            is_file: false,
            reader: Box::new(reader),
            ahead: Vec::new(),
            stream: None,
        }
    }

    /// The next `count` bytes, or fewer at the end, without taking them.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        let missing = count.saturating_sub(self.ahead.len());
        self.reader
            .by_ref()
            .take(missing as u64)
            .read_to_end(&mut self.ahead)?;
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
                result => return result,
            }
        }
    }
}

/// Moves the progress bar as it is read.
struct Counted<R>(R);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .read(buffer)
            .inspect(|&count| report::bytes_read(count))
    }
}

/// Adds the path, or what its folder holds, in order and without hidden files or links to other folders.
fn add_files(path: &Path, paths: &mut Vec<PathBuf>) {
    let Ok(entries) = path.read_dir() else {
        return paths.push(path.to_owned());
    };
    let visible = entries
        .flatten()
        .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    for entry in visible.map(|entry| entry.path()).sorted() {
        if entry.is_file() || entry.is_dir() && !entry.is_symlink() {
            add_files(&entry, paths);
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
        (b"\xfd7zXZ", "xz"),
        (b"PK\x03\x04", "a ZIP archive or a spreadsheet"),
        (b"%PDF", "a PDF"),
        (b"\xc0\x00", "KISS"),
    ];
    let is_text = start
        .iter()
        .all(|byte| *byte >= b' ' || b"\t\r\n\x1b".contains(byte));
    match MAGIC.iter().find(|(magic, _)| start.starts_with(magic)) {
        Some((_, kind)) => kind,
        None if start.is_empty() => "an empty file",
        None if start.get(4..8) == Some(b"ftyp") => "MP4 or M4A",
        None if is_text => "text",
        None => "binary data",
    }
}
