//! AX.25 as it is on the air.

mod call;
mod control;
pub mod fcs;
mod frame;
mod shape;

pub use call::{Call, CallError};
pub use control::{Control, Kind};
pub use frame::{Address, Frame, FrameError, MAX_FRAME, MAX_HOPS, MAX_INFO, MIN_FRAME, PID_TEXT};
pub use shape::{address_length, is_call_letter};
