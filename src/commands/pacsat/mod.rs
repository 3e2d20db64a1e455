mod dir;
mod get;
mod header;
mod outbox;
mod receive;
mod rehearse;
mod request;
mod requests;
mod send;
mod serve;
mod storage;

use std::path::PathBuf;

use anyhow::Result;

/// Run a PACSAT ground station, or simulate the satellite
///
/// The satellite broadcasts its directory and files. The ground station sends requests for them, and uploads files with
/// the FTL0 protocol.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat serve outbox --replay < /dev/null | sattnc pacsat receive --store falcon")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

commands! {
    Receive(receive::Args),
    Dir(dir::Args),
    Get(get::Args),
    Send(send::Args),
    Outbox(outbox::Args),
    Header(header::Args),
    Request(request::Args),
    Serve(serve::Args),
    Rehearse(rehearse::Args),
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.command.run()
    }
}

#[derive(clap::Args)]
struct StoreArg {
    /// The folder that holds one satellite's directory and files
    #[arg(long, value_name = "DIR")]
    store: PathBuf,
}
