//! Reads the MCUs of a baseline scan, as far as they go.

use super::header::{Header, end_of_scan};
use super::huffman::{BitReader, Block, Tables};

/// A scan may have this many bytes of padding after its last MCU.
const MAX_PADDING: usize = 2;

/// Why the reading of a scan stopped.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stop {
    /// It has just as many MCUs as the header says.
    Whole,
    /// The file ends in the middle of it.
    Cut,
    /// Its data makes no sense, or does not end where the picture does.
    Damaged,
}

/// The first scan of a file.
pub struct Scan<'a> {
    header: &'a Header,
    tables: &'a [Tables],
    /// The data between its restart markers, without stuffing.
    intervals: Vec<Vec<u8>>,
    is_cut: bool,
}

impl<'a> Scan<'a> {
    /// Fails with the reason if the scan cannot be read block by block.
    pub fn of(file: &[u8], header: &'a Header) -> Result<Self, &'static str> {
        let tables = header.tables.as_ref().map_err(|cause| *cause)?;
        let end = end_of_scan(file, header.length);
        let mut intervals = Vec::new();
        let mut interval = Vec::new();
        let mut follows_ff = false;
        for &byte in &file[header.length..end.unwrap_or(file.len())] {
            match (follows_ff, byte) {
                (_, 0xff) => {}
                (true, 0) => interval.push(0xff),
                (true, _) => intervals.push(std::mem::take(&mut interval)),
                (false, _) => interval.push(byte),
            }
            follows_ff = byte == 0xff;
        }
        intervals.push(interval);
        Ok(Self {
            header,
            tables,
            intervals,
            is_cut: end.is_none(),
        })
    }

    /// Gives each MCU's blocks to `take`. Returns how many there were, and why there were no more.
    pub fn read(&self, mut take: impl FnMut(&[Block])) -> (usize, Stop) {
        let layout = &self.header.layout;
        let (components, total) = (layout.mcu(), layout.mcus());
        let per_interval = Some(self.header.restart_interval)
            .filter(|&count| count > 0)
            .unwrap_or(total);
        let mut count = 0;
        for (number, interval) in self.intervals.iter().enumerate() {
            let may_end = self.is_cut && number + 1 == self.intervals.len();
            let mut reader = BitReader::new(interval);
            let mut dcs = [0; 4];
            for _ in 0..per_interval.min(total - count) {
                let blocks = components
                    .iter()
                    .map(|&part| reader.block(&self.tables[part], &mut dcs[part]));
                match blocks.collect::<Option<Vec<Block>>>() {
                    Some(blocks) => take(&blocks),
                    None if may_end && reader.has_run_out() => return (count, Stop::Cut),
                    None => return (count, Stop::Damaged),
                }
                count += 1;
            }
            let rest = &interval[reader.position.div_ceil(8)..];
            if rest.len() > MAX_PADDING && rest.iter().any(|&byte| byte != 0) {
                return (count, Stop::Damaged);
            }
        }
        (
            count,
            if count == total {
                Stop::Whole
            } else {
                Stop::Damaged
            },
        )
    }
}
