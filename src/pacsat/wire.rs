//! Little-endian numbers of one to four bytes.

/// Takes fields off the front of some bytes.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    /// `None` if too few are left.
    pub fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    /// A number of so many bytes.
    pub fn number(&mut self, width: usize) -> Option<u32> {
        Some(
            self.bytes(width)?
                .iter()
                .rev()
                .fold(0, |number, &byte| number << 8 | u32::from(byte)),
        )
    }
}

/// Each number with its width.
pub fn numbers(fields: &[(u32, usize)]) -> Vec<u8> {
    fields
        .iter()
        .flat_map(|&(number, width)| number.to_le_bytes().into_iter().take(width))
        .collect()
}
