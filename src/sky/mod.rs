//! Orbits, passes, lists of satellites, and deciding which one sent a frame. docs/internals/sky.md has the method.
//!
//! Times are seconds since 1970 in UTC, and frequencies are in hertz.

mod assign;
mod candidates;
mod catalogue;
mod entries;
mod evidence;
mod identify;
mod json_list;
mod lists;
mod orbit;
mod orbit_files;
mod passes;
mod rank;
mod tracks;

pub use candidates::Observation;
pub use catalogue::{Catalogue, Downlink, HeardMode, Listing};
pub use entries::{BadEntry, ListError};
pub use identify::{Identifier, Verdict};
pub use orbit::{MAX_AGE_DAYS, Observer, Orbit, Orbits};
pub use passes::{Pass, passes};
pub use rank::{Match, Measurement, are_too_close, rank};
