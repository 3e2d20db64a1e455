use std::path::PathBuf;

use anyhow::Result;

use super::server::Server;
use super::{Linger, Port};
use crate::commands::options::{ChainArgs, InputArgs, OutputArgs};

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
    fn run(self, open: impl FnOnce(&mut Server) -> Result<()>) -> Result<()> {
        let writer = self.output.chain_writer(&self.chain)?;
        let input = self.input.reader()?;
        let problems = input.problems().clone();
        let mut server = Server::new(self.port.port, self.chain.chain, writer, problems);
        open(&mut server)?;
        server.run(input, self.linger.after(&self.input.files))
    }
}

impl Listen {
    pub fn run(self) -> Result<()> {
        self.serving.run(|server| server.listen(&self.address))
    }
}

impl Pty {
    pub fn run(self) -> Result<()> {
        self.serving.run(|server| server.open_pty(&self.link))
    }
}
