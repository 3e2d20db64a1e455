use anyhow::Result;
use clap::builder::PossibleValuesParser;

use crate::io::print;
use crate::telemetry::BUILT_IN;

/// Print a built-in calibration, to read or to start your own from
///
/// A calibration turns a spacecraft's telemetry counts into engineering units. tlm-decode and tlm-encode take its name,
/// or a file in this form, with --cal.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc calibration
  sattnc calibration satt4 > my-satt4.toml")]
pub struct Args {
    /// The calibration; without one, their names are printed
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(BUILT_IN.map(|(name, _)| name)))]
    name: Option<String>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        for (name, text) in BUILT_IN {
            match &self.name {
                None => print(format!("{name}\n").as_bytes())?,
                Some(wanted) if wanted.eq_ignore_ascii_case(name) => print(text.as_bytes())?,
                Some(_) => {}
            }
        }
        Ok(())
    }
}
