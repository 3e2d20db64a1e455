//! Small helpers that know nothing of radio.

pub mod backoff;
pub mod hex;
pub mod number;
pub mod parallel;
#[cfg(feature = "cli")]
pub mod patterns;
pub mod place;
pub mod recent;
pub mod text;
pub mod yaml;
