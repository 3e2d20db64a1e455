//! The packets that a radio chip builds by itself: a sync word, whitening, a length and a CRC. Each such framing is a
//! description in TOML, and `built_in/` has those of known satellites.

mod checksum;
mod file;
mod packets;
mod table;

use std::sync::{Mutex, PoisonError};

use super::sync::SyncWord;
use super::{Codec, Design, FramingFamily, FramingOptions};
use crate::modem::fec::{ReedSolomon, Whitening};
use crate::modem::modulation::Modem;
use crate::util::number::{big_endian, little_endian};
use checksum::Checksum;
pub use checksum::named_crc;
pub use table::DescriptionError;

macro_rules! built_in {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("built_in/", $name, ".toml")))),*]
    };
}

/// The name and the text of each built-in description.
pub static DESCRIPTIONS: [(&str, &str); 15] = built_in![
    "geoscan",
    "light1",
    "reaktor",
    "aalto1",
    "binar1",
    "binar2",
    "endurosat",
    "fossasat",
    "grizu263a",
    "lucky7",
    "diy1",
    "spino",
    "sanosat",
    "3cat1",
    "tt64"
];

const SECONDS_IN_A_MONTH: f64 = 31.0 * 86_400.0;
/// Packets with no Reed-Solomon code are looked for only in bursts. Noise seems to be a burst for less than a hundredth
/// of the time, and a burst is read about ten times.
const READINGS_OF_NOISE: f64 = 0.1;
/// A shorter sync word is found by chance in most bursts of other framings, and each find costs a burst pass.
const LEAST_AUTO_SYNC: usize = 32;

/// Which end of a number comes first.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Order {
    HighFirst,
    LowFirst,
}

impl Order {
    fn read(self, bytes: &[u8]) -> u32 {
        match self {
            Self::HighFirst => big_endian(bytes) as u32,
            Self::LowFirst => little_endian(bytes) as u32,
        }
    }

    fn write(self, number: u32, count: usize) -> Vec<u8> {
        match self {
            Self::HighFirst => number.to_be_bytes()[4 - count..].to_vec(),
            Self::LowFirst => number.to_le_bytes()[..count].to_vec(),
        }
    }
}

/// How many bytes follow the sync word, with all checks.
#[derive(Debug, Clone, PartialEq)]
enum Length {
    /// One of these, the smallest first.
    Fixed(Vec<usize>),
    Field(LengthField),
}

#[derive(Debug, Clone, PartialEq)]
struct LengthField {
    offset: usize,
    bytes: usize,
    order: Order,
    /// What is added to the field's value, and the most that this may give.
    add: usize,
    most: usize,
    /// Whether a CRC of the field follows it. The packet's own CRC then skips that.
    has_crc: bool,
}

/// One radio's packets.
#[derive(Debug, Clone, PartialEq)]
pub struct Description {
    name: String,
    title: String,
    pub bauds: Vec<u32>,
    modem: ModemKind,
    preamble: u8,
    sync: SyncWord,
    sync_errors: u32,
    /// Of each byte after the sync word.
    bit_order: Order,
    whitening: Whitening,
    /// Bytes after the sync word that are not whitened.
    unwhitened: usize,
    length: Length,
    crc: Option<Checksum>,
    /// The parity bytes of a Reed-Solomon code, or 0.
    parity: usize,
    /// Bytes at the start that are not part of the frame, and what the last of them are when sent.
    drop: usize,
    fill: Vec<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum ModemKind {
    Fsk,
    Afsk,
    Bpsk,
}

impl Description {
    /// Its modem at a speed.
    pub fn modem(&self, baud: u32) -> Modem {
        match self.modem {
            ModemKind::Fsk => Modem::fsk(baud),
            ModemKind::Afsk => Modem::usual_afsk(baud),
            ModemKind::Bpsk => Modem::bpsk(baud),
        }
    }

    fn crc_bytes(&self) -> usize {
        self.crc.as_ref().map_or(0, Checksum::bytes)
    }

    /// How often noise would give a frame.
    fn false_frames_a_month(&self) -> f64 {
        let readings = if self.parity == 0 {
            READINGS_OF_NOISE
        } else {
            1.0
        };
        f64::from(self.bauds.iter().sum::<u32>())
            * SECONDS_IN_A_MONTH
            * readings
            * self.chance_of_a_false_frame()
    }

    /// How likely random bits are, at each place, to pass the sync word, either way up, and the checks.
    fn chance_of_a_false_frame(&self) -> f64 {
        let bits = self.sync.length();
        let words_with = |errors: u32| {
            (0..errors)
                .map(|k| (bits as f64 - f64::from(k)) / f64::from(k + 1))
                .product::<f64>()
        };
        let syncs =
            2.0 * (0..=self.sync_errors).map(words_with).sum::<f64>() / 2f64.powi(bits as i32);
        let tries = match &self.length {
            Length::Fixed(sizes) => sizes.len() as f64,
            Length::Field(_) => 1.0,
        };
        let checks = match self.parity {
            0 => 1.0,
            parity => ReedSolomon::plain(parity)
                .chance(255, 0, parity / 2)
                .max(1e-8),
        } / 256f64.powi(self.crc_bytes() as i32);
        syncs * tries * checks
    }
}

/// The families of the built-in descriptions.
pub fn built_in() -> impl Iterator<Item = &'static FramingFamily> {
    DESCRIPTIONS.iter().flat_map(|(_, text)| family(text))
}

/// The family that a text describes. Equal descriptions give the same family, which stays in memory.
pub fn family(text: &str) -> Result<&'static FramingFamily, DescriptionError> {
    static KNOWN: Mutex<Vec<&FramingFamily>> = Mutex::new(Vec::new());
    let description = file::read(text)?;
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    let is_same = |family: &&&FramingFamily| matches!(family.design, Design::Described(other) if *other == description);
    if let Some(family) = known.iter().find(is_same) {
        return Ok(family);
    }
    let description: &Description = Box::leak(Box::new(description));
    let family = Box::leak(Box::new(FramingFamily {
        name: &description.name,
        title: &description.title,
        carries_csp: false,
        is_in_auto: description.sync.length() >= LEAST_AUTO_SYNC
            && description.false_frames_a_month() < 1.0,
        sync: Some(description.sync),
        design: Design::Described(description),
    }));
    known.push(family);
    Ok(family)
}

/// What sends and receives a description's packets.
pub fn codecs(description: &'static Description, options: FramingOptions) -> Vec<Box<dyn Codec>> {
    let length = options
        .frame_size
        .map_or(description.length.clone(), |size| Length::Fixed(vec![size]));
    super::block::only(packets::Packets {
        description,
        length,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_built_in_description_loads_and_only_safe_ones_are_in_auto() {
        let mut in_auto = Vec::new();
        for (name, text) in DESCRIPTIONS {
            let family = family(text).unwrap();
            assert_eq!(family.name, name);
            in_auto.extend(family.is_in_auto.then_some(name));
        }
        assert_eq!(
            in_auto.join(" "),
            "geoscan light1 reaktor aalto1 binar2 fossasat grizu263a spino 3cat1"
        );
    }

    #[test]
    fn a_short_sync_word_and_a_short_crc_pass_noise_too_often() {
        let lucky7 = file::read(DESCRIPTIONS[9].1).unwrap();
        assert!((9.0..12.0).contains(&lucky7.false_frames_a_month()));
    }
}
