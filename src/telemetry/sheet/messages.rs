//! The errors and warnings about a sheet.

use super::row::{RowPosition, SensorRow};
use crate::format::Stamp;
use crate::logs::Notice;

/// Why a row or a whole sheet is refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SheetError {
    #[error("{column}: {text:?} is not {wanted}")]
    Cell {
        column: &'static str,
        text: String,
        wanted: &'static str,
    },
    /// A bad value in a row whose position is good.
    #[error("{cause}, so only the position is sent")]
    BesidePosition {
        cause: Box<Self>,
        time: Option<Stamp>,
        position: RowPosition,
    },
    #[error("column {0} has no channel: there are five analog values, then the bits")]
    Surplus(usize),
    #[error("column {0} has no heading, so this row does not line up with the others")]
    NoColumn(usize),
    #[error(
        "{0:?} may have a decimal mark or a thousands separator: write numbers with one mark and no separators"
    )]
    Ambiguous(String),
    #[error(
        "the column {heading:?} would be {channel}, but {unit} is not {wanted}: convert it, \
         or say what it is with --columns"
    )]
    Unit {
        heading: String,
        unit: String,
        channel: String,
        wanted: String,
    },
    #[error("--columns: the sheet has no column {0:?}")]
    NoHeading(String),
    #[error(
        "--columns: {0:?} is none of A1 to A5, B1 to B8, a channel's name, time, seq, bits, lat, lon, alt and -"
    )]
    NoTarget(String),
    #[error("--columns: {0} is given twice")]
    Twice(String),
    #[error("--columns: a position needs both lat and lon")]
    HalfPosition,
}

impl SheetError {
    /// Adds the position of the row that has the bad cell, since that does not depend on any sensor.
    pub fn in_row(self, row: &SensorRow) -> Self {
        match row.position {
            Some(position) => Self::BesidePosition {
                cause: Box::new(self),
                time: row.time,
                position,
            },
            None => self,
        }
    }

    /// Whether the error affects every row, so that reading should stop.
    pub fn is_fatal(&self) -> bool {
        matches!(
            self,
            Self::Unit { .. }
                | Self::NoHeading(_)
                | Self::NoTarget(_)
                | Self::Twice(_)
                | Self::HalfPosition
        )
    }
}

/// A warning about something that was guessed or skipped. Each kind is reported once.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Remark {
    #[error("the columns are guessed: {0}. To choose them yourself, give --columns {1}")]
    Guessed(String, String),
    #[error(
        "these columns fit no channel, and are skipped: {0}. \
         A report has room for five values, and --columns chooses them"
    )]
    LeftOver(String),
    #[error(
        "the column {0} has numbers other than 0 and 1, so it is not a bit, and is skipped from here on"
    )]
    NotABit(String),
    #[error("the altitude has no unit, and is taken to be in metres")]
    AltitudeUnit,
    #[error("lines before the values that are not a header are skipped, such as {0:?}")]
    Preamble(String),
    #[error("cells such as {0:?} are taken as missing values")]
    Missing(String),
    #[error("the times are taken as {0}")]
    TimeUnit(&'static str),
    #[error("words in a time, such as {0:?}, are skipped. If that is a time zone, give --timezone")]
    TimeWords(String),
    #[error(transparent)]
    Time(Notice),
    #[error("{0}; such rows have no time")]
    BadTime(String),
}

impl Remark {
    /// Whether something that the sheet holds was lost.
    pub fn is_loss(&self) -> bool {
        match self {
            Self::LeftOver(_) | Self::NotABit(_) | Self::BadTime(_) => true,
            Self::Time(notice) => !matches!(
                notice,
                Notice::NoClock(_) | Notice::AssumedYear(..) | Notice::AssumedZone(_)
            ),
            _ => false,
        }
    }
}
