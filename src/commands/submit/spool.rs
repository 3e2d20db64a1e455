//! The frames that have not been stored yet, a file for each. docs/gateways.md gives the format.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use itertools::Itertools;

use crate::io::{files, report};

const FIRST_LINE: &str = "sattnc submission, version 1\n";
pub const WAITING: &str = "waiting";
/// A file has this extension from before its POST until the answer, so that it is not sent twice after a kill.
pub const IN_DOUBT: &str = "doubt";
pub const REFUSED: &str = "refused";

/// A form on its way to the server.
pub struct Submission {
    pub form: String,
    /// The current path of its spool file, if it has one.
    pub file: Option<PathBuf>,
}

impl Submission {
    /// Renames its spool file to have this extension.
    pub fn mark(&mut self, ending: &str) -> Result<()> {
        let Some(file) = &mut self.file else {
            return Ok(());
        };
        let new = file.with_extension(ending);
        let renamed = fs::rename(&file, &new).and_then(|()| files::sync_folder_of(&new));
        renamed.with_context(|| format!("cannot rename {}", file.display()))?;
        *file = new;
        Ok(())
    }

    /// Removes its file, once the server has it.
    pub fn remove(&self) -> Result<()> {
        let Some(file) = &self.file else {
            return Ok(());
        };
        fs::remove_file(file).with_context(|| format!("cannot remove {}", file.display()))
    }
}

/// A folder of submissions, locked for this run.
pub struct Spool {
    folder: PathBuf,
    last: u64,
    _lock: File,
}

impl Spool {
    /// Opens and locks the spool. Also returns the submissions that earlier runs left waiting, oldest first.
    pub fn open(folder: &Path) -> Result<(Self, Vec<Submission>)> {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        let lock = files::lock(&folder.join("lock"))?;
        let mut spool = Self {
            folder: folder.to_owned(),
            last: 0,
            _lock: lock,
        };
        let mut waiting = Vec::new();
        let mut in_doubt = 0;
        let entries = fs::read_dir(folder)?.flatten();
        for file in entries.map(|entry| entry.path()).sorted() {
            let stem = file.file_stem().and_then(|stem| stem.to_str());
            let Some(number) = stem.and_then(|stem| stem.parse::<u32>().ok()) else {
                continue;
            };
            spool.last = spool.last.max(number.into());
            let ending = file.extension().unwrap_or_default();
            if ending == IN_DOUBT {
                in_doubt += 1;
            } else if ending == WAITING {
                let text = fs::read_to_string(&file)
                    .with_context(|| format!("cannot read {}", file.display()))?;
                let form = text.strip_prefix(FIRST_LINE).with_context(|| {
                    format!("{} is not a submission of version 1", file.display())
                })?;
                waiting.push(Submission {
                    form: form.trim_end().to_owned(),
                    file: Some(file),
                });
            }
        }
        if in_doubt > 0 {
            report::note(format_args!(
                "{in_doubt} in {} may have been stored already, and are not sent again unless \
                 renamed from .{IN_DOUBT} to .{WAITING}",
                folder.display()
            ));
        }
        Ok((spool, waiting))
    }

    /// Writes a form to a new file.
    pub fn add(&mut self, form: String) -> Result<Submission> {
        self.last += 1;
        let file = self.folder.join(format!("{:09}.{WAITING}", self.last));
        files::replace(&file, format!("{FIRST_LINE}{form}\n").as_bytes())?;
        Ok(Submission {
            form,
            file: Some(file),
        })
    }
}
