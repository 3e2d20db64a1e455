//! Writes bursts to an audio track, with silence or noise between them.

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

    /// Returns the samples of silence needed for the burst's frame to end at `time`, the time `demod` would report.
    /// That is 0 if the time has passed. The first UTC time sets the track's clock.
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

    /// Writes the header if nothing has been written, so that an empty track is still a valid WAV file.
    pub fn finish(&mut self) -> Result<()> {
        self.writer.begin()
    }

    /// Writes this many samples of silence, plus noise if that is enabled.
    pub fn add_silence(&mut self, samples: u64) -> Result<()> {
        self.add((0..samples).map(|_| 0.0))
    }

    /// Writes a burst and the gap after it.
    pub fn add_burst(&mut self, burst: Waveform) -> Result<()> {
        self.add(burst.chain((0..self.gap).map(|_| 0.0)))
    }

    /// Writes the gap, or more silence if a player needs that to flush its buffer. Returns the number of samples.
    pub fn add_flush(&mut self) -> Result<u64> {
        let samples = self.gap.max(PLAYER_BUFFER);
        self.add_silence(samples).map(|()| samples)
    }

    /// Writes samples, adding noise if that is enabled.
    pub fn add(&mut self, samples: impl Iterator<Item = f32>) -> Result<()> {
        self.writer.write(samples.map(|sample| {
            self.written += 1;
            self.noise
                .as_mut()
                .map_or(sample, |noise| noise.add_to(sample))
        }))
    }
}
