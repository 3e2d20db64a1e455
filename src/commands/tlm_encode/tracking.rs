//! `tlm-encode` as a stage: with a GPS, on a timer, or in a chain.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::encoding::Encoding;
use crate::commands::options::{usage, values};
use crate::format::Item;
use crate::io::gps::Gps;
use crate::io::report::Place;
use crate::station::tracker::Tracker;
use crate::station::{Action, Input, Now, Stage};
use crate::telemetry::{SensorRow, SheetRow};

const GPS_SPEED: u32 = 9600;

#[derive(clap::Args)]
#[command(next_help_heading = "As a tracker")]
pub struct TrackerArgs {
    /// Take positions from NMEA in a file, a FIFO or a serial port, or from gpsd: give gpsd, or gpsd:HOST:PORT
    #[arg(long, value_name = "SOURCE", conflicts_with = "position")]
    pub gps: Option<String>,
    /// The speed of the GPS's serial port [default: 9600]
    #[arg(long, value_name = "BAUD", requires = "gps")]
    gps_speed: Option<u32>,
    /// Send the newest readings with this period. One that has stopped arriving is left out
    #[arg(long, value_name = "DURATION", value_parser = values::period)]
    pub every: Option<Duration>,
    /// Keep the sequence number in this file, so that it goes on after a restart
    #[arg(long, value_name = "FILE")]
    pub state: Option<PathBuf>,
}

impl TrackerArgs {
    pub fn open_gps(&self) -> Result<Option<Gps>> {
        let gps = self
            .gps
            .as_ref()
            .map(|name| Gps::open(name, self.gps_speed.unwrap_or(GPS_SPEED)))
            .transpose()?;
        if self.gps_speed.is_some() && !gps.as_ref().is_some_and(Gps::is_serial) {
            return Err(usage("--gps-speed is for a serial port"));
        }
        Ok(gps)
    }
}

/// Gives the inputs to the tracker, and encodes what that reports.
pub struct Tracking {
    pub tracker: Tracker,
    pub encoding: Encoding,
    pub is_replay: bool,
    /// That of the latest row.
    pub place: Place,
    /// A row that was given on the command line. It is taken at the first tick.
    pub given: Option<SheetRow>,
    /// What has ended the run.
    pub failure: Option<anyhow::Error>,
}

impl Tracking {
    fn take_row(&mut self, now: Now, row: &SheetRow) -> Option<SensorRow> {
        self.place = row.place.clone();
        self.failure = self.encoding.admit(row).err();
        self.tracker.take_row(now.elapsed, row.values.clone())
    }

    fn send(&mut self, now: Now, row: Option<SensorRow>) -> Vec<Action> {
        let Some(row) = row.filter(|_| self.failure.is_none()) else {
            return Vec::new();
        };
        self.encoding.send_row(&self.place, &row);
        let (state, frames) = self.encoding.take_output();
        let print = frames.into_iter().map(|mut record| {
            record.time = record
                .time
                .or(self.is_replay.then_some(row.time.unwrap_or(now.stamp)));
            Action::Print(Item::Frame(record))
        });
        state.map(Action::Store).into_iter().chain(print).collect()
    }
}

impl Stage for Tracking {
    fn take(&mut self, now: Now, input: &Input) -> Vec<Action> {
        let row = match input {
            _ if self.failure.is_some() => None,
            Input::Row(row) => self.take_row(now, row),
            Input::Gps(report) => self.tracker.take_fix(now.elapsed, *report),
            _ => None,
        };
        self.send(now, row)
    }

    fn deadline(&self) -> Option<Duration> {
        self.given
            .as_ref()
            .map(|_| Duration::ZERO)
            .or(self.tracker.deadline())
    }

    fn tick(&mut self, now: Now) -> Vec<Action> {
        let row = match self.given.take() {
            Some(given) => self.take_row(now, &given),
            None => self.tracker.tick(now.elapsed),
        };
        self.send(now, row)
    }

    fn is_done(&self) -> bool {
        self.failure.is_some()
    }

    fn finish(&mut self, now: Now) -> Vec<Action> {
        let row = self.tracker.finish(now.elapsed);
        let actions = self.send(now, row);
        self.encoding.omissions.summarise();
        actions
    }
}
