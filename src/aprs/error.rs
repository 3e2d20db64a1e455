//! Why an info field is not valid APRS.

/// Why a frame is not APRS that can be decoded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct AprsError(pub(super) &'static str);
