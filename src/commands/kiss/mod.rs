mod connect;
mod decode;
mod encode;
mod serve;

use std::time::Duration;

use anyhow::Result;

use super::options::{usage, values};

/// Convert KISS, use a KISS TNC, or act as one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc kiss encode frames.txt | sattnc kiss decode")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

commands! {
    Decode(decode::Args),
    Encode(encode::Args),
    Connect(connect::Args),
    Listen(serve::Listen),
    Pty(serve::Pty),
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.command.run()
    }
}

/// Rejects a bare port number, which would be mistaken for a device name.
pub fn check_tnc(address: &str) -> Result<()> {
    if address.parse::<u16>().is_ok() {
        return Err(usage(format!(
            "{address} is neither HOST:PORT nor a device: try localhost:{address}"
        )));
    }
    Ok(())
}

#[derive(clap::Args)]
struct Port {
    /// The TNC's radio port, from 0 to 15 [default: send on 0, receive on all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(..16))]
    port: Option<u8>,
}

#[derive(clap::Args)]
struct Linger {
    /// How long to keep running after the input ends. With stdin from /dev/null, it runs until it is stopped
    #[arg(long, value_name = "DURATION", default_value = "1s", value_parser = values::duration)]
    linger: Duration,
}
