//! The folder of files that a satellite broadcasts.

use std::fs;
use std::path::Path;
use std::time::UNIX_EPOCH;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;

use super::StoreWriter;
use super::folder::Folder;
use crate::io::driver::Storage;
use crate::io::files;
use crate::pacsat::{MAX_FILE, Upload};
use crate::station::Edit;
use crate::station::pacsat::{MAX_FILES, MAX_TOTAL, Rehearsal, is_partial};

/// The largest file body. It leaves room for a header within the protocol's 16 MiB.
pub const MAX_BODY: u64 = MAX_FILE as u64 - 1024;

/// The satellite's folder, which gets the uploads.
pub struct ServedFolder {
    folder: Folder,
    has_been_read: bool,
}

impl ServedFolder {
    /// Wraps a folder, which must already exist.
    pub fn new(path: &Path) -> Self {
        Self {
            folder: Folder::new(path),
            has_been_read: false,
        }
    }
}

impl Storage for ServedFolder {
    fn edit(&mut self, edit: Edit) -> Result<()> {
        self.folder.edit(edit)
    }

    /// Returns the unfinished uploads of earlier runs, on the first call only.
    fn arrivals(&mut self) -> Result<Vec<(String, Vec<u8>)>> {
        let mut files = Vec::new();
        if self.has_been_read {
            return Ok(files);
        }
        self.has_been_read = true;
        for entry in fs::read_dir(&self.folder.path)?.flatten() {
            if let Ok(name) = entry.file_name().into_string()
                && is_partial(&name)
            {
                files.push((name, files::read(&entry.path())?));
            }
        }
        Ok(files)
    }
}

/// The storage of a rehearsal: the satellite's folder and the ground station's store.
pub struct BothEnds {
    pub satellite: ServedFolder,
    pub ground: StoreWriter,
}

impl Storage for BothEnds {
    fn edit(&mut self, mut edit: Edit) -> Result<()> {
        let (Edit::Replace(name, _) | Edit::Append(name, _) | Edit::Remove(name)) = &mut edit;
        match name.strip_prefix(Rehearsal::SATELLITE_PREFIX) {
            Some(aboard) => {
                *name = aboard.to_owned();
                self.satellite.edit(edit)
            }
            None => self.ground.edit(edit),
        }
    }

    fn arrivals(&mut self) -> Result<Vec<(String, Vec<u8>)>> {
        Ok([self.satellite.arrivals()?, self.ground.arrivals()?].concat())
    }
}

/// Reads the files in the folder, skipping subfolders and hidden files.
pub fn read_folder(folder: &Path) -> Result<Vec<Upload>> {
    let entries = fs::read_dir(folder)
        .with_context(|| format!("cannot read the folder {}", folder.display()))?;
    let mut uploads = Vec::new();
    let mut total = 0;
    let paths = entries.flatten().map(|entry| entry.path());
    for path in paths.filter(|path| path.is_file()).sorted() {
        let name = path.file_name().unwrap_or_default().display().to_string();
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
        let body = files::read(&path)?;
        uploads.push(Upload { name, time, body });
    }

    Ok(uploads)
}
