use anyhow::Result;
use clap::builder::PossibleValuesParser;

use crate::modem::DESCRIPTIONS;

/// Print the description of a radio's packets, to start your own from
///
/// Radio chips such as the CC1101, SX127x and Si446x make their packets by rule: a sync word, whitening, a length and a
/// CRC. Save a description that is like your radio's, change it, and give the file to demod, mod or inspect with
/// --framing.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc framing
  sattnc framing reaktor > mysat.toml
  sattnc mod --framing mysat.toml frames.txt | sattnc demod --framing mysat.toml")]
pub struct Args {
    /// The name of a built-in description; without one, all the names are printed
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(DESCRIPTIONS.map(|(name, _)| name)))]
    name: Option<String>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        super::options::print_built_in(&DESCRIPTIONS, self.name.as_deref())
    }
}
