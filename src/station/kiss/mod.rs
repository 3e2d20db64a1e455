//! Both ends of KISS: a host that uses a TNC, and a TNC that serves clients.

mod attached;
mod echoes;
mod host;
mod server;
#[cfg(test)]
mod tests;
mod tnc;

pub use attached::Attached;
pub use host::{Host, HostSettings};
pub use server::Server;
pub use tnc::TncSettings;
