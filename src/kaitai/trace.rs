//! Where the values of one frame were read from.

use std::ops::Range;
use std::sync::Arc;

use super::Value;
use super::cell::Cell;
use super::process::Process;

/// Where the interpreter keeps a value that it has read.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Slot(usize),
    Element { list: usize, index: usize },
}

/// A value that was read.
pub struct Traced {
    pub holder: Holder,
    pub member: Arc<str>,
    pub cell: Cell,
}

/// Bytes that a process has made from others. Both are ranges in `Interpreter::bytes`.
pub struct Processed {
    pub process: Process,
    pub arguments: Vec<i64>,
    pub input: Range<usize>,
    pub output: Range<usize>,
}

/// What would let a frame be read further.
pub enum Need {
    /// These bytes at its end.
    More(Vec<u8>),
    /// This value in a field that the layout checks.
    Value(Cell, Value),
}

/// The notes on one frame.
#[derive(Default)]
pub struct Trace {
    /// Whether a length field is filled in, so that a field of any size can be changed to another.
    pub has_length: bool,
    pub values: Vec<Traced>,
    pub processed: Vec<Processed>,
    pub need: Option<Need>,
    /// The cell that is being read.
    pub last: Option<Cell>,
}

impl Trace {
    pub fn new(has_length: bool) -> Self {
        Self {
            has_length,
            ..Self::default()
        }
    }
}
