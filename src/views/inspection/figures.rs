//! How each figure is named and rounded.

use crate::modem::measure::{Figure, Figures};
use crate::util::number::rounded;

/// A figure as it is written.
pub struct FigureColumn {
    pub figure: Figure,
    /// Its key in JSON, its column in CSV and its name in the table.
    pub key: &'static str,
    pub unit: &'static str,
    decimals: usize,
}

const fn field(
    figure: Figure,
    key: &'static str,
    unit: &'static str,
    decimals: usize,
) -> FigureColumn {
    FigureColumn {
        figure,
        key,
        unit,
        decimals,
    }
}

/// All figures, in the order of the output.
pub const FIELDS: [FigureColumn; 19] = [
    field(Figure::Baud, "baud", "", 1),
    field(Figure::Mark, "mark", "Hz", 1),
    field(Figure::Space, "space", "Hz", 1),
    field(Figure::Tone, "tone", "Hz", 1),
    field(Figure::Carrier, "carrier", "Hz", 1),
    field(Figure::Drift, "drift", "Hz/s", 1),
    field(Figure::Twist, "twist", "dB", 1),
    field(Figure::Level, "level", "dBFS", 1),
    field(Figure::Peak, "peak", "dBFS", 1),
    field(Figure::Clipped, "clipped", "%", 1),
    field(Figure::Distortion, "distortion", "%", 1),
    field(Figure::Dc, "dc", "", 3),
    field(Figure::Hum, "hum", "Hz", 0),
    field(Figure::HumLevel, "hum_level", "dB", 1),
    field(Figure::Snr, "snr", "dB", 1),
    field(Figure::TxDelay, "txdelay", "ms", 0),
    field(Figure::TxTail, "txtail", "ms", 0),
    field(Figure::Deviation, "deviation", "Hz", 0),
    field(Figure::Offset, "offset", "Hz", 0),
];

impl FigureColumn {
    /// The figure, rounded to what is worth telling.
    pub fn value(&self, figures: &Figures) -> Option<f64> {
        figures.get(self.figure).map(|value| self.round(value))
    }

    /// The same for a value of this figure.
    pub fn round(&self, value: f32) -> f64 {
        rounded(value.into(), self.decimals as i32)
    }

    /// The same with all its decimals.
    pub fn text(&self, figures: &Figures) -> Option<String> {
        self.value(figures)
            .map(|value| format!("{value:.*}", self.decimals))
    }

    /// The same with its name and unit, as in `twist -7.0 dB`.
    pub fn phrase(&self, figures: &Figures) -> Option<String> {
        let phrase = format!(
            "{} {} {}",
            self.key.replace('_', " "),
            self.text(figures)?,
            self.unit
        );
        Some(phrase.trim_end().to_owned())
    }
}
