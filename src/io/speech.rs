//! Text to audio, through espeak-ng.

use std::io::{Cursor, ErrorKind, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

use super::Source;
use super::audio::{AudioReader, AudioWriter, PLAYER_BUFFER, RawFormat, SampleFormat};

/// Writes speech as WAV audio.
pub struct Synthesiser {
    audio: AudioWriter,
}

impl Synthesiser {
    /// Creates the WAV file. Fails at once if espeak-ng does not work.
    pub fn create(path: &Path) -> Result<Self> {
        // Saying something proves that the program works, and tells its sample rate.
        let spec = synthesise("a")?.read(&mut Vec::new())?;
        let spec = spec.context("espeak-ng gave no audio")?;
        let mut audio = AudioWriter::create(Some(path), spec, None)?;
        audio.begin()?;
        Ok(Self { audio })
    }

    /// Appends the speech, and enough silence to flush a player's buffer.
    pub fn say(&mut self, text: &str) -> Result<()> {
        // Between [[ and ]] espeak-ng would read phoneme codes.
        let mut speech = synthesise(&text.replace(['[', ']'], " "))?;
        let mut samples = Vec::new();
        while speech.read(&mut samples)?.is_some() {
            self.audio.write(samples.iter().copied())?;
        }
        self.audio.write((0..PLAYER_BUFFER).map(|_| 0.0))
    }
}

/// Runs espeak-ng. The text is passed on stdin, where it cannot be mistaken for an option.
fn synthesise(text: &str) -> Result<AudioReader> {
    let mut child = match Command::new("espeak-ng")
        .args(["--stdout", "--stdin"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
    {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("--wav needs espeak-ng, which is not installed (Debian: apt install espeak-ng)")
        }
        child => child.context("cannot run espeak-ng")?,
    };
    // A write error is ignored, because the exit status reports the failure.
    if let Some(mut stdin) = child.stdin.take() {
        let _ = stdin.write_all(text.as_bytes());
    }
    let output = child.wait_with_output()?;
    let status = output.status;
    ensure!(status.success(), "espeak-ng failed: {status}");
    let raw = RawFormat {
        rate: None,
        format: SampleFormat::S16le,
        channels: 1,
    };
    AudioReader::open(Source::new("espeak-ng", Cursor::new(output.stdout)), raw)
        .context("espeak-ng gave no audio")
}
