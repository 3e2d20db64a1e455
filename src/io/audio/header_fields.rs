//! Helpers shared by the readers of audio headers.

use std::io::{self, Read};

use anyhow::{Context, Result};

use super::SampleFormat;

const CUT: &str = "the header ends before any audio";

/// The sample rate, channel count and sample format that a header states.
#[derive(Debug, PartialEq)]
pub struct PcmFormat {
    pub rate: u32,
    pub channels: usize,
    pub format: SampleFormat,
}

/// The next bytes of a header. Fails if it ends before them.
pub fn bytes<const N: usize>(input: &mut dyn Read) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes).ok().context(CUT)?;
    Ok(bytes)
}

/// Skips `count` bytes, or fewer if the input ends.
pub fn skip(input: &mut dyn Read, count: u64) -> Result<()> {
    io::copy(&mut input.take(count), &mut io::sink())?;
    Ok(())
}
