//! Files, pipes, sockets, clocks and stderr: all that touches the world.

pub mod audio;
mod carriage_returns;
pub mod driver;
pub mod feed;
pub mod files;
mod frame_reader;
mod frame_writer;
pub mod kiss;
mod line_reader;
mod line_writer;
pub mod memory;
mod net;
pub mod pacsat;
pub mod recordings;
pub mod report;
mod signals;
mod source;
pub mod speech;
mod state;
pub mod telemetry;
pub mod transmit;

pub use frame_reader::FrameReader;
pub use frame_writer::FrameWriter;
pub use line_reader::LineReader;
pub use line_writer::LineWriter;
pub use source::Source;

use std::io::{IsTerminal, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::format::encoding::to_text;
use crate::format::escape;

/// The command line asks for something that cannot be done.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);

/// The run failed, and stderr already says why.
#[derive(Debug, thiserror::Error)]
#[error("failed")]
pub struct Reported;

/// Waits until a pipe, socket or device can be read or written. Returns whether that came in time.
fn wait_until_ready(
    stream: impl AsFd,
    readiness: PollFlags,
    patience: Option<Duration>,
) -> std::io::Result<bool> {
    let timeout = patience.and_then(|patience| Timespec::try_from(patience).ok());
    let mut watched = [PollFd::new(&stream, readiness)];
    Ok(rustix::io::retry_on_intr(|| poll(&mut watched, timeout.as_ref()))? > 0)
}

/// Writes to stdout at once.
pub fn print(bytes: &[u8]) -> Result<()> {
    if bytes.is_empty() {
        return Ok(());
    }
    let mut stdout = std::io::stdout().lock();
    report::without_progress(|| stdout.write_all(bytes).and_then(|()| stdout.flush()))
        .context("cannot write to stdout")
}

/// Writes bytes from the air to stdout: exactly, but to a terminal only if they are text, and then escaped.
pub fn print_from_air(bytes: &[u8]) -> Result<()> {
    if !std::io::stdout().is_terminal() {
        return print(bytes);
    }
    if bytes.contains(&0) {
        refuse_terminal("the file")?;
    }
    let text = to_text(bytes).replace("\r\n", "\n").replace('\t', "    ");
    print(
        text.split_terminator(['\n', '\r'])
            .map(|line| escape::harmless(line) + "\n")
            .collect::<String>()
            .as_bytes(),
    )
}

/// Fails if writing `output` would destroy one of the inputs, or stdin if none is named.
pub fn refuse_to_overwrite(output: Option<&Path>, inputs: &[PathBuf]) -> Result<()> {
    let Some(output) = output.filter(|path| path.is_file()) else {
        return Ok(());
    };
    let identity = |about: rustix::fs::Stat| (about.st_dev, about.st_ino);
    let target = identity(rustix::fs::stat(output)?);
    let is_stdin = || rustix::fs::fstat(std::io::stdin()).map(identity) == Ok(target);
    let is_output = |input: &PathBuf| {
        rustix::fs::stat(input).map(identity) == Ok(target) || input == Path::new("-") && is_stdin()
    };
    if inputs.iter().any(is_output) || inputs.is_empty() && is_stdin() {
        return Err(Usage(format!(
            "{} is both an input and the output",
            output.display()
        ))
        .into());
    }
    Ok(())
}

/// Fails if stdout is a terminal, which `what` would only garble.
pub fn refuse_terminal(what: &str) -> Result<()> {
    if std::io::stdout().is_terminal() {
        return Err(Usage(format!(
            "{what} is binary and stdout is a terminal: pipe it or redirect it to a file"
        ))
        .into());
    }
    Ok(())
}
