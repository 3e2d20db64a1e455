//! A sample with its meaning, as it is printed.

use super::Station;
use super::meaning::Meaning;
use super::reading::Reading;
use crate::format::Stamp;

/// A sample's sequence number.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sequence {
    Number(u32),
    /// `MIC`, which an APRS report may have in place of a number.
    Mic,
    /// Positions and binary frames have none.
    None,
}

impl Sequence {
    /// The number, if there is one.
    pub fn number(self) -> Option<u32> {
        match self {
            Self::Number(number) => Some(number),
            Self::Mic | Self::None => None,
        }
    }

    /// Formats the sequence number for a table cell.
    pub fn to_cell(self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Mic => "MIC".to_owned(),
            Self::None => String::new(),
        }
    }
}

/// A sample with all that is known of it.
pub struct Row<'a> {
    pub time: Option<Stamp>,
    pub station: Station,
    pub sequence: Sequence,
    pub title: &'a str,
    /// The name of its layout, if there are several.
    pub layout: Option<&'a str>,
    pub comment: String,
    pub readings: Vec<Reading<'a>>,
    /// Set for APRS samples, whose channels may carry other quantities in other samples.
    pub meaning: Option<Meaning<'a>>,
}

impl Row<'_> {
    /// The station's call sign, or an empty string.
    pub fn source(&self) -> &str {
        self.station.as_ref().map_or("", |call| call.as_str())
    }
}
