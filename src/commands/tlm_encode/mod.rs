mod binary;
mod encoding;
mod omissions;
mod rows;
mod tracking;

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::options::stage::{StageArgs, pass_on_stdin};
use super::options::{RouteArgs, UnitArgs, aprs_form, usage};
use crate::aprs::Position;
use crate::aprs::telemetry::Bits;
use crate::ax25::{Call, Frame};
use crate::format::Direction;
use crate::io::driver::Storage;
use crate::io::report::{Place, Problems};
use crate::io::sheet_reader::report_remarks;
use crate::io::state::StateFile;
use crate::io::stdin;
use crate::io::telemetry_files::load_meanings;
use crate::telemetry::{
    Definitions, Encoder, Library, Meaning, NamedRange, Ranges, ReportStyle, Sheet, SheetRow,
};
use binary::{BinaryArgs, SharedOptions};
use encoding::{DefinitionsSchedule, DefinitionsToMake, Encoding};
use omissions::Omissions;
use tracking::TrackerArgs;

/// Make telemetry frames from values or from a CSV file
///
/// Each row of a CSV file, or of stdin, becomes a frame. Columns are matched to channels by the words and units of
/// their headings, and any guess is printed. Latitude, longitude, altitude, course and speed columns are sent as the
/// row's position.
///
/// With --defs or --cal, the values are in engineering units. Without them, --send-defs works out the equations from
/// the range of each column. A value that is bad or out of range is left out, the rest of its row is sent, and the exit
/// status is 1.
///
/// With --ksy it makes binary frames instead. Each is decoded again, and is refused if a value does not come back.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc tlm-encode --call N0CALL-11 199 0 255 73 123 01101001
  sattnc tlm-encode --call N0CALL-11 --style hires --cal satt4 7.2 135 21 -4 18
  sattnc tlm-encode --call N0CALL-11 --send-defs sensors.csv
  sattnc tlm-encode --call N0CALL-11 --send-defs --range A1=6..10,A2=-60..40 9.1 -17.5
  sattnc tlm-encode --call N0CALL-11 --defs balloon.defs --send-defs sensors.csv \\
    | sattnc mod -o flight.wav
  sattnc tlm-encode --call N0CALL-11 --gps flight.nmea --every 60s --replay
  sattnc tlm-encode --ksy mysat.ksy --template mysat.csv --cal mysat.toml --set battery=6.4")]
#[command(mut_arg("call", |arg| arg.required(false).required_unless_present("ksy")))]
#[command(mut_arg("dest", |arg| arg.requires("call")), mut_arg("path", |arg| arg.requires("call")))]
pub struct Args {
    /// Up to five values, then the bits as 0s and 1s; or files of CSV, and stdin if none
    #[arg(value_name = "VALUE|FILE", allow_negative_numbers = true)]
    values: Vec<String>,
    #[command(flatten)]
    route: Option<RouteArgs>,
    /// The form of the frames
    #[arg(long, default_value = "aprs")]
    style: ReportStyle,
    #[command(flatten)]
    units: UnitArgs,
    /// What each column is, in turn or as HEADING=WHAT: A1 to B8, a channel's name, time, seq, bits, lat, lon, ns,
    /// ew, alt, course, speed, or - to skip it
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    columns: Vec<String>,
    /// Send the PARM, UNIT, EQNS and BITS messages too; with no --defs or --cal, they are made from the CSV file
    #[arg(long)]
    send_defs: bool,
    /// Send those messages again after this many reports; with 0, they are sent only at the start
    #[arg(long, value_name = "N", default_value_t = 20, requires = "send_defs")]
    defs_every: u32,
    /// The values that a column can have, for live input: its heading or A1 to A5, as in Temp=-60..40
    #[arg(long, value_name = "NAME=LOW..HIGH", value_delimiter = ',', conflicts_with_all = ["defs", "cal"])]
    range: Vec<NamedRange>,
    /// Send the nearest value that fits instead of leaving a value out, and count those values
    #[arg(long)]
    clamp: bool,
    /// The first sequence number; it wraps after 999, or 8280 in base91
    #[arg(long, value_name = "N", default_value_t = 1)]
    seq: u32,
    /// The bits to send for rows that have none, B1 first
    #[arg(long)]
    bits: Option<Bits>,
    /// Text to go with each report
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "",
        hide_default_value = true
    )]
    comment: String,
    /// The position that carries base91 telemetry, if the rows have none [default: unknown]
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    position: Option<Position>,
    /// The symbol of a position: its table, then its code [default: /O, a balloon, for a CSV file; /- for --position]
    #[arg(long, value_parser = aprs_form::symbol)]
    symbol: Option<[char; 2]>,
    #[command(flatten)]
    tracker: TrackerArgs,
    #[command(flatten)]
    stage: StageArgs,
    #[command(flatten)]
    binary: BinaryArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let envelope = self.route.as_ref().map(|route| route.frame([]));
        match (&self.binary.ksy, envelope) {
            (None, Some(envelope)) => self.send_reports(envelope),
            (None, None) => Err(usage("give --call")),
            (Some(layout), envelope) => self.send_binary(layout, envelope),
        }
    }

    fn direction(&self) -> Option<Direction> {
        self.stage.chain.chain.then_some(Direction::Tx)
    }

    fn has_values(&self) -> bool {
        self.values.iter().any(|argument| Sheet::is_value(argument))
    }

    fn files(&self) -> Vec<PathBuf> {
        self.values.iter().map(PathBuf::from).collect()
    }

    fn send_binary(&self, layout: &Path, envelope: Option<Frame>) -> Result<()> {
        let mut files = self.files();
        if files.is_empty() && !self.binary.has_settings() && !std::io::stdin().is_terminal() {
            files.push("-".into());
        }
        let shared = SharedOptions {
            files,
            calibration: self.units.cal.as_deref(),
            envelope,
            sheet: &self.new_sheet(Meaning::RAW),
            direction: self.direction(),
            format: self.stage.output.to,
        };
        let reads_stdin = shared.files.iter().any(|file| file == "-");
        self.binary.run(layout, &shared)?;
        if reads_stdin {
            return Ok(());
        }
        pass_on_stdin(&self.stage.reading, &self.stage.chain, &self.stage.output)
    }

    fn send_reports(&self, envelope: Frame) -> Result<()> {
        if self.position.is_some() && self.style != ReportStyle::Base91 {
            return Err(usage(
                "only --style base91 sends a fixed position: give that style, or use `sattnc beacon --position`",
            ));
        }
        if self.style == ReportStyle::Base91 && self.comment.contains('|') {
            return Err(usage(
                "base91 telemetry stands between two | characters, so --comment cannot have one",
            ));
        }
        let mut encoding = self.encoding(envelope)?;
        let state = self
            .tracker
            .state
            .as_ref()
            .map(|path| StateFile::of_sequence(path, self.seq))
            .transpose()?;
        let state = state.map(|(file, next)| {
            encoding.encoder.sequence = next;
            Box::new(file) as Box<dyn Storage>
        });
        let has_frames = self.stage.chain.chain
            && !self.reads_stdin()
            && !std::io::stdin().is_terminal()
            && !stdin::has_no_input(&[]);
        let has_timer = self.tracker.every.or(self.stage.length).is_some() || self.stage.replay;
        if has_frames || has_timer || self.tracker.gps.is_some() {
            self.run_as_stage(encoding, state)
        } else {
            self.send_at_once(encoding, state)
        }
    }

    /// Whether the sensors or the GPS come from stdin. In a chain it otherwise has frames.
    fn reads_stdin(&self) -> bool {
        self.has_sheet_on_stdin()
            || self
                .values
                .iter()
                .chain(&self.tracker.gps)
                .any(|name| name == "-")
    }

    fn has_sheet_on_stdin(&self) -> bool {
        let is_free =
            |gps: &String| gps != "-" && !self.stage.chain.chain && !std::io::stdin().is_terminal();
        self.values.is_empty() && self.tracker.gps.as_ref().is_none_or(is_free)
    }

    fn encoding(&self, envelope: Frame) -> Result<Encoding> {
        // They are shared with the thread that reads the sensors, and are needed to the end of the run.
        let (library, calibration) = Box::leak(Box::new(load_meanings(
            &self.units.defs,
            self.units.cal.as_deref(),
        )?));
        let meaning = Meaning {
            definitions: definitions_for(library, envelope.source())?,
            calibration,
        };
        if self.units.cal.is_none() {
            self.check_style(library.highest_count(Some(envelope.source())))?;
        }
        let makes_definitions = meaning.is_raw() && (self.send_defs || !self.range.is_empty());
        Ok(Encoding {
            encoder: Encoder {
                style: self.style,
                meaning,
                clamp: self.clamp,
                sequence: self.seq,
                bits: self.bits,
                comment: self.comment.clone(),
                last_block: None,
                has_fitted: false,
            },
            envelope,
            schedule: self.send_defs.then_some(DefinitionsSchedule {
                every: self.defs_every,
                reports_since: None,
            }),
            to_make: makes_definitions.then(|| DefinitionsToMake {
                ranges: Ranges::default(),
                given_ranges: self.range.clone(),
            }),
            made_from: Vec::new(),
            range_hint: match (meaning.is_raw() && self.range.is_empty(), self.send_defs) {
                (false, _) => " (--clamp sends the nearest value)",
                (true, false) => " (--send-defs works out an equation for each column of a file)",
                (true, true) => " (give the range of live input, as in --range A1=-60..40)",
            },
            position: self.position,
            symbol: self.symbol,
            direction: self.direction(),
            has_gps: self.tracker.gps.is_some(),
            has_positions: false,
            frames: Vec::new(),
            omissions: Omissions::default(),
            problems: Problems::new(self.stage.reading.strict),
        })
    }

    /// Sends a report for each row, as soon as it has been read.
    fn send_at_once(
        &self,
        mut encoding: Encoding,
        mut state: Option<Box<dyn Storage>>,
    ) -> Result<()> {
        let mut writer = self.stage.output.writer()?;
        let mut flush = |encoding: &mut Encoding| {
            let (edit, frames) = encoding.take_output();
            if let Some((state, edit)) = state.as_mut().zip(edit) {
                state.edit(edit)?;
                state.flush()?;
            }
            frames.iter().try_for_each(|record| writer.write(record))?;
            writer.flush()
        };
        let wants_only_definitions =
            self.values.is_empty() && self.send_defs && std::io::stdin().is_terminal();
        let mut send_all = || {
            if self.has_values() {
                let row = self.given_row(&encoding)?;
                encoding.admit(&row)?;
                encoding.send_row(&row.place, &row.values);
            } else if !wants_only_definitions {
                let mut rows = self.rows(&mut encoding, true)?;
                while let Some(row) = rows.next(&mut || flush(&mut encoding))? {
                    encoding.admit(&row)?;
                    encoding.send_row(&row.place, &row.values);
                }
            }
            encoding.finish()
        };
        let outcome = send_all();
        // The frames of the rows before a failure are still good.
        flush(&mut encoding)?;
        outcome?;
        encoding.omissions.summarise();
        encoding.problems.finish()
    }

    /// Refuses definitions whose own reports have higher counts than this style can send.
    fn check_style(&self, highest_count: u32) -> Result<()> {
        if highest_count > self.style.max_raw() {
            let fits_hires = highest_count <= ReportStyle::Hires.max_raw();
            bail!(
                "the definitions were made for another style, because their reports have counts up to \
                 {highest_count}: give --style {}",
                if fits_hires { "hires" } else { "base91" }
            );
        }
        Ok(())
    }

    fn new_sheet(&self, meaning: Meaning<'static>) -> impl Fn() -> Sheet<'static> + Send + use<> {
        let (analog, columns) = (self.style.analog_channels(), self.columns.clone());
        let calendar = self.stage.reading.dates.calendar();
        move || Sheet::new(meaning, analog, columns.clone(), calendar.clone()).with_positions()
    }

    /// The values on the command line.
    fn given_row(&self, encoding: &Encoding) -> Result<SheetRow> {
        let mut sheet = self.new_sheet(encoding.encoder.meaning)();
        sheet.choose_columns_of_values(&self.values)?;
        let values = sheet
            .read_row(&self.values)
            .context("there is no value to send")??;
        report_remarks(&mut sheet, &encoding.problems);
        Ok(SheetRow {
            place: Place::new("values", 1),
            values,
            outline: Some(sheet.outline()),
        })
    }
}

/// Our station's definitions, or else those that name no station.
fn definitions_for(library: &Library, call: Call) -> Result<&Definitions> {
    if library.is_empty() {
        return Ok(Definitions::NONE);
    }
    let found = library.of(Some(call)).or_else(|| library.of(None));
    found.with_context(|| {
        format!("--defs has definitions for several stations, and none for {call}")
    })
}
