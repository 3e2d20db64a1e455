use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;

use crate::io::print;
use crate::io::telemetry_files::{layout_name, load_layout};
use crate::telemetry::{BUILT_IN, calibration_to_fill_in};

/// Print a built-in calibration, or one to fill in for a layout
///
/// A calibration turns a spacecraft's telemetry counts into engineering units. tlm-decode and tlm-encode take its name,
/// or a file in this form, with --cal.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc calibration
  sattnc calibration satt4 > my-satt4.toml
  sattnc calibration --from-ksy mysat.ksy > to-fill-in.toml")]
pub struct Args {
    /// The name of a calibration; without one, all the names are printed
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(BUILT_IN.map(|(name, _)| name)))]
    name: Option<String>,
    /// Print a calibration to fill in, with a channel for each number in this Kaitai Struct layout. The formulas in its
    /// `doc` lines are filled in already
    #[arg(long, value_name = "FILE", conflicts_with = "name")]
    from_ksy: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        if let Some(path) = &self.from_ksy {
            let text = calibration_to_fill_in(&layout_name(path), &load_layout(path)?);
            let text =
                text.with_context(|| format!("{} has no numbers to calibrate", path.display()))?;
            return print(text.as_bytes());
        }
        super::options::print_built_in(&BUILT_IN, self.name.as_deref())
    }
}
