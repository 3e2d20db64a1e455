//! Telemetry. A sample has a time, a source and named channels. Samples come from APRS reports or from frames
//! that a layout decodes, and go into tables and plots.

mod announce;
mod archive;
mod builder;
mod calibration;
mod call_check;
mod count;
mod curve;
mod definitions;
mod encoder;
mod entry;
mod frames;
mod gaps;
mod gps;
mod layouts;
mod meaning;
mod ranges;
mod reading;
mod row;
mod scaling;
mod sheet;
mod style;
mod tally;

use crate::aprs::telemetry as sample;
pub use announce::Announcement;
pub use archive::{Archive, DecodeSettings};
pub use builder::{Builder, Fill, Setting};
pub use calibration::{BUILT_IN, Calibration};
pub use curve::Curve;
pub use definitions::{Definitions, Library, SAVED_HEADER};
pub use encoder::Encoder;
pub use entry::{Body, Entry, Wanted};
pub use frames::{FrameDecoder, FrameSettings, Verdict};
pub use gps::{GpsReport, Sentences};
pub use layouts::{FieldTypes, Grounds, LayoutUsage, Layouts};
pub use meaning::Meaning;
pub use ranges::{NamedRange, Ranges};
pub use reading::{Label, Quantity, Reading, array_name};
pub use row::{Row, Sequence};
pub use sample::{Bits, Form};
pub use scaling::{FieldCalibration, calibration_to_fill_in};
pub use sheet::{LeftOut, Outline, RowPosition, SensorRow, Sheet, SheetRow, is_comment, tidied};
pub use style::ReportStyle;
pub use tally::Complaint;

/// Whose telemetry it is. A bare `T#` line has no station.
pub type Station = Option<crate::ax25::Call>;

/// What a message calls a station.
pub fn station_name(station: Station) -> String {
    station.map_or("frames with no call sign".to_owned(), |call| {
        call.to_string()
    })
}
