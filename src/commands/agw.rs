use std::path::PathBuf;

use anyhow::Result;

use super::options::link::LinkArgs;
use super::options::stage::live_driver;
use super::options::{ChainArgs, OutputArgs, ReadingArgs};
use crate::io::marker::OwnCall;
use crate::io::net;
use crate::io::streams::StreamSource;
use crate::station::agw::Engine;

/// Serve programs such as UISS that use AGWPE and not KISS
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc kiss connect localhost:8001 -- sattnc agw listen 8000")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

commands! {
    Listen(Listen),
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.command.run()
    }
}

/// Run an AGWPE server on a TCP port
///
/// Frames from stdin go to the clients, and what they send goes to stdout. This command makes and keeps their AX.25
/// connections. Any client can key the transmitter, so only this machine may connect unless an address is given. The
/// command ends when its input does. With stdin from /dev/null, it runs until it is stopped.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc kiss connect localhost:8001 -- sattnc agw listen 8000")]
struct Listen {
    /// The port to listen on, at 127.0.0.1 unless you give an address; 0 chooses a free port
    #[arg(value_name = "[ADDR:]PORT")]
    address: String,
    /// Files of frames; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingArgs,
    #[command(flatten)]
    chain: ChainArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    link: LinkArgs,
}

impl Listen {
    fn run(self) -> Result<()> {
        let mut driver = live_driver(
            Some(&self.files),
            OwnCall::Unknown,
            &self.reading,
            &self.chain,
            &self.output,
        )?;
        driver
            .streams
            .push(StreamSource::Clients(net::listen(&self.address)?));
        driver.run(&mut Engine::new(self.link.parameters()))
    }
}
