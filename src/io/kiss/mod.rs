//! KISS over TCP, serial ports and pseudo-terminals, as the host or as the TNC.

mod attached;
mod client;
mod echoes;
mod filter;
mod host;
mod link;
mod pty;
mod server;

use echoes::Echoes;
pub use host::Host;
pub use link::{Link, Tnc};
pub use server::Server;
