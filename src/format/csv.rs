//! CSV that a spreadsheet can open safely.

use std::borrow::Cow;

use super::escape;

/// Text from the air as a cell: no control characters, and nothing that a spreadsheet would run as a formula.
pub fn text(text: &str) -> Cow<'_, str> {
    match escape::harmless(text) {
        text if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}").into(),
        text => text,
    }
}

/// Appends rows to a buffer.
pub struct Writer {
    writer: csv::Writer<Vec<u8>>,
}

impl Default for Writer {
    fn default() -> Self {
        Self {
            writer: csv::WriterBuilder::new()
                .flexible(true)
                .from_writer(Vec::new()),
        }
    }
}

impl Writer {
    /// Appends a row, quoting the cells that need it.
    pub fn row<T: AsRef<[u8]>>(&mut self, cells: impl IntoIterator<Item = T>) {
        // Writing to memory cannot fail.
        let _ = self.writer.write_record(cells);
    }

    /// The rows written since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(self).writer.into_inner().unwrap_or_default()
    }
}

/// Appends text from the air as a cell, in quotes if it needs them. For tables too long for `Writer`'s pace.
pub fn push_text(cell: &str, out: &mut Vec<u8>) {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b',');
    let begins_plainly = cell
        .as_bytes()
        .first()
        .is_none_or(u8::is_ascii_alphanumeric);
    if begins_plainly
        && cell
            .bytes()
            .fold(true, |plain, byte| plain & is_plain(byte))
    {
        return out.extend_from_slice(cell.as_bytes());
    }
    let cell = text(cell);
    if cell.contains([',', '"']) {
        out.extend(format!("\"{}\"", cell.replace('"', "\"\"")).bytes());
    } else {
        out.extend_from_slice(cell.as_bytes());
    }
}
