//! The formats of uncompressed samples.

use std::time::Duration;

/// How one sample is coded: signed, unsigned or float, its bits, and its byte order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SampleFormat {
    U8,
    S8,
    U16le,
    U16be,
    S16le,
    S16be,
    S24le,
    S24be,
    S32le,
    S32be,
    F32le,
    F32be,
    F64le,
    F64be,
    Mulaw,
    Alaw,
}

/// Decodes G.711 µ-law: a sign, three bits of exponent and four of mantissa, all inverted, with a bias of 132.
fn from_mu_law(byte: u8) -> i16 {
    let code = !byte;
    let size = (((i16::from(code & 15) << 3) + 132) << (code >> 4 & 7)) - 132;
    if code & 0x80 == 0 { size } else { -size }
}

/// Decodes G.711 A-law: the fields of µ-law with every other bit inverted, and linear in the lowest segment.
fn from_a_law(byte: u8) -> i16 {
    let code = byte ^ 0x55;
    let mantissa = (i16::from(code & 15) << 4) + 8;
    let size = match code >> 4 & 7 {
        0 => mantissa,
        exponent => (mantissa + 256) << (exponent - 1),
    };
    if code & 0x80 == 0 { -size } else { size }
}

impl SampleFormat {
    /// The format for signed integers of `width` bytes, if there is one.
    pub fn signed(width: u32, is_little_endian: bool) -> Option<Self> {
        let [big, little] = match width {
            1 => [Self::S8; 2],
            2 => [Self::S16be, Self::S16le],
            3 => [Self::S24be, Self::S24le],
            4 => [Self::S32be, Self::S32le],
            _ => return None,
        };
        Some(if is_little_endian { little } else { big })
    }

    /// The format for floating-point numbers of `width` bytes, if there is one.
    pub fn float(width: u32, is_little_endian: bool) -> Option<Self> {
        let [big, little] = match width {
            4 => [Self::F32be, Self::F32le],
            8 => [Self::F64be, Self::F64le],
            _ => return None,
        };
        Some(if is_little_endian { little } else { big })
    }

    /// Appends the whole samples in `bytes`, and returns how many bytes are left over.
    pub(super) fn decode(self, bytes: &[u8], samples: &mut Vec<f32>) -> usize {
        fn each<const N: usize>(
            bytes: &[u8],
            samples: &mut Vec<f32>,
            value: impl Fn([u8; N]) -> f32,
        ) -> usize {
            let (whole, rest) = bytes.as_chunks();
            samples.extend(whole.iter().map(|&sample| value(sample)));
            rest.len()
        }
        const SCALE_16: f32 = 1.0 / 32_768.0;
        const SCALE_32: f32 = 1.0 / 2_147_483_648.0;
        match self {
            Self::U8 => each(bytes, samples, |[byte]| (f32::from(byte) - 127.5) / 128.0),
            Self::S8 => each(bytes, samples, |byte| {
                f32::from(i8::from_le_bytes(byte)) / 128.0
            }),
            Self::U16le => each(bytes, samples, |sample| {
                f32::from(u16::from_le_bytes(sample)) * SCALE_16 - 1.0
            }),
            Self::U16be => each(bytes, samples, |sample| {
                f32::from(u16::from_be_bytes(sample)) * SCALE_16 - 1.0
            }),
            Self::S16le => each(bytes, samples, |sample| {
                f32::from(i16::from_le_bytes(sample)) * SCALE_16
            }),
            Self::S16be => each(bytes, samples, |sample| {
                f32::from(i16::from_be_bytes(sample)) * SCALE_16
            }),
            Self::S24le => each(bytes, samples, |[a, b, c]| {
                i32::from_le_bytes([0, a, b, c]) as f32 * SCALE_32
            }),
            Self::S32le => each(bytes, samples, |sample| {
                i32::from_le_bytes(sample) as f32 * SCALE_32
            }),
            Self::S24be => each(bytes, samples, |[a, b, c]| {
                i32::from_be_bytes([a, b, c, 0]) as f32 * SCALE_32
            }),
            Self::S32be => each(bytes, samples, |sample| {
                i32::from_be_bytes(sample) as f32 * SCALE_32
            }),
            Self::Mulaw => each(bytes, samples, |[byte]| {
                f32::from(from_mu_law(byte)) * SCALE_16
            }),
            Self::Alaw => each(bytes, samples, |[byte]| {
                f32::from(from_a_law(byte)) * SCALE_16
            }),
            Self::F32be => each(bytes, samples, f32::from_be_bytes),
            Self::F64be => each(bytes, samples, |sample| f64::from_be_bytes(sample) as f32),
            Self::F32le => each(bytes, samples, f32::from_le_bytes),
            Self::F64le => each(bytes, samples, |sample| f64::from_le_bytes(sample) as f32),
        }
    }
}

/// The rate and channel count of the samples just read. They may change between joined recordings.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AudioSpec {
    pub rate: u32,
    pub channels: usize,
}

impl AudioSpec {
    /// How long this many samples play, counted over all channels.
    pub fn length_of(self, samples: u64) -> Duration {
        Duration::from_secs_f64(samples as f64 / self.channels as f64 / f64::from(self.rate))
    }
}
