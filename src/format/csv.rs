//! Prints all of our CSV, in a form that a spreadsheet can open safely.

use std::fmt::Display;
use std::io::Write;

use super::{Stamp, escape};

/// Which bytes a cell can hold as they are. It is a table for speed.
const IS_PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b' ';
    while byte <= b'~' {
        table[byte as usize] = byte != b'"' && byte != b',';
        byte += 1;
    }
    table
};

/// A row that is being appended to a buffer. Each method adds a cell, and `end` closes the row.
pub struct CsvRow<'a> {
    out: &'a mut Vec<u8>,
    /// Where in `out` the last cell began, if there has been one.
    last_cell: Option<usize>,
}

impl<'a> CsvRow<'a> {
    /// Begins a row at the end of `out`.
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Self {
            out,
            last_cell: None,
        }
    }

    /// Begins a cell and returns the buffer. The caller must not write anything that needs quotes.
    pub fn cell(&mut self) -> &mut Vec<u8> {
        if self.last_cell.is_some() {
            self.out.push(b',');
        }
        self.last_cell = Some(self.out.len());
        self.out
    }

    /// Adds a number or a word of our own. The cell is empty for `None`.
    pub fn plain(&mut self, value: Option<impl Display>) {
        let out = self.cell();
        if let Some(value) = value {
            // Writing to memory cannot fail.
            let _ = write!(out, "{value}");
        }
    }

    /// Adds a whole number.
    #[inline]
    pub fn integer(&mut self, value: i64) {
        self.cell()
            .extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
    }

    /// Adds a time, or an empty cell.
    pub fn time(&mut self, time: Option<Stamp>) {
        let out = self.cell();
        if let Some(time) = time {
            time.write_cell(out);
        }
    }

    /// Adds untrusted text. Control characters are escaped, and the text cannot be run as a formula.
    #[inline]
    pub fn text(&mut self, text: &str) {
        let out = self.cell();
        if text.is_empty() {
            return;
        }
        let begins_plainly = text.as_bytes()[0].is_ascii_alphanumeric();
        if begins_plainly
            && text
                .bytes()
                .fold(true, |plain, byte| plain & IS_PLAIN[usize::from(byte)])
        {
            return out.extend_from_slice(text.as_bytes());
        }
        write_escaped(text, out);
    }

    /// Adds the last cell again, which is quicker than formatting it twice.
    pub fn repeat_cell(&mut self) {
        let end = self.out.len();
        let start = self.last_cell.unwrap_or(end);
        self.cell().extend_from_within(start..end);
    }

    /// Adds the line end.
    pub fn end(self) {
        self.out.push(b'\n');
    }
}

fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// A cell of our own CSV, without the `'` that keeps it from being a formula.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|text| is_formula(text))
        .unwrap_or(cell)
}

fn write_escaped(text: &str, out: &mut Vec<u8>) {
    let mut text = escape::harmless(text);
    if is_formula(&text) {
        text.to_mut().insert(0, '\'');
    }
    if text.contains([',', '"']) {
        text = format!("\"{}\"", text.replace('"', "\"\"")).into();
    }
    out.extend_from_slice(text.as_bytes());
}

/// Appends a row of texts, such as the headings.
pub fn write_texts(texts: impl IntoIterator<Item = impl AsRef<str>>, out: &mut Vec<u8>) {
    let mut row = CsvRow::new(out);
    for text in texts {
        row.text(text.as_ref());
    }
    row.end();
}
