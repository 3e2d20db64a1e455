//! The options that every stage has.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::args::{Chain, Output, Reading};
use super::values;
use crate::io::driver::{Driver, Effects};
use crate::io::report::Problems;
use crate::io::{FrameReader, feed};

#[derive(clap::Args)]
#[command(next_help_heading = "As a stage")]
pub struct Staging {
    #[command(flatten)]
    pub chain: Chain,
    /// Take the frames' own times for the clock, and never sleep
    #[arg(long)]
    pub replay: bool,
    /// Run for this long, even if the input ends sooner
    #[arg(long = "for", value_name = "DURATION", value_parser = values::duration)]
    pub length: Option<Duration>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    pub output: Output,
}

impl Staging {
    /// `files` is `None` for a stage that has no use for input of its own. It still reads stdin in a chain.
    pub fn driver(&self, files: Option<&[PathBuf]>) -> Result<Driver> {
        let problems = Problems::new(self.reading.strict);
        // Nobody types a replay.
        let is_absent = |files: &&[PathBuf]| {
            feed::has_no_input(files)
                || self.replay && files.is_empty() && std::io::stdin().is_terminal()
        };
        let files = files
            .or(self.chain.chain.then_some(&[]))
            .filter(|files| !is_absent(files));
        Ok(Driver {
            input: files
                .map(|files| FrameReader::new(files, self.reading.dialect(), problems.clone()))
                .transpose()?,

            replay: self.replay,
            length: self.length,
            ..Driver::new(Effects::new(
                Some(self.output.chain_writer(&self.chain)?),
                self.chain.chain,
                problems,
            ))
        })
    }
}
