use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::storage::{ServedFolder, read_folder};
use crate::ax25::Call;
use crate::commands::options::stage::StageArgs;
use crate::commands::options::values;
use crate::station::pacsat::{Satellite, Service};

/// Simulate the satellite, and broadcast the files in a folder
///
/// The queue is announced and requests on stdin are answered. While nobody is in the queue, the directory and every
/// file are sent in rotation. Uploads are put in the folder, and broadcast too. A replay with no --for
/// ends after one round.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat serve outbox --replay < /dev/null \\
    | sattnc mod --baud 9600 --txdelay 20ms --gap 0s -o pass9600.wav")]
pub struct Args {
    #[command(flatten)]
    offer: Offer,
    /// Our broadcast call
    #[arg(long, default_value = "PACSAT-11")]
    call: Call,
    /// Broadcast everything only this many times without a request; 0 waits for requests
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    #[command(flatten)]
    stage: StageArgs,
}

/// The files that a satellite has, and how it sends them.
#[derive(clap::Args)]
pub struct Offer {
    /// The folder of files
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// The speed of the downlink, which sets how fast frames follow each other
    #[arg(short = 'B', long, default_value_t = 9600, value_parser = values::baud_in(values::LINK_BAUDS))]
    pub baud: u32,
    /// How often the queue is announced
    #[arg(long, value_name = "DURATION", default_value = "5s", value_parser = values::period)]
    every: Duration,
}

impl Offer {
    /// Creates a satellite that serves the folder's files.
    pub fn satellite(
        &self,
        call: Call,
        rounds: Option<u64>,
        stops: bool,
        invites_uploads: bool,
    ) -> Result<Satellite> {
        let files = read_folder(&self.folder)?;
        ensure!(
            invites_uploads || !files.is_empty(),
            "{} has no file to serve",
            self.folder.display()
        );
        // Limit the rate: one announcement can take up to 2400 bit times, and the files need air time too.
        let every = self.every.max(Duration::from_secs(2400) / self.baud);
        let service = Service {
            call,
            baud: self.baud,
            every,
            rounds,
            stops,
            invites_uploads,
        };
        Ok(Satellite::new(service, files))
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        let stops = self.stage.replay && self.stage.length.is_none();
        let mut driver = self.stage.driver(Some(&[]), Some(self.call))?;
        let can_hear = driver.input.is_some() && !stops;
        let rounds = self.count.or(stops.then_some(1));
        let mut satellite = self.offer.satellite(self.call, rounds, stops, can_hear)?;
        driver.effects.storage = Some(Box::new(ServedFolder::new(&self.offer.folder)));
        driver.runs_out = stops;
        driver.run(&mut satellite)
    }
}
