//! The robot's state file.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::driver::{Effects, Storage};
use super::files;
use crate::station::Edit;
use crate::station::robot::Logbook;

struct StateFile {
    path: PathBuf,
    /// The newest logbook, if it is not yet written. Only the last one before a flush is written.
    unstored: Option<Vec<u8>>,
    _lock: File,
}

impl StateFile {
    /// Locks, reads and rewrites (or creates) the file, so that a wrong path fails before any number is given out.
    fn open(path: &Path) -> Result<(Self, Logbook)> {
        let mut lock = path.as_os_str().to_owned();
        lock.push(".lock");
        let file = Self {
            path: path.to_owned(),
            unstored: None,
            _lock: files::lock(lock.as_ref())?,
        };
        let stored = if path.exists() {
            files::read(path)?
        } else {
            Vec::new()
        };
        let logbook = match &stored[..] {
            [] => Logbook::default(),
            stored => Logbook::from_stored(stored)
                .with_context(|| format!("{} is left alone", path.display()))?,
        };
        files::replace(path, &logbook.to_stored())?;
        Ok((file, logbook))
    }
}

impl Storage for StateFile {
    fn edit(&mut self, edit: Edit) -> Result<()> {
        if let Edit::Replace(_, logbook) = edit {
            self.unstored = Some(logbook);
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.unstored
            .take()
            .map_or(Ok(()), |logbook| files::replace(&self.path, &logbook))
    }
}

/// Makes the file the run's storage and returns its logbook. Without a path, it returns an empty logbook.
pub fn keep_logbook_in(path: Option<&Path>, effects: &mut Effects) -> Result<Logbook> {
    let Some(path) = path else {
        return Ok(Logbook::default());
    };
    let (file, logbook) = StateFile::open(path)?;
    effects.storage = Some(Box::new(file));
    Ok(logbook)
}
