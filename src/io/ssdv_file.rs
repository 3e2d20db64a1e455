//! Reads SSDV packets that follow each other with nothing between them, as the ssdv program writes them.

use std::io::{self, Cursor, Read};

use super::Source;
use crate::pictures::ssdv;
use crate::util::hex;

/// The size of the packets, if the source is such a file. One packet is not enough if it may be a single raw frame.
pub fn packet_size(source: &mut Source, may_be_one_frame: bool) -> Option<usize> {
    let has_sync = ssdv::STARTS.iter().any(|start| source.starts_with(start));
    if !has_sync && !source.file_name().to_lowercase().ends_with(".ssdv") {
        return None;
    }
    let start = source.peek(ssdv::SIZE).ok()?;
    let size = ssdv::size_of_first(start)?;
    (!may_be_one_frame || source.peek(2 * size).ok()?.len() == 2 * size).then_some(size)
}

/// Turns each packet into a line of hex.
pub fn as_hex_lines(source: Source, size: usize) -> Source {
    source.through(|source| HexLines {
        source,
        size,
        line: Cursor::default(),
    })
}

struct HexLines {
    source: Source,
    size: usize,
    line: Cursor<Vec<u8>>,
}

impl Read for HexLines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            let length = ssdv::distance_to_next(self.source.peek(self.size)?);
            if length == 0 {
                return Ok(0);
            }
            let mut packet = vec![0; length];
            self.source.read_exact(&mut packet)?;
            self.line = Cursor::new((hex::to_string(&packet) + "\n").into_bytes());
        }
        self.line.read(buffer)
    }
}
