//! The files that a satellite is to broadcast.

use std::fs;
use std::path::Path;
use std::time::UNIX_EPOCH;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;

use crate::pacsat::{MAX_FILE, Upload};

/// They are all held in memory. Each needs room for a header within the protocol's 16 MiB.
const MAX_FILES: usize = 5000;
const MAX_TOTAL: u64 = 256 << 20;
const MAX_BODY: u64 = MAX_FILE as u64 - 1024;

/// The folder's own files, without hidden ones.
pub fn read_folder(folder: &Path) -> Result<Vec<Upload>> {
    let entries = fs::read_dir(folder)
        .with_context(|| format!("cannot read the folder {}", folder.display()))?;
    let (mut uploads, mut total) = (Vec::new(), 0);
    for path in entries
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.is_file())
        .sorted()
    {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        if name.starts_with('.') {
            continue;
        }
        let about = path.metadata()?;
        total += about.len();
        ensure!(
            about.len() <= MAX_BODY,
            "{} is larger than the {MAX_BODY} bytes that a PACSAT file can hold",
            path.display()
        );
        ensure!(
            total <= MAX_TOTAL && uploads.len() < MAX_FILES,
            "{} has more than {MAX_FILES} files or {MAX_TOTAL} bytes",
            folder.display()
        );
        let time = about
            .modified()?
            .duration_since(UNIX_EPOCH)
            .map_or(1, |time| time.as_secs().clamp(1, i32::MAX as u64) as u32);
        uploads.push(Upload {
            name,
            time,
            body: fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?,
        });
    }
    ensure!(
        !uploads.is_empty(),
        "{} has no file to serve",
        folder.display()
    );
    Ok(uploads)
}
