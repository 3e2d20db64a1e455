mod binary;
mod encoding;
mod omissions;

use std::cell::OnceCell;
use std::io::{IsTerminal, Seek};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Context, Result, bail};

use super::options::{DateArgs, MarkArgs, OutputArgs, RouteArgs, UnitArgs, aprs_form, usage};
use crate::aprs::Position;
use crate::aprs::telemetry::Bits;
use crate::ax25::{Call, Frame};
use crate::io::report::Problems;
use crate::io::sheet_reader::SheetReader;
use crate::io::telemetry_files::load_meanings;
use crate::io::{Inputs, Source};
use crate::telemetry::{
    Calibration, Definitions, Encoder, Library, Meaning, NamedRange, Ranges, ReportStyle, Sheet,
};
use binary::{BinaryArgs, Common};
use encoding::{DefinitionsSchedule, DefinitionsToMake, Encoding};
use omissions::Omissions;

/// Make telemetry frames from values or from a CSV file
///
/// Each row of a CSV file, or of stdin, becomes a frame. Columns are matched to channels by the words and units of
/// their headings, and any guess is printed. Latitude, longitude and altitude columns are sent as the row's position.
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
  sattnc tlm-encode --ksy mysat.ksy --template mysat.csv --cal mysat.toml --set battery=6.4")]
#[command(mut_arg("call", |arg| arg.required(false).required_unless_present("ksy")))]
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
    /// ew, alt, or - to skip it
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
    dates: DateArgs,
    /// Also exit 1 if a column or a time was skipped
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    mark: MarkArgs,
    #[command(flatten)]
    output: OutputArgs,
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

    fn send_binary(&self, layout: &Path, envelope: Option<Frame>) -> Result<()> {
        static NO_CALIBRATION: LazyLock<Calibration> = LazyLock::new(Calibration::default);
        let mut files: Vec<PathBuf> = self.values.iter().map(PathBuf::from).collect();
        if files.is_empty() && !self.binary.has_settings() && !std::io::stdin().is_terminal() {
            files.push("-".into());
        }
        let common = Common {
            files,
            calibration: self.units.cal.as_deref(),
            envelope,
            sheet: &|| {
                self.sheet(Meaning {
                    definitions: Definitions::NONE,
                    calibration: &NO_CALIBRATION,
                })
            },
            direction: self.mark.direction(),
            format: self.output.to,
        };
        self.binary.run(layout, &common)
    }

    fn send_reports(&self, envelope: Frame) -> Result<()> {
        if self.position.is_some() && self.style != ReportStyle::Base91 {
            return Err(usage(
                "only --style base91 sends a fixed position: give that style, or use `sattnc beacon --position`",
            ));
        }
        let writer = self.output.writer()?;
        let arguments = &self.values;
        let (library, calibration) = load_meanings(&self.units.defs, self.units.cal.as_deref())?;
        let meaning = Meaning {
            definitions: definitions_for(&library, envelope.source())?,
            calibration: &calibration,
        };
        if self.units.cal.is_none() {
            self.check_style(library.highest_count(Some(envelope.source())))?;
        }
        let encoder = Encoder {
            style: self.style,
            meaning,
            clamp: self.clamp,
            sequence: self.seq,
            bits: self.bits,
            comment: self.comment.clone(),
            last_block: None,
            has_fitted: false,
        };
        let made = OnceCell::new();
        let makes_definitions = meaning.is_raw() && (self.send_defs || !self.range.is_empty());
        let mut encoding = Encoding {
            encoder,
            envelope,
            schedule: self.send_defs.then_some(DefinitionsSchedule {
                every: self.defs_every,
                reports_since: None,
            }),
            to_make: makes_definitions.then(|| DefinitionsToMake {
                ranges: Ranges::default(),
                given_ranges: &self.range,
                made: &made,
            }),
            made_from: Vec::new(),
            range_hint: match (meaning.is_raw() && self.range.is_empty(), self.send_defs) {
                (false, _) => " (--clamp sends the nearest value)",
                (true, false) => " (--send-defs works out an equation for each column of a file)",
                (true, true) => " (give the range of live input, as in --range A1=-60..40)",
            },
            position: self.position,
            symbol: self.symbol,
            direction: self.mark.direction(),
            omissions: Omissions::default(),
            writer,
            problems: Problems::new(self.strict),
        };
        let wants_only_definitions =
            arguments.is_empty() && self.send_defs && std::io::stdin().is_terminal();
        if arguments.iter().any(|argument| Sheet::is_value(argument)) {
            encoding.send_values(arguments, self.sheet(meaning))?;
        } else if !wants_only_definitions {
            let sent = self.send_files(&mut encoding, meaning);
            // The frames of the rows before a failure are still good.
            encoding.writer.flush()?;
            sent?;
        }
        encoding.finish(&self.sheet(meaning))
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

    fn sheet<'a>(&self, meaning: Meaning<'a>) -> Sheet<'a> {
        let analog = self.style.analog_channels();
        Sheet::new(meaning, analog, self.columns.clone(), self.dates.calendar()).with_positions()
    }

    /// Sends each input. If the equations come from the values, the files up to the first pipe are read twice.
    fn send_files(&self, encoding: &mut Encoding, meaning: Meaning) -> Result<()> {
        let files: Vec<PathBuf> = self.values.iter().map(PathBuf::from).collect();
        let mut sources = Inputs::new(&files)?.peekable();
        let mut surveyed = Vec::new();
        if let Some(own) = encoding.to_make.as_mut().filter(|_| self.send_defs) {
            while let Some(source) =
                sources.next_if(|source| source.as_ref().is_ok_and(|source| !source.is_piped))
            {
                surveyed.push(survey(source?, self.sheet(meaning), &mut own.ranges)?);
            }
        }
        for source in surveyed.into_iter().map(Ok).chain(sources) {
            let source = source?;
            let is_live = source.is_piped;
            encoding.send_rows(SheetReader::new(source, self.sheet(meaning), is_live))?;
        }
        Ok(())
    }
}

/// Adds a sheet's values to `ranges`, and returns it to be read again. Bad rows are reported in that second pass.
fn survey(source: Source, sheet: Sheet, ranges: &mut Ranges) -> Result<Source> {
    let name = source.name.clone();
    let mut copy = source.into_file()?;
    let mut rows = SheetReader::new(Source::new(&name, copy.try_clone()?), sheet, false);
    while let Some((_, row)) = rows.next(|| Ok(()))? {
        rows.sheet.take_remarks();
        if let Ok(row) = row {
            ranges.add(&row);
        }
    }
    copy.rewind()?;
    Ok(Source::new(&name, copy))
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
