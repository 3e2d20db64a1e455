//! Soft symbols to checked frames, and frames to symbols. Each framing is one file, and one line of `FAMILIES`.

mod ao40;
mod ax100;
mod ax25;
mod block;
mod cc11xx;
mod ccsds;
mod chase;
mod codec;
mod fx25;
mod hdlc;
mod il2p;
mod il2p_header;
mod plausible;
mod stuffing;
mod sync;
mod u482c;
mod usp;

use std::fmt;

use super::fec::{Convolutional, LineCode};
use super::modulation::Modem;
pub use block::OPENING;
pub use ccsds::has_ccsds_marker;
pub use codec::{Codec, Correction, Cue, Decoded, Finding, FramingError, Fresh};

/// The fewest and the most symbols that a frame takes, of the framings that end one with a delimiter.
pub const SHORTEST: usize = stuffing::MIN_BITS;
pub const LONGEST: usize = stuffing::MAX_BITS;

/// All the framings, the commonest first.
pub static FAMILIES: &[&FramingFamily] = &[
    &ax25::FAMILY,
    &ax100::ASM,
    &ax100::REED_SOLOMON,
    &usp::FAMILY,
    &cc11xx::GEOSCAN,
    &cc11xx::LIGHT_1,
    &u482c::FAMILY,
    &ao40::FAMILY,
    &il2p::FAMILY,
    &ccsds::FAMILY,
];

/// A family of framings, and where it is met.
pub struct FramingFamily {
    /// What users call it.
    pub name: &'static str,
    pub title: &'static str,
    /// The modem that it is usually sent with at a speed.
    pub usual: fn(u32) -> Modem,
    /// The modems and speeds that it is commonly sent with, the commonest first.
    pub common: fn() -> Vec<Modem>,
    /// Whether its frames are usually packets of the CubeSat Space Protocol.
    pub carries_csp: bool,
    /// What receives it. The first also sends it.
    codecs: fn(Modem, FramingOptions) -> Vec<Box<dyn Codec>>,
}

impl FramingFamily {
    /// Whether some satellites send it without its randomiser.
    pub fn has_optional_randomiser(&self) -> bool {
        *self == ax100::ASM
    }
}

impl PartialEq for FramingFamily {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for FramingFamily {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// What varies within a family. Each takes what applies to it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct FramingOptions {
    /// To send AX.25 inside FX.25, with so many check bytes.
    pub fx25: Option<usize>,
    /// In bytes, where that is fixed.
    pub frame_size: Option<usize>,
    /// Whether a CRC that the framing may have is there, if not as usual.
    pub has_crc: Option<bool>,
    /// Whether CCSDS's randomiser is left out.
    pub is_unrandomised: bool,
    /// Whether the modem is differential BPSK, for a framing that is not always sent so.
    pub is_differential: bool,
    /// To send a 1 as the lower frequency. A receiver takes either.
    pub is_inverted: bool,
    /// Of CCSDS: the Reed-Solomon code's basis and interleave, differential precoding, and the inner code.
    pub is_dual: bool,
    pub interleave: Option<usize>,
    pub is_precoded: bool,
    pub convolutional: Option<Convolutional>,
}

impl FramingOptions {
    fn line_code(&self) -> LineCode {
        if self.is_differential {
            LineCode::NRZI
        } else {
            LineCode::NRZ
        }
    }
}

/// How frames are marked off and checked on the air.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Framing {
    pub(crate) kind: &'static FramingFamily,
    pub(crate) options: FramingOptions,
}

impl Default for Framing {
    /// AX.25.
    fn default() -> Self {
        Self::of(&ax25::FAMILY)
    }
}

impl Framing {
    /// A family with its usual options.
    pub(crate) fn of(kind: &'static FramingFamily) -> Self {
        Self {
            kind,
            options: FramingOptions::default(),
        }
    }

    /// The framing of this name, in any letter case: `ax25`, `ax100-asm`, `ax100-rs`, `usp`, `geoscan`,
    /// `light1`, `u482c`, `ao40`, `il2p`, or `ccsds` for Reed-Solomon frames of 223 bytes.
    pub fn named(name: &str) -> Option<Self> {
        FAMILIES
            .iter()
            .find(|kind| kind.name.eq_ignore_ascii_case(name))
            .map(|&kind| Self::of(kind))
    }

    /// What `named` knows it by.
    pub fn name(&self) -> &'static str {
        self.kind.name
    }

    /// What receives it from this modem. The first also sends it.
    pub(super) fn codecs(&self, modem: Modem) -> Vec<Box<dyn Codec>> {
        (self.kind.codecs)(modem, self.options)
    }

    /// Whether it is AX.25, with or without FX.25.
    pub(crate) fn is_ax25(&self) -> bool {
        *self.kind == ax25::FAMILY
    }
}
