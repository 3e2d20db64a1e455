//! Reads a sensor sheet from a file or a pipe, with one CSV reader.

use std::collections::VecDeque;
use std::io::{self, Read};

use anyhow::{Context, Result, anyhow};

use super::report::{self, Place, Problems};
use super::{LineReader, Source};
use crate::telemetry::{SensorRow, Sheet, is_comment, tidied};
use crate::util::text::to_text;

/// This many rows of a file are looked at to learn what each column holds.
const ROWS_AHEAD: usize = 1000;
/// A quoted cell may go on for this many lines.
const MAX_LINES_IN_A_ROW: usize = 20;

/// The cells of a record, or why they cannot be used.
type Record = (Place, Result<Vec<String>>);

/// The rows of one sheet.
pub struct SheetReader<'a> {
    pub sheet: Sheet<'a>,
    pub name: String,
    /// Whether any line has been read.
    pub has_line: bool,
    records: csv::Reader<LineFeed>,
    ahead: VecDeque<Record>,
}

impl<'a> SheetReader<'a> {
    /// Reads `source` as this sheet. Live input is never read ahead, and only its whole lines are used.
    pub fn new(source: Source, sheet: Sheet<'a>, is_live: bool) -> Self {
        Self {
            sheet,
            name: source.name.to_string(),
            has_line: false,
            records: csv_reader(LineFeed {
                lines: Some(LineReader::new(source)),
                is_live,
                ..LineFeed::default()
            }),
            ahead: VecDeque::new(),
        }
    }

    /// The next row, or why it cannot be read. `idle` is called before each read that may block.
    pub fn next(
        &mut self,
        mut idle: impl FnMut() -> Result<()>,
    ) -> Result<Option<(Place, Result<SensorRow>)>> {
        loop {
            let record = match self.ahead.pop_front() {
                Some(record) => Some(record),
                None => self.read_record(&mut idle)?,
            };
            let (place, cells) = match record {
                None => return Ok(None),
                Some((place, Err(cause))) => return Ok(Some((place, Err(cause)))),
                Some((place, Ok(cells))) => (place, cells),
            };
            if !self.sheet.has_columns() && self.sheet.begins_values(&cells, self.delimiter()) {
                self.choose_columns(&cells)?;
            }
            if let Some(row) = self.sheet.read_row(&cells) {
                return Ok(Some((place, row.map_err(Into::into))));
            }
        }
    }

    /// What separates the cells.
    pub fn delimiter(&self) -> char {
        self.records.get_ref().delimiter
    }

    fn choose_columns(&mut self, first: &[String]) -> Result<()> {
        self.records.get_mut().width = Some(first.len());
        while !self.records.get_ref().is_live
            && self.ahead.len() < ROWS_AHEAD
            && let Some(record) = self.read_record(|| Ok(()))?
        {
            self.ahead.push_back(record);
        }
        let later = self
            .ahead
            .iter()
            .filter_map(|(_, cells)| cells.as_deref().ok());
        let rows: Vec<&[String]> = [first].into_iter().chain(later).collect();
        let chosen = self.sheet.choose_columns(&rows, self.delimiter());
        chosen.with_context(|| self.name.clone())
    }

    /// The cells of the next record that is not empty or a comment. The first one settles the delimiter.
    pub fn next_cells(&mut self, mut idle: impl FnMut() -> Result<()>) -> Result<Option<Record>> {
        while let Some(record) = self.read_record(&mut idle)? {
            if let (_, Ok(cells)) = &record {
                // Excel takes the delimiter from a first line such as `sep=;`.
                if cells.iter().all(String::is_empty) || is_comment(cells) || cells[0] == "sep=" {
                    continue;
                }
                self.records.get_mut().width.get_or_insert(cells.len());
            }
            return Ok(Some(record));
        }
        Ok(None)
    }

    fn read_record(&mut self, idle: impl FnMut() -> Result<()>) -> Result<Option<Record>> {
        let feed = self.records.get_mut();
        let Some((place, line)) = feed.next_line(idle)? else {
            return Ok(None);
        };
        self.has_line = true;
        let line = match line {
            Ok(line) => line,
            Err(cause) => return Ok(Some((place, Err(cause)))),
        };
        // A title may have another delimiter than the values below it.
        if feed.width.is_none() && self.sheet.delimiter_for(&line) != feed.delimiter {
            feed.delimiter = self.sheet.delimiter_for(&line);
            self.records = csv_reader(std::mem::take(feed));
        }
        self.records.get_mut().begin_record(&line);
        let mut record = csv::StringRecord::new();
        self.records.read_record(&mut record)?;
        let cells = if self.records.get_ref().has_open_quote {
            Err(anyhow!("a quote is not closed"))
        } else {
            Ok(tidied(record.iter(), self.delimiter()))
        };
        Ok(Some((place, cells)))
    }
}

fn csv_reader(feed: LineFeed) -> csv::Reader<LineFeed> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(feed.delimiter as u8)
        .terminator(csv::Terminator::Any(b'\r'))
        .from_reader(feed)
}

/// Gives the CSV reader one line for each record, and further lines only while a quote is open.
/// So a stray quote from a logger cannot swallow the rows after it.
#[derive(Default)]
struct LineFeed {
    lines: Option<LineReader>,
    is_live: bool,
    delimiter: char,
    /// How many cells the first row of values has, once that has come.
    width: Option<usize>,
    /// What the CSV reader has still to read of the current line.
    unread: VecDeque<u8>,
    /// The lines after the first that the current record has taken.
    taken: Vec<(Place, String)>,
    /// Lines that are to be read again.
    returned: VecDeque<(Place, Result<String>)>,
    has_open_quote: bool,
}

impl LineFeed {
    fn next_line(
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

    fn begin_record(&mut self, line: &str) {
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

/// Reports what the sheet has had to guess or leave out since the last call.
pub fn report_remarks(sheet: &mut Sheet, problems: &Problems) {
    for remark in sheet.take_remarks() {
        if remark.is_loss() {
            problems.loss(remark);
        } else {
            report::note(remark);
        }
    }
}
