//! AX.25 as it is on the air.

mod call;
mod control;
pub mod fcs;
mod frame;
mod link;
mod shape;
mod switchboard;

pub use call::{Call, CallError};
pub use control::{Control, Kind};
pub use frame::{Address, Frame, FrameError, MAX_FRAME, MAX_HOPS, MAX_INFO, MIN_FRAME, PID_TEXT};
pub use link::{LinkEvent, Timers};
pub use shape::{address_length, is_call_letter};
pub use switchboard::Switchboard;
