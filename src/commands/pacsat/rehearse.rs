use std::time::Duration;

use anyhow::Result;

use super::StoreArg;
use super::requests::RequestArgs;
use super::serve::Offer;
use super::storage::{BothEnds, ServedFolder, Store, StoreWriter};
use crate::ax25::Call;
use crate::commands::options::{OutputArgs, values};
use crate::io::driver::{Driver, Effects};
use crate::io::report::Problems;
use crate::station::pacsat::{Ground, Rehearsal};

/// Simulate a whole pass between `serve` and `receive --auto`
///
/// The satellite sends only what is asked for, and the channel loses frames both ways. The simulation does not wait in
/// real time. The store's outbox is uploaded into the folder.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat rehearse outbox --store rehearsal --loss 30 --seed 1")]
pub struct Args {
    #[command(flatten)]
    offer: Offer,
    #[command(flatten)]
    store: StoreArg,
    /// The ground station's call sign
    #[arg(long, default_value = "N0CALL")]
    call: Call,
    #[command(flatten)]
    requests: RequestArgs,
    /// The share of frames that is lost
    #[arg(long, value_name = "PERCENT", default_value_t = 0.0, value_parser = values::number_in(0.0..=100.0))]
    loss: f32,
    /// The seed for the random losses
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How long the pass lasts
    #[arg(long = "for", value_name = "DURATION", default_value = "12m", value_parser = values::duration)]
    length: Duration,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let has_mail =
            Store::open(&self.store.store).map_or(Ok(false), |store| store.outbox().has_work())?;
        let satellite = self
            .offer
            .satellite(Call::known("PACSAT-11"), Some(0), false, has_mail)?;
        let mut effects = Effects::new(Some(self.output.writer()?), None, Problems::default());
        let store = Store::open_or_create(&self.store.store)?;
        let (mut writer, holdings) = StoreWriter::open(&store)?;
        writer.outbox = Some(store.outbox());
        effects.storage = Some(Box::new(BothEnds {
            satellite: ServedFolder::new(&self.offer.folder),
            ground: writer,
        }));
        effects.sends_frames = false;
        let mut ground = Ground::new(holdings, None, Some(self.requests.requester(self.call)));
        ground.uploader = Some(self.requests.uploader(self.call, self.offer.baud));
        let seed = self.seed.unwrap_or_else(|| fastrand::u64(..));
        let loss = self.loss / 100.0;
        let mut rehearsal = Rehearsal::new(satellite, ground, self.offer.baud, loss, seed);
        let driver = Driver {
            replay: true,
            length: Some(self.length),
            ..Driver::new(effects)
        };
        driver.run(&mut rehearsal)
    }
}
