//! Frames to audio.

use std::time::Duration;

use super::bits::Bits;
use super::framing::{Codec, check_exact_size, check_size};
use super::lora::{Chirps, MAX_PAYLOAD, PREAMBLE};
use super::pulse::{RAISED_COSINE, ROOT_RAISED_COSINE};
use super::waveform::{FADE, ModulatorSettings};
use super::{FramingError, Mode, ModeError, Modulation, Waveform};
use crate::modem::dsp::amplitude_ratio;

/// The fewest idle bytes before a frame: a descrambler needs 17 bits to fill, and a clock a few transitions.
const MIN_LEAD: usize = 6;
const MIN_TAIL: usize = 2;
/// A preamble is held in memory.
const MAX_DELAY: Duration = Duration::from_secs(60);

/// How a burst is sent.
#[derive(Debug, Clone, Copy)]
pub struct Keying {
    /// Flags or preamble before the first frame, and after the last.
    pub delay: Duration,
    pub tail: Duration,
    /// The peak, as a share of full scale.
    pub level: f32,
    /// The space tone against the mark tone, in decibels.
    pub twist: f32,
}

impl Default for Keying {
    fn default() -> Self {
        Self {
            delay: Duration::from_millis(300),
            tail: Duration::from_millis(20),
            level: 0.5,
            twist: 0.0,
        }
    }
}

/// A signal for setting levels and deviation.
#[derive(Debug, Clone, Copy)]
pub enum Tone {
    Mark,
    Space,
    Alternate,
}

/// Turns frames into audio.
#[derive(Debug, Clone, Copy)]
pub struct Transmitter {
    pub(crate) mode: Mode,
    pub(crate) rate: u32,
    pub(crate) keying: Keying,
}

impl Transmitter {
    /// A transmitter of mono audio at `rate` samples a second, at half of full scale.
    pub fn new(mode: Mode, rate: u32) -> Result<Self, ModeError> {
        let mode = match mode.modulation {
            Modulation::Bpsk { carrier: None } => Mode {
                modulation: Modulation::Bpsk {
                    carrier: Some(mode.usual_carrier()),
                },
                ..mode
            },
            Modulation::Afsk { .. }
            | Modulation::Fsk
            | Modulation::Bpsk { .. }
            | Modulation::Lora(_) => mode,
        };
        mode.check(rate)?;
        Ok(Self {
            mode,
            rate,
            keying: Keying::default(),
        })
    }

    /// The same with flags or preamble for this long before the first frame, up to a minute. It is 300 ms unless set.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use sattnc::{Framing, Mode, Receiver, Transmitter};
    ///
    /// let mode = Mode::fsk(9600).with_framing(Framing::named("ax100-asm").ok_or("no such framing")?);
    /// let transmitter = Transmitter::new(mode, 48_000)?.with_txdelay(Duration::from_millis(50));
    /// let audio: Vec<f32> = transmitter.burst(&[b"any bytes"]).collect();
    /// assert!(audio.len() < 48_000 / 5);
    ///
    /// let mut receiver = Receiver::new(mode, 48_000)?;
    /// let heard = [receiver.push(&audio), receiver.finish()].concat();
    /// assert_eq!(heard[0].bytes(), b"any bytes");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_txdelay(mut self, delay: Duration) -> Self {
        self.keying.delay = delay.min(MAX_DELAY);
        self
    }

    /// The audio of one transmission of these frames, given without FCS. Those that fail `check` are left out.
    pub fn burst<F: AsRef<[u8]>>(&self, frames: &[F]) -> Waveform {
        if let Some(lora) = self.mode.as_lora() {
            let preamble = PREAMBLE
                .max((self.keying.delay.as_secs_f64() / lora.symbol_seconds()).ceil() as usize);
            let payloads = frames
                .iter()
                .map(F::as_ref)
                .filter(|frame| self.check(frame).is_ok());
            let packets = payloads
                .map(|payload| Chirps::new(lora, preamble, payload))
                .collect();
            return Waveform::of_chirps(self.modulator_settings(), packets);
        }
        let codec = self.codec();
        let baud = self.mode.baud;
        let idle = |time: Duration, fewest: usize| {
            let bytes = |seconds: f64| (seconds * f64::from(baud) / 8.0).ceil() as usize;
            vec![codec.idle(); bytes(time.as_secs_f64()).max(fewest + bytes(FADE))]
        };
        let mut bits = Bits::default();
        bits.push_bytes(&idle(self.keying.delay, MIN_LEAD)[1..]);
        let mut frames_end = bits.len();
        for encoded in frames.iter().flat_map(|frame| codec.encode(frame.as_ref())) {
            bits.push_bytes(&[codec.idle()]);
            frames_end = bits.len() + encoded.end;
            bits.append(&encoded.bits);
        }
        bits.push_bytes(&idle(self.keying.tail, MIN_TAIL));
        let samples = |bits: usize| (bits as u64 * u64::from(self.rate)).div_ceil(u64::from(baud));
        let mut levels = codec.line_code().encode(&bits);
        if self.mode.framing.options.is_inverted {
            levels = levels.iter().map(|level| !level).collect();
        }
        let mut waveform = Waveform::new(self.modulator_settings(), levels, samples(bits.len()));
        waveform.frames_end = samples(frames_end);
        waveform
    }

    /// Whether the framing can carry this frame. Most have a limit to its size.
    pub fn check(&self, frame: &[u8]) -> Result<(), FramingError> {
        match self.mode.as_lora().map(|lora| lora.implicit_length) {
            Some(Some(length)) => check_exact_size(frame, "LoRa", &[length.into()]),
            Some(None) => check_size(frame, "LoRa", 1..=MAX_PAYLOAD),
            None => self.codec().encode(frame).map(drop),
        }
    }

    fn codec(&self) -> Box<dyn Codec> {
        self.mode.codecs().swap_remove(0)
    }

    /// A test signal of this length.
    pub(crate) fn tone(&self, tone: Tone, length: Duration) -> Waveform {
        let levels = match tone {
            Tone::Mark => [true; 2],
            Tone::Space => [false; 2],
            Tone::Alternate => [true, false],
        };
        Waveform::new(
            self.modulator_settings(),
            levels.into_iter().collect(),
            self.samples_in(length),
        )
    }

    /// How many samples last this long.
    pub(crate) fn samples_in(&self, time: Duration) -> u64 {
        (time.as_secs_f64() * f64::from(self.rate)).round() as u64
    }

    fn modulator_settings(&self) -> ModulatorSettings {
        ModulatorSettings {
            mode: self.mode,
            rate: self.rate,
            level: self.keying.level,
            amplitudes: self.amplitudes(),
        }
    }

    /// The amplitudes of the space and mark tones. The louder is at `level`.
    fn amplitudes(&self) -> [f32; 2] {
        let Keying { level, twist, .. } = self.keying;
        let quieter = level * amplitude_ratio(-twist.abs());
        if twist < 0.0 {
            [quieter, level]
        } else {
            [level, quieter]
        }
    }

    /// The mean power of a burst as I/Q.
    pub(crate) fn power_of_iq(&self) -> f32 {
        match self.mode.modulation {
            Modulation::Afsk { .. } | Modulation::Fsk | Modulation::Lora(_) => {
                self.keying.level.powi(2)
            }
            Modulation::Bpsk { .. } => 2.0 * self.power(),
        }
    }

    /// The mean power of a burst as audio.
    pub(crate) fn power(&self) -> f32 {
        match self.mode.modulation {
            Modulation::Afsk { .. } => self
                .amplitudes()
                .iter()
                .map(|amplitude| amplitude * amplitude / 4.0)
                .sum(),
            Modulation::Lora(_) => self.keying.level.powi(2) / 2.0,
            Modulation::Fsk => self.keying.level.powi(2) * RAISED_COSINE.power(),
            Modulation::Bpsk { .. } => self.keying.level.powi(2) * ROOT_RAISED_COSINE.power() / 2.0,
        }
    }
}
