//! Soft symbols to checked frames, and frames to symbols. Each framing is one file, and one line of `FAMILIES`.
//! Those that a radio chip builds by itself are described as data, in `described/`.

mod ao40;
mod ax100;
mod ax25;
mod block;
mod ccsds;
mod chase;
mod codec;
mod described;
mod doubt;
mod fx25;
mod hades;
mod hdlc;
mod il2p;
mod il2p_header;
mod mobitex;
mod ngham;
mod openlst;
mod plausible;
mod smog;
mod stuffing;
mod sync;
mod u482c;
mod usp;

use std::fmt;
use std::sync::LazyLock;

use super::bits::Bits;
use super::fec::{Convolutional, LineCode};
use super::modulation::Modem;
pub use block::OPENING;
pub use ccsds::has_ccsds_marker;
pub use codec::{
    Codec, Correction, Cue, Decoded, Finding, FramingError, Fresh, check_exact_size, check_size,
};
use described::Description;
pub use described::{DESCRIPTIONS, DescriptionError, named_crc};
pub use mobitex::is_partial_mobitex;
use sync::SyncWord;

/// The fewest and the most symbols that a frame takes, of the framings that end one with a delimiter.
pub const SHORTEST: usize = stuffing::MIN_BITS;
pub const LONGEST: usize = stuffing::MAX_BITS;

/// All the framings, the commonest first.
pub static FAMILIES: LazyLock<Vec<&FramingFamily>> = LazyLock::new(|| {
    let coded = [
        &ax25::FAMILY,
        &ax100::ASM,
        &ax100::REED_SOLOMON,
        &usp::FAMILY,
        &u482c::FAMILY,
        &ao40::FAMILY,
        &il2p::FAMILY,
        &ccsds::FAMILY,
        &ax100::FORESAIL,
        &mobitex::D_STAR_ONE,
        &mobitex::NX,
        &mobitex::BEESAT_1,
        &hades::HADES_R,
        &hades::HADES_D,
        &smog::MRC_100,
        &smog::SMOG_1,
        &smog::SMOG_P,
        &openlst::FAMILY,
        &ngham::FAMILY,
    ];
    coded.into_iter().chain(described::built_in()).collect()
});

/// LoRa's packets are part of its modulation, so this has no codec and cannot be chosen by name.
pub static LORA: FramingFamily = FramingFamily {
    name: "lora",
    title: "LoRa",
    carries_csp: false,
    is_in_auto: false,
    sync: None,
    design: Design::Coded {
        usual: Modem::usual,
        common: Vec::new,
        codecs: |_, _| Vec::new(),
    },
};

/// A family of framings, and the modems that it is sent with.
pub struct FramingFamily {
    /// What users call it.
    pub name: &'static str,
    pub title: &'static str,
    /// Whether its frames are usually packets of the CubeSat Space Protocol.
    pub carries_csp: bool,
    /// Whether `--modem auto` listens for it. Noise must then give less than one false frame in a month.
    pub is_in_auto: bool,
    /// The word by which it can be recognised when it gives no frame.
    sync: Option<SyncWord>,
    design: Design,
}

enum Design {
    Coded {
        usual: fn(u32) -> Modem,
        common: fn() -> Vec<Modem>,
        codecs: fn(Modem, FramingOptions) -> Vec<Box<dyn Codec>>,
    },
    Described(&'static Description),
}

impl FramingFamily {
    /// The modem that it is usually sent with at a speed.
    pub fn usual(&self, baud: u32) -> Modem {
        match self.design {
            Design::Coded { usual, .. } => usual(baud),
            Design::Described(description) => description.modem(baud),
        }
    }

    /// The modems and speeds that it is commonly sent with, the commonest first.
    pub fn common(&self) -> Vec<Modem> {
        match self.design {
            Design::Coded { common, .. } => common(),
            Design::Described(description) => description
                .bauds
                .iter()
                .map(|&baud| description.modem(baud))
                .collect(),
        }
    }

    /// Whether it is a radio chip's packet, as a description gives it.
    pub fn is_described(&self) -> bool {
        matches!(self.design, Design::Described(_))
    }

    /// Whether some satellites send it without its randomiser.
    pub fn has_optional_randomiser(&self) -> bool {
        *self == ax100::ASM
    }

    /// Whether these levels hold its sync word after a preamble.
    pub(super) fn is_announced_in(&self, levels: &Bits) -> bool {
        self.sync
            .is_some_and(|sync| sync.follows_preamble_in(levels))
    }
}

impl PartialEq for FramingFamily {
    /// A user's description may have the name of a built-in one.
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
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
    /// To send AX.25 inside FX.25, with this many check bytes.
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

    /// The framing of this name, in any letter case: one that `sattnc demod --framing` takes, such as `ax100-asm`,
    /// or `ccsds` for Reed-Solomon frames of 223 bytes.
    pub fn named(name: &str) -> Option<Self> {
        FAMILIES
            .iter()
            .find(|kind| kind.name.eq_ignore_ascii_case(name))
            .map(|&kind| Self::of(kind))
    }

    /// The packets of a radio chip, from their description in TOML. The manual's page `own-framing.md` has the format.
    /// Each different description stays in memory until the program ends.
    ///
    /// ```
    /// use sattnc::{Framing, Mode, Receiver, Transmitter};
    ///
    /// let framing = Framing::described(
    ///     r#"
    ///     version = 1
    ///     baud = 4800
    ///     sync = "d391d391"
    ///     whitening = "ti"
    ///     drop = 1
    ///     length = { offset = 0, add = 3 }
    ///     crc = { name = "cc11xx" }
    ///     "#,
    /// )?;
    /// let mode = Mode::fsk(4800).with_framing(framing);
    /// let audio: Vec<f32> = Transmitter::new(mode, 48_000)?.burst(&[b"our own packet"]).collect();
    ///
    /// let mut receiver = Receiver::new(mode, 48_000)?;
    /// let heard = [receiver.push(&audio), receiver.finish()].concat();
    /// assert_eq!(heard[0].bytes(), b"our own packet");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn described(toml: &str) -> Result<Self, DescriptionError> {
        described::family(toml).map(Self::of)
    }

    /// What `named` knows it by.
    pub fn name(&self) -> &'static str {
        self.kind.name
    }

    /// What receives it from this modem. The first also sends it.
    pub(super) fn codecs(&self, modem: Modem) -> Vec<Box<dyn Codec>> {
        match self.kind.design {
            Design::Coded { codecs, .. } => codecs(modem, self.options),
            Design::Described(description) => described::codecs(description, self.options),
        }
    }

    /// Whether it is AX.25, with or without FX.25.
    pub(crate) fn is_ax25(&self) -> bool {
        *self.kind == ax25::FAMILY
    }
}
