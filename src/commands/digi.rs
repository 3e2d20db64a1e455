use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use super::options::stage::StageArgs;
use super::options::values;
use crate::ax25::Call;
use crate::station::digi::{Digipeater, Hop, Identify, Rule};

/// Repeat frames as a digipeater
///
/// Any frame whose next hop is our call is repeated. UI frames are also repeated by --alias, --trace and --flood; with
/// none of those, WIDEn-N is traced. Our own frames, loops and duplicates are never repeated.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  echo 'W1AW>APRS,WIDE2-2:>hello' | sattnc digi --call N0CALL
  sattnc digi --call ANDE-1 --alias APRSAT,ARISS --trace WIDE --flood SAT \\
    --dupe 27s --explain frames.txt")]
pub struct Args {
    /// Files of frames; with no file or with -, stdin is read
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Our call sign
    #[arg(long)]
    call: Call,
    /// Hops to replace with our call (UIDIGI)
    #[arg(long, value_name = "CALLS", value_delimiter = ',')]
    alias: Vec<Call>,
    /// Count down NAMEn-N, and put our call before it (UITRACE)
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    trace: Vec<Call>,
    /// Count down NAMEn-N (UIFLOOD)
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    flood: Vec<Call>,
    /// When to put our call into a flooded path
    #[arg(long, value_name = "WHEN", default_value = "noid", ignore_case = true)]
    flood_id: Identify,
    /// Drop a frame if one with the same source, destination and info was repeated within this time
    #[arg(long, value_name = "DURATION", default_value = "30s", value_parser = values::duration)]
    dupe: Duration,
    /// Refuse NAMEn-N if n or N is above this
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = clap::value_parser!(u8).range(1..=7))]
    max_hops: u8,
    /// Say on stderr why each frame was or was not repeated
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    stage: StageArgs,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        if self.alias.is_empty() && self.trace.is_empty() && self.flood.is_empty() {
            self.trace.push(Call::known("WIDE"));
        }
        let rule = |hop, identify| Rule {
            hop,
            identify,
            duplicates: self.dupe,
        };
        let mut rules = Vec::new();
        for alias in self.alias {
            rules.push(rule(Hop::Alias(alias), Identify::Id));
        }
        for name in self.trace {
            rules.push(rule(Hop::Counted(name), Identify::Id));
        }
        for name in self.flood {
            rules.push(rule(Hop::Counted(name), self.flood_id));
        }
        let mut digipeater = Digipeater::new(self.call, rules);
        digipeater.max_hops = self.max_hops;
        digipeater.explain = self.explain;
        self.stage
            .driver(Some(&self.files), Some(self.call))?
            .run(&mut digipeater)
    }
}
