//! Frames to the air: channel access, push-to-talk and pacing around the modulator.

mod keyer;
mod ptt;
mod rigctld;
mod sender;
mod serial;

pub use keyer::{Keyer, Timing};
pub use ptt::Ptt;
pub use sender::Sender;
