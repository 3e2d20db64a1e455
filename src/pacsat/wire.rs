//! Little-endian numbers of one to four bytes.

/// Reads fields from the front of a byte slice.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    /// Reads `count` bytes. Returns `None` if too few are left.
    pub fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    /// Reads a number that is `width` bytes long.
    pub fn number(&mut self, width: usize) -> Option<u32> {
        let bytes = self.bytes(width)?.iter().rev();
        Some(bytes.fold(0, |number, &byte| number << 8 | u32::from(byte)))
    }
}

/// Encodes a list of numbers, each given with its width in bytes.
pub fn numbers(fields: &[(u32, usize)]) -> Vec<u8> {
    fields
        .iter()
        .flat_map(|&(number, width)| number.to_le_bytes().into_iter().take(width))
        .collect()
}
