//! Ogg Vorbis, FLAC and MP3.

use std::io::ErrorKind;

use anyhow::{Context, Result, bail};
use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};

use crate::io::Source;

pub fn has_magic(start: &[u8]) -> bool {
    [&b"OggS"[..], b"fLaC", b"ID3"]
        .iter()
        .any(|magic| start.starts_with(magic))
}

/// Whether this could be an MP3 frame header. Raw audio often could.
pub fn could_be_mp3(start: &[u8]) -> bool {
    matches!(*start, [0xff, version, rates, ..] if version & 0xe6 == 0xe2 && !matches!(rates >> 4, 0 | 15) && rates & 12 != 12)
}

pub struct Compressed {
    container: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: u32,
    pub rate: u32,
    pub channels: usize,
}

impl Compressed {
    pub fn open(source: Source) -> Result<Self> {
        let stream =
            MediaSourceStream::new(Box::new(ReadOnlySource::new(source)), Default::default());
        let container = symphonia::default::get_probe().probe(
            &Hint::new(),
            stream,
            Default::default(),
            Default::default(),
        );
        Self::start(container.context("cannot read this as Ogg Vorbis, FLAC or MP3")?)
    }

    fn start(container: Box<dyn FormatReader>) -> Result<Self> {
        const UNKNOWN: &str =
            "the audio is not Vorbis, FLAC or MP3: convert it with `ffmpeg -i FILE -f wav -`";
        let track = container.default_track(TrackType::Audio).context(UNKNOWN)?;
        let parameters = track
            .codec_params
            .as_ref()
            .and_then(|parameters| parameters.audio())
            .context(UNKNOWN)?;
        Ok(Self {
            decoder: symphonia::default::get_codecs()
                .make_audio_decoder(parameters, &Default::default())
                .ok()
                .context(UNKNOWN)?,
            track: track.id,
            rate: parameters
                .sample_rate
                .context("the audio does not state its sample rate")?,
            channels: parameters
                .channels
                .as_ref()
                .map_or(1, |channels| channels.count()),
            container,
        })
    }

    /// A packet that does not decode is left out, and a file that was cut short simply ends.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let packet = match self.container.next_packet() {
            Ok(Some(packet)) => packet,
            Ok(None) => return Ok(false),
            Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                return Ok(false);
            }
            Err(Error::ResetRequired) => {
                bail!("a second stream follows the first: split the file, or convert it with sox")
            }
            Err(error) => return Err(error).context("the audio is damaged"),
        };
        if packet.track_id == self.track
            && let Ok(audio) = self.decoder.decode(&packet)
        {
            if (audio.spec().rate(), audio.spec().channels().count()) != (self.rate, self.channels)
            {
                bail!("the sample rate or the number of channels changes within the file");
            }
            samples.resize(audio.samples_interleaved(), 0.0);
            audio.copy_to_slice_interleaved(samples.as_mut_slice());
        }
        Ok(true)
    }
}
