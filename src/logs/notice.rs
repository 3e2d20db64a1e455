//! What was skipped, guessed or not understood in a log. Each kind is said once.

use crate::setting::Setting;
/// Something that the user should know of how a log was read.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Notice {
    #[error("{0:?} looks like a date and is not understood, so such records have no time")]
    UnknownDate(String),
    #[error(
        "{0:?} is ambiguous, as it may have the day or the month first, so such records have no time: give {date_order}", date_order = Setting::DateOrder)]
    AmbiguousDate(String),
    #[error("{0:?} has no year, so such records have no time: give it with {year}", year = Setting::Year)]
    NoYear(String),
    #[error("{0:?} is a time of day with no date, so such records have no time")]
    NoDate(String),
    #[error("{0:?} is a date with no time of day, and is taken as its midnight")]
    NoClock(String),
    #[error("words before the frame, such as {0:?}, are passed over")]
    Prefix(String),
    #[error("lines of the logging program's own, such as {0:?}, are passed over")]
    Remark(String),
    #[error(
        "this log does not say where an info field ends, and {0:?} is taken as part of the one before it"
    )]
    TakenAsInfo(String),
    #[error("[rx>ig] lines that repeat a frame just heard are passed over as copies")]
    GatedCopy,
    #[error("the log does not give this frame's PID, which is taken as F0")]
    NoPid,
    #[error("this line is no frame, and such lines are passed over")]
    NoFrame,
    #[error(
        "APRS has five analog channels, so the values after the fifth in such reports are left out"
    )]
    ExtraValues,
}

impl Notice {
    /// Whether something that the input holds was lost.
    pub fn is_loss(&self) -> bool {
        matches!(
            self,
            Self::UnknownDate(_) | Self::AmbiguousDate(_) | Self::ExtraValues
        )
    }
}
