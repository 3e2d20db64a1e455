//! What an inspector finds out about one transmission.

use std::collections::BTreeMap;
use std::ops::Range;

use super::diagnosis::Diagnosis;
use crate::modem::lora::Lora;
use crate::modem::{Heard, Mode};

/// Something that is measured of a burst. docs/inspect.md has the units.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Figure {
    Baud,
    Mark,
    Space,
    /// The frequency of a steady tone.
    Tone,
    /// BPSK's carrier in the audio, in the middle of the burst.
    Carrier,
    /// How fast that carrier moves, in hertz a second.
    Drift,
    Twist,
    /// The signal's amplitude in dBFS, without the noise.
    Level,
    /// The largest sample in dBFS.
    Peak,
    /// The percentage of samples at full scale.
    Clipped,
    /// A tone's third harmonic, as a percentage of its amplitude.
    Distortion,
    Dc,
    /// The frequency of mains hum.
    Hum,
    /// The hum against the signal, in decibels.
    HumLevel,
    /// Eb/N0 in the audio, or a steady tone's SINAD.
    Snr,
    /// The preamble, in milliseconds.
    TxDelay,
    /// What follows the last frame, in milliseconds.
    TxTail,
    /// FM's peak deviation.
    Deviation,
    /// The signal's centre above that of the I/Q.
    Offset,
}

/// The figures that could be measured.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Figures(BTreeMap<Figure, f32>);

impl Figures {
    /// `None` if it was not measured.
    pub fn get(&self, figure: Figure) -> Option<f32> {
        self.0.get(&figure).copied()
    }

    /// Takes a figure out.
    pub fn remove(&mut self, figure: Figure) {
        self.0.remove(&figure);
    }

    /// A value that is not a number was not measured, and is left out.
    pub fn set(&mut self, figure: Figure, value: f32) {
        if value.is_finite() {
            self.0.insert(figure, value);
        }
    }
}

/// What kind of signal a burst is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SignalType {
    /// Symbols, which a demodulator of this mode noticed. Its framing means nothing unless there are frames.
    Data(Mode),
    /// A steady audio tone.
    Tone,
    /// In I/Q: a carrier with no modulation.
    Carrier,
}

impl SignalType {
    /// Its settings, if it is LoRa.
    pub fn as_lora(&self) -> Option<Lora> {
        match self {
            Self::Data(mode) => mode.as_lora(),
            Self::Tone | Self::Carrier => None,
        }
    }
}

/// One transmission.
#[derive(Debug, Clone)]
pub struct Burst {
    /// In seconds since the stream began.
    pub time: Range<f64>,
    pub channel: usize,
    pub kind: SignalType,
    pub frames: Vec<Heard>,
    /// If it has symbols and no frame: what else it was found to be.
    pub diagnosis: Option<Diagnosis>,
    pub figures: Figures,
    /// Whether the eye is so open that hardly a symbol can be wrong.
    pub is_clear: bool,
    /// Only if it was asked for.
    pub plot_data: Option<PlotData>,
}

impl Burst {
    /// The burst of a LoRa packet, which its receiver has measured.
    pub(super) fn of_lora(packet: Heard, plot_data: Option<PlotData>) -> Self {
        let mut figures = Figures::default();
        figures.set(Figure::Snr, packet.snr());
        figures.set(Figure::Level, packet.level());
        figures.set(Figure::Offset, packet.offset.unwrap_or(0.0));
        Self {
            time: packet.start..packet.end,
            channel: packet.channel,
            kind: SignalType::Data(packet.mode),
            frames: if packet.is_damaged() {
                Vec::new()
            } else {
                vec![packet]
            },
            diagnosis: None,
            figures,
            is_clear: false,
            plot_data,
        }
    }

    /// The mode in which it gives frames, or whose sync word it has, if one is known.
    pub fn working_mode(&self) -> Option<Mode> {
        match self.diagnosis {
            Some(Diagnosis::DecodesAs(mode) | Diagnosis::HasSyncOf(mode)) => Some(mode),
            _ => self.frames.first().map(Heard::mode),
        }
    }
}

/// What a plot shows of one burst.
#[derive(Debug, Clone, Default)]
pub struct PlotData {
    /// Sweeps of the eye signal, each two symbols long, with its levels at ±1.
    pub eye: Vec<Vec<f32>>,
    /// The frequencies that the spectrum covers, in hertz.
    pub band: Range<f32>,
    /// In dBFS.
    pub spectrum: Vec<f32>,
}
