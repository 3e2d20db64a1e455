//! Ogg Vorbis, FLAC, MP3, AAC, ALAC and ADPCM, through symphonia.

use std::io::ErrorKind;

use anyhow::{Context, Result};
use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::packet::Packet;
use symphonia::core::units::Duration;

use super::AudioSpec;
use crate::io::Source;

const UNKNOWN: &str =
    "this audio coding is not supported: convert it with `ffmpeg -i FILE -f wav -`";
/// How many frame headers in a row identify MP3 or ADTS. Raw samples often look like one header by chance.
const FRAMES_TO_TELL: usize = 3;

/// Whether the source is in one of these formats. MP3 and ADTS may have only frame headers, and no file header.
pub fn is_recognised(source: &mut Source) -> Result<bool> {
    let start = source.peek(12)?;
    let has_magic = [&b"OggS"[..], b"fLaC", b"ID3"]
        .iter()
        .any(|magic| start.starts_with(magic));
    if has_magic || is_mp4(start) {
        return Ok(true);
    }
    let mut at = 0;
    for _ in 0..FRAMES_TO_TELL {
        match source.peek(at + 6)?.get(at..).and_then(frame_length) {
            Some(length) => at += length,
            None => return Ok(false),
        }
    }
    Ok(true)
}

fn is_mp4(start: &[u8]) -> bool {
    start.get(4..8) == Some(b"ftyp")
}

/// The length of the MP3 or ADTS frame that has this header, if it is one.
fn frame_length(header: &[u8]) -> Option<usize> {
    /// Bit rates in kbit/s, for MPEG-1 and for the later versions.
    const BIT_RATES: [[usize; 14]; 2] = [
        [
            32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320,
        ],
        [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
    ];
    let &[0xff, version, rates, high, middle, low] = header else {
        return None;
    };
    if version & 0xf6 == 0xf0 {
        let length = usize::from(high & 3) << 11 | usize::from(middle) << 3 | usize::from(low >> 5);
        return (length > 7 && rates >> 2 & 15 < 12).then_some(length);
    }
    let (bit_rates, divisor, bytes_a_kilobit) = match version & 0xfe {
        0xfa => (BIT_RATES[0], 1, 144_000),
        0xf2 => (BIT_RATES[1], 2, 72_000),
        0xe2 => (BIT_RATES[1], 4, 72_000),
        _ => return None,
    };
    let bit_rate = bit_rates.get(usize::from(rates >> 4).checked_sub(1)?)?;
    let rate = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))? / divisor;
    Some(bytes_a_kilobit * bit_rate / rate + usize::from(rates >> 1 & 1))
}

/// A compressed recording that is being decoded.
pub struct Compressed {
    container: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: u32,
    /// The number of packets that were skipped because they did not decode.
    pub damaged: u64,
}

impl Compressed {
    /// Reads the container's header, and finds a decoder for its audio.
    pub fn open(mut source: Source) -> Result<Self> {
        let start = source.peek(12)?;
        // MP4 and CAF may have their index after their audio, so they need a seekable file.
        let media: Box<dyn MediaSource> = if is_mp4(start) || start.starts_with(b"caff") {
            Box::new(source.into_file()?)
        } else {
            Box::new(ReadOnlySource::new(source))
        };
        let stream = MediaSourceStream::new(media, Default::default());
        let container = symphonia::default::get_probe()
            .probe(&Hint::new(), stream, Default::default(), Default::default())
            .context("cannot read this audio")?;
        let (track, decoder) = decoder_for(&*container)?;
        Ok(Self {
            container,
            decoder,
            track,
            damaged: 0,
        })
    }

    /// Decodes the next packet into `samples`, skipping damaged packets. A truncated file ends without an error.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> Result<Option<AudioSpec>> {
        loop {
            let mut packet = match self.container.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track => packet,
                Ok(Some(_)) => continue,
                Ok(None) => return Ok(None),
                Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                    return Ok(None);
                }
                Err(Error::ResetRequired) => {
                    (self.track, self.decoder) = decoder_for(&*self.container)?;
                    continue;
                }
                Err(error) => return Err(error).context("the audio is damaged"),
            };
            // In concatenated MP3s the first file states its own length, and all audio past it would be trimmed away.
            packet.trim_end = Duration::ZERO;
            let mut spec = self.decode(&packet, samples);
            if spec.is_none() {
                // A concatenated MP3 may change its sample rate, but a decoder accepts only the first rate it saw.
                (self.track, self.decoder) = decoder_for(&*self.container)?;
                spec = self.decode(&packet, samples);
            }
            if spec.is_some() {
                return Ok(spec);
            }
            self.damaged += 1;
        }
    }

    fn decode(&mut self, packet: &Packet, samples: &mut Vec<f32>) -> Option<AudioSpec> {
        let audio = self.decoder.decode(packet).ok()?;
        samples.resize(audio.samples_interleaved(), 0.0);
        audio.copy_to_slice_interleaved(samples.as_mut_slice());
        Some(AudioSpec {
            rate: audio.spec().rate(),
            channels: audio.spec().channels().count(),
        })
    }
}

/// The audio track's number, and a decoder for it.
fn decoder_for(container: &dyn FormatReader) -> Result<(u32, Box<dyn AudioDecoder>)> {
    let track = container.default_track(TrackType::Audio).context(UNKNOWN)?;
    let parameters = track
        .codec_params
        .as_ref()
        .and_then(|parameters| parameters.audio());
    let decoder = symphonia::default::get_codecs()
        .make_audio_decoder(parameters.context(UNKNOWN)?, &Default::default());
    Ok((track.id, decoder.ok().context(UNKNOWN)?))
}
