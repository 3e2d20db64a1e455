//! The ground station's folder. docs/pacsat.md gives its layout.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::Outbox;
use super::folder::Folder;
use crate::io::driver::Storage;
use crate::io::{files, report};
use crate::pacsat::{Broadcast, Change, FileId, Header, Holdings};
use crate::station::Edit;

const MARK: &str = "sattnc pacsat store, version ";
const VERSION: &str = "1";

/// A store whose version we can read.
pub struct Store {
    folder: PathBuf,
}

impl Store {
    /// Opens a store for reading, which is safe while another process writes.
    pub fn open(folder: &Path) -> Result<Self> {
        let mark = fs::read_to_string(folder.join("version"))
            .with_context(|| format!("{} is not a PACSAT store", folder.display()))?;
        match mark.trim().strip_prefix(MARK) {
            Some(VERSION) => Ok(Self {
                folder: folder.to_owned(),
            }),
            Some(other) => {
                bail!(
                    "the store {} has version {other}, and this sattnc reads version {VERSION}",
                    folder.display()
                )
            }
            None => bail!("{} is not a PACSAT store", folder.display()),
        }
    }

    /// Opens the store, and creates it first if there is none.
    pub fn open_or_create(folder: &Path) -> Result<Self> {
        if !folder.join("version").exists() {
            ensure!(
                !folder.join("journal").exists(),
                "{} has a journal but no version file, so it is not used",
                folder.display()
            );
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot create {}", folder.display()))?;
            let mark = format!("{MARK}{VERSION}\n");
            files::replace(&folder.join("version"), mark.as_bytes())?;
        }
        Self::open(folder)
    }

    /// Its queue of uploads.
    pub fn outbox(&self) -> Outbox {
        Outbox::new(&self.folder)
    }

    /// Where a complete file is, or will be.
    pub fn file(&self, id: FileId) -> PathBuf {
        self.folder.join(format!("files/{id}.act"))
    }

    /// The header of a complete file.
    pub fn header(&self, id: FileId) -> Option<Header> {
        let mut start = Vec::new();
        let file = File::open(self.file(id)).ok()?;
        let mut reader = file.take(Header::MAX_LENGTH.into());
        reader.read_to_end(&mut start).ok()?;
        Header::read(&start).ok()
    }

    /// Reads all that the store holds.
    pub fn holdings(&self) -> Result<Holdings> {
        self.load(|_, _| Ok(())).map(|(holdings, _)| holdings)
    }

    /// Loads the holdings, and whether the journal was undamaged. `found` gets each file that the journal completes.
    fn load(&self, mut found: impl FnMut(FileId, &[u8]) -> Result<()>) -> Result<(Holdings, bool)> {
        // Open the journal first: a file is written before its pieces leave the journal, so none can be missed.
        let journal = match File::open(self.folder.join("journal")) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            journal => Some(journal.context("cannot open the store's journal")?),
        };
        let mut holdings = Holdings::new(self.complete_ids());
        let Some(mut journal) = journal.map(BufReader::new) else {
            return Ok((holdings, true));
        };
        let mut read = |count: usize| {
            let mut bytes = Vec::new();
            journal
                .by_ref()
                .take(count as u64)
                .read_to_end(&mut bytes)
                .context("cannot read the store's journal")?;
            anyhow::Ok(bytes)
        };
        let mut is_sound = true;
        loop {
            // A record is a PID, a length of two bytes, and a broadcast's info.
            let start = read(3)?;
            let [pid, low, high] = start[..] else {
                return Ok((holdings, is_sound && start.is_empty()));
            };
            let info = read(u16::from_le_bytes([low, high]).into())?;
            let Some(broadcast) = Broadcast::read(pid, &info) else {
                is_sound = false;
                continue;
            };
            if let Change::Complete(id, _, file) = holdings.take(&broadcast) {
                found(id, &file)?;
            }
        }
    }

    fn complete_ids(&self) -> BTreeSet<FileId> {
        let Ok(entries) = fs::read_dir(self.folder.join("files")) else {
            return BTreeSet::new();
        };
        let names = entries.flatten().map(|entry| entry.file_name());
        names
            .filter_map(|name| name.to_str()?.strip_suffix(".act")?.parse().ok())
            .collect()
    }
}

/// Write access to a store, which only one process may have.
pub struct StoreWriter {
    folder: Folder,
    /// The outbox to watch for new letters, if any.
    pub outbox: Option<Outbox>,
    _lock: File,
}

impl StoreWriter {
    /// Locks the store against other writers, loads its holdings, and repairs a damaged journal.
    pub fn open(store: &Store) -> Result<(Self, Holdings)> {
        let path = &store.folder;
        let lock = files::lock(&path.join("lock"))
            .with_context(|| format!("cannot use the store {}", path.display()))?;
        fs::create_dir_all(path.join("files"))
            .context("cannot create the store's folder of files")?;
        let mut folder = Folder::new(path);
        let (holdings, is_sound) = store.load(|id, file| {
            folder.edit(Edit::Replace(format!("files/{id}.act"), file.to_vec()))
        })?;
        if !is_sound {
            report::note(
                "the store's journal was cut short or damaged; the undamaged records were kept",
            );
            folder.edit(Edit::Replace("journal".to_owned(), holdings.to_journal()))?;
        }
        let writer = Self {
            folder,
            outbox: None,
            _lock: lock,
        };
        Ok((writer, holdings))
    }
}

impl Storage for StoreWriter {
    fn edit(&mut self, edit: Edit) -> Result<()> {
        self.folder.edit(edit)
    }

    fn arrivals(&mut self) -> Result<Vec<(String, Vec<u8>)>> {
        self.outbox
            .as_mut()
            .map_or(Ok(Vec::new()), Outbox::arrivals)
    }
}
