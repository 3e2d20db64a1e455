//! The robot's state file.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::files;
use crate::station::robot::Logbook;

pub struct StateFile {
    path: PathBuf,
    _lock: File,
}

impl StateFile {
    /// Makes the file if there is none, so that a wrong path shows before a number has been given out.
    pub fn open(path: &Path) -> Result<(Self, Logbook)> {
        let mut lock = path.as_os_str().to_owned();
        lock.push(".lock");
        let file = Self {
            path: path.to_owned(),
            _lock: files::lock(lock.as_ref())?,
        };
        let stored = if path.exists() {
            fs::read(path).with_context(|| format!("cannot read {}", path.display()))?
        } else {
            Vec::new()
        };
        let logbook = match &stored[..] {
            [] => Logbook::default(),
            stored => Logbook::from_stored(stored)
                .with_context(|| format!("{} is left alone", path.display()))?,
        };
        file.store(&logbook.to_stored())?;
        Ok((file, logbook))
    }

    pub fn store(&self, contents: &[u8]) -> Result<()> {
        files::replace(&self.path, contents)
    }
}
