//! Telemetry. A sample has a time, a source and named channels. Samples come from APRS reports or from frames
//! that a layout decodes, and go into tables and plots.

mod announce;
mod archive;
mod calibration;
mod curve;
mod definitions;
mod encoder;
mod entry;
mod meaning;
mod reading;
mod row;
mod scaling;
mod sheet;

use crate::aprs::telemetry as sample;
pub use announce::Announcement;
pub use archive::{Archive, SampleDecoder};
pub use calibration::{BUILT_IN, Calibration};
pub use curve::Curve;
pub use definitions::{Definitions, Library, SAVED_HEADER};
pub use encoder::{Encoder, ReportStyle};
pub use entry::{Body, Entry, Wanted};
pub use meaning::Meaning;
pub use reading::Label;
pub use row::{Row, Sequence};
pub use sample::{Bits, Form};
pub use scaling::Scaling;
pub use sheet::{SensorRow, Sheet};

/// Whose telemetry it is. A bare `T#` line has no station.
pub type Station = Option<crate::ax25::Call>;
