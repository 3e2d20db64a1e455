//! The errors and warnings about a sheet.

use crate::logs::Notice;

/// Why a whole row is refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum RowError {
    #[error("column {0} has no channel: there are five analog values, then the bits")]
    Surplus(usize),
    #[error("column {0} has no heading, so this row does not line up with the header")]
    NoColumn(usize),
}

/// Why a whole sheet is refused.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SheetError {
    #[error(
        "the columns do not fit the definitions: there are {columns} columns of values for {channels} channels, and no \
         heading says which is which. Add a header, or name each column, as in --columns time,lat,lon,alt,A1,A2"
    )]
    Misfit { columns: usize, channels: usize },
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
        "--columns: {0:?} is none of A1 to A5, B1 to B8, a channel's name, time, seq, bits, lat, lon, ns, ew, alt, \
         course, speed and -"
    )]
    NoTarget(String),
    #[error("--columns: {0} is given twice")]
    Twice(String),
    #[error("--columns: a position needs both lat and lon")]
    HalfPosition,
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
    #[error(
        "the position is sent with no course and speed. It needs both, and a unit in the speed's heading, as in \
         \"Speed (km/h)\""
    )]
    NoMotion,
    #[error("lines before the values that are not a header are skipped, such as {0:?}")]
    Preamble(String),
    #[error("{0} has missing values, which are left out")]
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
    /// Whether it says the same as another. Missing values are reported for each column.
    pub fn repeats(&self, other: &Self) -> bool {
        match self {
            Self::Missing(_) => self == other,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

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
