//! The ground station's folder. docs/pacsat.md gives its layout.

use std::fs::{self, File};
use std::io::{BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::io::{files, report};
use crate::pacsat::{Broadcast, Change, FileId, Header, Holdings};
use crate::station::pacsat::Keep;

const MARK: &str = "sattnc pacsat store, version ";
const VERSION: &str = "1";

pub struct Store {
    folder: PathBuf,
}

impl Store {
    /// For reading, which is safe while another process writes.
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

    pub fn file(&self, id: FileId) -> PathBuf {
        self.folder.join(format!("files/{id}.act"))
    }

    /// The header of a complete file.
    pub fn header(&self, id: FileId) -> Option<Header> {
        let mut start = Vec::new();
        File::open(self.file(id))
            .ok()?
            .take(Header::MAX_LENGTH.into())
            .read_to_end(&mut start)
            .ok()?;
        Header::read(&start).ok()
    }

    pub fn holdings(&self) -> Result<Holdings> {
        self.load(|_, _| Ok(())).map(|(holdings, _)| holdings)
    }

    /// Also says whether the journal was sound. `found` gets any file that the journal alone completes.
    fn load(&self, mut found: impl FnMut(FileId, &[u8]) -> Result<()>) -> Result<(Holdings, bool)> {
        // The journal is opened first: a file is in place before its pieces leave, so none falls between the two.
        let journal = match File::open(self.folder.join("journal")) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            journal => Some(journal.context("cannot open the store's journal")?),
        };
        let names = fs::read_dir(self.folder.join("files"))
            .into_iter()
            .flatten()
            .flatten();
        let mut holdings = Holdings::new(
            names
                .filter_map(|entry| {
                    entry
                        .file_name()
                        .to_str()?
                        .strip_suffix(".act")?
                        .parse()
                        .ok()
                })
                .collect(),
        );
        let Some(mut journal) = journal.map(BufReader::new) else {
            return Ok((holdings, true));
        };
        let (mut is_sound, mut record) = (true, Vec::new());
        loop {
            let mut read = |count: usize| {
                record.clear();
                journal
                    .by_ref()
                    .take(count as u64)
                    .read_to_end(&mut record)
                    .context("cannot read the store's journal")
                    .map(|_| record.clone())
            };
            let [pid, low, high] = match read(3)?[..] {
                [pid, low, high] => [pid, low, high],
                ref rest => return Ok((holdings, is_sound && rest.is_empty())),
            };
            match Broadcast::read(pid, &read(u16::from_le_bytes([low, high]).into())?)
                .map(|broadcast| holdings.take(&broadcast))
            {
                Some(Change::Complete(id, _, file)) => found(id, &file)?,
                Some(_) => {}
                None => is_sound = false,
            }
        }
    }
}

fn record(broadcast: &Broadcast) -> Vec<u8> {
    let (pid, info) = broadcast.to_bytes();
    [&[pid][..], &(info.len() as u16).to_le_bytes(), &info].concat()
}

pub struct StoreWriter {
    store: Store,
    /// Opened for the first piece after each rewrite.
    journal: Option<File>,
    _lock: File,
}

impl StoreWriter {
    /// Makes the store if there is none, and keeps other writers out.
    pub fn open(folder: &Path) -> Result<(Self, Holdings)> {
        let is_new = !folder.join("version").exists();
        if is_new {
            ensure!(
                !folder.join("journal").exists(),
                "{} has a journal and no version, so it is left alone",
                folder.display()
            );
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot create {}", folder.display()))?;
        } else {
            Store::open(folder)?;
        }
        let lock = files::lock(&folder.join("lock"))
            .with_context(|| format!("cannot use the store {}", folder.display()))?;
        if is_new {
            files::replace(
                &folder.join("version"),
                format!("{MARK}{VERSION}\n").as_bytes(),
            )?;
        }
        fs::create_dir_all(folder.join("files"))
            .context("cannot create the store's folder of files")?;
        let mut writer = Self {
            store: Store::open(folder)?,
            journal: None,
            _lock: lock,
        };
        let (holdings, is_sound) = writer
            .store
            .load(|id, file| writer.replace(&writer.store.file(id), file))?;
        if !is_sound {
            report::note(
                "the store's journal was cut short or damaged; what was whole has been kept",
            );
            writer.keep(Keep::Only(holdings.broadcasts().collect()))?;
        }
        Ok((writer, holdings))
    }

    pub fn keep(&mut self, keep: Keep) -> Result<()> {
        let path = self.store.folder.join("journal");
        match keep {
            Keep::File(id, file) => self.replace(&self.store.file(id), &file),
            Keep::Only(broadcasts) => {
                self.journal = None;
                self.replace(
                    &path,
                    &broadcasts.iter().flat_map(record).collect::<Vec<u8>>(),
                )
            }
            Keep::Piece(broadcast) => {
                let journal = self
                    .journal
                    .take()
                    .map_or_else(|| File::options().create(true).append(true).open(&path), Ok);
                journal
                    .and_then(|journal| self.journal.insert(journal).write_all(&record(&broadcast)))
                    .with_context(|| format!("cannot write {}", path.display()))
            }
        }
    }

    /// The scratch file is outside `files/`, which never holds anything but whole files.
    fn replace(&self, path: &Path, contents: &[u8]) -> Result<()> {
        files::replace_through(&self.store.folder.join(".new"), path, contents)
    }
}
