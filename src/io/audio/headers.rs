//! The headers of formats that hold plain samples: AU, AIFF, CAF and sox's own. WAV is in `wav.rs`.
//!
//! The length of the data is ignored: a program that writes to a pipe cannot know it, and one that was killed never
//! set it. Tags after the data are therefore read as a few samples of noise.

use std::io::Read;

use anyhow::{Result, bail};

use super::SampleFormat::{self, *};
use super::header_fields::{PcmFormat, bytes, skip};
use super::{sdr_headers, wav};

/// A function that reads a header, up to the first sample. It returns `None` if the samples are compressed.
pub type HeaderReader = fn(&mut dyn Read) -> Result<Option<PcmFormat>>;

/// Returns the reader for the header that begins with these four bytes, or `None` for any other format.
pub fn reader_for(start: &[u8]) -> Option<HeaderReader> {
    Some(match start.first_chunk()? {
        b"RIFF" | b"RF64" | b"BW64" => wav::read_header,
        b".snd" => read_au,
        b".SoX" => read_sox,
        b"FORM" => read_aiff,
        b"caff" => read_caf,
        sdr_headers::ZIQ => sdr_headers::read_ziq,
        _ => return None,
    })
}

fn big_u32(input: &mut dyn Read) -> Result<u32> {
    bytes(input).map(u32::from_be_bytes)
}

fn read_au(input: &mut dyn Read) -> Result<Option<PcmFormat>> {
    skip(input, 4)?;
    let offset = big_u32(input)?;
    skip(input, 4)?;
    let format = match big_u32(input)? {
        1 => Mulaw,
        2 => S8,
        3 => S16be,
        4 => S24be,
        5 => S32be,
        6 => F32be,
        7 => F64be,
        27 => Alaw,
        other => bail!("AU coding {other} is not supported: convert it with `sox FILE -t wav -`"),
    };
    let rate = big_u32(input)?;
    let channels = big_u32(input)? as usize;
    skip(input, offset.saturating_sub(24).into())?;
    Ok(Some(PcmFormat {
        rate,
        channels,
        format,
    }))
}

/// Reads the header that `sox -p` writes on a little-endian machine.
fn read_sox(input: &mut dyn Read) -> Result<Option<PcmFormat>> {
    skip(input, 4)?;
    let offset = u32::from_le_bytes(bytes(input)?);
    skip(input, 8)?;
    let rate = f64::from_le_bytes(bytes(input)?).round() as u32;
    let channels = u32::from_le_bytes(bytes(input)?) as usize;
    // sox includes the 4-byte magic number in this length, and ffmpeg does not. Samples begin at a multiple of 8.
    skip(
        input,
        u64::from(offset).next_multiple_of(8).saturating_sub(28),
    )?;
    Ok(Some(PcmFormat {
        rate,
        channels,
        format: S32le,
    }))
}

fn read_aiff(input: &mut dyn Read) -> Result<Option<PcmFormat>> {
    let opening: [u8; 12] = bytes(input)?;
    let names_coding = match &opening[8..] {
        b"AIFF" => false,
        b"AIFC" => true,
        _ => bail!("this IFF file is not AIFF audio"),
    };
    let mut layout = None;
    loop {
        let name: [u8; 4] = bytes(input)?;
        let length = u64::from(big_u32(input)?).next_multiple_of(2);
        if &name == b"SSND" {
            let offset = big_u32(input)?;
            skip(input, 4 + u64::from(offset))?;
            return Ok(layout);
        }
        let mut chunk = input.take(length);
        if &name == b"COMM" {
            layout = read_aiff_format(&mut chunk, names_coding)?;
        }
        skip(&mut chunk, length)?;
    }
}

fn read_aiff_format(input: &mut dyn Read, names_coding: bool) -> Result<Option<PcmFormat>> {
    let channels = usize::from(u16::from_be_bytes(bytes(input)?));
    skip(input, 4)?;
    let width = u16::from_be_bytes(bytes(input)?).div_ceil(8);
    // The rate is an 80-bit float, whose mantissa has 63 bits after its point.
    let exponent = i32::from(u16::from_be_bytes(bytes(input)?)) - 16_383 - 63;
    let rate = (u64::from_be_bytes(bytes(input)?) as f64 * 2f64.powi(exponent)).round() as u32;
    let coding = if names_coding {
        bytes(input)?
    } else {
        *b"NONE"
    };
    let format = match &coding.to_ascii_lowercase()[..] {
        b"none" | b"twos" => SampleFormat::signed(width.into(), false),
        b"sowt" => SampleFormat::signed(width.into(), true),
        b"raw " => Some(U8),
        b"fl32" => Some(F32be),
        b"fl64" => Some(F64be),
        b"ulaw" => Some(Mulaw),
        b"alaw" => Some(Alaw),
        _ => None,
    };
    Ok(format.map(|format| PcmFormat {
        rate,
        channels,
        format,
    }))
}

fn read_caf(input: &mut dyn Read) -> Result<Option<PcmFormat>> {
    const IS_FLOAT: u32 = 1;
    const IS_LITTLE_ENDIAN: u32 = 2;
    // Skip the file header and the header of the description chunk, which always comes first.
    skip(input, 8 + 12)?;
    let rate = f64::from_be_bytes(bytes(input)?).round() as u32;
    let coding: [u8; 4] = bytes(input)?;
    let flags = big_u32(input)?;
    let frame_bytes = big_u32(input)?;
    skip(input, 4)?;
    let channels = big_u32(input)?;
    skip(input, 4)?;
    let width = frame_bytes / channels.max(1);
    let format = match &coding {
        b"lpcm" if flags & IS_FLOAT != 0 => {
            SampleFormat::float(width, flags & IS_LITTLE_ENDIAN != 0)
        }
        b"lpcm" => SampleFormat::signed(width, flags & IS_LITTLE_ENDIAN != 0),
        b"ulaw" => Some(Mulaw),
        b"alaw" => Some(Alaw),
        _ => None,
    };
    let Some(format) = format else {
        return Ok(None);
    };
    loop {
        let name: [u8; 4] = bytes(input)?;
        let length = u64::from_be_bytes(bytes(input)?);
        if &name == b"data" {
            // A 4-byte edit count comes before the samples.
            skip(input, 4)?;
            return Ok(Some(PcmFormat {
                rate,
                channels: channels as usize,
                format,
            }));
        }
        skip(input, length)?;
    }
}
