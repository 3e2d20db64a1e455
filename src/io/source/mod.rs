//! Named files and stdin, unpacked if they are compressed.

mod archive;
mod compression;
mod inputs;
mod kind;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use rustix::event::PollFlags;

pub use compression::unpack_unfinished_zstandard;
pub use inputs::Inputs;
pub use kind::{announced_kind, is_no_log, looks_like};

use super::silence::{self, Silence};
use super::{early_end, output, refuse_to_overwrite, report, wait_until_ready};

const READ_SIZE: usize = 1 << 16;
/// How often a read of a silent pipe checks whether the input must end early.
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// A named stream of bytes that supports peeking.
pub struct Source {
    pub name: Arc<str>,
    /// Whether it is a file with an end, not a pipe or a device.
    pub is_file: bool,
    /// Whether it is a member of an archive, so that its name is not a path.
    pub is_member: bool,
    /// Whether its bytes come from a pipe or a device, perhaps through a decompressor.
    pub is_piped: bool,
    reader: Box<dyn Read + Send + Sync>,
    /// Bytes that have been peeked at but not yet read.
    ahead: Vec<u8>,
    /// The underlying pipe or device, for polling.
    stream: Option<OwnedFd>,
}

impl Source {
    /// Opens a file, or stdin for `-`.
    pub fn open_verbatim(path: &Path) -> Result<Self> {
        refuse_to_overwrite(output::path(), &[path.to_owned()])?;
        refuse_to_overwrite(output::second_path(), &[path.to_owned()])?;
        if path == Path::new("-") {
            if io::stdin().is_terminal() {
                report::note("reading from the terminal, as no file is named: end with Ctrl-D");
            }
            // Bypass the standard library's buffer, which would hide input from `will_have`.
            let stdin = io::stdin().as_fd().try_clone_to_owned();
            return Self::of_stream("stdin", stdin.context("cannot read stdin")?);
        }
        let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
        let name = path.to_string_lossy();
        if !file.metadata()?.is_file() {
            return Self::of_stream(&name, file.into());
        }
        let opened = Opened {
            file,
            is_pipe: false,
        };
        Ok(Self {
            is_file: true,
            ..Self::new(&name, opened)
        })
    }

    /// Creates a source that reads a pipe or a device.
    pub fn of_stream(name: &str, stream: OwnedFd) -> Result<Self> {
        let file = File::from(stream);
        // The shell may have given us a file as stdin.
        let is_pipe = !file.metadata()?.is_file();
        let stream = is_pipe
            .then(|| file.as_fd().try_clone_to_owned())
            .transpose()?;
        Ok(Self {
            stream,
            is_piped: is_pipe,
            ..Self::new(name, Opened { file, is_pipe })
        })
    }

    /// Whether its bytes come straight from a pipe or a device, and so may be live.
    pub fn is_stream(&self) -> bool {
        self.stream.is_some()
    }

    /// Whether `count` bytes are already peeked at, or more input (or its end) arrives within `timeout`.
    pub fn will_have(&self, count: usize, timeout: Duration) -> bool {
        match &self.stream {
            Some(stream) if self.ahead.len() < count => {
                wait_until_ready(stream, PollFlags::IN, Some(timeout)).unwrap_or(true)
            }
            _ => true,
        }
    }

    /// A second handle on a pipe or a device, which is used only to ask whether data is waiting.
    pub fn poll_handle(&self) -> Option<Self> {
        Some(Self {
            stream: Some(self.stream.as_ref()?.try_clone().ok()?),
            ..Self::new(&self.name, io::empty())
        })
    }

    /// Whether the next read is sure not to wait.
    pub fn is_ready(&self) -> bool {
        !self.is_piped || self.is_stream() && self.will_have(1, Duration::ZERO)
    }

    /// Like `open_verbatim`, but decompresses a compressed file.
    pub fn open(path: &Path) -> Result<Self> {
        Ok(compression::unpack(Self::open_verbatim(path)?))
    }

    /// The last part of its name.
    pub fn file_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    /// Whether the source begins with `magic`. It stops at the first byte that differs, so a live pipe is not delayed.
    pub fn starts_with(&mut self, magic: &[u8]) -> bool {
        (1..=magic.len()).all(|count| self.peek(count).is_ok_and(|start| start == &magic[..count]))
    }

    /// The bytes that have been peeked at but not yet read.
    pub fn ahead(&self) -> &[u8] {
        &self.ahead
    }

    /// Reads once into the peek buffer, and returns the number of bytes added.
    pub fn look_further(&mut self) -> io::Result<usize> {
        let mut ahead = std::mem::take(&mut self.ahead);
        let held = ahead.len();
        ahead.resize(held + READ_SIZE, 0);
        let read = self.read(&mut ahead[held..]);
        ahead.truncate(held + *read.as_ref().unwrap_or(&0));
        self.ahead = ahead;
        if let Err(error) = &read {
            self.reader = Box::new(Failed::new(error));
        }
        read
    }

    /// Makes these bytes the next that are read.
    pub fn put_back(&mut self, bytes: &[u8]) {
        self.ahead.splice(..0, bytes.iter().copied());
    }

    /// Copies the rest of the source to a temporary file, for a format that needs seeking.
    pub fn into_file(mut self) -> Result<File> {
        let mut copy = || {
            let mut file = tempfile::tempfile()?;
            io::copy(&mut self, &mut file)?;
            file.rewind().map(|()| file)
        };
        copy().with_context(|| format!("cannot copy {} to a temporary file", self.name))
    }

    /// Wraps the source in a filter, such as a decompressor, and keeps its name.
    pub fn through<R: Read + Send + Sync + 'static>(self, filter: impl FnOnce(Self) -> R) -> Self {
        let name = self.name.clone();
        Self {
            is_file: self.is_file,
            is_member: self.is_member,
            is_piped: self.is_piped,
            ..Self::new(&name, filter(self))
        }
    }

    /// Creates a source from any reader. It is not treated as a file.
    pub fn new(name: &str, reader: impl Read + Send + Sync + 'static) -> Self {
        Self {
            name: name.into(),
            is_file: false,
            is_member: false,
            is_piped: false,
            reader: Box::new(reader),
            ahead: Vec::new(),
            stream: None,
        }
    }

    /// The next `count` bytes, or fewer at the end, without taking them.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        let missing = count.saturating_sub(self.ahead.len());
        let mut reader = self.reader.by_ref().take(missing as u64);
        if let Err(error) = reader.read_to_end(&mut self.ahead) {
            // Keep the error for the next read: a caller that peeks may ignore it, and a decompressor gives it once.
            self.reader = Box::new(Failed::new(&error));
            return Err(error);
        }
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

/// A reader that returns the same error at every read.
struct Failed {
    kind: io::ErrorKind,
    cause: String,
}

impl Failed {
    fn new(error: &io::Error) -> Self {
        Self {
            kind: error.kind(),
            cause: error.to_string(),
        }
    }
}

impl Read for Failed {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::new(self.kind, self.cause.clone()))
    }
}

/// An open input file or pipe. Reading it advances the progress bar, and stops if the input is ended early.
struct Opened {
    file: File,
    is_pipe: bool,
}

impl Opened {
    /// Waits until a read would not block. Returns false if the input has been ended first.
    fn may_read(&self) -> io::Result<bool> {
        if !(self.is_pipe && (early_end::is_armed() || silence::is_watched())) {
            return Ok(!early_end::has_happened());
        }
        let mut silence = Silence::new();
        while !early_end::ends_pipe() || self.is_fifo()? && early_end::awaits_last_frames() {
            silence.check();
            if wait_until_ready(&self.file, PollFlags::IN, Some(WATCH_INTERVAL))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether another program writes to it, unlike a terminal or a serial port.
    fn is_fifo(&self) -> io::Result<bool> {
        Ok(self.file.metadata()?.file_type().is_fifo())
    }
}

impl Read for Opened {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.may_read()? {
            return Ok(0);
        }
        let count = self.file.read(buffer)?;
        report::bytes_read(count);
        Ok(count)
    }
}
