use std::io::Read;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::io::{Source, print};
use crate::pacsat::{Header, MAX_FILE};

/// Explain a PACSAT file's header, and check its checksums
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat header falcon/files/9bf.act")]
pub struct Args {
    /// A file that begins with a header, or - for stdin
    #[arg(default_value = "-")]
    file: PathBuf,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let source = Source::open(&self.file)?;
        let mut file = Vec::new();
        let name = source.name.clone();
        source
            .take(u64::from(MAX_FILE) + 1)
            .read_to_end(&mut file)
            .with_context(|| format!("cannot read {name}"))?;
        let header = Header::read(&file).context(name.clone())?;
        print(header.explain().as_bytes())?;
        Header::of_whole(&file).context(name)?;
        print(b"both checksums are right\n")
    }
}
