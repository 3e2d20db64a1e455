use std::path::PathBuf;

use anyhow::Result;

use super::args::{Choice, Input, Units};
use crate::io::refuse_to_overwrite;
use crate::io::report::Problems;
use crate::io::telemetry::{Decoding, Entries, explain, load_layout, load_scaling};
use crate::selection::Patterns;
use crate::telemetry::output::Shape;
use crate::telemetry::{Decoder, Library, Wanted};

/// Decode the telemetry in frames and logs to engineering units
///
/// Reads T# reports and base91 telemetry from any frame stream or log. PARM, UNIT, EQNS and BITS messages are learned
/// as they pass, for each station. Lines that are not telemetry are no error. With --ksy it reads binary frames instead,
/// by a Kaitai Struct layout such as SatNOGS has for most satellites.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc tlm-decode archive/ > telemetry.csv
  sattnc tlm-decode --call 'PCSAT*' --cal pcsat-b --unique --to table archive/
  sattnc demod pass.wav | sattnc tlm-decode --backfill --to wide --plot pass.svg
  sattnc tlm-decode --position --plot flight.svg flight.log
  sattnc tlm-decode --ksy mysat.ksy --channel 'battery*' --to influx mysat.csv
  sattnc tlm-decode --ksy mysat.ksy --explain mysat.csv")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    units: Units,
    /// Read binary frames by this Kaitai Struct layout
    #[arg(long, value_name = "FILE", conflicts_with_all = ["defs", "save_defs", "backfill", "position"])]
    ksy: Option<PathBuf>,
    /// Print the first frame, or the Nth, as a tree with offsets
    #[arg(long, value_name = "N", requires = "ksy", conflicts_with = "plot", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    explain: Option<u64>,
    /// Also take a report's position, altitude, speed and course as channels
    #[arg(long)]
    position: bool,
    /// Keep the definitions in this file for next time, beside those it has
    #[arg(long, value_name = "FILE")]
    save_defs: Option<PathBuf>,
    /// Apply each station's first definitions to its earlier samples; output waits for the end of the input
    #[arg(long)]
    backfill: bool,
    #[command(flatten)]
    choice: Choice,
    /// Only the channels with these names; * and ? match as in a shell
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    channel: Vec<String>,
    /// The output's format
    #[arg(long, value_name = "FORMAT", default_value = "csv")]
    to: Format,
    /// Also draw a panel for each channel, always backfilled and without copies
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A row for each channel of each sample
    Csv,
    /// CSV with a row for each sample and a column for each channel, for one station or one layout
    Wide,
    /// An object for each sample
    Json,
    /// The telemetry page, to read
    Table,
    /// InfluxDB's line protocol
    Influx,
}

impl Args {
    fn meanings(&mut self) -> Result<(Library, Decoder)> {
        let mut decoder = Decoder {
            channels: Patterns::new(&self.channel),
            ..Decoder::default()
        };
        if let Some(path) = &self.ksy {
            decoder.layout = Some(load_layout(path)?);
            decoder.scaling = self
                .units
                .cal
                .as_deref()
                .map(load_scaling)
                .transpose()?
                .unwrap_or_default();
            return Ok((Library::default(), decoder));
        }
        // On the first run with one file for both, there is nothing to load yet.
        self.units
            .defs
            .retain(|path| path.exists() || Some(path) != self.save_defs.as_ref());
        let (library, calibration) = self.units.load()?;
        Ok((
            library,
            Decoder {
                calibration,
                ..decoder
            },
        ))
    }

    pub fn run(mut self) -> Result<()> {
        let selection = self.choice.selection(&self.input.reading)?;
        let problems = Problems::new(self.input.reading.strict);
        refuse_to_overwrite(self.plot.as_deref(), &self.input.files)?;
        let (library, decoder) = self.meanings()?;
        let wanted = match (&self.ksy, self.position) {
            (Some(_), _) => Wanted::Frames,
            (None, true) => Wanted::AprsAndPositions,
            (None, false) => Wanted::Aprs,
        };
        let mut dialect = self.input.reading.dialect();
        dialect.takes_short_hex = wanted == Wanted::Frames;
        let entries = Entries::new(&self.input.files, dialect, wanted, problems.clone())?;
        if let Some((layout, number)) = decoder.layout.as_ref().zip(self.explain) {
            return explain(layout, number, entries);
        }
        let decoding = Decoding {
            library,
            decoder,
            selection,
            shape: match self.to {
                Format::Csv => Shape::Long,
                Format::Wide => Shape::Wide,
                Format::Json => Shape::Json,
                Format::Table => Shape::Page,
                Format::Influx => Shape::Influx,
            },
            backfill: self.backfill,
            plot: self.plot,
            save_definitions: self.save_defs,
            problems,
        };
        decoding.run(entries)
    }
}
