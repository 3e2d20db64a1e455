//! Rows of sensor values, in CSV as loggers and spreadsheets write it.

mod angle;
mod cells;
mod columns;
mod format;
mod heading;
mod messages;
mod outline;
mod position;
mod preamble;
mod row;
mod time;
mod unit;
mod values;

use super::Meaning;
use crate::logs::Calendar;
use cells::DecimalMarks;
pub use cells::tidied;
use columns::{Column, Matcher};
use format::SheetFormat;
use heading::Heading;
pub use messages::{Remark, RowError, SheetError};
pub use outline::{Outline, SheetRow};
use preamble::Preamble;
pub use preamble::is_comment;
pub use row::{LeftOut, RowPosition, SensorRow};
use time::Times;
use values::RowReader;

/// Reads a sheet record by record: first what comes before its values, and then its rows.
pub struct Sheet<'a> {
    matcher: Matcher<'a>,
    preamble: Preamble,
    /// Known from the first row of values on.
    format: Option<SheetFormat>,
    marks: DecimalMarks,
    times: Times,
    remarks: Vec<Remark>,
    said: Vec<Remark>,
}

impl<'a> Sheet<'a> {
    /// Makes a reader. Unnamed columns are `analog` values, then bits. `given` is the user's list of the columns.
    pub fn new(
        meaning: Meaning<'a>,
        analog: usize,
        given: Vec<String>,
        calendar: Calendar,
    ) -> Self {
        Self {
            matcher: Matcher {
                meaning,
                analog,
                given,
                reads_positions: false,
            },
            preamble: Preamble::default(),
            format: None,
            marks: DecimalMarks::default(),
            times: Times::new(calendar),
            remarks: Vec::new(),
            said: Vec::new(),
        }
    }

    /// Makes it read each row's position too.
    pub fn with_positions(mut self) -> Self {
        self.matcher.reads_positions = true;
        self
    }

    /// Whether an argument is a value, and not a file's name.
    pub fn is_value(text: &str) -> bool {
        let is_word = cells::is_text(text) || cells::is_fault(text);
        text != "-" && !is_word && !text.contains('/')
    }

    /// Whether the columns have been chosen.
    pub fn has_columns(&self) -> bool {
        self.format.is_some()
    }

    /// The delimiter with which to read a line, while the columns have not been chosen.
    pub fn delimiter_for(&self, line: &str) -> char {
        self.preamble.delimiter_for(line)
    }

    /// Takes a record while the columns have not been chosen. Returns whether it is the first row of values.
    pub fn begins_values(&mut self, cells: &[String], delimiter: char) -> bool {
        self.preamble
            .take(cells, delimiter, &self.matcher, &mut self.remarks)
    }

    /// Chooses the columns. `rows` are the first row of values, and any later ones that can be had without waiting.
    pub fn choose_columns(
        &mut self,
        rows: &[&[String]],
        delimiter: char,
    ) -> Result<(), SheetError> {
        let width = cells::width(rows[0]);
        let headings = self.preamble.headings(delimiter, width, &mut self.remarks);
        let mut rows = rows.to_vec();
        rows.retain(|cells| has_values(cells, &headings));
        let format =
            SheetFormat::choose(&self.matcher, delimiter, headings, &rows, &mut self.remarks)?;
        if let Some(place) = format
            .columns
            .iter()
            .position(|&column| column == Column::Time)
        {
            self.times.heading = format.heading(place);
        }
        self.format = Some(format);
        Ok(())
    }

    /// Takes separate values as the columns, as on a command line.
    pub fn choose_columns_of_values(&mut self, values: &[String]) -> Result<(), SheetError> {
        let remarks = &mut self.remarks;
        let columns = self.matcher.in_order(values, remarks)?;
        let format = SheetFormat::new(
            &self.matcher,
            ' ',
            Vec::new(),
            columns,
            values.len(),
            remarks,
        );
        self.format = Some(format?);
        Ok(())
    }

    /// Reads a row. Returns `None` for a comment, an empty row or the header again.
    pub fn read_row(&mut self, cells: &[String]) -> Option<Result<SensorRow, RowError>> {
        let format = self.format.as_mut()?;
        let is_row = has_values(cells, &format.headings);
        let reader = RowReader {
            matcher: &self.matcher,
            format,
            marks: &mut self.marks,
            times: &mut self.times,
            remarks: &mut self.remarks,
            row: SensorRow::default(),
        };
        is_row.then(|| reader.read(cells))
    }

    /// Reads a cell as the column of times is read. If it has no time, a remark says why.
    pub fn read_time(&mut self, cell: &str) -> Option<crate::format::Stamp> {
        self.times.read(cell, &mut self.remarks)
    }

    /// Returns the remarks that have not been made before.
    pub fn take_remarks(&mut self) -> Vec<Remark> {
        let first_new = self.said.len();
        for remark in self.remarks.drain(..) {
            if !self.said.iter().any(|said| remark.repeats(said)) {
                self.said.push(remark);
            }
        }
        self.said[first_new..].to_vec()
    }

    /// What its columns are, once they have been chosen.
    pub fn outline(&self) -> Outline {
        let pairs = self
            .format
            .iter()
            .flat_map(|format| format.headings.iter().zip(&format.columns));
        let channels = pairs.filter_map(|(heading, column)| match *column {
            Column::Channel(channel) => Some((heading.clone(), channel)),
            _ => None,
        });
        Outline {
            has_positions: self.format.iter().any(|format| format.position.is_some()),
            channels: channels.collect(),
        }
    }
}

/// Whether a record is a row, and not a comment, an empty line or the header again.
fn has_values(cells: &[String], headings: &[Heading]) -> bool {
    let mut pairs = cells.iter().zip(headings);
    let is_header = !headings.is_empty() && pairs.all(|(cell, heading)| *cell == heading.text);
    cells::width(cells) > 0 && !preamble::is_comment(cells) && !is_header
}
