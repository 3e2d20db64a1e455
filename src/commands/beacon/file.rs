//! The text of a beacon that comes from a file.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::format::escape;
use crate::io::files;

/// A file that is read again for each beacon.
pub struct BeaconFile {
    pub path: PathBuf,
    /// Whether it is sent unchanged. Its first contents decide that for the whole run.
    pub is_binary: bool,
    pub has_escapes: bool,
    pub may_be_empty: bool,
}

impl BeaconFile {
    pub fn read(&self) -> Result<Vec<u8>> {
        let bytes = if self.is_binary {
            files::read_small(&self.path)?
        } else if self.has_escapes {
            let text = files::read_text(&self.path)?;
            escape::read(text.strip_suffix(b"\n").unwrap_or(&text))
        } else {
            files::read_text(&self.path)?
        };
        ensure!(
            self.may_be_empty || !bytes.is_empty(),
            "{} is empty",
            self.path.display()
        );
        Ok(bytes)
    }
}
