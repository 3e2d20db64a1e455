//! A file that never ends: at its end, reading waits for more.

use std::fs::File;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use crate::io::report;

const POLL: Duration = Duration::from_millis(100);

/// Reads a file, and then all that is added to it.
pub struct Followed {
    file: File,
    /// Set once the file's initial contents have been read.
    pub caught_up: Arc<AtomicBool>,
    initial_bytes_left: u64,
}

impl Followed {
    pub fn new(file: File) -> io::Result<Self> {
        let length = file.metadata()?.len();
        Ok(Self {
            file,
            caught_up: Arc::new(AtomicBool::new(length == 0)),
            initial_bytes_left: length,
        })
    }
}

impl Read for Followed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.file.read(buffer)?;
            let Some(last) = buffer[..count].last() else {
                thread::sleep(POLL);
                continue;
            };
            self.initial_bytes_left = self.initial_bytes_left.saturating_sub(count as u64);
            // In UTF-16, a line end is followed by a zero.
            if self.initial_bytes_left == 0
                && !self.caught_up.swap(true, Relaxed)
                && !b"\n\r\0".contains(last)
            {
                report::note(
                    "the last line of the sensor file is not used until it has a line end",
                );
            }
            return Ok(count);
        }
    }
}
