use std::path::PathBuf;

use anyhow::Result;

use super::options::link::LinkArgs;
use super::options::stage::live_driver;
use super::options::{ChainArgs, OutputArgs, ReadingArgs};
use crate::io::net;
use crate::io::streams::StreamSource;
use crate::station::agw::Engine;

/// Speak AGWPE, for programs such as UISS that have no KISS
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

/// Be an AGWPE packet engine on a TCP port
///
/// Frames from stdin go to the clients, and what they send goes to stdout. Their connections are made and kept here.
/// Any client can key the transmitter, so only this machine may connect unless an address is given. It ends with its
/// input; with stdin from /dev/null there is no end.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc kiss connect localhost:8001 -- sattnc agw listen 8000")]
struct Listen {
    /// The port, on 127.0.0.1 unless an address is given; 0 takes a free one
    #[arg(value_name = "[ADDR:]PORT")]
    address: String,
    /// Files of frames; stdin if none, or for -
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
        let mut driver = live_driver(Some(&self.files), &self.reading, &self.chain, &self.output)?;
        driver.streams = Some(StreamSource::Clients(net::listen(&self.address)?));
        driver.run(&mut Engine::new(self.link.parameters()))
    }
}
