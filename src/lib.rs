//! A software TNC for amateur satellites.
//!
//! The product is the `sattnc` command. The library offers its modem and its frames:
//!
//! ```
//! use sattnc::{Frame, Mode, Receiver, Transmitter};
//!
//! let frame: Frame = "N0CALL>APRS,WIDE2-1:>hello".parse()?;
//! let audio: Vec<f32> = Transmitter::new(Mode::usual(1200), 48_000)?.burst(&[frame.to_bytes()?]).collect();
//!
//! let mut receiver = Receiver::new(Mode::usual(1200), 48_000)?;
//! let mut heard = receiver.push(&audio);
//! heard.extend(receiver.finish());
//! assert_eq!(Frame::from_bytes(heard[0].bytes()), Some(frame));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs)]

mod aprs;
mod ax25;
#[doc(hidden)]
pub mod cli;
mod csp;
mod format;
mod inspection;
mod io;
mod kaitai;
mod logs;
mod modem;
mod pacsat;
mod plot;
mod recent;
mod selection;
mod station;
mod telemetry;
mod text;
mod tracks;
mod yaml;

pub use aprs::{Aprs, AprsError, Fix};
pub use ax25::{Call, CallError, Frame, FrameError};
pub use format::ParseError;
pub use kaitai::{Field, Layout, LayoutError, Misfit, Value};
pub use modem::{Framing, FramingError, Heard, Mode, ModeError, Receiver, Transmitter, Waveform};
