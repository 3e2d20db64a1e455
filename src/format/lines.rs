//! Splits bytes into numbered lines, whatever ends them: LF, CR, CR LF or CR CR LF.

use super::ParseError;

/// The line length limit. It fits the longest frame in JSON, with every byte escaped and the hex as well.
pub const MAX_LINE: usize = 65_536;

/// Gathers lines from input that comes in pieces of any size.
#[derive(Default)]
pub struct Lines {
    partial: Vec<u8>,
    /// Whether the rest of a line that is too long is being skipped.
    skipping: bool,
    /// How many lines have ended.
    ended: u64,
    /// The number of pending CRs. Each counts as a line end unless an LF follows.
    returns: u64,
}

impl Lines {
    /// Calls `found` with the number and text of each line that is not empty.
    pub fn push(
        &mut self,
        mut bytes: &[u8],
        mut found: impl FnMut(u64, Result<&[u8], ParseError>),
    ) {
        while !bytes.is_empty() {
            let end = memchr::memchr2(b'\n', b'\r', bytes);
            let text = &bytes[..end.unwrap_or(bytes.len())];
            if !text.is_empty() {
                self.ended += std::mem::take(&mut self.returns);
            }
            if !self.skipping && self.partial.len() + text.len() > MAX_LINE {
                self.skipping = true;
                self.partial.clear();
                found(self.ended + 1, Err(ParseError::TooLong(MAX_LINE)));
            }
            if !self.skipping && (end.is_none() || !self.partial.is_empty()) {
                self.partial.extend_from_slice(text);
            }
            let Some(end) = end else { return };
            let line = if self.partial.is_empty() {
                text
            } else {
                &self.partial
            };
            if !self.skipping && !line.is_empty() {
                found(self.ended + 1, Ok(line));
            }
            self.partial.clear();
            self.skipping = false;
            if bytes[end] == b'\r' {
                self.returns += 1;
            } else {
                self.ended += 1;
                self.returns = 0;
            }
            bytes = &bytes[end + 1..];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_however_the_input_is_cut() {
        let long = "x".repeat(MAX_LINE + 1);
        let input = format!("a\r\r\nb\rc\n\nd\r\n{long}\ne\n");
        for size in [1, 2, 3, 1 << 20] {
            let mut lines = Lines::default();
            let mut seen = Vec::new();
            for piece in input.as_bytes().chunks(size) {
                lines.push(piece, |number, line| {
                    seen.push((number, line.map_or('!', |line| char::from(line[0]))))
                });
            }
            assert_eq!(
                seen,
                [(1, 'a'), (2, 'b'), (3, 'c'), (5, 'd'), (6, '!'), (7, 'e')]
            );
        }
    }
}
