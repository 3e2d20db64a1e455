//! Writes bursts to a track of audio or I/Q, with silence or noise between them.

use std::time::Duration;

use anyhow::Result;

use super::AudioWriter;
use crate::format::Stamp;
use crate::modem::{Complex, Mode, Noise, Transmitter, Upconverter, Waveform};

/// sox plays nothing until it has read this many samples.
pub const PLAYER_BUFFER: u64 = 8192;
/// The longest silence that a frame's time may ask for.
const MAX_SILENCE: Duration = Duration::from_secs(24 * 3600);

/// I/Q is made from this many samples at a time.
const IQ_BLOCK: usize = 2048;

/// What turns a track's bursts into I/Q.
pub struct Radio {
    pub upconverter: Upconverter,
    /// In hertz, if it is not the usual one.
    pub deviation: Option<f32>,
}

/// A frame's time would need a silence longer than `MAX_SILENCE`.
#[derive(Debug, thiserror::Error)]
#[error("its time is more than a day after the frame before it")]
pub struct TooLate;

/// What has been written so far. Samples are counted at the transmitter's rate.
pub struct Track {
    writer: AudioWriter,
    radio: Option<Radio>,
    pub noise: Option<Noise>,
    /// Samples of silence after each burst.
    pub gap: u64,
    written: u64,
    /// The time of day at the track's first sample.
    origin: Option<Duration>,
}

impl Track {
    /// `gap` is the samples of silence after each burst.
    pub fn new(writer: AudioWriter, radio: Option<Radio>, noise: Option<Noise>, gap: u64) -> Self {
        Self {
            writer,
            radio,
            noise,
            gap,
            written: 0,
            origin: None,
        }
    }

    /// Whether the I/Q is wide enough for this mode. Audio is not judged here.
    pub fn has_room_for(&self, mode: Mode) -> bool {
        self.radio.as_ref().is_none_or(|radio| {
            let deviation = radio.deviation.unwrap_or(mode.usual_deviation());
            radio.upconverter.holds(mode.reach(deviation))
        })
    }

    /// When the last frame of this burst would end, if it came next.
    pub fn end_of(&self, burst: &Waveform, transmitter: &Transmitter) -> Duration {
        Duration::from_secs_f64(
            (self.written + burst.frames_end()) as f64 / f64::from(transmitter.rate),
        )
    }

    /// Returns the samples of silence needed for the burst's frame to end at `time`, the time `demod` would report.
    /// That is 0 if the time has passed. The first UTC time sets the track's clock.
    pub fn silence_before(
        &mut self,
        burst: &Waveform,
        time: Stamp,
        transmitter: &Transmitter,
    ) -> Result<u64, TooLate> {
        let earliest = self.end_of(burst, transmitter);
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
        match self.radio {
            Some(_) => self.add_iq((0..samples).map(|_| Complex::ZERO)),
            None => self.add((0..samples).map(|_| 0.0)),
        }
    }

    /// Writes a burst and the gap after it.
    pub fn add_burst(&mut self, burst: Waveform) -> Result<()> {
        self.add_waveform(burst, self.gap)
    }

    /// Writes a burst or a tone, and this many samples of silence.
    pub fn add_waveform(&mut self, waveform: Waveform, gap: u64) -> Result<()> {
        match &self.radio {
            Some(radio) => self.add_iq(
                waveform
                    .into_iq(radio.deviation)
                    .chain((0..gap).map(|_| Complex::ZERO)),
            ),
            None => self.add(waveform.chain((0..gap).map(|_| 0.0))),
        }
    }

    fn add_iq(&mut self, samples: impl Iterator<Item = Complex>) -> Result<()> {
        let mut samples = samples.peekable();
        while let (Some(radio), Some(_)) = (&mut self.radio, samples.peek()) {
            let block = samples
                .by_ref()
                .take(IQ_BLOCK)
                .inspect(|_| self.written += 1);
            let mut output = radio.upconverter.push(block)?;
            if let Some(noise) = &mut self.noise {
                output
                    .iter_mut()
                    .for_each(|sample| *sample = noise.add_to_iq(*sample));
            }
            self.writer
                .write(output.iter().flat_map(|sample| [sample.re, sample.im]))?;
        }
        Ok(())
    }

    /// Writes the gap, or more silence if a player needs that to flush its buffer. Returns the number of samples.
    pub fn add_flush(&mut self) -> Result<u64> {
        let samples = self.gap.max(PLAYER_BUFFER);
        self.add_silence(samples).map(|()| samples)
    }

    /// Writes audio, adding noise if that is enabled.
    pub fn add(&mut self, samples: impl Iterator<Item = f32>) -> Result<()> {
        self.writer.write(samples.map(|sample| {
            self.written += 1;
            self.noise
                .as_mut()
                .map_or(sample, |noise| noise.add_to(sample))
        }))
    }
}
