//! The repeat-accumulate frames of the satellites from Budapest: MRC-100 and HUNITY, SMOG-1, and SMOG-P and ATL-1.

use std::ops::Range;

use crc::{CRC_16_ARC, CRC_16_IBM_3740, Crc};
use itertools::Itertools;

use super::block::{Block, Payload, only};
use super::codec::{Correction, FramingError, check_exact_size};
use super::sync::{Start, SyncWord};
use super::{Codec, Design, FramingFamily, FramingOptions};
use crate::modem::bits::Bits;
use crate::modem::fec::repeat_accumulate::RepeatAccumulate;
use crate::modem::modulation::Modem;

/// The frames of MRC-100 and HUNITY.
pub static MRC_100: FramingFamily = FramingFamily {
    name: "mrc100",
    title: "MRC-100",
    carries_csp: false,
    is_in_auto: true,
    sync: Some(Satellite::Mrc100.sync()),
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, options| Satellite::Mrc100.codecs(options),
    },
};

/// The frames of SMOG-1.
pub static SMOG_1: FramingFamily = FramingFamily {
    name: "smog1",
    title: "SMOG-1",
    carries_csp: false,
    is_in_auto: true,
    sync: Some(Satellite::Smog1.sync()),
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, options| Satellite::Smog1.codecs(options),
    },
};

/// The frames of SMOG-P and ATL-1. They have a short sync word and no CRC.
pub static SMOG_P: FramingFamily = FramingFamily {
    name: "smogp",
    title: "SMOG-P",
    carries_csp: false,
    is_in_auto: false,
    sync: Some(Satellite::SmogP.sync()),
    design: Design::Coded {
        usual: Modem::fsk,
        common,
        codecs: |_, options| Satellite::SmogP.codecs(options),
    },
};

static CCITT: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);
static ARC: Crc<u16> = Crc::<u16>::new(&CRC_16_ARC);
/// The code cannot correct more than this share of its bits, so data that is further from what was heard is chance.
const MAX_DISTANCE: f32 = 0.13;

fn common() -> Vec<Modem> {
    [1250, 2500, 5000, 12_500].map(Modem::fsk).to_vec()
}

#[derive(Clone, Copy, PartialEq)]
enum Satellite {
    Mrc100,
    Smog1,
    SmogP,
}

impl Satellite {
    const fn sync(self) -> SyncWord {
        match self {
            Self::Mrc100 => SyncWord::new(0xe31c_9dae, 32),
            Self::Smog1 => SyncWord::new(0x2dd4_63c5_3599, 48),
            Self::SmogP => SyncWord::new(0x2dd4, 16),
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Mrc100 => MRC_100.title,
            Self::Smog1 => SMOG_1.title,
            Self::SmogP => SMOG_P.title,
        }
    }

    fn codecs(self, options: FramingOptions) -> Vec<Box<dyn Codec>> {
        let mut sizes = if self == Self::Mrc100 {
            vec![126]
        } else {
            vec![128, 256]
        };
        if let Some(size) = options.frame_size.filter(|size| sizes.contains(size)) {
            sizes = vec![size];
        }
        only(Frames {
            satellite: self,
            sizes,
        })
    }

    /// The place of the frame's CRC, and the bytes that belong there.
    fn crc_of(self, frame: &[u8]) -> Option<(usize, [u8; 2])> {
        let end = frame.len() - 2;
        match self {
            Self::Mrc100 => Some((
                1,
                CCITT
                    .checksum(&[&frame[..1], &frame[3..]].concat())
                    .to_le_bytes(),
            )),
            Self::Smog1 => Some((end, ARC.checksum(&frame[..end]).to_le_bytes())),
            Self::SmogP => None,
        }
    }

    /// `None` if its frames have no CRC.
    fn has_good_crc(self, frame: &[u8]) -> Option<bool> {
        self.crc_of(frame)
            .map(|(place, crc)| frame[place..place + 2] == crc)
    }
}

/// How many bits of the data differ from its commonest 16-bit word.
fn varying_bits(data: &[u8]) -> usize {
    let words = data
        .as_chunks()
        .0
        .iter()
        .map(|&pair| u16::from_le_bytes(pair));
    let counts = words.clone().counts();
    let commonest = words.clone().max_by_key(|word| counts[word]).unwrap_or(0);
    words
        .map(|word| (word ^ commonest).count_ones() as usize)
        .sum()
}

struct Frames {
    satellite: Satellite,
    /// A frame's variant is the place of its size here.
    sizes: Vec<usize>,
}

impl Block for Frames {
    fn header(&self) -> usize {
        0
    }

    fn find(&self, bits: &Bits, starts: Range<usize>, is_in_burst: bool) -> Vec<Start> {
        let max_errors = match (self.satellite, is_in_burst) {
            (Satellite::Mrc100, true) => 5,
            (Satellite::Mrc100, false) => 4,
            (Satellite::Smog1, true) => 10,
            (Satellite::Smog1, false) => 8,
            (Satellite::SmogP, _) => is_in_burst.into(),
        };
        let found = self.satellite.sync().find(bits, starts, max_errors);
        let variants = found.into_iter().cartesian_product(0..self.sizes.len());
        variants
            .map(|(start, variant)| Start { variant, ..start })
            .collect()
    }

    fn length(&self, variant: usize, _header: &[u8]) -> usize {
        8 * RepeatAccumulate::coded_length(self.sizes[variant])
    }

    fn decode(&self, variant: usize, values: &[f32]) -> Option<Payload> {
        let code = RepeatAccumulate::new(self.sizes[variant]);
        let bytes = code.decode(values, |data| {
            self.satellite.has_good_crc(data) == Some(true)
        })?;
        let sent = Bits::from_bytes_msb(&code.encode(&bytes));
        let wrong = sent
            .iter()
            .zip(values)
            .filter(|&(bit, &value)| bit != (value > 0.0))
            .count();
        let is_checked = match self.satellite.has_good_crc(&bytes) {
            // Silence is sliced to one level throughout, which may be a codeword.
            Some(is_good) => is_good && !bytes.iter().all_equal(),
            // A slow signal or a tone is near to the codeword of some data that is almost constant. With no CRC, such
            // data is believed only if it was heard with very few errors.
            None => wrong < varying_bits(&bytes),
        };
        let is_right = is_checked && (wrong as f32) < MAX_DISTANCE * values.len() as f32;
        is_right.then_some(Payload {
            bytes,
            length: values.len(),
            correction: Correction::None,
        })
    }

    fn encode(&self, frame: &[u8]) -> Result<Bits, FramingError> {
        let framing = self.satellite.title();
        check_exact_size(frame, framing, &self.sizes)?;
        if let Some((place, [low, high])) = self.satellite.crc_of(frame)
            && frame[place..place + 2] != [low, high]
        {
            let cause = format!("its CRC, at offset {place}, must be {low:02x} {high:02x}");
            return Err(FramingError::Content { framing, cause });
        }
        let mut bits = self.satellite.sync().bits();
        bits.push_bytes_msb(&RepeatAccumulate::new(frame.len()).encode(frame));
        Ok(bits)
    }

    #[cfg(test)]
    fn fitted(&self, bytes: &[u8]) -> Vec<u8> {
        let mut frame = bytes.to_vec();
        if let Some((place, crc)) = self.satellite.crc_of(bytes) {
            frame[place..place + 2].copy_from_slice(&crc);
        }
        frame
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modem::framing::block::testing::{codec, damage, frame, heard, sent};

    #[test]
    fn with_no_crc_data_that_is_almost_constant_needs_a_clean_signal() {
        let codec = codec(&SMOG_P);
        let frames_heard = |data: &[u8], errors: usize| {
            let mut values = sent(&*codec, data);
            damage(&mut values, 100, 3, errors);
            heard(&*codec, &values).len()
        };
        let mut sparse = vec![0; 256];
        sparse[100..102].fill(0xff);
        assert_eq!(
            [frames_heard(&sparse, 5), frames_heard(&sparse, 100)],
            [1, 0]
        );
        assert_eq!(frames_heard(&frame(256), 100), 1);
    }
}
