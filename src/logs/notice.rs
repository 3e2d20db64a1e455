//! Notices about what was skipped, guessed or not understood in a log. Each kind is reported once.

/// Something that the user should know about how a log was read.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Notice {
    #[error("{0:?} looks like a date and is not understood, so such records have no time")]
    UnknownDate(String),
    #[error(
        "{0:?} is ambiguous, because its numbers could be in another order, so such records \
         have no time: give --date-order dmy, mdy or ymd"
    )]
    AmbiguousDate(String),
    #[error("{0:?} has no year, so such records have no time: give it with --year")]
    NoYear(String),
    #[error("{0:?} is a time of day with no date, so such records have no time")]
    NoDate(String),
    #[error("{0:?} is a date with no time of day, and is taken as its midnight")]
    NoClock(String),
    #[error("{0:?} is taken as {1}: if the year comes first, give --date-order ymd")]
    AssumedYear(String, String),
    #[error(
        "{0} after a time is taken as its zone: if it is something else, give the zone with --timezone"
    )]
    AssumedZone(String),
    #[error("words before the frame, such as {0:?}, are skipped")]
    Prefix(String),
    #[error("the logging program's own lines, such as {0:?}, are skipped")]
    Remark(String),
    #[error(
        "this log does not say where an info field ends, and {0:?} is taken as part of the one before it"
    )]
    TakenAsInfo(String),
    #[error(
        "this frame's length includes lines that look like other records; they are kept as its info"
    )]
    RecordsInInfo,
    #[error(
        "the header gives a length of {0} that the info does not have, so such a length is ignored"
    )]
    WrongLength(usize),
    #[error("aprs.fi's remarks about a frame, such as {0:?}, are removed")]
    AprsFiRemark(String),
    #[error("this hex is a KISS frame, so the KISS bytes around the frame are removed")]
    KissInHex,
    #[error(
        "this hex begins and ends as a KISS frame does, and is kept whole; to remove the KISS bytes, \
         convert it to binary with `xxd -r -p` first"
    )]
    KissInHexKept,
    #[error("{0} KISS frames were skipped, because their command bytes are not known")]
    UnknownKissCommands(u64),
    #[error("the key {0:?} does not belong to a frame, and is ignored")]
    UnknownKey(String),
    #[error("[rx>ig] lines that repeat a frame just heard are skipped as copies")]
    GatedCopy,
    #[error("the log does not give this frame's PID, which is taken as F0")]
    NoPid,
    #[error("this line is not a frame, and such lines are skipped")]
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
