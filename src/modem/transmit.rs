//! Frames to audio.

use std::f64::consts::TAU;
use std::time::Duration;

use super::bits::Bits;
use super::pulse::{self, Pulse, RAISED_COSINE, ROOT_RAISED_COSINE};
use super::{Mode, ModeError, Modulation, fx25, hdlc, line};

/// A burst fades in and out over this many seconds, so that it does not click.
const FADE: f64 = 0.002;
/// The fewest flags before a frame: a descrambler needs 17 bits to fill, and a clock a few transitions.
const MIN_LEAD_FLAGS: usize = 6;
const MIN_TAIL_FLAGS: usize = 2;

/// How a burst is sent.
#[derive(Debug, Clone, Copy)]
pub struct Keying {
    /// Flags before the first frame and after the last.
    pub delay: Duration,
    pub tail: Duration,
    /// The peak, as a share of full scale.
    pub level: f32,
    /// The space tone against the mark tone, in decibels.
    pub twist: f32,
    /// Check bytes of FX.25, if frames are to be wrapped in that.
    pub fx25: Option<usize>,
}

impl Default for Keying {
    fn default() -> Self {
        Self {
            delay: Duration::from_millis(300),
            tail: Duration::from_millis(20),
            level: 0.5,
            twist: 0.0,
            fx25: None,
        }
    }
}

/// A signal for setting levels and deviation.
#[derive(Debug, Clone, Copy, clap::ValueEnum)]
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
            _ => mode,
        };
        mode.check(rate)?;
        Ok(Self {
            mode,
            rate,
            keying: Keying::default(),
        })
    }

    /// The audio of one transmission of these frames, given without FCS.
    pub fn burst<F: AsRef<[u8]>>(&self, frames: &[F]) -> Waveform {
        let flags = |time: Duration, fewest: usize| {
            let count = |seconds: f64| {
                (seconds * f64::from(self.mode.baud) / hdlc::FLAG_BITS as f64).ceil() as usize
            };
            count(time.as_secs_f64()).max(fewest + count(FADE))
        };
        let mut bits = Bits::default();
        hdlc::push_flags(&mut bits, flags(self.keying.delay, MIN_LEAD_FLAGS) - 1);
        for frame in frames {
            hdlc::push_flags(&mut bits, 1);
            match self
                .keying
                .fx25
                .and_then(|checks| fx25::wrap(frame.as_ref(), checks).ok())
            {
                Some(block) => bits.push_bytes(&block),
                None => hdlc::push_frame(&mut bits, frame.as_ref()),
            }
        }
        let samples =
            |bits: usize| (bits as u64 * u64::from(self.rate)).div_ceil(u64::from(self.mode.baud));
        let frames_end = samples(bits.len() + hdlc::FLAG_BITS);
        hdlc::push_flags(&mut bits, flags(self.keying.tail, MIN_TAIL_FLAGS));
        Waveform {
            frames_end,
            ..Waveform::new(
                *self,
                line::encode(&bits, self.mode.scrambled),
                samples(bits.len()),
            )
        }
    }

    /// A frame that fails this would go out as plain AX.25.
    pub(crate) fn check_fx25(&self, frame: &[u8]) -> Result<(), fx25::TooLong> {
        self.keying
            .fx25
            .map_or(Ok(()), |checks| fx25::wrap(frame, checks).map(drop))
    }

    pub(crate) fn tone(&self, tone: Tone, length: Duration) -> Waveform {
        let levels = match tone {
            Tone::Mark => vec![true],
            Tone::Space => vec![false],
            Tone::Alternate => vec![true, false],
        };
        Waveform::new(*self, levels, self.samples_in(length))
    }

    pub(crate) fn samples_in(&self, time: Duration) -> u64 {
        (time.as_secs_f64() * f64::from(self.rate)).round() as u64
    }

    /// The amplitudes of the space and mark tones. The louder is at `level`.
    fn amplitudes(&self) -> [f32; 2] {
        [-self.keying.twist, self.keying.twist]
            .map(|below| self.keying.level * 10f32.powf(-below.max(0.0) / 20.0))
    }

    /// The mean power of a burst.
    pub(crate) fn power(&self) -> f32 {
        match self.mode.modulation {
            Modulation::Afsk { .. } => self
                .amplitudes()
                .iter()
                .map(|amplitude| amplitude * amplitude / 4.0)
                .sum(),
            Modulation::Fsk => self.keying.level.powi(2) * RAISED_COSINE.power(),
            Modulation::Bpsk { .. } => self.keying.level.powi(2) * ROOT_RAISED_COSINE.power() / 2.0,
        }
    }
}

/// The samples of one burst, from −1 to 1.
pub struct Waveform {
    transmitter: Transmitter,
    amplitudes: [f32; 2],
    /// Repeated if the burst outlasts them.
    levels: Vec<bool>,
    sample: u64,
    samples: u64,
    frames_end: u64,
    /// The symbol that was last reached, and the tone's phase at its start, in turns.
    symbol: u64,
    phase: f64,
}

impl Waveform {
    fn new(transmitter: Transmitter, levels: Vec<bool>, samples: u64) -> Self {
        Self {
            amplitudes: transmitter.amplitudes(),
            transmitter,
            levels,
            sample: 0,
            samples,
            frames_end: samples,
            symbol: 0,
            phase: 0.0,
        }
    }

    /// The sample at which the last frame's closing flag ends.
    pub(crate) fn frames_end(&self) -> u64 {
        self.frames_end
    }

    pub(crate) fn length(&self) -> Duration {
        Duration::from_secs_f64(self.samples as f64 / f64::from(self.transmitter.rate))
    }

    pub(crate) fn remaining(&self) -> u64 {
        self.samples - self.sample
    }

    fn level(&self, symbol: u64) -> bool {
        self.levels[(symbol % self.levels.len() as u64) as usize]
    }

    /// The phase is summed symbol by symbol, so a tone changes at the exact instant and not at the next sample.
    fn tone(&mut self, symbol: u64, fraction: f64, hertz: [f32; 2]) -> f32 {
        let turns = hertz.map(|hertz| f64::from(hertz) / f64::from(self.transmitter.mode.baud));
        while self.symbol < symbol {
            self.phase = (self.phase + turns[usize::from(self.level(self.symbol))]).fract();
            self.symbol += 1;
        }
        let [before, now] =
            [symbol.saturating_sub(1), symbol].map(|symbol| usize::from(self.level(symbol)));
        let amplitude = self.amplitudes[before]
            + (self.amplitudes[now] - self.amplitudes[before]) * (4.0 * fraction as f32).min(1.0);
        amplitude * (TAU * (self.phase + turns[now] * fraction)).sin() as f32
    }

    fn pulses(&self, pulse: &Pulse, symbol: u64, fraction: f64) -> f32 {
        let time = symbol as f64 + fraction - 0.5;
        let latest = time.floor() + pulse::REACH as f64;
        let signed = |(age, weight): (usize, f32)| {
            if self.level((latest - age as f64) as u64) {
                weight
            } else {
                -weight
            }
        };
        self.transmitter.keying.level
            * pulse
                .weights(time - time.floor())
                .enumerate()
                .map(signed)
                .sum::<f32>()
    }
}

impl Iterator for Waveform {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        let from_edge = self.sample.min(self.remaining().checked_sub(1)?);
        let Transmitter { mode, rate, .. } = self.transmitter;
        let position = self.sample * u64::from(mode.baud);
        let (symbol, fraction) = (
            position / u64::from(rate),
            (position % u64::from(rate)) as f64 / f64::from(rate),
        );
        self.sample += 1;
        let value = match mode.modulation {
            Modulation::Afsk { mark, space } => self.tone(symbol, fraction, [space, mark]),
            Modulation::Fsk => self.pulses(&RAISED_COSINE, symbol, fraction),
            Modulation::Bpsk { carrier } => {
                let turns = f64::from(carrier.unwrap_or(mode.usual_carrier())) * self.sample as f64
                    / f64::from(rate);
                self.pulses(&ROOT_RAISED_COSINE, symbol, fraction)
                    * (TAU * turns.fract()).cos() as f32
            }
        };
        let faded_in = from_edge as f64 / (FADE * f64::from(rate));
        Some(if faded_in < 1.0 {
            value * (TAU / 4.0 * faded_in).sin().powi(2) as f32
        } else {
            value
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;

    use super::*;
    use crate::modem::dsp::Complex;

    fn burst(baud: u32, rate: u32) -> Vec<f32> {
        let frame: Vec<u8> = (0..=255).collect();
        Transmitter::new(Mode::usual(baud), rate)
            .unwrap()
            .burst(&[frame])
            .collect()
    }

    #[test]
    fn afsk_has_no_jumps_and_soft_edges() {
        let audio = burst(1200, 44_100);
        let steepest = 0.5 * 2.0 * PI * 2200.0 / 44_100.0;
        assert!(
            audio
                .windows(2)
                .all(|pair| (pair[1] - pair[0]).abs() <= steepest * 1.01)
        );
        assert!(
            audio[..5]
                .iter()
                .chain(&audio[audio.len() - 5..])
                .all(|sample| sample.abs() < 0.01)
        );
    }

    #[test]
    fn fsk_stays_within_its_level_and_band() {
        let audio = burst(9600, 48_000);
        let power_near = |hertz: usize| -> f32 {
            let at = |hertz: usize| {
                audio.iter().enumerate().map(move |(n, &sample)| {
                    Complex::cis(2.0 * PI * (n * hertz % 48_000) as f32 / 48_000.0) * sample
                })
            };
            (0..20)
                .map(|step| at(hertz + 13 * step).sum::<Complex>().norm_sqr())
                .sum()
        };
        assert!(audio.iter().all(|sample| sample.abs() <= 0.5));
        assert!(power_near(8000) < 1e-4 * power_near(2000));
    }

    #[test]
    fn a_burst_lasts_as_long_at_any_rate() {
        let seconds = |rate| burst(1200, rate).len() as f64 / f64::from(rate);
        assert!((seconds(11_025) - seconds(192_000)).abs() < 1e-4);
    }
}
