//! Frames to the air: channel access, push-to-talk and pacing around the modulator.

mod keyer;
mod ptt;
mod sender;

pub use keyer::{Keyer, Timing};
pub use ptt::Ptt;
pub use sender::Sender;
