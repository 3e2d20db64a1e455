use std::time::Duration;

use anyhow::Result;

use super::StoreArg;
use super::serve::Offer;
use crate::ax25::Call;
use crate::cli::args::Output;
use crate::cli::values;
use crate::io::driver::{Driver, Effects};
use crate::io::report::Problems;
use crate::station::pacsat::{Ground, Rehearsal, Requester};

/// Replay a whole pass between `serve` and `receive --auto`
///
/// The satellite sends only what is asked for, and the channel loses frames both ways. Nothing sleeps.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat rehearse outbox --store rehearsal --loss 30 --seed 1")]
pub struct Args {
    #[command(flatten)]
    offer: Offer,
    #[command(flatten)]
    store: StoreArg,
    /// The share of frames that is lost
    #[arg(long, value_name = "PERCENT", default_value_t = 0.0, value_parser = values::number_in(0.0..=100.0))]
    loss: f32,
    /// Seed of the losses
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How long the pass lasts
    #[arg(long = "for", value_name = "DURATION", default_value = "12m", value_parser = values::duration)]
    length: Duration,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let satellite = self
            .offer
            .satellite(Call::known("PACSAT-11"), Some(0), false)?;
        let mut effects = Effects::new(self.output.writer()?, false, Problems::default());
        let ground = Ground::new(
            effects.keep_files_in(&self.store.store, false)?,
            None,
            Some(Requester::new(Call::known("N0CALL"))),
        );
        let random = self
            .seed
            .map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed);
        let driver = Driver {
            input: None,
            asides: Vec::new(),
            replay: true,
            length: Some(self.length),
            runs_out: false,
            effects,
        };
        driver.run(&mut Rehearsal {
            satellite,
            ground,
            loss: self.loss / 100.0,
            random,
        })
    }
}
