//! Decompresses gzip, xz, bzip2 and Zstandard, recognised by their first bytes. Concatenated streams are all read.

use std::io::{self, BufRead, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::{Failed, Source};

/// The memory limit for xz, in kilobytes. `xz -9` needs 65 MB.
const MAX_XZ_MEMORY: u32 = 512 << 10;

/// The most layers of compression. A download or a log rotation may compress a file a second time.
const MAX_LAYERS: usize = 4;

/// The source's contents, unpacked if it is compressed.
pub fn unpack(mut source: Source) -> Source {
    for _ in 0..MAX_LAYERS {
        let Some(compression) = Compression::of(&mut source) else {
            return source;
        };
        source = compression.unpack(source);
    }
    if Compression::of(&mut source).is_some() {
        let cause = format!("it is compressed too many times: the limit is {MAX_LAYERS}");
        return source.through(|_| Failed::new(&io::Error::other(cause)));
    }
    source
}

/// The contents of a Zstandard stream whose writer never ends it, as SatDump does not.
pub fn unpack_unfinished_zstandard(source: Source) -> Source {
    source.through(|packed| Zstandard::new(packed, true))
}

enum Compression {
    Gzip,
    Xz,
    Bzip2,
    Zstandard,
}

impl Compression {
    fn of(source: &mut Source) -> Option<Self> {
        if source.starts_with(b"\x1f\x8b\x08") {
            Some(Self::Gzip)
        } else if source.starts_with(b"\xfd7zXZ\0") {
            Some(Self::Xz)
        } else if is_bzip2(source) {
            Some(Self::Bzip2)
        } else if source.starts_with(b"\x28\xb5\x2f\xfd") || source.starts_with(b"\x50\x2a\x4d\x18")
        {
            Some(Self::Zstandard)
        } else {
            None
        }
    }

    fn unpack(self, source: Source) -> Source {
        match self {
            Self::Gzip => source.through(flate2::read::MultiGzDecoder::new),
            Self::Xz => source.through(|packed| {
                lzma_rust2::XzReader::new_mem_limit(BufReader::new(packed), true, MAX_XZ_MEMORY)
            }),
            Self::Bzip2 => source.through(bzip2::read::MultiBzDecoder::new),
            Self::Zstandard => source.through(|packed| Zstandard::new(packed, false)),
        }
    }
}

/// Whether the source is bzip2. `BZh` could begin a line of text, so the first block's magic number must follow.
fn is_bzip2(source: &mut Source) -> bool {
    source.starts_with(b"BZh")
        && source
            .peek(10)
            .is_ok_and(|start| start.ends_with(b"1AY&SY"))
}

struct Zstandard {
    packed: BufReader<Source>,
    frame: FrameDecoder,
    may_be_unfinished: bool,
}

impl Zstandard {
    /// An empty last block, and a checksum.
    const ENDING: &[u8] = &[1, 0, 0, 0, 0, 0, 0];

    fn new(packed: Source, may_be_unfinished: bool) -> Self {
        Self {
            packed: BufReader::new(packed),
            frame: FrameDecoder::new(),
            may_be_unfinished,
        }
    }

    fn decode_block(&mut self) -> io::Result<()> {
        let one = || BlockDecodingStrategy::UptoBlocks(1);
        let mut decoded = self.frame.decode_blocks(&mut self.packed, one());
        // The decoder holds its last megabytes back until the stream has ended.
        if decoded.is_err() && self.may_be_unfinished && self.packed.fill_buf()?.is_empty() {
            decoded = self.frame.decode_blocks(Self::ENDING, one());
        }
        decoded.map(drop).map_err(io::Error::other)
    }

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
                self.decode_block()?;
                continue;
            }
            let stated = self
                .frame
                .get_checksum_from_data()
                .filter(|_| !self.may_be_unfinished);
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
