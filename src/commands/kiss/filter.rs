//! Runs a child process whose stdin and stdout are connected to the TNC.

use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::host::Host;
use crate::io::{FrameReader, Source};

impl Host {
    /// Runs until the filter closes its output. Its input closes when we exit.
    pub fn run_filter(
        self,
        program: &OsStr,
        arguments: &[OsString],
        input: FrameReader,
    ) -> Result<()> {
        let name = program.to_string_lossy();
        let filter = Command::new(program)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let mut filter = filter.with_context(|| format!("cannot run {name}"))?;
        let pipes = filter.stdin.take().zip(filter.stdout.take());
        let (mut to_filter, from_filter) = pipes.context("the filter has no pipes")?;
        let outcome = self.run(
            input.with_source(Source::of_stream(&name, from_filter.into())?),
            // Write errors are ignored, because a filter may stop reading before it has finished writing.
            move |heard: &[u8]| to_filter.write_all(heard).or(Ok(())),
        );
        if let Some(status) = filter.try_wait()? {
            ensure!(status.success(), "{name} failed: {status}");
        }
        outcome
    }
}
