mod decoding;
mod entries;
mod explain;
mod layouts;
mod parallel;
mod senders;

use std::path::PathBuf;

use anyhow::Result;

use super::options::sky::load_catalogue;
use super::options::{InputArgs, SelectionArgs, UnitArgs};
use crate::io::output::{self, Content};
use crate::io::report::Problems;
use crate::io::telemetry_files::load_meanings;
use crate::logs::Dialect;
use crate::logs::selection::Selection;
use crate::telemetry::{Archive, DecodeSettings, Library, Wanted};
use crate::util::patterns::Patterns;
use crate::views::telemetry::SampleOutput;
use decoding::Decoding;
use entries::Entries;
use explain::explain;
use layouts::LayoutArgs;

/// Decode the telemetry in frames and logs to engineering units
///
/// Reads T# reports and base91 telemetry from any frame stream or log. PARM, UNIT, EQNS and BITS messages are read for
/// each station as they come. Lines that are not telemetry are skipped. With --ksy it reads binary frames instead, by a
/// Kaitai Struct layout such as SatNOGS has for most satellites. A layout or a calibration is used for only one sender,
/// unless --call chooses others.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc tlm-decode archive/ > telemetry.csv
  sattnc tlm-decode --call N0CALL-11 --cal psat --unique --to table archive/
  sattnc demod pass.wav | sattnc tlm-decode --backfill --to wide --plot pass.svg
  sattnc tlm-decode --with-position --plot flight.svg flight.log
  sattnc tlm-decode --ksy mysat.ksy --field 'battery*' --to influx mysat.csv
  sattnc tlm-decode --ksy N0CALL=mysat.ksy --to json mysat.csv
  sattnc tlm-decode --ksy mysat.ksy --explain mysat.csv")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    units: UnitArgs,
    /// Also take a report's position, altitude, speed and course as channels
    #[arg(long)]
    with_position: bool,
    /// Add the definitions to this file, for a later run
    #[arg(long, value_name = "FILE")]
    save_defs: Option<PathBuf>,
    /// Wait for the end of a pipe, and apply each station's first definitions to its earlier samples, as for files
    #[arg(long)]
    backfill: bool,
    #[command(flatten)]
    choice: SelectionArgs,
    /// Only the channels or fields with these names; * and ? match as in a shell
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    field: Vec<String>,
    /// The output format
    #[arg(long, value_name = "FORMAT", default_value = "csv")]
    to: SampleOutput,
    /// Also draw a panel for each channel; the plot always works as with --backfill and --unique
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    binary: LayoutArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let InputArgs { files, reading } = &self.input;
        let selection = self.choice.selection(reading)?;
        output::reserve(self.plot.as_deref(), Content::Svg)?;
        let (library, decoder) = self.load(&selection)?;
        let wanted = self.wanted();
        let dialect = Dialect {
            takes_short_hex: decoder.frames.is_some(),
            ..reading.dialect()
        };
        let problems = Problems::new(reading.strict);
        let mut entries = Entries::new(files, dialect, wanted, problems.clone())?;
        let catalogue = load_catalogue(&self.binary.satellites, &problems)?;
        entries.satellites = catalogue
            .listings()
            .map(|listing| (listing.satellite.norad, listing.satellite.clone()))
            .collect();
        if let (Some(settings), Some(number)) = (&decoder.frames, self.binary.explain) {
            explain(
                settings,
                number,
                Archive::new(library, &decoder, selection),
                entries,
            )?;
            return problems.finish();
        }
        entries.look_ahead(&decoder, &selection)?;
        let decoding = Decoding {
            args: &self,
            library,
            decoder: &decoder,
            selection,
            problems,
        };
        decoding.run(entries)
    }

    fn wanted(&self) -> Wanted {
        if self.binary.info_only {
            Wanted::InfoFields
        } else if !self.binary.ksy.is_empty() {
            Wanted::Frames
        } else if self.with_position {
            Wanted::AprsAndPositions
        } else {
            Wanted::Aprs
        }
    }

    /// Loads the given definitions, and builds a decoder with the layout or the calibration.
    fn load(&self, selection: &Selection) -> Result<(Library, DecodeSettings)> {
        let mut decoder = DecodeSettings {
            channels: Patterns::new(&self.field),
            ..DecodeSettings::default()
        };
        if !self.binary.ksy.is_empty() {
            decoder.frames = Some(self.binary.load(self.units.cal.as_deref())?);
            return Ok((Library::default(), decoder));
        }
        // A file given to both `--defs` and `--save-defs` does not exist yet on the first run.
        let mut definitions = self.units.defs.clone();
        definitions.retain(|path| path.exists() || Some(path) != self.save_defs.as_ref());
        let (library, calibration) = load_meanings(&definitions, self.units.cal.as_deref())?;
        if !selection.names_senders() && !calibration.other_calls {
            decoder.calibration_calls = Patterns::of_calls(&calibration.calls);
        }
        decoder.calibration = calibration;
        decoder.skips_strays = self.to == SampleOutput::Wide;
        Ok((library, decoder))
    }
}
