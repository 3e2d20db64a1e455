//! Keeps the pieces of pictures between runs, in a hidden folder beside the pictures.
//!
//! Each set is one file, `SERIES/NUMBER`. Its first line gives the version. The other lines are `picture PLACE NAME`
//! for each picture that has been written, and `PLACE HEX` for each piece.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::io::files;
use crate::pictures::{Pieces, Series};
use crate::util::hex;

const FOLDER: &str = ".sattnc-pieces";
const TITLE: &str = "sattnc picture pieces, version ";
const VERSION: &str = "1";

/// A set as it is on the disk.
#[derive(Default, Clone, PartialEq)]
pub struct StoredSet {
    pub pieces: Pieces,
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
            [start, digits] => {
                self.pieces
                    .insert(place(start)?, hex::read_unspaced(digits.as_bytes())?);
            }
            _ => return None,
        }
        Some(())
    }

    fn text(&self) -> Vec<u8> {
        let mut text = format!("{TITLE}{VERSION}\n").into_bytes();
        for (start, name) in &self.names {
            text.extend(format!("picture {start} {name}\n").bytes());
        }
        for (place, bytes) in &self.pieces {
            text.extend(format!("{place} ").bytes());
            hex::write(bytes, &mut text);
            text.push(b'\n');
        }
        text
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
            let text = files::read(&path)?;
            StoredSet::parse(&String::from_utf8_lossy(&text))
                .with_context(|| format!("cannot use {}", path.display()))
        };
        (0..)
            .map(|number| self.path(series, number))
            .take_while(|path| path.exists())
            .map(read)
            .collect()
    }

    /// Replaces one set atomically.
    pub fn save(&self, series: &Series, number: usize, set: &StoredSet) -> Result<()> {
        let folder = self.folder.join(&series.name);
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        files::replace(&self.path(series, number), &set.text())
    }

    /// Replaces a picture atomically. The temporary file is in the hidden folder, where no viewer looks.
    pub fn write_picture(&self, path: &Path, jpeg: &[u8]) -> Result<()> {
        files::replace_by_way_of(&self.folder, path, jpeg)
    }
}
