use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::CommandFactory;

use super::Cli;
use crate::io::report::Problems;
use crate::io::{files, print};

/// The commands that get no link, because they are not filters. A link named `man` would also hide the real one.
const UNLINKED: [&str; 5] = ["calibration", "completions", "framing", "links", "man"];

/// Make a link to this program for each command
///
/// A link named sattnc-demod or demod runs `sattnc demod`. The links are printed. An existing file with a link's name
/// is reported and not changed.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc links bin
  sattnc links --bare bin")]
pub struct Args {
    /// Where to make them [default: beside this program]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Name them demod, and not sattnc-demod; convert and beacon may then hide other programs
    #[arg(long)]
    bare: bool,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let program = std::env::current_exe().context("cannot find this program's own file")?;
        let folder = self.folder.unwrap_or_else(|| program.with_file_name(""));
        let prefix = if self.bare { "" } else { "sattnc-" };
        let problems = Problems::default();
        for name in Cli::command()
            .get_subcommands()
            .map(clap::Command::get_name)
            .filter(|name| !UNLINKED.contains(name))
        {
            let link = folder.join(format!("{prefix}{name}"));
            match files::link(&program, &link) {
                Ok(()) => print(format!("{}\n", link.display()).as_bytes())?,
                Err(error) => problems.failure(&error),
            }
        }
        problems.finish()
    }
}
