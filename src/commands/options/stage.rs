//! The options that every stage has.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::{ChainArgs, OutputArgs, ReadingArgs, values};
use crate::ax25::Call;
use crate::io::driver::{Driver, Effects};
use crate::io::marker::{Marker, OwnCall};
use crate::io::report::Problems;
use crate::io::{FrameReader, stdin};
use crate::station::Stage;

/// A stage's clock, input and output.
#[derive(clap::Args)]
#[command(next_help_heading = "As a stage")]
pub struct StageArgs {
    #[command(flatten)]
    pub chain: ChainArgs,
    /// Do not wait in real time: the times of any input frames are the clock, and each frame is printed at once with
    /// its time
    #[arg(long)]
    pub replay: bool,
    /// Run for this long, even if the input ends sooner
    #[arg(long = "for", value_name = "DURATION", value_parser = values::duration)]
    pub length: Option<Duration>,
    #[command(flatten)]
    pub reading: ReadingArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

impl StageArgs {
    /// Builds the driver of a stage with this call sign. `files` is `None` for a stage that needs no input. In a chain
    /// it still reads stdin, unless that is a terminal.
    pub fn driver(&self, files: Option<&[PathBuf]>, call: Option<Call>) -> Result<Driver> {
        let call = match (files, call) {
            (None, Some(call)) => OwnCall::WithAnySsid(call),
            (Some(_), Some(call)) => OwnCall::Exactly(call),
            (_, None) => OwnCall::Unknown,
        };
        let is_terminal = std::io::stdin().is_terminal();
        let files = files.or((self.chain.chain && !is_terminal).then_some(&[]));
        // A replay does not wait for frames from a terminal.
        let files = files.filter(|files| !(self.replay && files.is_empty() && is_terminal));
        Ok(Driver {
            replay: self.replay,
            length: self.length,
            ..live_driver(files, call, &self.reading, &self.chain, &self.output)?
        })
    }
}

/// Builds a live driver. It has no input if `files` is `None`, or means stdin and that is closed or `/dev/null`.
pub fn live_driver(
    files: Option<&[PathBuf]>,
    call: OwnCall,
    reading: &ReadingArgs,
    chain: &ChainArgs,
    output: &OutputArgs,
) -> Result<Driver> {
    let problems = Problems::new(reading.strict);
    let input = files
        .filter(|files| !stdin::has_no_input(files))
        .map(|files| FrameReader::new(files, reading.dialect(), problems.clone()))
        .transpose()?;
    let effects = Effects::new(
        Some(output.chain_writer(chain)?),
        chain.chain.then(|| Marker::new(call)),
        problems,
    );
    Ok(Driver {
        input,
        ..Driver::new(effects)
    })
}

/// For a command that has made all its frames: in a chain, passes on those of the commands before it.
pub fn pass_on_stdin(reading: &ReadingArgs, chain: &ChainArgs, output: &OutputArgs) -> Result<()> {
    struct Idle;
    impl Stage for Idle {}

    if !chain.chain || std::io::stdin().is_terminal() || stdin::has_no_input(&[]) {
        return Ok(());
    }
    live_driver(Some(&[]), OwnCall::Unknown, reading, chain, output)?.run(&mut Idle)
}
