//! The files of a store's outbox. docs/pacsat.md gives their format.

use serde::{Deserialize, Serialize};

/// The outbox's folder in the store.
pub const OUTBOX: &str = "outbox";
const VERSION: u32 = 1;

/// The files of one letter (a queued upload). Each has one writer, so `send` and `outbox` can run beside `receive`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LetterFile {
    Progress,
    Cancel,
    File,
}

const ENDINGS: [(LetterFile, &str); 3] = [
    (LetterFile::Progress, "state"),
    (LetterFile::Cancel, "cancel"),
    (LetterFile::File, "act"),
];

impl LetterFile {
    /// The file's path in the store, for the letter with this number.
    pub fn name(self, letter: u32) -> String {
        format!("{OUTBOX}/{letter}.{}", ENDINGS[self as usize].1)
    }

    /// The inverse of `name`.
    pub fn of(name: &str) -> Option<(u32, Self)> {
        let file_name = name.strip_prefix(OUTBOX)?.strip_prefix('/')?;
        let (letter, ending) = file_name.split_once('.')?;
        let &(part, _) = ENDINGS.iter().find(|entry| entry.1 == ending)?;
        Some((letter.parse().ok()?, part))
    }
}

/// The state of an upload.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    #[default]
    Queued,
    Sending,
    Sent,
    Failed,
}

/// How far an upload has come.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    version: u32,
    pub state: State,
    /// The satellite's number for the file.
    pub id: Option<u32>,
    /// The satellite's last refusal.
    pub cause: Option<String>,
}

impl Default for Progress {
    fn default() -> Self {
        Self {
            version: VERSION,
            state: State::Queued,
            id: None,
            cause: None,
        }
    }
}

impl Progress {
    /// Parses stored progress. Fails if it has another format version.
    pub fn read(stored: &[u8]) -> Result<Self, String> {
        let progress: Self = serde_json::from_slice(stored).map_err(|cause| cause.to_string())?;
        if progress.version != VERSION {
            return Err(format!(
                "it has version {}, and this sattnc reads version {VERSION}",
                progress.version
            ));
        }
        Ok(progress)
    }

    /// Encodes the progress as JSON for storing.
    pub fn to_bytes(&self) -> Vec<u8> {
        serde_json::to_vec(self).unwrap_or_default()
    }

    /// Whether it has been sent or given up.
    pub fn is_over(&self) -> bool {
        matches!(self.state, State::Sent | State::Failed)
    }
}
