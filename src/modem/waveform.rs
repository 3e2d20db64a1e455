//! Levels to samples: the modulators.

use std::f64::consts::TAU;
use std::time::Duration;

use super::bits::Bits;
use super::dsp::Complex;
use super::lora::Chirps;
use super::pulse::{self, Pulse, RAISED_COSINE, ROOT_RAISED_COSINE};
use super::{Mode, Modulation};

/// A burst fades in and out over this many seconds, so that it does not click.
pub const FADE: f64 = 0.002;
/// AFSK's amplitude moves from one tone's to the other's in this share of a symbol.
const TWIST_RAMP: f32 = 0.25;

/// How levels become samples.
#[derive(Clone, Copy)]
pub(super) struct ModulatorSettings {
    pub mode: Mode,
    pub rate: u32,
    pub level: f32,
    /// For AFSK: of the space tone and of the mark tone.
    pub amplitudes: [f32; 2],
}

/// Where a sample lies in a burst.
#[derive(Clone, Copy)]
struct SamplePosition {
    symbol: u64,
    fraction: f64,
    /// It is below 1 while the burst fades in or out.
    gain: f32,
}

/// The samples of one burst, from −1 to 1.
pub struct Waveform {
    settings: ModulatorSettings,
    /// Repeated if the burst outlasts them.
    levels: Bits,
    /// LoRa has these in their place, one after the other.
    packets: Vec<Chirps>,
    sample: u64,
    samples: u64,
    pub(super) frames_end: u64,
    /// The symbol that was last reached, and the tone's phase at its start, in turns.
    symbol: u64,
    phase: f64,
}

impl Waveform {
    /// This many samples of these levels.
    pub(super) fn new(settings: ModulatorSettings, levels: Bits, samples: u64) -> Self {
        Self {
            settings,
            levels,
            packets: Vec::new(),
            sample: 0,
            samples,
            frames_end: samples,
            symbol: 0,
            phase: 0.0,
        }
    }

    /// The samples of these LoRa packets.
    pub(super) fn of_chirps(settings: ModulatorSettings, packets: Vec<Chirps>) -> Self {
        let chips: u64 = packets.iter().map(Chirps::chips).sum();
        let samples = (chips * u64::from(settings.rate)).div_ceil(settings.mode.baud.into());
        Self {
            packets,
            ..Self::new(settings, Bits::default(), samples)
        }
    }

    /// The sample at which the last frame ends.
    pub(crate) fn frames_end(&self) -> u64 {
        self.frames_end
    }

    /// How long the whole burst lasts.
    pub(crate) fn length(&self) -> Duration {
        Duration::from_secs_f64(self.samples as f64 / f64::from(self.settings.rate))
    }

    /// The samples that have not been taken.
    pub(crate) fn remaining(&self) -> u64 {
        self.samples - self.sample
    }

    /// The burst as the I/Q of a radio signal at 0 Hz. FM has this peak deviation in hertz, or else the usual one.
    pub(crate) fn into_iq(mut self, deviation: Option<f32>) -> impl Iterator<Item = Complex> {
        let ModulatorSettings {
            mode, rate, level, ..
        } = self.settings;
        let deviation = deviation.unwrap_or(mode.usual_deviation());
        let mut turns = 0.0;
        std::iter::from_fn(move || {
            let SamplePosition {
                symbol,
                fraction,
                gain,
            } = self.advance()?;
            let share = match mode.modulation {
                // These tones are the two frequencies of the carrier, as an SSB receiver gives them.
                Modulation::Afsk { mark, space } if mode.wide_shift().is_some() => {
                    if self.level(symbol) == (mark > space) {
                        1.0
                    } else {
                        -1.0
                    }
                }
                Modulation::Afsk { mark, space } => {
                    self.tone(symbol, fraction, [space, mark]) / level
                }
                Modulation::Fsk => {
                    self.pulses(&RAISED_COSINE, symbol, fraction) * pulse::OVERSHOOT / level
                }
                Modulation::Lora(_) => return Some(self.chirp(symbol, fraction)),
                Modulation::Bpsk { .. } => {
                    return Some(Complex::from(
                        gain * self.pulses(&ROOT_RAISED_COSINE, symbol, fraction),
                    ));
                }
            };
            turns = (turns + f64::from(share * deviation) / f64::from(rate)).fract();
            Some(Complex::from_polar(gain * level, (TAU * turns) as f32))
        })
    }

    fn advance(&mut self) -> Option<SamplePosition> {
        let from_edge = self.sample.min(self.remaining().checked_sub(1)?);
        let ModulatorSettings { mode, rate, .. } = self.settings;
        let position = self.sample * u64::from(mode.baud);
        self.sample += 1;
        let faded_in = from_edge as f64 / (FADE * f64::from(rate));
        Some(SamplePosition {
            symbol: position / u64::from(rate),
            fraction: (position % u64::from(rate)) as f64 / f64::from(rate),
            gain: if faded_in < 1.0 {
                (TAU / 4.0 * faded_in).sin().powi(2) as f32
            } else {
                1.0
            },
        })
    }

    /// It does not fade, since a whole preamble may be as short as a fade.
    fn chirp(&self, mut chip: u64, fraction: f64) -> Complex {
        for packet in &self.packets {
            if chip < packet.chips() {
                return packet.at(chip, fraction) * self.settings.level;
            }
            chip -= packet.chips();
        }
        Complex::ZERO
    }

    fn level(&self, symbol: u64) -> bool {
        self.levels
            .get((symbol % self.levels.len() as u64) as usize)
    }

    /// The phase is summed symbol by symbol, so a tone changes at the exact instant and not at the next sample.
    fn tone(&mut self, symbol: u64, fraction: f64, hertz: [f32; 2]) -> f32 {
        let turns = hertz.map(|hertz| f64::from(hertz) / f64::from(self.settings.mode.baud));
        while self.symbol < symbol {
            self.phase = (self.phase + turns[usize::from(self.level(self.symbol))]).fract();
            self.symbol += 1;
        }
        let [before, now] =
            [symbol.saturating_sub(1), symbol].map(|symbol| usize::from(self.level(symbol)));
        let amplitude = self.settings.amplitudes[before]
            + (self.settings.amplitudes[now] - self.settings.amplitudes[before])
                * (fraction as f32 / TWIST_RAMP).min(1.0);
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
        self.settings.level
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
        let SamplePosition {
            symbol,
            fraction,
            gain,
        } = self.advance()?;
        let ModulatorSettings { mode, rate, .. } = self.settings;
        let value = match mode.modulation {
            Modulation::Afsk { mark, space } => self.tone(symbol, fraction, [space, mark]),
            Modulation::Fsk => self.pulses(&RAISED_COSINE, symbol, fraction),
            Modulation::Lora(_) => self.chirp(symbol, fraction).re,
            Modulation::Bpsk { carrier } => {
                let turns = f64::from(carrier.unwrap_or(mode.usual_carrier())) * self.sample as f64
                    / f64::from(rate);
                self.pulses(&ROOT_RAISED_COSINE, symbol, fraction)
                    * (TAU * turns.fract()).cos() as f32
            }
        };
        Some(value * gain)
    }
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;

    use crate::modem::Mode;
    use crate::modem::Transmitter;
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
