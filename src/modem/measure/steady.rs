//! Finds steady tones and carriers, which have no symbols for a demodulator to notice.

use std::ops::Range;

use super::SignalType;
use crate::modem::dsp::{Spectrum, TINY, argmax};

/// Under a Hann window of 25 ms, a line is this wide each way, in hertz.
pub const LINE_WIDTH: f32 = 80.0;
/// Below this are hum and CTCSS tones.
const LOWEST_TONE: f32 = 260.0;
/// A tone has this share of all the audio's power.
const MIN_SHARE: f32 = 0.25;
/// A tone is this many times as strong as all else within this many hertz. Flags, which are mostly one
/// tone, have sidebands of about a tenth, and tones that alternate have theirs 600 Hz away.
const TONE: Purity = Purity {
    ratio: 25.0,
    reach: 750.0,
};
/// The same for a carrier, which must have no sidebands of voice or of AFSK.
const CARRIER: Purity = Purity {
    ratio: 8.0,
    reach: 2500.0,
};
/// A tone that moves a carrier by fewer hertz than this is not its modulation.
const MIN_DEVIATION: f32 = 30.0;
/// A shorter one is not reported, and a longer one is reported in parts, for one who is turning a knob.
const SECONDS: Range<f64> = 0.4..10.0;

struct Purity {
    ratio: f32,
    reach: f32,
}

impl Purity {
    /// The frequency of the highest bin from `lowest` up, if it is a line this pure.
    fn line(&self, spectrum: &Spectrum, lowest: f32) -> Option<f32> {
        let powers = &spectrum.powers;
        let peak = argmax(spectrum.bins(lowest..spectrum.band.end), |bin| powers[bin])?;
        let hertz = spectrum.band.start + peak as f32 * spectrum.step();
        let line = spectrum.power_near(hertz, LINE_WIDTH);
        let beside = hertz - self.reach..hertz + self.reach;
        let all: f32 = powers[spectrum.bins(beside.start.max(lowest - LINE_WIDTH)..beside.end)]
            .iter()
            .sum();
        (line > self.ratio * (all - line) + TINY).then_some(hertz)
    }
}

/// A line in one piece's spectrum.
#[derive(Debug, Clone, Copy)]
pub struct SteadyLine {
    pub kind: SignalType,
    pub hertz: f32,
}

impl SteadyLine {
    /// The tone in a spectrum of audio.
    pub fn tone(spectrum: &Spectrum) -> Option<Self> {
        let hertz = TONE.line(spectrum, LOWEST_TONE)?;
        let total: f32 = spectrum.powers.iter().sum();
        (spectrum.power_near(hertz, LINE_WIDTH) > MIN_SHARE * total).then_some(Self {
            kind: SignalType::Tone,
            hertz,
        })
    }

    /// The same in a discriminator's audio, in which a bare carrier leaves faint lines of rounding.
    pub fn fm_tone(spectrum: &Spectrum) -> Option<Self> {
        Self::tone(spectrum)
            .filter(|tone| spectrum.power_near(tone.hertz, LINE_WIDTH) > MIN_DEVIATION.powi(2))
    }

    /// The carrier in a spectrum of I/Q.
    pub fn carrier(spectrum: &Spectrum) -> Option<Self> {
        let hertz = CARRIER.line(spectrum, spectrum.band.start)?;
        Some(Self {
            kind: SignalType::Carrier,
            hertz,
        })
    }
}

/// A line that has lasted.
#[derive(Debug, Clone)]
pub struct Steady {
    pub line: SteadyLine,
    pub channel: usize,
    pub time: Range<f64>,
}

impl Steady {
    /// Whether it is worth reporting.
    pub fn is_long_enough(&self) -> bool {
        self.time.end - self.time.start >= SECONDS.start
    }
}

/// Follows one channel's line from piece to piece.
pub struct Follower {
    pub channel: usize,
    current: Option<Steady>,
}

impl Follower {
    /// For this channel of the input.
    pub fn new(channel: usize) -> Self {
        Self {
            channel,
            current: None,
        }
    }

    /// Takes the line of the next piece, and returns the one that this ends.
    pub fn observe(&mut self, line: Option<SteadyLine>, time: Range<f64>) -> Option<Steady> {
        if let (Some(current), Some(line)) = (&mut self.current, line)
            && line.kind == current.line.kind
            && (line.hertz - current.line.hertz).abs() < LINE_WIDTH
            && time.start.midpoint(time.end) - current.time.start < SECONDS.end
        {
            current.time.end = time.end;
            return None;
        }
        let next = line.map(|line| Steady {
            line,
            channel: self.channel,
            time,
        });
        std::mem::replace(&mut self.current, next).filter(Steady::is_long_enough)
    }
}
