//! Input for a device that ends its commands with CR and discards line feeds.

use std::io::{self, Read};
use std::time::Duration;

use crate::io::Source;

/// If no CR comes in this many bytes, or input pauses for `TIMEOUT` after a line feed, lines end in line feeds.
const LOOK_AHEAD: usize = 4096;
const TIMEOUT: Duration = Duration::from_millis(200);

/// A reader that discards line feeds if the input has CRs. Otherwise it keeps them, so ordinary text files work.
pub struct CarriageReturns {
    source: Source,
    discards: Option<bool>,
}

impl CarriageReturns {
    /// Wraps a source. The search for CRs waits until the first read.
    pub fn new(source: Source) -> Self {
        Self {
            source,
            discards: None,
        }
    }

    fn has_carriage_returns(&mut self) -> io::Result<bool> {
        for count in 1..=LOOK_AHEAD {
            let start = self.source.peek(count)?;
            let has_line = start.contains(&b'\n');
            match start.get(count - 1).copied() {
                Some(b'\r') => return Ok(true),
                // The input has ended, or a zero byte shows UTF-16, where one byte is not one character.
                None | Some(0) => break,
                Some(_) if has_line && !self.source.will_have(count + 1, TIMEOUT) => {
                    break;
                }
                Some(_) => {}
            }
        }
        Ok(false)
    }
}

impl Read for CarriageReturns {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.discards.is_none() {
            self.discards = Some(self.has_carriage_returns()?);
        }
        loop {
            let count = self.source.read(buffer)?;
            if count == 0 || self.discards == Some(false) {
                return Ok(count);
            }
            let mut kept = buffer[..count].to_vec();
            kept.retain(|&byte| byte != b'\n');
            if !kept.is_empty() {
                return kept.as_slice().read(buffer);
            }
        }
    }
}
