//! The two ends of a PACSAT broadcast link.

mod directory_holes;
mod ground;
mod rehearsal;
mod requester;
mod satellite;

pub use ground::{Ground, Keep, News};
pub use rehearsal::Rehearsal;
pub use requester::Requester;
pub use satellite::{Satellite, Service};
