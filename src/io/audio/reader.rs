//! Reads audio of any format as interleaved samples from −1 to 1.

use std::io::{self, Read};

use anyhow::{Context, Result, bail};

use super::compressed::{self, Compressed};
use super::header_fields::{PcmFormat, skip};
use super::headers;
use super::joined::Joined;
use super::pcm::{AudioSpec, SampleFormat};
use super::pcm_stream::Pcm;
use super::sdr_headers::SdrHeader;
use crate::io::source::{Source, announced_kind, looks_like};

/// The most channels that are accepted. No station's sound card has more.
pub const MAX_CHANNELS: usize = 16;
/// The most bytes that are read as a header before the audio.
const MAX_HEADER: u64 = 64 << 20;

/// How to read audio that has no header.
#[derive(Debug, Clone, Copy)]
pub struct RawFormat {
    pub rate: Option<u32>,
    pub format: SampleFormat,
    pub channels: usize,
}

enum Recording {
    Pcm(Pcm, AudioSpec),
    Compressed(Compressed),
}

/// Reads audio of any format, and recordings that have been joined.
pub struct AudioReader {
    /// The joined recordings. It is `None` for raw samples, where nothing marks the end of a recording.
    joined: Option<Joined>,
    recording: Recording,
    /// The number of packets that did not decode, in all recordings so far.
    pub damaged: u64,
    /// What the header of the first recording says.
    pub sdr_header: SdrHeader,
}

impl AudioReader {
    /// Detects the format and opens the audio. `raw` is used only if there is no header.
    pub fn open(mut source: Source, raw: RawFormat) -> Result<Self> {
        if headers::reader_for(source.peek(4)?).is_some() || compressed::is_recognised(&mut source)?
        {
            let joined = Joined::new(source);
            let (recording, sdr_header) =
                Recording::open(&joined)?.context("it has a tag and no audio")?;
            return Ok(Self {
                recording,
                sdr_header,
                joined: Some(joined),
                damaged: 0,
            });
        }
        if let Some(kind) = announced_kind(source.peek(12)?) {
            bail!(
                "this is {kind}, which is not supported: convert it with `ffmpeg -i FILE -f wav -`"
            );
        }
        let Some(rate) = raw.rate else {
            match source.peek(64)? {
                [] => bail!("there is no audio: the input is empty"),
                start => bail!(
                    "this has no header of an audio format, and looks like {}. For raw samples give --rate (and \
                     --sample-format, unless they are s16le); convert other formats with sox or ffmpeg",
                    looks_like(start)
                ),
            }
        };
        Ok(Self::of_raw(source, rate, raw))
    }

    /// Reads samples that surely have no header.
    pub fn of_raw(source: Source, rate: u32, raw: RawFormat) -> Self {
        let spec = AudioSpec {
            rate,
            channels: raw.channels,
        };
        Self {
            joined: None,
            sdr_header: SdrHeader::default(),
            recording: Recording::Pcm(Pcm::new(source, raw.format), spec),
            damaged: 0,
        }
    }

    /// Replaces `samples` with those that have arrived. `None` at the end.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> Result<Option<AudioSpec>> {
        loop {
            samples.clear();
            let spec = match &mut self.recording {
                Recording::Pcm(pcm, spec) => pcm.read(samples)?.then_some(*spec),
                Recording::Compressed(file) => {
                    let spec = file.read(samples);
                    self.damaged += std::mem::take(&mut file.damaged);
                    spec?
                }
            };
            match spec {
                Some(AudioSpec { channels, .. }) if !(1..=MAX_CHANNELS).contains(&channels) => {
                    bail!(
                        "the audio claims {channels} channels, and 1 to {MAX_CHANNELS} are supported"
                    );
                }
                None if self.open_next()? => {}
                spec => return Ok(spec),
            }
        }
    }

    /// Whether the samples have no header, so that their rate and format may not be those given.
    pub fn is_raw(&self) -> bool {
        self.joined.is_none()
    }

    /// For raw input: another format, if the bytes look like that one.
    pub fn likelier_format(&self) -> Option<SampleFormat> {
        match &self.recording {
            Recording::Pcm(pcm, _) if self.joined.is_none() => pcm.likelier_format(),
            _ => None,
        }
    }

    fn open_next(&mut self) -> Result<bool> {
        if let Some(joined) = &self.joined
            && joined.skip_rest()?
            && let Some((recording, _)) =
                Recording::open(joined).context("in a recording that follows the first")?
        {
            self.recording = recording;
            return Ok(true);
        }
        Ok(false)
    }
}

impl Recording {
    /// Opens the next recording. Returns `None` if only an ID3 tag is left, since a tag may also end a file.
    fn open(joined: &Joined) -> Result<Option<(Self, SdrHeader)>> {
        let mut source = joined.whole();
        let mut has_tag = false;
        while let &[b'I', b'D', b'3', _, _, _, a, b, c, d] = source.peek(10)? {
            let length = [a, b, c, d]
                .iter()
                .fold(0, |length, byte| length << 7 | u64::from(byte & 0x7f));
            skip(&mut *source, 10 + length)?;
            has_tag = true;
        }
        let mut layout = None;
        let mut sdr_header = SdrHeader::default();
        if let Some(read_header) = headers::reader_for(source.peek(4)?) {
            let mut header = Copied {
                input: source.by_ref().take(MAX_HEADER),
                copy: Vec::new(),
            };
            layout = read_header(&mut header)?;
            let header = header.copy;
            match &layout {
                Some(layout) => sdr_header = SdrHeader::of(&header, layout.channels),
                None => source.put_back(&header),
            }
        }
        drop(source);
        if let Some(PcmFormat {
            rate,
            channels,
            format,
        }) = layout
        {
            let pcm = Pcm::new(sdr_header.unpacked(joined.rest()), format);
            return Ok(Some((
                Self::Pcm(pcm, AudioSpec { rate, channels }),
                sdr_header,
            )));
        }
        match Compressed::open(joined.next()) {
            Err(_) if has_tag && joined.whole().peek(1)?.is_empty() => Ok(None),
            file => Ok(Some((Self::Compressed(file?), sdr_header))),
        }
    }
}

/// Keeps a copy of what is read.
struct Copied<R> {
    input: R,
    copy: Vec<u8>,
}

impl<R: Read> Read for Copied<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.copy.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
