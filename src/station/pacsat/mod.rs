//! The two ends of a PACSAT link: broadcasts down, and requests and uploads up.

mod bbs;
mod directory_holes;
mod ground;
mod overheard;
mod rehearsal;
mod requester;
mod satellite;
mod uploader;

pub use bbs::is_partial;
pub use ground::Ground;
pub use rehearsal::Rehearsal;
pub use requester::{FileFilter, Requester};
pub use satellite::{MAX_FILES, MAX_TOTAL, Satellite, Service};
pub use uploader::Uploader;
