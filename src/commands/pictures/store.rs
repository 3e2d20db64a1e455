//! Keeps the pieces of pictures between runs, in a hidden folder beside the pictures.
//!
//! Each set is one file, `SERIES/NUMBER`. Its first line gives the version. The other lines are `picture PLACE NAME`
//! for each picture that has been written, `heard FIRST LAST` for the times, and `PLACE HEX` for each piece. New lines
//! are appended, and a later line for a place replaces an earlier one.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use walkdir::WalkDir;

use crate::io::files;
use crate::pictures::{Series, Set};
use crate::util::hex;

const FOLDER: &str = ".sattnc-pieces";
const TITLE: &str = "sattnc picture pieces, version ";
const VERSION: &str = "1";

/// A set as it is on the disk.
#[derive(Default, Clone, PartialEq)]
pub struct StoredSet {
    pub set: Set,
    /// The file of each of its pictures, by the place at which that begins.
    pub names: BTreeMap<u64, String>,
}

/// The hidden folder, which only one process may use at a time.
pub struct Store {
    folder: PathBuf,
    _lock: File,
}

/// Whether a name can only be that of a picture in the folder itself.
fn is_plain(name: &str) -> bool {
    name.strip_suffix(".jpg").is_some_and(|stem| {
        stem.chars()
            .all(|letter| letter.is_ascii_alphanumeric() || "-_".contains(letter))
    })
}

impl StoredSet {
    fn parse(text: &str) -> Result<Self> {
        let mut lines = text.lines();
        match lines.next().and_then(|line| line.strip_prefix(TITLE)) {
            Some(VERSION) => {}
            Some(other) => bail!("it is version {other}, and this sattnc reads version {VERSION}"),
            None => bail!("it is not a file of pieces"),
        }
        let mut set = Self::default();
        for (line, number) in lines.zip(2..) {
            set.take_line(line)
                .with_context(|| format!("line {number} is damaged"))?;
        }
        Ok(set)
    }

    fn take_line(&mut self, line: &str) -> Option<()> {
        // No satellite's place has more bits, and sums of places must not overflow.
        let place = |word: &str| word.parse().ok().filter(|place: &u64| place >> 48 == 0);
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["picture", start, name] if is_plain(name) => {
                self.names.insert(place(start)?, name.to_owned());
            }
            ["heard", first, last] => self
                .set
                .add_period(Some(first.parse().ok()?..=last.parse().ok()?)),
            [start, digits] => {
                self.set
                    .pieces
                    .insert(place(start)?, hex::read_unspaced(digits.as_bytes())?);
            }
            _ => return None,
        }
        Some(())
    }

    /// The lines that `earlier` lacks.
    fn lines_since(&self, earlier: &Self) -> Vec<u8> {
        let mut text = Vec::new();
        for (start, name) in self
            .names
            .iter()
            .filter(|(start, _)| !earlier.names.contains_key(start))
        {
            text.extend(format!("picture {start} {name}\n").bytes());
        }
        if let Some(heard) = self
            .set
            .heard
            .as_ref()
            .filter(|_| self.set.heard != earlier.set.heard)
        {
            text.extend(format!("heard {} {}\n", heard.start(), heard.end()).bytes());
        }
        for (place, bytes) in &self.set.pieces {
            if earlier.set.pieces.get(place) != Some(bytes) {
                text.extend(format!("{place} ").bytes());
                hex::write(bytes, &mut text);
                text.push(b'\n');
            }
        }
        text
    }

    /// Whether it has all that `earlier` had. It may not if a run has turned out to be of another picture.
    fn extends(&self, earlier: &Self) -> bool {
        let has_place = |place| self.set.pieces.contains_key(place);
        !earlier.set.pieces.is_empty() && earlier.set.pieces.keys().all(has_place)
    }
}

impl Store {
    /// The store in a folder of pictures. Both are made if they do not exist.
    pub fn open(pictures: &Path) -> Result<Self> {
        let folder = pictures.join(FOLDER);
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot make the folder {}", pictures.display()))?;
        let lock = files::lock(&folder.join("lock"))
            .with_context(|| format!("cannot use {}", pictures.display()))?;
        let entries = WalkDir::new(&folder).max_depth(2).into_iter().flatten();
        for left_by_a_kill in
            entries.filter(|entry| entry.file_type().is_file() && files::is_scratch(entry.path()))
        {
            let _ = fs::remove_file(left_by_a_kill.path());
        }
        Ok(Self {
            folder,
            _lock: lock,
        })
    }

    fn path(&self, series: &Series, number: usize) -> PathBuf {
        self.folder.join(&series.name).join(number.to_string())
    }

    /// All the sets of a series, in order.
    pub fn load(&self, series: &Series) -> Result<Vec<StoredSet>> {
        let read = |path: PathBuf| {
            let mut text = files::read(&path)?;
            // A kill or a full disk may have cut the last line, and later lines must not be joined to it.
            if let Some(end) = memchr::memrchr(b'\n', &text).filter(|end| end + 1 < text.len()) {
                text.truncate(end + 1);
                files::replace(&path, &text)?;
            }
            StoredSet::parse(&String::from_utf8_lossy(&text))
                .with_context(|| format!("cannot use {}", path.display()))
        };
        (0..)
            .map(|number| self.path(series, number))
            .take_while(|path| path.exists())
            .map(read)
            .collect()
    }

    /// Saves a set that was `earlier` until now. If it has only grown, the new lines are appended.
    pub fn save(
        &self,
        series: &Series,
        number: usize,
        set: &StoredSet,
        earlier: &StoredSet,
    ) -> Result<()> {
        let path = self.path(series, number);
        if set.extends(earlier) {
            let append = |mut file: File| {
                file.write_all(&set.lines_since(earlier))?;
                file.sync_data()
            };
            let appended = File::options().append(true).open(&path).and_then(append);
            return appended.with_context(|| format!("cannot write {}", path.display()));
        }
        let folder = self.folder.join(&series.name);
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        let title = format!("{TITLE}{VERSION}\n").into_bytes();
        files::replace(
            &path,
            &[title, set.lines_since(&StoredSet::default())].concat(),
        )
    }

    /// Replaces a picture atomically. The temporary file is in the hidden folder, where no viewer looks.
    pub fn write_picture(&self, path: &Path, jpeg: &[u8]) -> Result<()> {
        if fs::read(path).is_ok_and(|old| old == jpeg) {
            return Ok(());
        }
        files::replace_by_way_of(&self.folder, path, jpeg)
    }
}
