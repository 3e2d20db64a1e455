//! Little-endian numbers of one to four bytes.

use crate::util::number::little_endian;

/// Reads fields from the front of a byte slice.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    /// Reads `count` bytes. Returns `None` if too few are left.
    pub fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    /// Reads a number that is `width` bytes long.
    pub fn number(&mut self, width: usize) -> Option<u32> {
        Some(little_endian(self.bytes(width)?) as u32)
    }
}

/// Encodes a list of numbers, each given with its width in bytes.
pub fn numbers(fields: &[(u32, usize)]) -> Vec<u8> {
    fields
        .iter()
        .flat_map(|&(number, width)| number.to_le_bytes().into_iter().take(width))
        .collect()
}
