//! Where in the input a record was.

use std::fmt::{self, Display};
use std::sync::Arc;

/// A line of a named input, or a frame of it by its number.
#[derive(Debug, Clone, PartialEq)]
pub struct Place {
    pub file: Arc<str>,
    pub line: u64,
}

impl Place {
    /// The place of a line, or of a frame by its number, in the named input.
    pub fn new(file: impl Into<Arc<str>>, line: u64) -> Self {
        let file = file.into();
        Self { file, line }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}
