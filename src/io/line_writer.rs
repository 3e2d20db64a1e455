//! Writes lines of text to a file, a device, stdout or stderr, without buffering.

use std::fs::File;
use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::print;

/// Where lines go.
pub enum LineWriter {
    Stdout,
    Stderr,
    File(File, PathBuf),
}

impl LineWriter {
    /// Opens a file or device for appending. A missing file is created.
    pub fn open(path: &Path) -> Result<Self> {
        let file = File::options()
            .create(true)
            .append(true)
            .custom_flags(rustix::fs::OFlags::NOCTTY.bits() as i32)
            .open(path);
        let file = file.with_context(|| format!("cannot open {}", path.display()))?;
        Ok(Self::File(file, path.to_owned()))
    }

    /// Writes the line and a newline.
    pub fn write(&mut self, line: &str) -> Result<()> {
        let line = format!("{line}\n").into_bytes();
        match self {
            Self::Stdout => print(&line),
            Self::Stderr => std::io::stderr().write_all(&line).or(Ok(())),
            Self::File(file, path) => file
                .write_all(&line)
                .with_context(|| format!("cannot write to {}", path.display())),
        }
    }
}
