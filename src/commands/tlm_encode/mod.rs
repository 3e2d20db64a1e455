mod encoding;
mod rows;

use std::cell::OnceCell;
use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::options::{DateArgs, OutputArgs, RouteArgs, UnitArgs, aprs_form};
use crate::aprs::Position;
use crate::aprs::telemetry::Bits;
use crate::ax25::Call;
use crate::io::Inputs;
use crate::io::report::Problems;
use crate::io::telemetry_files::load_meanings;
use crate::telemetry::{
    Definitions, Encoder, Library, Meaning, NamedRange, Ranges, ReportStyle, Sheet,
};
use encoding::{DefinitionsToMake, Encoding};
use rows::{Rows, survey};

/// The APRS symbols of a fixed position that only carries telemetry, and of the positions in a sheet.
const HOUSE: [char; 2] = ['/', '-'];
const BALLOON: [char; 2] = ['/', 'O'];

/// Make telemetry frames from values or from a CSV file
///
/// Each row of a CSV file, or of stdin, becomes a frame. Columns are matched to channels by the words and units of
/// their headings, and any guess is printed. Latitude, longitude and altitude columns are sent as the row's position.
///
/// With --defs or --cal, the values are in engineering units. Without them, --send-defs works out the equations from
/// the range of each column. A value that is out of range is refused, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc tlm-encode --call N0CALL-11 199 0 255 73 123 01101001
  sattnc tlm-encode --call N0CALL-11 --style hires --cal satt4 7.2 135 21 -4 18
  sattnc tlm-encode --call N0CALL-11 --send-defs sensors.csv
  sattnc tlm-encode --call N0CALL-11 --send-defs --range A1=6..10,A2=-60..40 9.1 -17.5
  sattnc tlm-encode --call N0CALL-11 --defs balloon.defs --send-defs sensors.csv \\
    | sattnc mod -o flight.wav")]
pub struct Args {
    /// Up to five values, then the bits as 0s and 1s; or files of CSV, and stdin if none
    #[arg(value_name = "VALUE|FILE", allow_negative_numbers = true)]
    values: Vec<String>,
    #[command(flatten)]
    route: RouteArgs,
    /// The form of the frames
    #[arg(long, default_value = "aprs")]
    style: ReportStyle,
    #[command(flatten)]
    units: UnitArgs,
    /// What each column is, in turn or as HEADING=WHAT: A1 to B8, a channel's name, time, seq, bits, lat, lon, alt,
    /// or - to skip it
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    columns: Vec<String>,
    /// Begin with the PARM, UNIT, EQNS and BITS messages; with no --defs or --cal, they are made from the CSV file
    #[arg(long)]
    send_defs: bool,
    /// The values that a column can have, for live input: its heading or A1 to A5, as in Temp=-60..40
    #[arg(long, value_name = "NAME=LOW..HIGH", value_delimiter = ',', conflicts_with_all = ["defs", "cal"])]
    range: Vec<NamedRange>,
    /// Send the nearest value that fits instead of refusing, and count those values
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
    /// The position that carries base91 telemetry [default: unknown]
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
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let writer = self.output.writer()?;
        let envelope = self.route.frame([]);
        let arguments = &self.values;
        let (library, calibration) = load_meanings(&self.units.defs, self.units.cal.as_deref())?;
        let meaning = Meaning {
            definitions: definitions_for(&library, envelope.source())?,
            calibration: &calibration,
        };
        let encoder = Encoder {
            style: self.style,
            meaning,
            clamp: self.clamp,
            sequence: self.seq,
            bits: self.bits,
            comment: self.comment.clone(),
            position: match self.position {
                Some(position) => position.plain(self.symbol.unwrap_or(HOUSE)),
                None => Position::UNKNOWN.to_owned(),
            },
            last_block: None,
            clamped: Default::default(),
        };
        let made = OnceCell::new();
        let makes_definitions = meaning.is_raw() && (self.send_defs || !self.range.is_empty());
        let mut encoding = Encoding {
            encoder,
            envelope,
            must_send_definitions: self.send_defs,
            to_make: makes_definitions.then(|| DefinitionsToMake {
                ranges: Ranges::default(),
                given_ranges: &self.range,
                made: &made,
            }),
            made_from: Vec::new(),
            range_hint: match (meaning.is_raw(), self.send_defs) {
                (false, _) => "",
                (true, false) => "; --send-defs works out an equation for each column of a file",
                (true, true) => {
                    "; the range of live input is not known, so give it, as in --range A1=-60..40"
                }
            },
            symbol: self.symbol.unwrap_or(BALLOON),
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
                surveyed.push(survey(source?, || self.sheet(meaning), &mut own.ranges)?);
            }
        }
        for rows in surveyed {
            encoding.send_rows(rows)?;
        }
        for source in sources {
            encoding.send_rows(Rows::new(source?, self.sheet(meaning)))?;
        }
        Ok(())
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
