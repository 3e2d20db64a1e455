//! Applies a stage's file edits to a folder.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::io::files;
use crate::station::Edit;

/// A folder that edits are made in.
pub struct Folder {
    pub path: PathBuf,
    /// The file that was last appended to, by its name.
    open: Option<(String, File)>,
}

impl Folder {
    /// Wraps a folder, which must already exist.
    pub fn new(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            open: None,
        }
    }

    /// Applies the edit at once.
    pub fn edit(&mut self, edit: Edit) -> Result<()> {
        let open = self.open.take();
        match edit {
            // The hidden temporary file goes in the top folder, so that subfolders only ever hold complete files.
            Edit::Replace(name, contents) => {
                files::replace_by_way_of(&self.path, &self.path.join(name), &contents)
            }
            Edit::Remove(name) => {
                let path = self.path.join(name);
                fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))
            }
            Edit::Append(name, bytes) => {
                let path = self.path.join(&name);
                let file = match open {
                    Some((known, file)) if known == name => Ok(file),
                    _ => File::options().create(true).append(true).open(&path),
                };
                file.and_then(|file| self.open.insert((name, file)).1.write_all(&bytes))
                    .with_context(|| format!("cannot write {}", path.display()))
            }
        }
    }
}
