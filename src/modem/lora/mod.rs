//! LoRa, from I/Q to packets and back. docs/internals/receiver.md explains the receiver.
//!
//! A symbol is a chirp of 2^SF chips that sweeps the bandwidth once. A bin is the bandwidth divided by that number.

mod block;
mod chirp;
mod coding;
mod detector;
mod line;
mod packet;
mod receiver;
mod samples;
mod settings;
mod sync;
mod tracker;

pub use chirp::{Chirps, PREAMBLE};
pub use packet::LoraPacket;
pub use receiver::LoraReceiver;
pub use settings::{BANDWIDTHS, Lora, MAX_PAYLOAD};
