//! Writes audio or I/Q to a file or a pipe.

use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::{AudioSpec, SampleFormat, wav};
use crate::io::output::{self, Content};

/// The most samples whose length a WAV header can state.
const MAX_WAV_SAMPLES: u32 = u32::MAX / 2 - 64;

enum Sink {
    /// A seekable WAV file. The lengths in its header are updated at each flush.
    File(hound::WavWriter<BufWriter<File>>),
    Stream(BufWriter<File>),
}

/// Writes WAV or raw samples.
pub struct AudioWriter {
    /// The output until the first samples come, so that a file's old contents are kept until then.
    untouched: Option<File>,
    is_named: bool,
    /// A file that describes the samples, and its text. It is written when they begin.
    pub metadata: Option<(PathBuf, String)>,
    spec: AudioSpec,
    raw: Option<SampleFormat>,
    sink: Option<Sink>,
    name: String,
}

impl AudioWriter {
    /// The formats that raw samples can be written in.
    pub const FORMATS: [SampleFormat; 4] = [
        SampleFormat::S8,
        SampleFormat::U8,
        SampleFormat::S16le,
        SampleFormat::F32le,
    ];

    /// Writes to `path`, or to the command's output if there is none or it is `-`. Without `raw` it is a 16-bit WAV.
    pub fn create(path: Option<&Path>, spec: AudioSpec, raw: Option<SampleFormat>) -> Result<Self> {
        let content = raw.map_or(Content::Wav, |_| Content::RawAudio);
        let path = path.filter(|path| *path != Path::new("-"));
        match path {
            Some(path) => content.check_name(path),
            None => output::announce(content)?,
        }
        let path = path.or(output::path());
        let file = match path {
            Some(path) => output::open_untouched(path)?,
            None => File::from(std::io::stdout().as_fd().try_clone_to_owned()?),
        };
        Ok(Self {
            untouched: Some(file),
            is_named: path.is_some(),
            metadata: None,
            spec,
            raw,
            sink: None,
            name: path.map_or("stdout".to_owned(), |path| path.display().to_string()),
        })
    }

    /// Empties the file and writes the header, unless that has been done.
    pub fn begin(&mut self) -> Result<()> {
        let Some(mut file) = self.untouched.take() else {
            return Ok(());
        };
        match &self.metadata {
            Some((path, text)) if output::path() == Some(path) => output::print(text.as_bytes())?,
            Some((path, text)) => crate::io::files::replace(path, text.as_bytes())?,
            None => {}
        }
        let is_file = file.metadata()?.is_file();
        if is_file && self.is_named {
            file.set_len(0)?;
        }
        let appending = rustix::fs::fcntl_getfl(&file)?.contains(rustix::fs::OFlags::APPEND);
        let seekable = is_file && !appending && file.stream_position()? == 0;
        let mut file = BufWriter::with_capacity(1 << 16, file);
        self.sink = Some(if seekable && self.raw.is_none() {
            Sink::File(hound::WavWriter::new(file, wav::spec(self.spec))?)
        } else {
            if self.raw.is_none() {
                file.write_all(&wav::stream_header(self.spec))?;
            }
            Sink::Stream(file)
        });
        Ok(())
    }

    /// Writes and flushes the samples. The header is delayed until the first sample, because sox does not recognise
    /// the format of a stream whose first read is short.
    pub fn write(&mut self, samples: impl Iterator<Item = f32>) -> Result<()> {
        let mut samples = samples.peekable();
        if samples.peek().is_none() {
            return Ok(());
        }
        self.begin()?;
        let written = match &mut self.sink {
            None => Ok(()),
            Some(Sink::File(wav)) => write_file(wav, samples.map(to_16_bits)),
            Some(Sink::Stream(out)) => samples
                .try_for_each(|sample| match self.raw {
                    Some(SampleFormat::S8) => {
                        out.write_all(&((sample * 127.0).round() as i8).to_le_bytes())
                    }
                    Some(SampleFormat::U8) => out.write_all(&[(sample * 127.5 + 128.0) as u8]),
                    Some(SampleFormat::F32le) => out.write_all(&sample.to_le_bytes()),
                    _ => out.write_all(&to_16_bits(sample).to_le_bytes()),
                })
                .and_then(|()| out.flush())
                .map_err(Into::into),
        };
        written.with_context(|| format!("cannot write to {}", self.name))
    }
}

fn to_16_bits(sample: f32) -> i16 {
    (sample * f32::from(i16::MAX)).round() as i16
}

fn write_file(
    wav: &mut hound::WavWriter<BufWriter<File>>,
    samples: impl Iterator<Item = i16>,
) -> Result<()> {
    let plain = |error| match error {
        hound::Error::IoError(error) => anyhow::Error::from(error),
        error => error.into(),
    };
    for sample in samples {
        if wav.len() >= MAX_WAV_SAMPLES {
            bail!("a WAV file ends at 4 GiB: use --raw or a lower --rate");
        }
        wav.write_sample(sample).map_err(plain)?;
    }
    wav.flush().map_err(plain)
}
