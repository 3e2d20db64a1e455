//! `tlm-encode` as a stage: with a GPS, on a timer, or in a chain.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::Args;
use super::encoding::Encoding;
use crate::commands::options::{usage, values};
use crate::format::{Item, Stamp};
use crate::io::driver::{AuxInput, Pacing, Storage};
use crate::io::gps::Gps;
use crate::io::report::{self, Place};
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
        // After a restart in flight, the GPS may come up late or never. The sensors must be sent all the same.
        let may_be_late = self.every.is_some();
        let gps = self
            .gps
            .as_ref()
            .map(|name| Gps::open(name, self.gps_speed.unwrap_or(GPS_SPEED), may_be_late))
            .transpose()?;
        if self.gps_speed.is_some() && !gps.as_ref().is_some_and(Gps::is_serial) {
            return Err(usage("--gps-speed is for a serial port"));
        }
        Ok(gps)
    }
}

/// The first and the last time of an input, in seconds since 1970.
#[derive(Default)]
pub struct Period(Option<[f64; 2]>);

impl Period {
    fn add(&mut self, time: Option<Stamp>) {
        if let Some(seconds) = time.and_then(Stamp::utc_seconds) {
            self.0.get_or_insert([seconds; 2])[1] = seconds;
        }
    }

    /// By how many minutes it both begins and ends later than the other, if that is enough to be a wrong time zone.
    fn minutes_after(&self, other: &Self) -> Option<f64> {
        const LEAST_MINUTES: f64 = 15.0;
        let (own, other) = self.0.zip(other.0)?;
        let minutes = (own[0] - other[0]).min(own[1] - other[1]) / 60.0;
        (minutes >= LEAST_MINUTES).then_some(minutes)
    }
}

/// Gives the inputs to the tracker, and encodes what that reports.
pub struct Tracking {
    pub tracker: Tracker,
    pub encoding: Encoding,
    pub is_replay: bool,
    /// The file and line of the latest row, for messages.
    pub place: Place,
    /// A row that was given on the command line. It is taken at the first tick.
    pub given: Option<SheetRow>,
    /// The times of day that the rows and the GPS have covered.
    pub row_times: Period,
    pub fix_times: Period,
    /// What has ended the run.
    pub failure: Option<anyhow::Error>,
}

impl Tracking {
    fn take_row(&mut self, now: Now, row: &SheetRow) -> Option<SensorRow> {
        self.place = row.place.clone();
        self.row_times.add(row.values.time);
        self.failure = self.encoding.admit(row).err();
        self.tracker.take_row(now.elapsed, row.values.clone())
    }

    fn send(&mut self, now: Now, row: Option<SensorRow>) -> Vec<Action> {
        let Some(row) = row.filter(|_| self.failure.is_none()) else {
            return Vec::new();
        };
        self.encoding.send_row(&self.place, &row);
        self.take_output(row.time.unwrap_or(now.stamp))
    }

    fn say_if_clocks_differ(&self) {
        let later = self.row_times.minutes_after(&self.fix_times);
        let earlier = self.fix_times.minutes_after(&self.row_times);
        if let Some(minutes) = later.or(earlier).filter(|_| self.is_replay) {
            report::warning(format_args!(
                "the rows begin and end {minutes:.0} minutes {} the GPS's times, which are UTC. If the rows have local \
                 times, give --timezone. If they were recorded apart, leave out their time column",
                if later.is_some() { "after" } else { "before" }
            ));
        }
    }

    /// Stores the state and prints the frames. In a replay, those that have no time get this one.
    fn take_output(&mut self, time: Stamp) -> Vec<Action> {
        let (state, frames) = self.encoding.take_output();
        let print = frames.into_iter().map(|mut record| {
            record.time = record.time.or(self.is_replay.then_some(time));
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
            Input::Gps(report) => {
                self.fix_times.add(Some(report.time));
                self.tracker.take_fix(now.elapsed, *report)
            }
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
        let mut actions = self.send(now, row);
        if self.failure.is_none() {
            self.failure = self.encoding.finish().err();
            actions.extend(self.take_output(now.stamp));
        }
        self.encoding.omissions.summarise();
        self.say_if_clocks_differ();
        actions
    }
}

impl Args {
    pub(super) fn run_as_stage(
        &self,
        mut encoding: Encoding,
        state: Option<Box<dyn Storage>>,
    ) -> Result<()> {
        let every = self.tracker.every;
        let has_sheet =
            !self.has_values() && (!self.values.is_empty() || self.has_sheet_on_stdin());
        let has_sheet_options =
            self.send_defs || !self.range.is_empty() || !self.columns.is_empty();
        if has_sheet_options && !has_sheet && !self.has_values() {
            return Err(usage(
                "--send-defs, --range and --columns need values or a CSV file, besides the GPS",
            ));
        }
        let gps = self.tracker.open_gps()?;
        let has_gps = gps.is_some();
        let is_gps_file = gps.as_ref().is_some_and(Gps::is_file);
        let are_files = !self.values.is_empty()
            && self
                .files()
                .iter()
                .all(|path| path.is_file() || path.is_dir());

        let mut driver = self.stage.driver(None, Some(encoding.envelope.source()))?;
        if self.reads_stdin() {
            driver.input = None;
        }
        driver.effects.storage = state;
        encoding.problems = driver.effects.problems();
        // With no timer and no chain, nothing is gained by waiting for the times in a recording.
        driver.replay |= is_gps_file && every.is_none() && driver.input.is_none();
        let pacing = |is_file: bool| {
            if is_file && (every.is_some() || has_gps) {
                Pacing::All
            } else {
                Pacing::None
            }
        };
        if pacing(are_files || is_gps_file) == Pacing::All
            && !driver.replay
            && driver.input.is_none()
        {
            report::note(
                "playing the files in real time; to make a recording without waiting, add --replay",
            );
        }
        if let Some(gps) = gps {
            let is_endless = gps.is_endless() && driver.input.is_some();
            let mut input = AuxInput::of(
                gps,
                is_gps_file,
                pacing(is_gps_file),
                encoding.problems.clone(),
            );
            input.is_endless = is_endless;
            driver.aux_inputs.push(input);
        }
        if has_sheet {
            let mut rows = self.rows(&mut encoding, are_files)?;
            rows.spacing = every.filter(|_| are_files || driver.replay);
            rows.needs_times = are_files && is_gps_file && every.is_none();
            driver.aux_inputs.push(AuxInput::of(
                rows,
                are_files,
                pacing(are_files),
                encoding.problems.clone(),
            ));
        }

        let mut given = self
            .has_values()
            .then(|| self.given_row(&encoding))
            .transpose()?;
        let mut tracker = Tracker::new(every, driver.replay);
        tracker.has_rows = has_sheet && !self.values.is_empty();
        tracker.constant = given.as_ref().map(|row| row.values.clone());
        // With no timer, the values go with each fix.
        if let Some(row) = &given
            && has_gps
            && every.is_none()
        {
            encoding.admit(row)?;
            given = None;
        }
        let mut tracking = Tracking {
            tracker,
            encoding,
            is_replay: driver.replay,
            place: Place::new("the GPS", 1),
            given,
            row_times: Period::default(),
            fix_times: Period::default(),
            failure: None,
        };
        let outcome = driver.run(&mut tracking);
        tracking.failure.map_or(outcome, Err)
    }
}
