//! Code that all plots share.

mod axis;
mod chart;

use plotters::prelude::{DrawingAreaErrorKind, RGBColor};

pub use axis::{Axis, Scale, padded, short};
pub use chart::{Across, Chart, Series};

/// The colours of a plot's lines. A single line has the first.
pub const INKS: [RGBColor; 10] = [
    RGBColor(31, 100, 170),
    RGBColor(215, 95, 0),
    RGBColor(0, 140, 90),
    RGBColor(190, 30, 60),
    RGBColor(125, 80, 175),
    RGBColor(130, 90, 40),
    RGBColor(210, 90, 170),
    RGBColor(90, 90, 90),
    RGBColor(150, 150, 0),
    RGBColor(0, 160, 190),
];

/// The outcome of drawing on an SVG.
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// A plot could not be drawn.
#[derive(Debug, thiserror::Error)]
#[error("cannot draw the plot: {0}")]
pub struct PlotError(String);

impl PlotError {
    /// Wraps an error from plotters or from the PNG encoder.
    pub fn from_cause(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}
