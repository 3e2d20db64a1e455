//! The header of a WAV stream.

use std::io::Read;

use anyhow::{Context, Result, bail};

use super::header_fields::{PcmFormat, bytes, skip};
use super::{AudioSpec, SampleFormat};

const PCM: u16 = 1;
const MS_ADPCM: u16 = 2;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const IMA_ADPCM: u16 = 0x11;
const EXTENSIBLE: u16 = 0xfffe;
/// The data length that sox writes to a pipe and reads as "unknown".
const UNKNOWN_LENGTH: u32 = 0x7fff_f000;

/// Reads the header, up to the first sample. Returns `None` if the samples are compressed.
pub fn read_header(input: &mut dyn Read) -> Result<Option<PcmFormat>> {
    if &bytes::<12>(input)?[8..] != b"WAVE" {
        bail!("this RIFF file is not WAV audio");
    }
    let mut layout = None;
    loop {
        let name: [u8; 4] = bytes(input)?;
        let length = u64::from(u32::from_le_bytes(bytes(input)?)).next_multiple_of(2);
        let mut chunk = input.take(length);
        match &name {
            b"data" => return layout.context("the WAV header has no format chunk before its data"),
            b"fmt " => {
                let mut fields = Vec::new();
                chunk.by_ref().take(40).read_to_end(&mut fields)?;
                layout = Some(read_format(&fields)?);
            }
            _ => {}
        }
        skip(&mut chunk, length)?;
    }
}

fn read_format(fields: &[u8]) -> Result<Option<PcmFormat>> {
    let word = |at: usize| {
        fields
            .get(at..at + 2)
            .map(|pair| u16::from_le_bytes([pair[0], pair[1]]))
            .context("the WAV format chunk is too short")
    };
    let coding = if word(0)? == EXTENSIBLE {
        word(24)?
    } else {
        word(0)?
    };
    let bits = word(14)?;
    let format = match (coding, bits.div_ceil(8)) {
        (PCM, 1) => SampleFormat::U8,
        (PCM, 2) => SampleFormat::S16le,
        // Some recorders pad 24 bits to four bytes and say so only in the block size.
        (PCM, 3) if u32::from(word(12)?) != 4 * u32::from(word(2)?) => SampleFormat::S24le,
        (PCM, 3 | 4) => SampleFormat::S32le,
        (A_LAW, 1) => SampleFormat::Alaw,
        (MU_LAW, 1) => SampleFormat::Mulaw,
        (MS_ADPCM | IMA_ADPCM, _) => return Ok(None),
        (FLOAT, 4) => SampleFormat::F32le,
        (FLOAT, 8) => SampleFormat::F64le,
        _ => bail!(
            "WAV coding {coding:#06x} with {bits} bits is not supported: convert it with \
            `sox FILE -e signed -b 16 -t wav -`"
        ),
    };
    Ok(Some(PcmFormat {
        rate: u32::from(word(4)?) | u32::from(word(6)?) << 16,
        channels: usize::from(word(2)?),
        format,
    }))
}

/// What sattnc writes: 16 bits.
pub fn spec(AudioSpec { rate, channels }: AudioSpec) -> hound::WavSpec {
    hound::WavSpec {
        channels: channels as u16,
        sample_rate: rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    }
}

/// The header of such audio whose length is not known yet. sox would stop at the length that hound puts in it.
pub fn stream_header(audio: AudioSpec) -> Vec<u8> {
    let mut header = spec(audio).into_header_for_infinite_file();
    header[4..8].copy_from_slice(&(UNKNOWN_LENGTH + 36).to_le_bytes());
    header[40..].copy_from_slice(&UNKNOWN_LENGTH.to_le_bytes());
    header
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skips_chunks_of_odd_length_and_fails_on_every_cut() {
        let mut header = stream_header(AudioSpec {
            rate: 22_050,
            channels: 1,
        });
        header.splice(36..36, *b"LIST\x03\0\0\0abc\0");
        assert_eq!(
            read_header(&mut &header[..]).unwrap().unwrap(),
            PcmFormat {
                rate: 22_050,
                channels: 1,
                format: SampleFormat::S16le
            }
        );
        assert!((0..header.len()).all(|length| read_header(&mut &header[..length]).is_err()));
    }
}
