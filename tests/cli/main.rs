//! Runs the real binary. Each command has a file of its own name.

mod convert;
mod demod;
mod field;
mod generated;
mod modulate;
mod peers;
mod properties;
mod sensitivity;
mod workdir;
