//! The lines of a sheet, as the CSV reader is given them.

use std::collections::VecDeque;
use std::io::{self, Read};

use anyhow::{Result, anyhow};

use super::report::Place;
use super::{LineReader, Source};
use crate::util::text::to_text;

/// A quoted cell may go on for this many lines.
const MAX_LINES_IN_A_ROW: usize = 20;

/// Gives the CSV reader one line for each record, and further lines only while a quote is open.
/// So a stray quote from a logger cannot swallow the rows after it.
#[derive(Default)]
pub struct LineFeed {
    lines: Option<LineReader>,
    pub is_live: bool,
    pub delimiter: char,
    /// How many cells the first row of values has, once that has come.
    pub width: Option<usize>,
    /// What the CSV reader has still to read of the current line.
    unread: VecDeque<u8>,
    /// The lines after the first that the current record has taken.
    taken: Vec<(Place, String)>,
    /// Lines that are to be read again.
    returned: VecDeque<(Place, Result<String>)>,
    pub has_open_quote: bool,
}

impl LineFeed {
    /// Live input is used only in whole lines.
    pub fn new(source: Source, is_live: bool) -> Self {
        Self {
            lines: Some(LineReader::new(source)),
            is_live,
            ..Self::default()
        }
    }

    pub fn next_line(
        &mut self,
        idle: impl FnMut() -> Result<()>,
    ) -> Result<Option<(Place, Result<String>)>> {
        if let Some(line) = self.returned.pop_front() {
            return Ok(Some(line));
        }
        let Some(lines) = &mut self.lines else {
            return Ok(None);
        };
        let Some((place, line)) = lines.next(idle)? else {
            return Ok(None);
        };
        let text = match line {
            Ok(_) if self.is_live && lines.has_cut_line() => Err(anyhow!(
                "the input stopped before the end of this line, so the line may be cut and is not used"
            )),
            Ok(line) => Ok(to_text(&line).into_owned()),
            Err(cause) => Err(cause.into()),
        };
        Ok(Some((place, text)))
    }

    pub fn begin_record(&mut self, line: &str) {
        self.taken.clear();
        self.has_open_quote = false;
        self.offer(line);
    }

    fn offer(&mut self, line: &str) {
        // The CSV reader knows a quote only directly after a delimiter, and people type a space between them.
        let parts: Vec<&str> = match self.delimiter {
            ' ' => vec![line],
            _ => line
                .split('"')
                .map(|part| part.trim_end_matches(' '))
                .collect(),
        };
        self.unread.extend(parts.join("\"").bytes());
        // The space keeps a line from being empty, which the reader would skip. No line holds a CR.
        self.unread.extend(b" \r");
    }

    /// Offers the next line of a quoted cell. If there is none, it closes the quote and returns the lines taken.
    fn continue_record(&mut self) -> Result<()> {
        match self.next_line(|| Ok(()))? {
            Some((place, Ok(line))) if self.may_continue_cell(&line) => {
                self.offer(&line);
                self.taken.push((place, line));
            }
            other => {
                let taken = self.taken.drain(..).map(|(place, line)| (place, Ok(line)));
                self.returned = taken.chain(other).chain(self.returned.drain(..)).collect();
                self.has_open_quote = true;
                self.unread.extend(b"\"\r");
            }
        }
        Ok(())
    }

    fn may_continue_cell(&self, line: &str) -> bool {
        let is_whole_row =
            !line.contains('"') && Some(line.split(self.delimiter).count()) == self.width;
        self.taken.len() < MAX_LINES_IN_A_ROW && !is_whole_row
    }
}

impl Read for LineFeed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() {
            self.continue_record().map_err(io::Error::other)?;
        }
        self.unread.read(buffer)
    }
}
