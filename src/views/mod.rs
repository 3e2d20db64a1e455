//! How results are shown: tables, CSV, JSON, maps and plots.

pub mod aprs;
pub mod catalogue;
pub mod comparison;
pub mod heard;
pub mod inspection;
pub mod plot;
pub mod sky;
pub mod table;
pub mod telemetry;
