use anyhow::Result;
use clap::CommandFactory;

use super::Cli;
use crate::io::print;

/// Print the completions for a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc completions bash > sattnc.bash")]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "sattnc", &mut script);
        print(&script)
    }
}
