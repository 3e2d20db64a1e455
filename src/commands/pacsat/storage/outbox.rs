//! The letters that a store has to upload.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{Cursor, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use crate::io::files;
use crate::pacsat::Header;
use crate::pacsat::outbox::{LetterFile, OUTBOX, Progress};

/// A store's queue of uploads.
pub struct Outbox {
    store: PathBuf,
    /// The files that `arrivals` has already handled.
    seen: BTreeSet<(u32, LetterFile)>,
}

/// One upload in the queue.
pub struct Letter {
    pub number: u32,
    pub header: Header,
    pub progress: Progress,
    pub is_cancelled: bool,
}

impl Outbox {
    /// Creates the outbox for the store in this folder.
    pub(super) fn new(store: &Path) -> Self {
        Self {
            store: store.to_owned(),
            seen: BTreeSet::new(),
        }
    }

    fn path(&self, number: u32, part: LetterFile) -> PathBuf {
        self.store.join(part.name(number))
    }

    fn read(&self, number: u32, part: LetterFile) -> Result<Vec<u8>> {
        files::read(&self.path(number, part))
    }

    fn parts(&self) -> Result<BTreeSet<(u32, LetterFile)>> {
        let entries = match fs::read_dir(self.store.join(OUTBOX)) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(BTreeSet::new()),
            entries => entries.context("cannot read the store's outbox")?,
        };
        let names = entries.flatten().map(|entry| entry.file_name());
        let parts =
            names.filter_map(|name| LetterFile::of(&format!("{OUTBOX}/{}", name.to_str()?)));
        Ok(parts.collect())
    }

    /// Reads a letter's progress. An unreadable file is an error, since a guess could send the letter twice.
    fn progress(&self, number: u32) -> Result<Progress> {
        let path = self.path(number, LetterFile::Progress);
        if !path.exists() {
            return Ok(Progress::default());
        }
        Progress::read(&self.read(number, LetterFile::Progress)?)
            .map_err(|cause| anyhow!("cannot use {}: {cause}", path.display()))
    }

    fn is_cancelled(&self, number: u32) -> bool {
        self.path(number, LetterFile::Cancel).exists()
    }

    /// Queues a letter and returns its number.
    pub fn add(&self, file: &[u8]) -> Result<u32> {
        let folder = self.store.join(OUTBOX);
        // Lock the folder, so that two processes cannot take the same number.
        let lock = || -> std::io::Result<File> {
            fs::create_dir_all(&folder)?;
            let lock = File::open(&folder)?;
            lock.lock()?;
            Ok(lock)
        };
        let _lock = lock().with_context(|| format!("cannot use {}", folder.display()))?;
        let last = self.parts()?.last().map_or(0, |&(number, _)| number);
        let number = last
            .checked_add(1)
            .context("the outbox has no number left")?;
        files::replace(&self.path(number, LetterFile::File), file)?;
        Ok(number)
    }

    /// Marks a letter, so that no more of it is sent.
    pub fn cancel(&self, number: u32) -> Result<()> {
        if !self.path(number, LetterFile::File).exists() {
            bail!("the outbox has no letter {number}");
        }
        if self.progress(number)?.is_over() {
            bail!("letter {number} has already been sent, has failed or was cancelled");
        }
        files::replace(&self.path(number, LetterFile::Cancel), b"")
    }

    /// All letters, in the order of their numbers.
    pub fn letters(&self) -> Result<Vec<Letter>> {
        let mut letters = Vec::new();
        for (number, part) in self.parts()? {
            if part == LetterFile::File {
                let header = Header::read(&self.read(number, part)?);
                letters.push(Letter {
                    number,
                    header: header.with_context(|| format!("letter {number}"))?,
                    progress: self.progress(number)?,
                    is_cancelled: self.is_cancelled(number),
                });
            }
        }
        Ok(letters)
    }

    /// Returns new cancellations and new unsent letters, each letter preceded by its progress file.
    pub(super) fn arrivals(&mut self) -> Result<Vec<(String, Vec<u8>)>> {
        let mut files = Vec::new();
        for (number, part) in self.parts()? {
            if !self.seen.insert((number, part)) {
                continue;
            }
            match part {
                LetterFile::Cancel => files.push((part.name(number), Vec::new())),
                LetterFile::File => {
                    let progress = self.progress(number)?;
                    if !progress.is_over() && !self.is_cancelled(number) {
                        files.push((LetterFile::Progress.name(number), progress.to_bytes()));
                        files.push((part.name(number), self.read(number, part)?));
                    }
                }
                LetterFile::Progress => {}
            }
        }
        Ok(files)
    }

    /// Whether any letter is still to be sent.
    pub fn has_work(&self) -> Result<bool> {
        let is_due = |letter: &Letter| !letter.progress.is_over() && !letter.is_cancelled;
        Ok(self.letters()?.iter().any(is_due))
    }
}

/// A PKZIP archive of one file.
pub fn zipped(name: &str, contents: &[u8]) -> Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    let options = options.compression_method(zip::CompressionMethod::Deflated);
    archive.start_file(name, options)?;
    archive.write_all(contents)?;
    Ok(archive.finish()?.into_inner())
}
