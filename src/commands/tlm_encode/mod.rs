mod encoding;

use anyhow::Result;

use super::options::{DateArgs, OutputArgs, RouteArgs, UnitArgs};
use crate::aprs::Position;
use crate::aprs::telemetry::Bits;
use crate::io::report::Problems;
use crate::telemetry::ReportStyle;
use encoding::EncodeOptions;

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
        let options = EncodeOptions {
            envelope: self.route.frame([]),
            style: self.style,
            definitions: self.units.defs,
            calibration: self.units.cal,
            columns: self.columns,
            calendar: self.dates.calendar(),
            sends_definitions: self.send_defs,
            clamp: self.clamp,
            sequence: self.seq,
            bits: self.bits,
            comment: self.comment,
            position: self.position,
        };
        options.run(
            &self.values,
            self.output.writer()?,
            Problems::new(self.strict),
        )
    }
}
