use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use crate::ax25::Call;
use crate::cli::staging::Staging;
use crate::cli::values;
use crate::io::pacsat::read_folder;
use crate::station::pacsat::{Satellite, Service};

/// Be the satellite, and broadcast a folder's files
///
/// The queue is announced and requests on stdin are answered. While nobody is in the queue, the directory and every
/// file are sent in rotation. A replay with no --for ends after one round.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat serve outbox --replay < /dev/null \\
    | sattnc mod --baud 9600 --txdelay 20ms --gap 0s -o pass9600.wav")]
pub struct Args {
    #[command(flatten)]
    offer: Offer,
    /// Our broadcast call
    #[arg(long, alias = "sat", default_value = "PACSAT-11")]
    call: Call,
    /// Send everything unasked only so many times; 0 waits for requests
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    #[command(flatten)]
    staging: Staging,
}

#[derive(clap::Args)]
pub struct Offer {
    /// The folder of files
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The speed of the downlink, which sets how fast frames follow each other
    #[arg(short = 'B', long, default_value_t = 9600, value_parser = values::baud_in(300..=10_000_000))]
    baud: u32,
    /// How often the queue is announced
    #[arg(long, value_name = "DURATION", default_value = "5s", value_parser = values::period)]
    every: Duration,
}

impl Offer {
    pub fn satellite(&self, call: Call, rounds: Option<u64>, stops: bool) -> Result<Satellite> {
        // An announcement takes up to this long itself, and files need the air too.
        let every = self.every.max(Duration::from_secs(2400) / self.baud);
        Ok(Satellite::new(
            Service {
                call,
                baud: self.baud,
                every,
                rounds,
                stops,
            },
            read_folder(&self.folder)?,
        ))
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        let stops = self.staging.replay && self.staging.length.is_none();
        let mut satellite =
            self.offer
                .satellite(self.call, self.count.or(stops.then_some(1)), stops)?;
        let mut driver = self.staging.driver(Some(&[]))?;
        driver.runs_out = stops;
        driver.run(&mut satellite)
    }
}
