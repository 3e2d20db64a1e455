//! Options that several commands share, so that each has one meaning.

pub mod aprs_form;
pub mod choices;
mod framing;
pub mod link;
mod lora;
pub mod mode;
pub mod satellite;
pub mod sky;
pub mod stage;
pub mod values;

use std::path::PathBuf;

use anyhow::Result;
use jiff::tz::TimeZone;

use crate::ax25::{Call, Frame};
use crate::format::{Direction, Format};
use crate::io::report::{self, Problems};
use crate::io::{FrameReader, FrameWriter, Usage};
use crate::logs::selection::Selection;
use crate::logs::{Calendar, DateOrder, Dialect, InputFormat};
use crate::util::patterns::Patterns;

/// The files of frames, and how to read them.
#[derive(clap::Args)]
pub struct InputArgs {
    /// Files or folders of frames or logs; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

impl InputArgs {
    /// Opens a reader for the input files.
    pub fn reader(&self) -> Result<FrameReader> {
        let problems = Problems::new(self.reading.strict);
        FrameReader::new(&self.files, self.reading.dialect(), problems)
    }
}

/// How an input of frames is read.
#[derive(clap::Args)]
pub struct ReadingArgs {
    /// The input format [default: detected]
    #[arg(long, value_name = "FORMAT")]
    pub from: Option<InputFormat>,
    #[command(flatten)]
    pub dates: DateArgs,
    /// Exit 1 if any record was bad, or anything else in the input was lost
    #[arg(long)]
    pub strict: bool,
}

impl ReadingArgs {
    /// Returns the reader settings that the options select.
    pub fn dialect(&self) -> Dialect {
        Dialect {
            format: self.from,
            calendar: self.dates.calendar(),
            ..Dialect::default()
        }
    }

    /// Like `dialect`, for a command that transmits what it reads.
    pub fn dialect_for_sending(&self) -> Dialect {
        Dialect {
            is_for_sending: true,
            ..self.dialect()
        }
    }
}

/// The heading of the options that few inputs need, in the long help.
pub const DATES: &str = "Dates in the input";

/// What the dates in an input leave unsaid.
#[derive(clap::Args)]
pub struct DateArgs {
    /// The time zone for times that have none, such as Europe/London, EST or +02:00 [default: UTC]
    #[arg(long, value_name = "ZONE", allow_hyphen_values = true, value_parser = values::zone)]
    #[arg(help_heading = DATES, hide_short_help = true)]
    pub timezone: Option<TimeZone>,
    /// How to read a date such as 04/03/2026 or 26/03/04, unless an earlier one has shown it
    #[arg(long, value_name = "ORDER", help_heading = DATES, hide_short_help = true)]
    date_order: Option<DateOrder>,
    /// The year of the first date that has none, as in syslog
    #[arg(long, value_parser = clap::value_parser!(i16).range(1970..=2999))]
    #[arg(help_heading = DATES, hide_short_help = true)]
    year: Option<i16>,
}

impl DateArgs {
    /// Returns the calendar that supplies a missing time zone, date order or year.
    pub fn calendar(&self) -> Calendar {
        Calendar::new(self.timezone.clone(), self.date_order, self.year)
    }
}

/// Which of the input's records are wanted.
#[derive(clap::Args)]
pub struct SelectionArgs {
    /// Only these stations; * and ? match as in a shell
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    call: Vec<String>,
    /// Only the frames that `identify` has given to these satellites; * and ? match as in a shell
    #[arg(long, value_name = "NAME|NUMBER", value_delimiter = ',')]
    satellite: Vec<String>,
    /// Only from this time on
    #[arg(long, value_name = "TIME")]
    since: Option<String>,
    /// Only before this time
    #[arg(long, value_name = "TIME")]
    until: Option<String>,
    /// Drop the copies that came through other digipeaters or stations
    #[arg(long)]
    unique: bool,
}

impl SelectionArgs {
    /// Builds the filter that the options describe. Times without a zone are read in the input's zone.
    pub fn selection(&self, reading: &ReadingArgs) -> Result<Selection> {
        let zone = reading.dates.timezone.clone().unwrap_or(TimeZone::UTC);
        let time = |text: &Option<String>| {
            text.as_ref()
                .map(|text| values::time_in(text, &zone))
                .transpose()
                .map_err(usage)
        };
        let (since, until) = (time(&self.since)?, time(&self.until)?);
        if since
            .zip(until)
            .is_some_and(|(since, until)| until <= since)
        {
            report::warning(
                "--until is not after --since, so nothing is selected. A date alone means the start of that day",
            );
        }
        Ok(Selection {
            calls: Patterns::of_calls(&self.call),
            satellites: Patterns::new(&self.satellite),
            since,
            until,
            unique: self.unique,
        })
    }
}

/// Whether a stage passes its input on.
#[derive(clap::Args)]
pub struct ChainArgs {
    /// Also pass the input on. Heard frames are marked [rx], and our own frames [tx]
    #[arg(short = 'k', long)]
    pub chain: bool,
}

/// Whether a command that reads no frames marks those that it makes.
#[derive(clap::Args)]
pub struct MarkArgs {
    /// Mark our frames [tx], so that a later command with -k passes them on to be sent
    #[arg(short = 'k', long)]
    pub chain: bool,
}

impl MarkArgs {
    /// The direction that our frames get.
    pub fn direction(&self) -> Option<Direction> {
        self.chain.then_some(Direction::Tx)
    }
}

/// How frames are written.
#[derive(clap::Args)]
pub struct OutputArgs {
    /// The output format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub to: Format,
}

impl OutputArgs {
    /// A writer in that format. Fails if that would put binary on a terminal.
    pub fn writer(&self) -> Result<FrameWriter> {
        FrameWriter::new(self.to)
    }

    /// Like `writer`, but warns if `-k` is used with a format that cannot mark a frame's direction.
    pub fn chain_writer(&self, chain: &ChainArgs) -> Result<FrameWriter> {
        if chain.chain && matches!(self.to, Format::Hex | Format::Kiss) {
            report::warning(
                "hex and KISS have no room for the direction that -k marks, so a `mod` after this \
                 would resend every frame heard: use --to text or json",
            );
        }
        self.writer()
    }
}

/// The addresses of the frames that a command makes.
#[derive(clap::Args)]
pub struct RouteArgs {
    /// Our call sign
    #[arg(long)]
    pub call: Call,
    /// The destination [default: APRS]
    #[arg(long, value_name = "CALL")]
    pub dest: Option<Call>,
    /// Digipeaters, as WIDE1-1,WIDE2-1
    #[arg(long, value_name = "CALLS", default_value = "", hide_default_value = true, value_parser = values::path)]
    pub path: values::Path,
}

impl RouteArgs {
    /// A UI frame with these addresses.
    pub fn frame(&self, info: impl Into<Vec<u8>>) -> Frame {
        let destination = self.dest.unwrap_or(Call::known("APRS"));
        Frame::ui(self.call, destination, &self.path, info)
    }
}

/// What telemetry channels mean.
#[derive(clap::Args)]
pub struct UnitArgs {
    /// Load PARM, UNIT, EQNS and BITS messages from this file, which may be any log
    #[arg(long, value_name = "FILE")]
    pub defs: Vec<PathBuf>,
    /// A calibration: ande, pcsat-b, psat, satt4 or a TOML file. With --ksy, "layout" takes the layout's own formulas
    #[arg(long, value_name = "NAME|FILE")]
    pub cal: Option<PathBuf>,
}

/// Creates a usage error, which gives exit status 2.
pub fn usage(cause: impl ToString) -> anyhow::Error {
    Usage(cause.to_string()).into()
}

/// Prints the built-in file of this name, or else the names of them all.
pub fn print_built_in(files: &[(&str, &str)], wanted: Option<&str>) -> anyhow::Result<()> {
    for (name, text) in files {
        match wanted {
            None => crate::io::print(format!("{name}\n").as_bytes())?,
            Some(wanted) if wanted.eq_ignore_ascii_case(name) => crate::io::print(text.as_bytes())?,
            Some(_) => {}
        }
    }
    Ok(())
}
