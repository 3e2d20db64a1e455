//! Keeps count of a file's entries, so that a wrong or huge file is refused before it fills the memory.

/// All the objects in space are about 60,000 entries.
const MAX_ENTRIES: usize = 300_000;
/// A table is limited by its cells too, because quotes can make all its lines one row.
pub const MAX_CELLS: usize = 40 * MAX_ENTRIES;
const MAX_BAD: usize = 10_000;
/// The most bytes in one entry. Real ones have under 2,000, and broken JSON is read this far for each entry.
pub const MAX_ENTRY: usize = 64 << 10;

/// An entry of a file that cannot be used.
#[derive(Debug, PartialEq)]
pub struct BadEntry {
    pub line: u64,
    pub cause: String,
}

/// Why a whole file is refused.
#[derive(Debug, thiserror::Error)]
pub enum ListError {
    #[error("it has more than {MAX_ENTRIES} entries")]
    TooManyEntries,
    #[error("it has more than {MAX_BAD} bad entries. The first is in line {}: {}", .0.line, .0.cause)]
    TooManyBad(BadEntry),
    #[error("it has a line of more than {MAX_ENTRY} bytes")]
    LongLine,
    #[error("it has more than {MAX_CELLS} cells")]
    TooManyCells,
}

/// The entries of one file that have been read.
#[derive(Default)]
pub struct Entries {
    count: usize,
    pub bad: Vec<BadEntry>,
}

impl Entries {
    /// Takes what came of the entry in this line.
    pub fn note(&mut self, line: u64, outcome: Result<(), String>) -> Result<(), ListError> {
        self.count += 1;
        self.bad
            .extend(outcome.err().map(|cause| BadEntry { line, cause }));
        if self.bad.len() > MAX_BAD {
            Err(ListError::TooManyBad(self.bad.swap_remove(0)))
        } else if self.count > MAX_ENTRIES {
            Err(ListError::TooManyEntries)
        } else {
            Ok(())
        }
    }
}
