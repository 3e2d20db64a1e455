use std::path::PathBuf;

use anyhow::Result;

use super::StoreArg;
use crate::ax25::Call;
use crate::cli::staging::Staging;
use crate::station::pacsat::{Ground, Requester};

/// Gather a satellite's directory and files from frames
///
/// Pieces may come in any order and over many passes. Each file that is whole and passes its checksums appears as
/// DIR/files/ID.act. What happens is printed, on stderr if stdout carries frames (with -k or --auto).
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat receive --store falcon capture.kss
  sattnc kiss connect localhost:8001 \\
    -- sattnc pacsat receive -k --auto --call N0CALL --store falcon")]
pub struct Args {
    /// Files of frames; stdin if none, or for -
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    store: StoreArg,
    /// Ask for what is missing, whenever the queue is open and we are not in it
    #[arg(long, requires = "call")]
    auto: bool,
    /// Our call sign
    #[arg(long)]
    call: Option<Call>,
    /// The satellite's broadcast call; frames from others are passed over [default: any]
    #[arg(long, value_name = "CALL")]
    sat: Option<Call>,
    #[command(flatten)]
    staging: Staging,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut driver = self.staging.driver(Some(&self.files))?;
        let holdings = driver
            .effects
            .keep_files_in(&self.store.store, self.auto || self.staging.chain.chain)?;
        driver.run(&mut Ground::new(
            holdings,
            self.sat,
            self.call.filter(|_| self.auto).map(Requester::new),
        ))
    }
}
