mod encoding;

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::options::{DateArgs, OutputArgs, RouteArgs, UnitArgs};
use crate::aprs::Position;
use crate::aprs::telemetry::Bits;
use crate::ax25::Call;
use crate::io::Inputs;
use crate::io::report::Problems;
use crate::io::telemetry_files::load_meanings;
use crate::telemetry::{Definitions, Encoder, Library, Meaning, ReportStyle, Sheet};
use encoding::Encoding;

/// The APRS symbol of a position that only carries telemetry.
const HOUSE: [char; 2] = ['/', '-'];

/// Make telemetry frames of values or of sensor CSV
///
/// Each row of a CSV file, or of stdin, becomes a frame as it comes. Headings are matched to the channels by their
/// words and units, and what had to be guessed is said. With --defs or --cal the
/// values are in engineering units. One that is out of range is refused, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc tlm-encode --call N0CALL-11 199 0 255 73 123 01101001
  sattnc tlm-encode --call N0CALL-11 --style hires --cal satt4 7.2 135 21 -4 18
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
    /// What each column is, in turn or as HEADING=WHAT: A1 to B8, a channel's name, time, seq, bits, or - to skip it
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    columns: Vec<String>,
    /// Begin with the PARM, UNIT, EQNS and BITS messages; with no --defs or --cal, of the header's names and units
    #[arg(long)]
    send_defs: bool,
    /// Send the nearest value that fits instead of refusing
    #[arg(long)]
    clamp: bool,
    /// The first sequence number; it wraps after 999, or 8280 in base91
    #[arg(long, value_name = "N", default_value_t = 1)]
    seq: u32,
    /// The bits of rows that have none, B1 first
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
    #[command(flatten)]
    dates: DateArgs,
    /// Exit 1 also if a column or a time was left out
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
            definitions: own_definitions(&library, envelope.source())?,
            calibration: &calibration,
        };
        let encoder = Encoder {
            style: self.style,
            meaning,
            clamp: self.clamp,
            sequence: self.seq,
            bits: self.bits,
            comment: self.comment,
            position: match self.position {
                Some(position) => position.plain(HOUSE),
                None => Position::UNKNOWN.to_owned(),
            },
            last_block: None,
        };
        let mut encoding = Encoding {
            encoder,
            envelope,
            owes_definitions: self.send_defs,
            writer,
            problems: Problems::new(self.strict),
        };
        let analog = self.style.analog_channels();
        let sheet = || Sheet::new(meaning, analog, self.columns.clone(), self.dates.calendar());

        let wants_only_definitions =
            arguments.is_empty() && self.send_defs && std::io::stdin().is_terminal();
        if arguments.iter().any(|argument| Sheet::is_value(argument)) {
            encoding.send_values(arguments, sheet())?;
        } else if !wants_only_definitions {
            let files: Vec<PathBuf> = arguments.iter().map(PathBuf::from).collect();
            for source in Inputs::new(&files)? {
                let sent = source.and_then(|source| encoding.send_sheet(source, sheet()));
                // The frames of the rows before a failure are still good.
                encoding.writer.flush()?;
                sent?;
            }
        }
        encoding.finish()
    }
}

/// Our station's definitions, or else those that name no station.
fn own_definitions(library: &Library, call: Call) -> Result<&Definitions> {
    if library.is_empty() {
        return Ok(Definitions::NONE);
    }
    let found = library.of(Some(call)).or_else(|| library.of(None));
    found.with_context(|| {
        format!("--defs has definitions for several stations, and none for {call}")
    })
}
