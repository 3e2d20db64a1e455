use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Command, CommandFactory};

use super::Cli;
use super::options::usage;
use crate::io::print;

/// The date on the pages. It is the release date, so that the pages change only when the commands do.
const RELEASED: &str = "2026-12-20";

/// Print a manual page, or write them all
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc man demod | man -l -
  sattnc man --dir man1")]
pub struct Args {
    /// The command whose page to print [default: sattnc itself]
    command: Vec<String>,
    /// Write every page into this folder
    #[arg(long, conflicts_with = "command")]
    dir: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut root = Cli::command().disable_help_subcommand(true);
        root.build();
        let Some(folder) = self.dir else {
            let unknown = || usage(format!("there is no command {}", self.command.join(" ")));
            let mut command = &root;
            for name in &self.command {
                command = command.find_subcommand(name).ok_or_else(unknown)?;
            }
            return print(&page(command)?);
        };
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        let mut waiting = vec![&root];
        while let Some(command) = waiting.pop() {
            let name = command.get_display_name().unwrap_or(command.get_name());
            let path = folder.join(format!("{name}.1"));
            fs::write(&path, page(command)?)
                .with_context(|| format!("cannot write {}", path.display()))?;
            waiting.extend(command.get_subcommands());
        }
        Ok(())
    }
}

/// Renders a command's manual page. The examples get their own section, which keeps their line breaks.
fn page(command: &Command) -> Result<Vec<u8>> {
    let name = command.get_display_name().unwrap_or(command.get_name());
    let manual = clap_mangen::Man::new(command.clone().after_help(None::<&str>));
    let mut page = Vec::new();
    manual
        .title(name.to_uppercase())
        .date(RELEASED)
        .source(concat!("sattnc ", env!("CARGO_PKG_VERSION")))
        .render(&mut page)?;
    page.extend(b".SH EXAMPLES\n.nf\n");
    let examples = command.get_after_help().cloned().unwrap_or_default();
    for line in examples.to_string().lines().skip(1) {
        let line = line.strip_prefix("  ").unwrap_or(line);
        let roff = line
            .replace('\\', "\\e")
            .replace('-', "\\-")
            .replace('\'', "\\(aq");
        page.extend(format!("\\&{roff}\n").bytes());
    }
    page.extend(b".fi\n");
    Ok(page)
}
