//! The forms in which a report can be sent.

use crate::aprs::telemetry::{ANALOG, BASE91_SEQUENCES, DIGITAL, MIM_ANALOG, MIM_DIGITAL};

/// The forms of report.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ReportStyle {
    /// T# with five values from 0 to 255 and eight bits
    Aprs,
    /// The same with values from 0 to 999
    Hires,
    /// T# with four values from 0 to 255 and five bits
    Mim,
    /// Up to five values from 0 to 8280, in the comment of a position
    Base91,
}

impl ReportStyle {
    /// How many analog values a report holds at most.
    pub fn analog_channels(self) -> usize {
        if self == Self::Mim {
            MIM_ANALOG
        } else {
            ANALOG
        }
    }

    /// How many bits a report holds.
    pub fn digital_channels(self) -> usize {
        if self == Self::Mim {
            MIM_DIGITAL
        } else {
            DIGITAL
        }
    }

    /// Whether a value's decimals can be sent as they are. APRS 1.2 allows that in a T# report.
    pub fn allows_decimals(self) -> bool {
        matches!(self, Self::Aprs | Self::Hires)
    }

    /// The highest count of an analog value.
    pub fn max_raw(self) -> u32 {
        match self {
            Self::Aprs | Self::Mim => 255,
            Self::Hires => 999,
            Self::Base91 => 91 * 91 - 1,
        }
    }

    /// How many sequence numbers there are before they wrap.
    pub fn sequences(self) -> u32 {
        if self == Self::Base91 {
            BASE91_SEQUENCES
        } else {
            1000
        }
    }
}
