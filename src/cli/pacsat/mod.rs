mod dir;
mod get;
mod header;
mod receive;
mod rehearse;
mod request;
mod serve;

use std::path::PathBuf;

use anyhow::Result;

/// Be a PACSAT ground station, or the satellite
///
/// This is the broadcast protocol: directories and files come down, and requests for them go up. Uploading a file
/// (FTL0) is missing.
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
