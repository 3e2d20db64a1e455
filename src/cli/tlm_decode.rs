use std::path::PathBuf;

use anyhow::Result;
use jiff::tz::TimeZone;

use super::args::{Input, Units, usage};
use super::values;
use crate::io::refuse_to_overwrite;
use crate::io::report::Problems;
use crate::io::telemetry::{Decoding, Entries};
use crate::telemetry::Selection;
use crate::telemetry::output::Layout;

/// Decode APRS and MIM telemetry in frames and logs to engineering units
///
/// Reads T# reports and base91 telemetry from any frame stream or log. PARM, UNIT, EQNS and BITS messages are learned
/// as they pass, for each station. Lines that are not telemetry are no error.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc tlm-decode archive/ > telemetry.csv
  sattnc tlm-decode --call 'PCSAT*' --cal pcsat-b --unique --to table archive/
  sattnc demod pass.wav | sattnc tlm-decode --backfill --to wide --plot pass.svg")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    units: Units,
    /// Keep the definitions in this file for next time, beside those it has
    #[arg(long, value_name = "FILE")]
    save_defs: Option<PathBuf>,
    /// Apply each station's first definitions to its earlier samples; output waits for the end of the input
    #[arg(long)]
    backfill: bool,
    /// Only these stations; * and ? match as in a shell
    #[arg(long, value_name = "PATTERN", value_delimiter = ',')]
    call: Vec<String>,
    /// Only samples from this time on
    #[arg(long, value_name = "TIME")]
    since: Option<String>,
    /// Only samples before this time
    #[arg(long, value_name = "TIME")]
    until: Option<String>,
    /// Drop copies of a sample heard through other digipeaters
    #[arg(long)]
    unique: bool,
    /// The output's format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    to: Layout,
    /// Also draw a panel for each channel, always backfilled and without copies
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Args {
    fn selection(&self) -> Result<Selection> {
        let zone = self
            .input
            .reading
            .dates
            .timezone
            .clone()
            .unwrap_or(TimeZone::UTC);
        let time = |text: &Option<String>| {
            text.as_ref()
                .map(|text| values::time_in(text, &zone))
                .transpose()
                .map_err(usage)
        };
        let calls = self
            .call
            .iter()
            .map(|pattern| pattern.to_uppercase().trim_end_matches("-0").to_owned())
            .collect();
        Ok(Selection {
            calls,
            since: time(&self.since)?,
            until: time(&self.until)?,
            unique: self.unique,
        })
    }

    pub fn run(mut self) -> Result<()> {
        let selection = self.selection()?;
        let problems = Problems::new(self.input.reading.strict);
        refuse_to_overwrite(self.plot.as_deref(), &self.input.files)?;
        // On the first run with one file for both, there is nothing to load yet.
        self.units
            .defs
            .retain(|path| path.exists() || Some(path) != self.save_defs.as_ref());
        let (library, calibration) = self.units.load()?;
        let entries = Entries::new(
            &self.input.files,
            self.input.reading.dialect(),
            problems.clone(),
        )?;
        let decoding = Decoding {
            library,
            calibration,
            selection,
            layout: self.to,
            backfill: self.backfill,
            plot: self.plot,
            save_definitions: self.save_defs,
            problems,
        };
        decoding.run(entries)
    }
}
