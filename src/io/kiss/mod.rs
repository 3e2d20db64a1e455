//! KISS over TCP, serial ports and pseudo-terminals, as the host or as the TNC.

mod client;
mod filter;
mod host;
mod link;
mod pty;
mod server;

pub use host::Host;
pub use link::Tnc;
pub use server::Server;
