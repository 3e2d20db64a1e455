//! Reads a sensor sheet from a file or a pipe, with one CSV reader.

use std::collections::VecDeque;

use anyhow::{Context, Result, anyhow};

use super::Source;
use super::line_feed::LineFeed;
use super::report::{self, Place, Problems};
use crate::telemetry::{SensorRow, Sheet, is_comment, tidied};

/// This many rows of a file are looked at to learn what each column holds.
const ROWS_AHEAD: usize = 1000;

/// The cells of a record, or why they cannot be used.
type PlacedCells = (Place, Result<Vec<String>>);

/// The rows of one sheet.
pub struct SheetReader<'a> {
    pub sheet: Sheet<'a>,
    pub name: String,
    /// Whether any line has been read.
    pub has_line: bool,
    records: csv::Reader<LineFeed>,
    ahead: VecDeque<PlacedCells>,
}

impl<'a> SheetReader<'a> {
    /// Reads `source` as this sheet. Live input is never read ahead, and only its whole lines are used.
    pub fn new(source: Source, sheet: Sheet<'a>, is_live: bool) -> Self {
        Self {
            sheet,
            name: source.name.to_string(),
            has_line: false,
            records: csv_reader(LineFeed::new(source, is_live)),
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
    pub fn next_cells(
        &mut self,
        mut idle: impl FnMut() -> Result<()>,
    ) -> Result<Option<PlacedCells>> {
        while let Some(record) = self.read_record(&mut idle)? {
            if let (_, Ok(cells)) = &record {
                // Excel takes the delimiter from a first line such as `sep=;`.
                if cells.iter().all(String::is_empty) || cells[0] == "sep=" {
                    continue;
                }
                // A whole row is no comment, even if its first text begins with `#`.
                if is_comment(cells) && self.records.get_ref().width != Some(cells.len()) {
                    continue;
                }
                self.records.get_mut().width.get_or_insert(cells.len());
            }
            return Ok(Some(record));
        }
        Ok(None)
    }

    fn read_record(&mut self, idle: impl FnMut() -> Result<()>) -> Result<Option<PlacedCells>> {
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
