//! What a station does with frames. Everything here is a plain value to which the time is an argument.

pub mod access;
