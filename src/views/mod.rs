//! How results are shown: tables, CSV, JSON, maps and plots.

pub mod aprs;
pub mod band_summary;
pub mod catalogue;
pub mod inspection;
pub mod plot;
pub mod table;
pub mod telemetry;
