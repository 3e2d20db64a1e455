//! What SDR programs put in a recording's header: a WAV's `auxi` chunk, KiwiSDR's chunks, and SatDump's ZIQ.

use std::io::{self, Read};

use anyhow::{Context, Result};
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::SampleFormat;
use super::header_fields::{PcmFormat, bytes, skip};
use crate::format::Stamp;
use crate::io::source::{Source, unpack_unfinished_zstandard};
use crate::util::number::little_endian;

pub const ZIQ: &[u8; 4] = b"ZIQ_";
/// The bytes before a WAV's first chunk, and those of a chunk's name and length.
const RIFF_HEADER: usize = 12;
const CHUNK_HEADER: usize = 8;

/// What a header says besides the format of its samples.
#[derive(Clone, Copy, Default)]
pub struct SdrHeader {
    pub is_iq: bool,
    /// The time of the first sample, and the frequency at the centre in hertz.
    pub start: Option<Stamp>,
    pub centre: Option<f64>,
    packing: Packing,
}

#[derive(Clone, Copy, Default)]
enum Packing {
    #[default]
    Plain,
    Zstandard,
    /// In many `data` chunks, of which the first has this many bytes.
    Chunks(u64),
}

/// Reads a ZIQ header: whether it is compressed, the bits of a sample, the rate, and a note with its length.
pub fn read_ziq(input: &mut dyn Read) -> Result<Option<PcmFormat>> {
    let [.., bits] = bytes::<6>(input)?;
    let rate = u64::from_le_bytes(bytes(input)?);
    let note = u64::from_le_bytes(bytes(input)?);
    skip(input, note)?;
    let formats = [
        (8, SampleFormat::S8),
        (16, SampleFormat::S16le),
        (32, SampleFormat::F32le),
    ];
    let (_, format) = formats
        .into_iter()
        .find(|format| format.0 == bits)
        .with_context(|| format!("ZIQ has 8, 16 or 32 bits in a sample, and this claims {bits}"))?;
    Ok(Some(PcmFormat {
        rate: rate.try_into().unwrap_or(u32::MAX),
        channels: 2,
        format,
    }))
}

impl SdrHeader {
    /// From a whole header, up to the first sample.
    pub fn of(header: &[u8], channels: usize) -> Self {
        let mut read = Self::default();
        if let Some([is_compressed, ..]) = header.strip_prefix(ZIQ) {
            read.is_iq = true;
            if *is_compressed != 0 {
                read.packing = Packing::Zstandard;
            }
        }
        let is_wav = header.get(8..RIFF_HEADER) == Some(b"WAVE");
        let mut rest = header
            .get(RIFF_HEADER..)
            .filter(|_| is_wav)
            .unwrap_or_default();
        let mut is_kiwi = false;
        while let Some((head, body)) = rest.split_at_checked(CHUNK_HEADER) {
            let length = little_endian(&head[4..]);
            match &head[..4] {
                b"auxi" => read.take_auxi(body),
                b"kiwi" => is_kiwi = true,
                b"data" if is_kiwi => {
                    read.is_iq = channels == 2;
                    read.packing = Packing::Chunks(length);
                }
                _ => {}
            }
            rest = body
                .get(length.next_multiple_of(2) as usize..)
                .unwrap_or_default();
        }
        read
    }

    /// The chunk has the start and the stop in UTC, each as Windows' `SYSTEMTIME`, and then the frequency. A chunk with
    /// no valid time is of another kind.
    fn take_auxi(&mut self, chunk: &[u8]) {
        let Some(chunk) = chunk.first_chunk::<36>() else {
            return;
        };
        let field = |index: usize| little_endian(&chunk[2 * index..][..2]) as i32;
        let [month, day, hour, minute, second] =
            [1, 3, 4, 5, 6].map(|index| field(index).min(99) as i8);
        let nanoseconds = field(7).min(1000) * 1_000_000;
        let time = DateTime::new(
            field(0) as i16,
            month,
            day,
            hour,
            minute,
            second,
            nanoseconds,
        );
        if let Ok(time) = time.and_then(|time| TimeZone::UTC.to_timestamp(time)) {
            self.start = Some(Stamp::Utc(time));
            self.centre = Some(little_endian(&chunk[32..]) as f64).filter(|&hertz| hertz > 0.0);
        }
    }

    /// The samples that follow the header.
    pub fn unpacked(&self, source: Source) -> Source {
        match self.packing {
            Packing::Plain => source,
            Packing::Zstandard => unpack_unfinished_zstandard(source),
            Packing::Chunks(left) => source.through(|source| DataChunks { source, left }),
        }
    }
}

/// The contents of all `data` chunks.
struct DataChunks {
    source: Source,
    /// The bytes of the current one that have not been read.
    left: u64,
}

impl Read for DataChunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.left == 0 {
            let Ok(head) = bytes::<CHUNK_HEADER>(&mut self.source) else {
                return Ok(0);
            };
            let length = little_endian(&head[4..]);
            if head.starts_with(b"data") {
                self.left = length;
            } else {
                skip(&mut self.source, length.next_multiple_of(2)).map_err(io::Error::other)?;
            }
        }
        let count = self.source.by_ref().take(self.left).read(buffer)?;
        self.left -= count as u64;
        Ok(count)
    }
}
