//! Named files and stdin, unpacked if they are compressed.

mod archive;
mod compression;
mod inputs;
mod kind;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::os::fd::{AsFd, OwnedFd};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use rustix::event::PollFlags;

pub use inputs::Inputs;
pub use kind::{announced_kind, is_no_log, looks_like};

use super::{early_end, output, refuse_to_overwrite, report, wait_until_ready};

const READ_SIZE: usize = 1 << 16;
/// How often a silent pipe is left to see whether the input must end early.
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// A named stream of bytes, which can be looked into before it is read.
pub struct Source {
    pub name: Arc<str>,
    /// Whether it is a file with an end, not a pipe or a device.
    pub is_file: bool,
    /// Whether it comes out of an archive, so that its name is no path.
    pub is_member: bool,
    reader: Box<dyn Read + Send + Sync>,
    /// Bytes that have been looked at and not yet read.
    ahead: Vec<u8>,
    /// The pipe or device that it reads, which can be asked whether it has more.
    stream: Option<OwnedFd>,
}

impl Source {
    /// Opens a file, or stdin for `-`.
    pub fn open_verbatim(path: &Path) -> Result<Self> {
        refuse_to_overwrite(output::path(), &[path.to_owned()])?;
        if path == Path::new("-") {
            if io::stdin().is_terminal() {
                report::note("reading from the terminal, as no file is named: end with Ctrl-D");
            }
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
            ..Self::new(
                &name,
                Opened {
                    file,
                    is_pipe: false,
                },
            )
        })
    }

    /// Reads a pipe or a device.
    pub fn of_stream(name: &str, stream: OwnedFd) -> Result<Self> {
        let file = File::from(stream);
        // The shell may have given us a file as stdin.
        let is_pipe = !file.metadata()?.is_file();
        let stream = is_pipe
            .then(|| file.as_fd().try_clone_to_owned())
            .transpose()?;
        Ok(Self {
            stream,
            ..Self::new(name, Opened { file, is_pipe })
        })
    }

    /// Whether its bytes come straight from a pipe or a device, and so may be live.
    pub fn is_stream(&self) -> bool {
        self.stream.is_some()
    }

    /// Whether the next byte after `count` − 1 that were looked at, or the end, is there within this time.
    pub fn will_have(&self, count: usize, timeout: Duration) -> bool {
        match &self.stream {
            Some(stream) if self.ahead.len() < count => {
                wait_until_ready(stream, PollFlags::IN, Some(timeout)).unwrap_or(true)
            }
            _ => true,
        }
    }

    /// The same, but unpacked if it is compressed.
    pub fn open(path: &Path) -> Result<Self> {
        Ok(compression::unpack(Self::open_verbatim(path)?))
    }

    /// The last part of its name.
    pub fn file_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    /// Looks no further than it must, so that a live pipe of anything else is not kept waiting.
    pub fn starts_with(&mut self, magic: &[u8]) -> bool {
        (1..=magic.len()).all(|count| self.peek(count).is_ok_and(|start| start == &magic[..count]))
    }

    /// What has been looked at and not yet read.
    pub fn ahead(&self) -> &[u8] {
        &self.ahead
    }

    /// Adds to that what one read gives, and returns how much it was.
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

    /// A temporary file with all that is left, for a format that must be read out of order.
    pub fn into_file(mut self) -> Result<File> {
        let mut copy = || {
            let mut file = tempfile::tempfile()?;
            io::copy(&mut self, &mut file)?;
            file.rewind().map(|()| file)
        };
        copy().with_context(|| format!("cannot copy {} to a temporary file", self.name))
    }

    /// What a filter makes of it, under the same name.
    pub fn through<R: Read + Send + Sync + 'static>(self, filter: impl FnOnce(Self) -> R) -> Self {
        let name = self.name.clone();
        Self {
            is_file: self.is_file,
            is_member: self.is_member,
            ..Self::new(&name, filter(self))
        }
    }

    /// Of any reader, which is taken for a pipe.
    pub fn new(name: &str, reader: impl Read + Send + Sync + 'static) -> Self {
        Self {
            name: name.into(),
            is_file: false,
            is_member: false,
            reader: Box::new(reader),
            ahead: Vec::new(),
            stream: None,
        }
    }

    /// The next `count` bytes, or fewer at the end, without taking them.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        let missing = count.saturating_sub(self.ahead.len());
        if let Err(error) = self
            .reader
            .by_ref()
            .take(missing as u64)
            .read_to_end(&mut self.ahead)
        {
            // Whoever only looks may ignore the error, and a decompressor does not give it twice.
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

/// A reader that has failed, and says why at every read.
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

/// A file or a pipe of the input. It moves the progress bar, and ends early when the run must.
struct Opened {
    file: File,
    is_pipe: bool,
}

impl Opened {
    /// Waits until a read would not block. Returns false if the input has been ended first.
    fn may_read(&self) -> io::Result<bool> {
        if !self.is_pipe || !early_end::is_armed() {
            return Ok(!early_end::has_happened());
        }
        while !early_end::ends_pipe() {
            if wait_until_ready(&self.file, PollFlags::IN, Some(WATCH_INTERVAL))? {
                return Ok(true);
            }
        }
        Ok(false)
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
