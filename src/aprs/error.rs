//! Why an info field is not valid APRS.

/// Why a frame cannot be decoded as APRS.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct AprsError(pub(super) &'static str);
