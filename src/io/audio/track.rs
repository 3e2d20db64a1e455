//! Lays bursts out on a track of audio, with silence or noise between them.

use std::time::Duration;

use anyhow::Result;

use super::AudioWriter;
use crate::format::Stamp;
use crate::modem::{Noise, Transmitter, Waveform};

/// sox plays nothing until it has read this many samples.
pub const PLAYER_BUFFER: u64 = 8192;
/// The longest silence that a frame's time may ask for.
const MAX_SILENCE: Duration = Duration::from_secs(24 * 3600);

/// A frame's time would need a silence longer than `MAX_SILENCE`.
#[derive(Debug, thiserror::Error)]
#[error("its time is more than a day after the frame before it")]
pub struct TooLate;

/// The audio that has been written so far.
pub struct Track {
    writer: AudioWriter,
    noise: Option<Noise>,
    /// Samples of silence after each burst.
    gap: u64,
    written: u64,
    /// The time of day at the track's first sample.
    origin: Option<Duration>,
}

impl Track {
    /// `gap` is the samples of silence after each burst.
    pub fn new(writer: AudioWriter, noise: Option<Noise>, gap: u64) -> Self {
        Self {
            writer,
            noise,
            gap,
            written: 0,
            origin: None,
        }
    }

    /// The silence needed for the burst's frame to end at `time`, which is where `demod` would stamp it.
    /// None is needed if that time has passed. The first time of day sets the track's clock.
    pub fn silence_before(
        &mut self,
        burst: &Waveform,
        time: Stamp,
        transmitter: &Transmitter,
    ) -> Result<u64, TooLate> {
        let earliest = Duration::from_secs_f64(
            (self.written + burst.frames_end()) as f64 / f64::from(transmitter.rate),
        );
        let origin = match time {
            Stamp::Offset(_) => Duration::ZERO,
            Stamp::Utc(_) => *self
                .origin
                .get_or_insert(time.elapsed().saturating_sub(earliest)),
        };
        let silence = time.elapsed().saturating_sub(origin + earliest);
        if silence > MAX_SILENCE {
            Err(TooLate)
        } else {
            Ok(transmitter.samples_in(silence))
        }
    }

    /// A track with nothing on it is still a WAV file.
    pub fn finish(&mut self) -> Result<()> {
        self.writer.begin()
    }

    /// Writes so many samples of silence, or of noise if that is added.
    pub fn add_silence(&mut self, samples: u64) -> Result<()> {
        self.add((0..samples).map(|_| 0.0))
    }

    /// Writes a burst and the gap after it.
    pub fn add_burst(&mut self, burst: Waveform) -> Result<()> {
        self.add(burst.chain((0..self.gap).map(|_| 0.0)))
    }

    /// Adds the gap, or more if a player needs that to let go of the burst. Returns how many samples it was.
    pub fn add_flush(&mut self) -> Result<u64> {
        let samples = self.gap.max(PLAYER_BUFFER);
        self.add_silence(samples).map(|()| samples)
    }

    /// Writes samples as they are, but for the noise.
    pub fn add(&mut self, samples: impl Iterator<Item = f32>) -> Result<()> {
        self.writer.write(samples.map(|sample| {
            self.written += 1;
            self.noise
                .as_mut()
                .map_or(sample, |noise| noise.add_to(sample))
        }))
    }
}
