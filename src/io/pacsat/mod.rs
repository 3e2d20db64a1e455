//! PACSAT files on disk.

mod store;
mod unpack;
mod uploads;

pub use store::{Store, StoreWriter};
pub use unpack::{Body, safe_name};
pub use uploads::read_folder;
