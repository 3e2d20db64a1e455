//! What a station does with frames. Nothing here reads a clock: the time is passed as an argument.

pub mod access;
pub mod agw;
pub mod beacon;
pub mod connection;
pub mod contact;
pub mod device;
pub mod digi;
pub mod igate;
pub mod kiss;
pub mod pace;
pub mod pacsat;
pub mod preview;
pub mod provenance;
pub mod robot;
pub mod schedule;
pub mod seu;
pub mod sids;
pub mod speak;
mod stage;
pub mod tracker;

pub use stage::{Action, Edit, Input, Now, Stage, StageEvent, StreamEvent, StreamId, earliest};
