//! The PACSAT protocols: their frames and packets, file headers, and the pieces that have been received.

mod broadcast;
pub mod ftl0;
mod header;
mod holdings;
mod holes;
pub mod outbox;
mod pieces;
mod request;
mod wire;

pub use broadcast::{Broadcast, DirectoryPiece, Downlink, FilePiece, QueueState};
pub use header::{Envelope, Header, HeaderError, Upload, date};
pub use holdings::{Change, Holdings};
pub use request::{MAX_DIRECTORY_HOLES, Request};

use std::fmt;
use std::str::FromStr;

/// The limit on a file's size, because offsets have 24 bits.
pub const MAX_FILE: u32 = 1 << 24;
/// The number of data bytes in one file frame.
pub const BLOCK: usize = 244;

const PID_FILE: u8 = 0xbb;
const PID_DIRECTORY: u8 = 0xbd;

/// The upload times that a directory entry covers, including both ends. No other file was uploaded in this span.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TimeSpan {
    pub old: u32,
    pub new: u32,
}

/// A file's number, which is written in hex.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FileId(pub u32);

impl fmt::Display for FileId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:x}", self.0)
    }
}

impl FromStr for FileId {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        u32::from_str_radix(text.trim_start_matches("0x").trim_end_matches(".act"), 16)
            .map(Self)
            .map_err(|_| "expected a file's id in hex, as 9bf")
    }
}

/// The error codes with which a satellite refuses a request.
pub const BUSY: i32 = -1;
pub const NO_SUCH_FILE: i32 = -2;
