//! Reads the rows of sensor sheets, and finds their ranges in a first pass.

use std::fs::File;
use std::io::Seek;

use anyhow::{Context, Result};

use crate::io::report::Place;
use crate::io::{LineReader, Source};
use crate::telemetry::{Ranges, SensorRow, Sheet};
use crate::util::text::to_text;

/// The rows of one sheet.
pub struct Rows<'a> {
    pub sheet: Sheet<'a>,
    lines: LineReader,
    pub name: String,
    /// Whether any line has been read.
    pub has_line: bool,
}

impl<'a> Rows<'a> {
    /// Reads `source` as this sheet.
    pub fn new(source: Source, sheet: Sheet<'a>) -> Self {
        Self {
            sheet,
            name: source.name.to_string(),
            lines: LineReader::new(source),
            has_line: false,
        }
    }

    /// The next row, or why it cannot be read. `idle` is called before each read that may block.
    pub fn next(
        &mut self,
        mut idle: impl FnMut() -> Result<()>,
    ) -> Result<Option<(Place, Result<SensorRow>)>> {
        while let Some((place, line)) = self.lines.next(&mut idle)? {
            self.has_line = true;
            let row = match line.map(|line| self.sheet.read_line(&to_text(&line))) {
                Ok(Ok(None)) => continue,
                Ok(Ok(Some(row))) => Ok(row),
                Ok(Err(error)) if error.is_fatal() => return Err(error).context(self.name.clone()),
                Ok(Err(error)) => Err(error.into()),
                Err(error) => Err(error.into()),
            };
            return Ok(Some((place, row)));
        }
        Ok(None)
    }
}

/// Adds a sheet's values to `ranges`, and returns its rows to be read again. Bad rows are reported in that second pass.
pub fn survey<'a>(
    source: Source,
    new_sheet: impl Fn() -> Sheet<'a>,
    ranges: &mut Ranges,
) -> Result<Rows<'a>> {
    let name = source.name.clone();
    let mut copy: File = source.into_file()?;
    let mut first_pass = Rows::new(Source::new(&name, copy.try_clone()?), new_sheet());
    while let Some((_, row)) = first_pass.next(|| Ok(()))? {
        first_pass.sheet.take_remarks();
        if let Ok(row) = row {
            ranges.add(&row);
        }
    }
    copy.rewind()?;
    let mut sheet = new_sheet();
    sheet.learn_from(first_pass.sheet);
    Ok(Rows::new(Source::new(&name, copy), sheet))
}
