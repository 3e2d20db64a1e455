//! AX.25 as it is on the air.

mod call;
mod control;
pub mod fcs;
mod frame;
pub mod kiss;
mod link;
mod multiplexer;
mod shape;

pub use call::{Call, CallError};
pub use control::{Control, FrameType};
pub use frame::{
    Address, Frame, FrameError, MAX_FRAME, MAX_HOPS, MAX_INFO, MIN_FRAME, PID_TEXT, air_time,
};
pub use link::{Ending, Link, LinkEvent, N1, Parameters, Peer};
pub use multiplexer::Multiplexer;
pub use shape::{address_length, irregular_source, is_call_letter};
