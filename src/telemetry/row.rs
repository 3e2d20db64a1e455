//! A sample with its meaning, as it is printed.

use std::borrow::Cow;
use std::sync::Arc;

use super::Station;
use super::meaning::Meaning;
use super::reading::Reading;
use crate::ax25::Call;
use crate::format::{Satellite, Stamp};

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
    pub satellite: Option<Arc<Satellite>>,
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
    /// The satellite, unless this is an APRS sample with a call sign. A satellite may have several stations, and each
    /// has its own channels.
    fn satellite_as_sender(&self) -> Option<&Satellite> {
        let has_own_channels = self.meaning.is_some() && self.station.is_some();
        self.satellite.as_deref().filter(|_| !has_own_channels)
    }

    /// The name of its satellite or its station, or else an empty string.
    pub fn source(&self) -> Cow<'_, str> {
        match self.satellite_as_sender() {
            Some(satellite) => satellite.label(),
            None => self.station.as_ref().map_or("", Call::as_str).into(),
        }
    }

    /// What keeps its samples apart from others. A satellite's number stands in for a call sign.
    pub fn sender(&self) -> Station {
        match self.satellite_as_sender() {
            Some(satellite) => Call::from_log(satellite.norad.to_string().as_bytes()),
            None => self.station,
        }
    }
}
