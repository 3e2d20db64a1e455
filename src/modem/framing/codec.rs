//! What every framing offers to the receiver and the transmitter.

use std::ops::{Range, RangeInclusive};

use itertools::Itertools;

use crate::modem::bits::Bits;
use crate::modem::demod::SoftSymbols;
use crate::modem::fec::LineCode;

/// Both directions of one framing. All places are counted in symbols, after the line code is undone.
pub trait Codec: Send + Sync {
    fn line_code(&self) -> LineCode;

    /// How long after the start of a frame `scan` may first tell of it.
    fn lag(&self) -> usize;

    /// Whether the data is sent with no whitening, and so may have long runs of one level.
    fn has_runs(&self) -> bool {
        false
    }

    /// The stream pass: looks at the slicer's newest bits.
    fn scan(&self, bits: &Bits, fresh: Fresh, cues: &mut Vec<Cue>);

    /// The burst pass: all that one attempt at a span shows.
    fn decode(&self, symbols: &SoftSymbols, is_heard: IsHeard) -> Vec<Finding>;

    /// Guesses at a frame that `decode` found damaged.
    fn repair(&self, _symbols: &SoftSymbols, _damaged: &Range<usize>) -> Option<Decoded> {
        None
    }

    /// Whether only a short CRC vouches for a frame, so that the stream pass needs a clear eye to give it.
    fn is_doubtful(&self, _frame: &[u8]) -> bool {
        false
    }

    /// An attempt that expects fewer errors than this in a frame is believed at once. Otherwise the other attempts are
    /// made too, and the frame must have no rival in them.
    fn few_errors(&self, _frame: &[u8]) -> f32 {
        f32::INFINITY
    }

    /// Whether these symbols could also be read as another frame that passes the check.
    fn has_rival(&self, _symbols: &SoftSymbols, _place: &Range<usize>, _frame: &[u8]) -> bool {
        false
    }

    /// Where a frame that is still arriving at the span's end would have begun.
    fn resume(&self, symbols: &SoftSymbols, is_heard: IsHeard) -> Option<Resume>;

    /// The byte that is sent before and after frames, least significant bit first.
    fn idle(&self) -> u8;

    /// A frame as it is sent between idle bytes.
    fn encode(&self, frame: &[u8]) -> Result<Encoded, FramingError>;

    /// These bytes with the fields filled in that the framing has rules for.
    #[cfg(test)]
    fn fitted(&self, bytes: &[u8]) -> Vec<u8> {
        bytes.to_vec()
    }
}

/// Whether a symbol lies in a frame that has been decoded already.
pub type IsHeard<'a> = &'a dyn Fn(usize) -> bool;

/// Which of a stream's bits are new.
#[derive(Debug, Clone, Copy)]
pub struct Fresh {
    pub from: usize,
    /// If a burst is on: from where its bits have not been searched. A burst is noticed late.
    pub burst_from: Option<usize>,
}

/// What the stream pass saw.
#[derive(Debug, PartialEq)]
pub enum Cue {
    Frame(Decoded),
    /// A delimiter that closed no frame, by the symbols since the one before.
    Gap(Range<usize>),
    /// A sync word, by the symbols after it that its block will take.
    Block(Range<usize>),
}

/// What the burst pass saw.
#[derive(Debug, PartialEq)]
pub enum Finding {
    Frame(Decoded),
    /// A frame that an earlier attempt gave.
    Heard,
    /// Symbols of a frame that failed its check.
    Damaged(Range<usize>),
    /// Symbols that may be those of a frame.
    Outline(Range<usize>),
    /// A block that runs on past the span.
    Unfinished(Range<usize>),
}

/// A frame that has passed its check.
#[derive(Debug, PartialEq)]
pub struct Decoded {
    pub bytes: Vec<u8>,
    pub symbols: Range<usize>,
    pub correction: Correction,
}

/// What it took to make a frame's check come right.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Correction {
    None,
    /// Doubtful bits were changed.
    Guessed,
    /// A Reed-Solomon code corrected this many bytes, which may be 0.
    Bytes(usize),
    /// This many of the frame's blocks failed their own check, and are in it all the same.
    Partial(usize),
}

impl Correction {
    /// How many of the frame's blocks failed their check.
    pub fn bad_blocks(self) -> usize {
        if let Self::Partial(count) = self {
            count
        } else {
            0
        }
    }
}

/// Where the next burst pass must begin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Resume {
    pub at: usize,
    /// Whether the signal showed that it is of this framing.
    pub is_sure: bool,
}

/// A frame's symbols, before the line code.
pub struct Encoded {
    pub bits: Bits,
    /// Where the frame is over for a receiver, which may be in the idle byte that follows.
    pub end: usize,
}

/// Why a framing cannot carry a frame.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FramingError {
    /// The frame is shorter or longer than the framing allows.
    #[error("the frame has {length} bytes, and {framing} carries {sizes}")]
    Size {
        /// The frame's length.
        length: usize,
        /// The framing's name.
        framing: &'static str,
        /// The lengths that it carries, in words.
        sizes: String,
    },
    /// The frame's own bytes break a rule of the framing.
    #[error("{framing} cannot carry the frame, because {cause}")]
    Content {
        /// The framing's name.
        framing: &'static str,
        /// The rule, in words.
        cause: String,
    },
    /// No FX.25 block holds the frame.
    #[error(
        "with flags and stuffing the frame has {length} bytes, and FX.25 with {checks} check \
         bytes holds {room}", room = 255 - .checks)]
    Fx25 {
        /// The frame's length as it would be sent.
        length: usize,
        /// The check bytes asked for.
        checks: usize,
    },
}

/// Refuses a frame whose length is not in the range.
pub fn check_size(
    frame: &[u8],
    framing: &'static str,
    sizes: RangeInclusive<usize>,
) -> Result<(), FramingError> {
    if sizes.contains(&frame.len()) {
        return Ok(());
    }
    Err(FramingError::Size {
        length: frame.len(),
        framing,
        sizes: format!("{} to {}", sizes.start(), sizes.end()),
    })
}

/// Refuses a frame whose length is none of these. It is not padded, as that would make it another frame.
pub fn check_exact_size(
    frame: &[u8],
    framing: &'static str,
    sizes: &[usize],
) -> Result<(), FramingError> {
    if sizes.contains(&frame.len()) {
        return Ok(());
    }
    Err(FramingError::Size {
        length: frame.len(),
        framing,
        sizes: format!("exactly {}", sizes.iter().join(" or ")),
    })
}
