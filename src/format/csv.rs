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
    pub fn row<T: AsRef<[u8]>>(&mut self, cells: impl IntoIterator<Item = T>) {
        // Writing to memory cannot fail.
        let _ = self.writer.write_record(cells);
    }

    /// The rows written since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(self).writer.into_inner().unwrap_or_default()
    }
}
