//! The files in which the robot and the tracker keep their state.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::driver::{Effects, Storage};
use super::files;
use crate::station::Edit;
use crate::station::robot::Logbook;
use crate::util::text::to_text;

/// The first line of the file of `tlm-encode --state`, without its version. The next line is the next sequence number.
const SEQUENCE_HEADER: &str = "sattnc telemetry sequence, version ";

/// A file that is locked for the run, and is replaced as a whole.
pub struct StateFile {
    path: PathBuf,
    /// The newest state, if it is not yet written. Only the last one before a flush is written.
    unstored: Option<Vec<u8>>,
    _lock: File,
}

impl StateFile {
    /// Locks, reads and rewrites (or creates) the file, so that a wrong path fails before any number is given out.
    fn open<T>(
        path: &Path,
        new: T,
        read: impl Fn(&[u8]) -> Result<T>,
        write: impl Fn(&T) -> Vec<u8>,
    ) -> Result<(Self, T)> {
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
        let state = match &stored[..] {
            [] => new,
            stored => read(stored).with_context(|| format!("{} is left alone", path.display()))?,
        };
        files::replace(path, &write(&state))?;
        Ok((file, state))
    }

    /// Opens the file of a sequence number. A new one begins with `first`.
    pub fn of_sequence(path: &Path, first: u32) -> Result<(Self, u32)> {
        let read = |stored: &[u8]| {
            let text = to_text(stored);
            let rest = text
                .strip_prefix(SEQUENCE_HEADER)
                .context("it does not hold a sequence number")?;
            let mut words = rest.split_whitespace();
            ensure!(
                words.next() == Some("1"),
                "it has a later version than this sattnc reads"
            );
            words
                .next()
                .and_then(|number| number.parse().ok())
                .context("its sequence number is damaged")
        };
        Self::open(path, first, read, |&next| stored_sequence(next))
    }
}

/// The contents of the file of a sequence number.
pub fn stored_sequence(next: u32) -> Vec<u8> {
    format!("{SEQUENCE_HEADER}1\n{next}\n").into_bytes()
}

impl Storage for StateFile {
    fn edit(&mut self, edit: Edit) -> Result<()> {
        if let Edit::Replace(_, state) = edit {
            self.unstored = Some(state);
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.unstored
            .take()
            .map_or(Ok(()), |state| files::replace(&self.path, &state))
    }
}

/// Makes the file the run's storage and returns its logbook. Without a path, it returns an empty logbook.
pub fn keep_logbook_in(path: Option<&Path>, effects: &mut Effects) -> Result<Logbook> {
    let Some(path) = path else {
        return Ok(Logbook::default());
    };
    let (file, logbook) = StateFile::open(
        path,
        Logbook::default(),
        |stored| Ok(Logbook::from_stored(stored)?),
        Logbook::to_stored,
    )?;
    effects.storage = Some(Box::new(file));
    Ok(logbook)
}
