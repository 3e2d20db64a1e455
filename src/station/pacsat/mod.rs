//! The two ends of a PACSAT link: broadcasts down, and requests and uploads up.

mod bbs;
mod directory_holes;
mod file_store;
mod ground;
mod overheard;
mod rehearsal;
mod requester;
mod satellite;
mod uploader;

pub use bbs::is_partial;
pub use file_store::{MAX_FILES, MAX_TOTAL};
pub use ground::Ground;
pub use rehearsal::Rehearsal;
pub use requester::{FileFilter, Requester};
pub use satellite::{Satellite, Service};
pub use uploader::Uploader;
