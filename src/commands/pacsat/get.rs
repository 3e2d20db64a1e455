use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::StoreArg;
use super::storage::{Store, UnpackedFile, safe_name};
use crate::commands::options::values;
use crate::io::{files, print_from_air, report};
use crate::pacsat::FileId;

/// Write a file's body, unzipped if it is PKZIP
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc pacsat get --store falcon 9bf --dir inbox")]
pub struct Args {
    /// The file's id, in hex
    id: FileId,
    #[command(flatten)]
    store: StoreArg,
    /// Write into this folder, with the sender's file names made safe; existing files are never replaced
    #[arg(long, conflicts_with = "output")]
    dir: Option<PathBuf>,
    /// Do not unzip
    #[arg(long)]
    raw: bool,
    /// The largest size to unzip
    #[arg(long, value_name = "SIZE", default_value = "64M", value_parser = values::size)]
    max_size: u64,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let store = Store::open(&self.store.store)?;
        let id = self.id;
        if !store.file(id).exists() {
            let holdings = store.holdings()?;
            match holdings.percent(id) {
                _ if !holdings.ids().contains(&id) => bail!("the store has no file {id}"),
                Some(percent) => bail!("file {id} is not complete: {percent} % has been received"),
                None => bail!("file {id} is not complete"),
            }
        }
        let bodies = UnpackedFile::unpack(&fs::read(store.file(id))?, !self.raw, self.max_size)
            .with_context(|| format!("file {id}"))?;
        if let Some(folder) = &self.dir {
            for path in write_all_or_none(folder, &bodies, id)? {
                print_from_air(format!("{}\n", path.display()).as_bytes())?;
            }
            return Ok(());
        }
        if bodies.len() > 1 {
            report::note(format_args!(
                "file {id} holds {} files, written one after another: --dir keeps them apart",
                bodies.len()
            ));
        }
        let all: Vec<u8> = bodies.into_iter().flat_map(|body| body.contents).collect();
        print_from_air(&all)
    }
}

/// Writes the files and returns their paths. On a failure it removes them, so that the command can be run again.
fn write_all_or_none(folder: &Path, bodies: &[UnpackedFile], id: FileId) -> Result<Vec<PathBuf>> {
    let mut written: Vec<PathBuf> = Vec::new();
    for (number, body) in (1..).zip(bodies) {
        let name = safe_name(&body.name).unwrap_or_else(|| id.to_string());
        let mut path = folder.join(&name);
        // Files from different folders of an archive may have the same name.
        if written.contains(&path) {
            path = folder.join(format!("{number}-{name}"));
        }
        if let Err(error) = files::create_new(&path, &body.contents) {
            for path in &written {
                let _ = fs::remove_file(path);
            }
            return Err(error);
        }
        written.push(path);
    }
    Ok(written)
}
