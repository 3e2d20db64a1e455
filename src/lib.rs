//! A software TNC for amateur satellites.
//!
//! The product is the `sattnc` command. The library offers its modem, its frames and what they mean. With
//! `default-features = false` it leaves out the command, and so all that handles files, sockets,
//! audio formats and plots.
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
//!
//! | to | see |
//! |---|---|
//! | read a frame's control field and PID | [`Frame::control`] |
//! | learn a heard frame's mode and measurements | [`Heard`] |
//! | set TXDELAY and the framing | [`Transmitter::with_txdelay`] |
//! | take I/Q | [`Receiver::for_iq`] |
//! | hear a whole band of I/Q | [`BandReceiver`] |
//! | describe your own radio's packets | [`Framing::described`] |
//! | make pictures of frames | [`PictureAssembler`] |
//! | speak KISS | [`KissFrame`] and [`KissDecoder`] |
//! | parse APRS | [`Aprs`] |
//! | run a Kaitai Struct layout | [`Layout`] |

#![warn(missing_docs)]
// Much of what the modules share among themselves is there for the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod aprs;
mod ax25;
mod format;
mod kaitai;
mod modem;
mod pictures;
mod util;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod commands;
#[cfg(feature = "cli")]
mod io;
#[cfg(feature = "cli")]
mod logs;
#[cfg(feature = "cli")]
mod pacsat;
#[cfg(feature = "cli")]
mod sky;
#[cfg(feature = "cli")]
mod station;
#[cfg(feature = "cli")]
mod telemetry;
#[cfg(feature = "cli")]
mod views;

pub use aprs::{Aprs, AprsError, Fix};
pub use ax25::{Call, CallError, Frame, FrameError};
pub use format::ParseError;
pub use format::kiss::{KissDecoder, KissFrame};
pub use kaitai::{DecodeError, Field, Layout, LayoutError, Value};
pub use modem::{
    BandReceiver, DescriptionError, Framing, FramingError, Heard, Mode, ModeError, Receiver,
    Transmitter, Waveform,
};
pub use pictures::{Picture, PictureAssembler};
