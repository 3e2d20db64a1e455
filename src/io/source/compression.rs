//! gzip, xz, bzip2 and Zstandard, recognised by their first bytes. Several joined together are all read.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::Source;

/// In kilobytes. `xz -9` needs 65 MB.
const MAX_XZ_MEMORY: u32 = 512 << 10;

/// The source's contents, unpacked if it is compressed.
pub fn unpack(mut source: Source) -> Source {
    if source.starts_with(b"\x1f\x8b\x08") {
        source.through(flate2::read::MultiGzDecoder::new)
    } else if source.starts_with(b"\xfd7zXZ\0") {
        source.through(|packed| {
            lzma_rust2::XzReader::new_mem_limit(BufReader::new(packed), true, MAX_XZ_MEMORY)
        })
    } else if is_bzip2(&mut source) {
        source.through(bzip2::read::MultiBzDecoder::new)
    } else if source.starts_with(b"\x28\xb5\x2f\xfd") || source.starts_with(b"\x50\x2a\x4d\x18") {
        source.through(|packed| Zstandard {
            packed: BufReader::new(packed),
            frame: FrameDecoder::new(),
        })
    } else {
        source
    }
}

/// `BZh` could begin a line of text, so the mark of the first block must follow.
fn is_bzip2(source: &mut Source) -> bool {
    source.starts_with(b"BZh")
        && source
            .peek(10)
            .is_ok_and(|start| start.ends_with(b"1AY&SY"))
}

struct Zstandard {
    packed: BufReader<Source>,
    frame: FrameDecoder,
}

impl Zstandard {
    fn begin_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.packed) {
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => io::copy(&mut (&mut self.packed).take(length.into()), &mut io::sink()).map(drop),
            begun => begun.map_err(io::Error::other),
        }
    }
}

impl Read for Zstandard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if !self.frame.is_finished() {
                let strategy = BlockDecodingStrategy::UptoBlocks(1);
                self.frame
                    .decode_blocks(&mut self.packed, strategy)
                    .map_err(io::Error::other)?;
                continue;
            }
            let stated = self.frame.get_checksum_from_data();
            if stated.is_some() && stated != self.frame.get_calculated_checksum() {
                return Err(io::Error::other("its checksum is wrong"));
            }
            if self.packed.fill_buf()?.is_empty() {
                return Ok(0);
            }
            self.begin_frame()?;
        }
        self.frame.read(buffer)
    }
}
