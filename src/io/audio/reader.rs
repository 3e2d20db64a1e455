//! Any audio as interleaved samples from −1 to 1.

use anyhow::{Result, bail};

use super::compressed::{self, Compressed};
use super::pcm::{Pcm, SampleFormat};
use super::wav;
use crate::io::source::{Source, looks_like};

pub const MAX_CHANNELS: usize = 16;

/// How to read audio that has no header.
#[derive(Debug, Clone, Copy)]
pub struct RawLayout {
    pub rate: Option<u32>,
    pub format: SampleFormat,
    pub channels: usize,
}

enum Coding {
    Pcm(Pcm),
    Compressed(Compressed),
}

pub struct AudioReader {
    pub rate: u32,
    pub channels: usize,
    coding: Coding,
}

impl AudioReader {
    /// A header, where there is one, overrides `raw`.
    pub fn open(mut source: Source, raw: RawLayout) -> Result<Self> {
        let start = source.peek(12)?.to_vec();
        let reader = if wav::is_wav(&start) {
            let layout = wav::read_header(&mut source)?;
            Self {
                rate: layout.rate,
                channels: layout.channels,
                coding: Coding::Pcm(Pcm::new(source, layout.format)),
            }
        } else if compressed::has_magic(&start)
            || raw.rate.is_none() && compressed::could_be_mp3(&start)
        {
            let file = Compressed::open(source)?;
            Self {
                rate: file.rate,
                channels: file.channels,
                coding: Coding::Compressed(file),
            }
        } else if let Some(rate) = raw.rate {
            Self {
                rate,
                channels: raw.channels,
                coding: Coding::Pcm(Pcm::new(source, raw.format)),
            }
        } else if start.is_empty() {
            bail!("there is no audio: the input is empty");
        } else {
            bail!(
                "this is not WAV, Ogg Vorbis, FLAC or MP3, and looks like {}. For raw samples give --rate (and --sample-format, \
                 unless they are s16le); convert other formats with sox or ffmpeg",
                looks_like(source.peek(64)?)
            );
        };
        if !(1..=MAX_CHANNELS).contains(&reader.channels) {
            bail!(
                "the audio claims {} channels, and 1 to {MAX_CHANNELS} are read",
                reader.channels
            );
        }
        Ok(reader)
    }

    /// Replaces `samples` with those that have arrived. Returns false at the end.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        samples.clear();
        match &mut self.coding {
            Coding::Pcm(pcm) => Ok(pcm.read(samples)?),
            Coding::Compressed(file) => file.read(samples),
        }
    }
}
