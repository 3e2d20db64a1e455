//! Runs the real binary. Each command has a file of its own name.

mod ande;
mod beacon;
mod convert;
mod demod;
mod digi;
mod examples;
mod field;
mod generated;
mod kiss;
mod logs;
mod modulate;
mod on_air;
mod pacsat;
mod peers;
mod properties;
mod robot;
mod run;
mod satt4;
mod sensitivity;
mod seu_scan;
mod speak;
mod tlm_decode;
mod tlm_encode;
mod workdir;
