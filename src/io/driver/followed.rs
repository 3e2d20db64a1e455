//! A file that never ends: at its end, reading waits for more.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

const POLL: Duration = Duration::from_millis(100);

/// Reads a file, and then all that is added to it.
pub struct Followed {
    file: File,
    caught_up: Arc<AtomicBool>,
    /// The length of the last line of the file's initial contents, if that has no line end.
    unterminated: usize,
}

impl Followed {
    /// `caught_up` is set once the file's initial contents have been read.
    pub fn new(file: File, caught_up: Arc<AtomicBool>) -> Self {
        Self {
            file,
            caught_up,
            unterminated: 0,
        }
    }
}

impl Read for Followed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.file.read(buffer)? {
                // Add a newline once, or an unterminated last line would never be read.
                0 if !self.caught_up.swap(true, Relaxed) => return b"\n".as_slice().read(buffer),
                0 => thread::sleep(POLL),
                count if !self.caught_up.load(Relaxed) => {
                    self.unterminated = match memchr::memrchr2(b'\n', b'\r', &buffer[..count]) {
                        Some(end) => count - end - 1,
                        None => self.unterminated + count,
                    };
                    return Ok(count);
                }
                // That line was only half written, so it is read again from its start.
                count if self.unterminated > 0 => {
                    let back = std::mem::take(&mut self.unterminated) + count;
                    self.file.seek_relative(-(back as i64))?;
                }
                count => return Ok(count),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Write};

    use super::*;

    #[test]
    fn a_half_written_line_is_read_again_when_it_is_whole() {
        let mut writer = tempfile::NamedTempFile::new().unwrap();
        writer.write_all(b"1,2\n10,2").unwrap();
        let followed = Followed::new(writer.reopen().unwrap(), Arc::default());
        let mut lines = BufReader::new(followed).lines().map(Result::unwrap);
        assert_eq!(lines.nth(1).unwrap(), "10,2");
        writer.write_all(b"0\n").unwrap();
        assert_eq!(lines.next().unwrap(), "10,20");
    }
}
