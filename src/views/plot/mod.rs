//! Code shared by the plots of telemetry and of recordings.

mod axis;

use plotters::prelude::DrawingAreaErrorKind;

pub use axis::{Axis, Scale, padded, short};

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
