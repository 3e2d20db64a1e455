//! PACSAT files on disk.

mod folder;
mod outbox;
mod served;
mod store;
mod unpack;

pub use outbox::{Outbox, zipped};
pub use served::{BothEnds, MAX_BODY, ServedFolder, read_folder};
pub use store::{Store, StoreWriter};
pub use unpack::{UnpackedFile, safe_name};
