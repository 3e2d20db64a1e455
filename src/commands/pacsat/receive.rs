use std::path::PathBuf;

use anyhow::Result;

use super::StoreArg;
use super::requests::RequestArgs;
use super::storage::{Store, StoreWriter};
use crate::ax25::Call;
use crate::commands::options::stage::StageArgs;
use crate::commands::options::{usage, values};
use crate::station::pacsat::Ground;

/// Collect a satellite's directory and files from frames
///
/// Pieces may come in any order and over many passes. Each file that is whole and passes its checksums appears as
/// DIR/files/ID.act. A line is printed for each event. With -k or --auto, stdout carries frames, and those lines go to
/// stderr.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat receive --store falcon capture.kss
  sattnc kiss connect localhost:8001 \\
    -- sattnc pacsat receive -k --auto --call N0CALL --store falcon")]
pub struct Args {
    /// Files of frames; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    store: StoreArg,
    /// Request missing data whenever the queue is open and we are not in it. Upload the outbox whenever the uplink is
    /// open
    #[arg(long, requires = "call")]
    auto: bool,
    /// Our call sign
    #[arg(long)]
    call: Option<Call>,
    /// The satellite's broadcast call; frames from others are skipped [default: any]
    #[arg(long, value_name = "CALL")]
    sat: Option<Call>,
    /// The speed of the uplink
    #[arg(short = 'B', long, default_value_t = 9600, value_parser = values::baud_in(values::LINK_BAUDS))]
    baud: u32,
    #[command(flatten)]
    requests: RequestArgs,
    #[command(flatten)]
    stage: StageArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        if self.requests.has_filter() && !self.auto {
            return Err(usage(
                "--mine, --title and --max-size need --auto, because they choose which files it requests",
            ));
        }
        let mut driver = self.stage.driver(Some(&self.files), self.call)?;
        let store = Store::open_or_create(&self.store.store)?;
        let (mut writer, holdings) = StoreWriter::open(&store)?;
        let call = self.call.filter(|_| self.auto);
        let requester = call.map(|call| self.requests.requester(call));
        let mut ground = Ground::new(holdings, self.sat, requester);
        ground.uploader = call.map(|call| self.requests.uploader(call, self.baud));
        writer.outbox = self.auto.then(|| store.outbox());
        driver.effects.storage = Some(Box::new(writer));
        driver.effects.sends_frames = self.auto || self.stage.chain.chain;
        driver.run(&mut ground)
    }
}
