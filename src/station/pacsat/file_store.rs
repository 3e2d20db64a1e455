//! The files that a simulated satellite holds.

use std::collections::BTreeMap;

use crate::pacsat::{FileId, Header, TimeSpan};

/// Limits on the number of files and their total size, because they are all held in memory.
pub const MAX_FILES: usize = 5000;
pub const MAX_TOTAL: u64 = 256 << 20;

/// A complete file.
pub(super) struct StoredFile {
    pub bytes: Vec<u8>,
    pub header: Header,
    pub uploaded: u32,
    /// The upload times that it covers in the directory.
    pub times: TimeSpan,
}

/// The satellite's complete files.
#[derive(Default)]
pub(super) struct FileStore {
    pub files: BTreeMap<FileId, StoredFile>,
    pub newest: Option<FileId>,
    bytes: u64,
}

impl FileStore {
    /// The earliest upload time for the next file. No two files may have the same upload time.
    pub fn next_time(&self) -> u32 {
        self.newest
            .map_or(0, |id| self.files[&id].uploaded.saturating_add(1))
    }

    /// Adds a file. `time` must not be earlier than `next_time`.
    pub fn add(&mut self, id: FileId, bytes: Vec<u8>, time: u32) {
        let Ok(header) = Header::read(&bytes) else {
            return;
        };
        let times = TimeSpan {
            old: self.next_time(),
            new: time,
        };
        if let Some(before) = self.newest.and_then(|id| self.files.get_mut(&id)) {
            before.times.new = time - 1;
        }
        self.bytes += bytes.len() as u64;
        let file = StoredFile {
            bytes,
            header,
            uploaded: time,
            times,
        };
        self.files.insert(id, file);
        self.newest = Some(id);
    }

    /// The header of a stored file.
    pub fn header(&self, id: FileId) -> Option<&Header> {
        self.files.get(&id).map(|file| &file.header)
    }

    /// The highest file number in use.
    pub fn last_id(&self) -> Option<FileId> {
        self.files.keys().next_back().copied()
    }

    /// Whether one more file of this length is within the limits.
    pub fn has_room_for(&self, length: usize) -> bool {
        self.files.len() < MAX_FILES && self.bytes + length as u64 <= MAX_TOTAL
    }
}
