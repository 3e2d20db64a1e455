//! From bytes to symbols: the header, the whitening, the CRC, the Hamming code and the interleaver.

use super::Lora;
use crate::util::number::big_endian;

/// The header's length in nibbles, and which of its first twelve bits each of its five check bits covers.
pub const HEADER: usize = 5;
const HEADER_CHECKS: [u16; 5] = [0xf00, 0x8e1, 0x49a, 0x257, 0x12f];
/// The taps of the whitening register.
const WHITENING: u8 = 0xb8;

/// The shape of a block. Each row is a nibble with its check bits, and each column is sent as one symbol.
#[derive(Clone, Copy)]
pub struct Shape {
    pub spreading_factor: u32,
    pub rows: u32,
    pub check_bits: u8,
}

impl Shape {
    /// That of a packet's first block, which always has the strongest code and the low rate.
    pub fn first(lora: Lora) -> Self {
        Self::later(Lora {
            check_bits: 4,
            is_low_rate: true,
            ..lora
        })
    }

    /// That of its other blocks.
    pub fn later(lora: Lora) -> Self {
        let spreading_factor = lora.spreading_factor.into();
        Self {
            spreading_factor,
            rows: spreading_factor - 2 * u32::from(lora.is_low_rate),
            check_bits: lora.check_bits,
        }
    }

    /// The symbols in it.
    pub fn columns(&self) -> usize {
        4 + usize::from(self.check_bits)
    }

    fn rotated_left(&self, word: u16, count: u32) -> u16 {
        let wide = u32::from(word) << (count % self.rows);
        ((wide | wide >> self.rows) & ((1 << self.rows) - 1)) as u16
    }

    /// The symbol of a column. Bit n of `word` is that of row n.
    pub fn symbol(&self, column: usize, word: u16) -> usize {
        let gray = self.rotated_left(word, self.rows - column as u32 % self.rows);
        let value = [1, 2, 4, 8]
            .iter()
            .fold(gray, |value, shift| value ^ value >> shift);
        self.symbol_of_value(value)
    }

    /// The symbol for a value of `rows` bits.
    pub fn symbol_of_value(&self, value: u16) -> usize {
        ((usize::from(value) << (self.spreading_factor - self.rows)) + 1)
            & ((1 << self.spreading_factor) - 1)
    }

    /// The word that a column has if it was sent as this value.
    pub fn word(&self, column: usize, value: u16) -> u16 {
        self.rotated_left(value ^ value >> 1, column as u32)
    }
}

/// For each column, the bits of a nibble whose parity it holds.
pub fn masks(check_bits: u8) -> &'static [u8] {
    match check_bits {
        1 => &[1, 2, 4, 8, 0xf],
        count => &[1, 2, 4, 8, 0x7, 0xe, 0xb, 0xd][..4 + usize::from(count)],
    }
}

fn parity(bits: u16) -> u16 {
    bits.count_ones() as u16 & 1
}

fn header(length: u8, check_bits: u8, has_crc: bool) -> [u8; HEADER] {
    let head = u16::from(length) << 4 | u16::from(check_bits) << 1 | u16::from(has_crc);
    let check = HEADER_CHECKS
        .iter()
        .fold(0, |check, mask| check << 1 | parity(head & mask));
    [head >> 8, head >> 4, head, check >> 4, check].map(|nibble| nibble as u8 & 15)
}

/// The settings with those of a header, and the packet's length. `None` if the header is not valid.
pub fn read_header(lora: Lora, nibbles: &[u8]) -> Option<(Lora, u8)> {
    let length = nibbles[0] << 4 | nibbles[1];
    let check_bits = nibbles[2] >> 1;
    let has_crc = nibbles[2] & 1 == 1;
    let is_valid = length > 0
        && (1..=4).contains(&check_bits)
        && nibbles[..HEADER] == header(length, check_bits, has_crc);
    is_valid.then_some((
        Lora {
            check_bits,
            has_crc,
            ..lora
        },
        length,
    ))
}

/// Whitens bytes, or takes the whitening off.
fn whitened(bytes: &[u8]) -> Vec<u8> {
    let states = std::iter::successors(Some(0xff_u8), |state| {
        Some(state << 1 | parity((state & WHITENING).into()) as u8)
    });
    bytes
        .iter()
        .zip(states)
        .map(|(byte, state)| byte ^ state)
        .collect()
}

/// The last two bytes do not go through the CRC's register, but are added to it.
fn crc(payload: &[u8]) -> [u8; 2] {
    const XMODEM: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM);
    let (most, last) = payload.split_at(payload.len().saturating_sub(2));
    (XMODEM.checksum(most) ^ big_endian(last) as u16).to_le_bytes()
}

/// How many nibbles a packet of this length has after its header.
pub fn nibbles_of(lora: Lora, length: u8) -> usize {
    2 * usize::from(length) + 4 * usize::from(lora.has_crc)
}

/// The payload in the nibbles after the header, unless its CRC is wrong.
pub fn payload(lora: Lora, length: u8, nibbles: &[u8]) -> Option<Vec<u8>> {
    let bytes: Vec<u8> = nibbles[..nibbles_of(lora, length)]
        .chunks(2)
        .map(|pair| pair[0] | pair[1] << 4)
        .collect();
    let (body, check) = bytes.split_at(length.into());
    Some(whitened(body)).filter(|payload| !lora.has_crc || check == crc(payload))
}

/// The symbols after the downchirps, for a payload of up to 255 bytes.
pub fn symbols(lora: Lora, payload: &[u8]) -> Vec<u16> {
    let mut nibbles = Vec::new();
    if lora.implicit_length.is_none() {
        nibbles.extend(header(payload.len() as u8, lora.check_bits, lora.has_crc));
    }
    let check = crc(payload).into_iter().filter(|_| lora.has_crc);
    nibbles.extend(
        whitened(payload)
            .into_iter()
            .chain(check)
            .flat_map(|byte| [byte & 15, byte >> 4]),
    );
    let mut symbols = Vec::new();
    let mut rest = &nibbles[..];
    let mut shape = Shape::first(lora);
    while !rest.is_empty() {
        let rows;
        (rows, rest) = rest.split_at(rest.len().min(shape.rows as usize));
        for (column, mask) in masks(shape.check_bits).iter().enumerate() {
            let word = rows
                .iter()
                .rev()
                .fold(0, |word, nibble| word << 1 | parity((nibble & mask).into()));
            symbols.push(shape.symbol(column, word) as u16);
        }
        shape = Shape::later(lora);
    }
    symbols
}
