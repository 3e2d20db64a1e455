use std::path::PathBuf;

use anyhow::Result;

use super::{Linger, Port};
use crate::commands::options::stage::live_driver;
use crate::commands::options::{ChainArgs, InputArgs, OutputArgs};
use crate::io::marker::OwnCall;
use crate::io::net;
use crate::io::streams::{StreamSource, Terminal};
use crate::station::kiss::Server;

/// Act as a KISS TNC on a TCP port
///
/// Frames from stdin go to every client, unless marked [tx], and clients' frames and settings go to stdout. A client
/// that stops reading loses whole frames, and does not delay the others. Any client can key the transmitter, so only
/// this machine may connect unless an address is given.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  rec -q -t wav - | sattnc demod --dcd | sattnc kiss listen -k 8001 | sattnc mod | play -q -")]
pub struct Listen {
    /// The port to listen on, at 127.0.0.1 unless you give an address; 0 chooses a free port
    #[arg(value_name = "[ADDR:]PORT")]
    address: String,
    #[command(flatten)]
    serving: Serving,
}

/// Act as a KISS TNC on a pseudo-terminal
///
/// This works like `kiss listen`, for programs that need a serial port.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  rec -q -t wav - | sattnc demod | sattnc kiss pty /tmp/kisstnc | sattnc mod | play -q -")]
pub struct Pty {
    /// The link to make to the terminal, which is removed at the end
    link: PathBuf,
    #[command(flatten)]
    serving: Serving,
}

#[derive(clap::Args)]
struct Serving {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    chain: ChainArgs,
    #[command(flatten)]
    port: Port,
    #[command(flatten)]
    linger: Linger,
    #[command(flatten)]
    output: OutputArgs,
}

impl Serving {
    /// `open` is called once the input has opened.
    fn run(self, open: impl FnOnce() -> Result<StreamSource>) -> Result<()> {
        let (files, reading) = (Some(&self.input.files[..]), &self.input.reading);
        let mut driver = live_driver(files, OwnCall::Unknown, reading, &self.chain, &self.output)?;
        driver.effects.sends_frames = false;
        driver.streams.push(open()?);
        driver.run(&mut Server::new(
            self.port.port,
            self.chain.chain,
            self.linger.linger,
        ))
    }
}

impl Listen {
    pub fn run(self) -> Result<()> {
        self.serving
            .run(|| Ok(StreamSource::Clients(net::listen(&self.address)?)))
    }
}

impl Pty {
    pub fn run(self) -> Result<()> {
        // The link is removed when this is dropped.
        let mut _link = None;
        self.serving.run(|| {
            let (terminal, link) = Terminal::create(&self.link)?;
            _link = Some(link);
            Ok(StreamSource::Terminal(terminal))
        })
    }
}
