//! The pieces of one file or header. They are stored separately, so a large offset costs no memory.

use std::collections::BTreeMap;

use super::holes::Coverage;

/// The pieces by their offsets, and what they cover.
#[derive(Debug, Clone, Default)]
pub struct Pieces {
    pub by_offset: BTreeMap<u32, Vec<u8>>,
    pub coverage: Coverage,
}

impl Pieces {
    /// Adds a piece, and returns whether it was kept. A piece with no new bytes is kept only to replace the first
    /// piece: that one contains the header, and a wrong size there would keep the file from ever completing.
    pub fn add(&mut self, offset: u32, data: &[u8]) -> bool {
        let start = u64::from(offset);
        let is_new = self.coverage.add(start..start + data.len() as u64);
        let differs = |first: &Vec<u8>| first.len() == data.len() && first != data;
        let replaces_first = offset == 0 && self.by_offset.get(&0).is_some_and(differs);
        let is_kept = is_new || replaces_first;
        if is_kept {
            self.by_offset.insert(offset, data.to_vec());
        }
        is_kept
    }

    /// The bytes from the start up to the first hole, or to `limit`.
    pub fn start(&self, limit: u32) -> Vec<u8> {
        let length = self.coverage.unbroken().min(limit.into()) as usize;
        let mut bytes = Vec::with_capacity(length);
        for (&offset, data) in self.by_offset.range(..length as u32) {
            let overlap = bytes.len() - offset as usize;
            bytes.extend(data.get(overlap..).unwrap_or_default());
        }
        bytes.truncate(length);
        bytes
    }
}
