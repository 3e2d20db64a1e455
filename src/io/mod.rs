//! All input and output: files, pipes, sockets, clocks and stderr.

pub mod audio;
pub mod driver;
pub mod early_end;
pub mod feed;
pub mod files;
mod frame_reader;
mod frame_writer;
pub mod gps;
mod line_feed;
mod line_reader;
mod line_writer;
pub mod marker;
pub mod memory;
pub mod net;
pub mod one_satellite;
pub mod output;
pub mod report;
pub mod sheet_reader;
pub mod signals;
pub mod silence;
mod source;
pub mod speech;
mod ssdv_file;
pub mod state;
pub mod stdin;
pub mod streams;
pub mod telemetry_files;
pub mod udp;

pub use frame_reader::FrameReader;
pub use frame_writer::FrameWriter;
pub use line_reader::LineReader;
pub use line_writer::LineWriter;
pub use output::{print, print_from_air};
pub use source::{Inputs, Source};

use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// The command line asks for something that cannot be done.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);

/// The run failed, and stderr already says why.
#[derive(Debug, thiserror::Error)]
#[error("failed")]
pub struct Reported;

/// Waits until a pipe, socket or device can be read or written. Returns false on a timeout.
pub fn wait_until_ready(
    stream: impl AsFd,
    readiness: PollFlags,
    timeout: Option<Duration>,
) -> std::io::Result<bool> {
    let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
    let mut watched = [PollFd::new(&stream, readiness)];
    Ok(rustix::io::retry_on_intr(|| poll(&mut watched, timeout.as_ref()))? > 0)
}

/// Fails if writing `output` would destroy one of the inputs, or stdin if none is named.
pub fn refuse_to_overwrite(output: Option<&Path>, inputs: &[PathBuf]) -> Result<()> {
    let Some(output) = output.filter(|path| path.is_file()) else {
        return Ok(());
    };
    let target = rustix::fs::stat(output)?;
    let is_output = |input: &Path| is_same_file(input, &target);
    if inputs.iter().any(|input| is_output(input)) || inputs.is_empty() && is_output(Path::new("-"))
    {
        return Err(both_input_and_output(output));
    }
    Ok(())
}

/// The folder that holds `path`, which is `.` for a bare name.
fn folder_of(path: &Path) -> &Path {
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    folder.unwrap_or(Path::new("."))
}

fn both_input_and_output(path: &Path) -> anyhow::Error {
    let cause = format!("{} is both an input and the output", path.display());
    Usage(cause).into()
}

/// Whether an input, which may be `-` for stdin, is this file.
fn is_same_file(input: &Path, file: &rustix::fs::Stat) -> bool {
    let about = if input == Path::new("-") {
        rustix::fs::fstat(std::io::stdin())
    } else {
        rustix::fs::stat(input)
    };
    about.is_ok_and(|about| (about.st_dev, about.st_ino) == (file.st_dev, file.st_ino))
}
