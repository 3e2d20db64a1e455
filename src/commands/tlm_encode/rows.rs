//! The rows of several sheets in turn.

use std::io::Seek;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};

use super::Args;
use super::encoding::Encoding;
use crate::format::Stamp;
use crate::io::driver::{Readings, Timed};
use crate::io::report::{self, Place, Problems};
use crate::io::sheet_reader::{SheetReader, report_remarks};
use crate::io::{Inputs, Source};
use crate::station::Input;
use crate::telemetry::{Ranges, Sheet, SheetRow};

pub struct Rows {
    sources: Box<dyn Iterator<Item = Result<Source>> + Send>,
    new_sheet: Box<dyn Fn() -> Sheet<'static> + Send>,
    problems: Problems,
    reader: Option<SheetReader<'static>>,
    has_given_outline: bool,
    /// If rows have no times, they are taken to be this far apart.
    pub spacing: Option<Duration>,
    /// Whether the first row must have a time.
    pub needs_times: bool,
    count: u32,
}

impl Rows {
    pub fn new(
        sources: impl Iterator<Item = Result<Source>> + Send + 'static,
        new_sheet: impl Fn() -> Sheet<'static> + Send + 'static,
        problems: Problems,
    ) -> Self {
        Self {
            sources: Box::new(sources),
            new_sheet: Box::new(new_sheet),
            problems,
            reader: None,
            has_given_outline: false,
            spacing: None,
            needs_times: false,
            count: 0,
        }
    }

    /// The next good row. Bad ones are reported. `idle` is called before anything that may block.
    pub fn next(&mut self, idle: &mut dyn FnMut() -> Result<()>) -> Result<Option<SheetRow>> {
        loop {
            let Some(rows) = &mut self.reader else {
                idle()?;
                let Some(source) = self.sources.next().transpose()? else {
                    return Ok(None);
                };
                let is_live = source.is_piped;
                self.reader = Some(SheetReader::new(source, (self.new_sheet)(), is_live));
                self.has_given_outline = false;
                continue;
            };
            let next = rows.next(&mut *idle);
            report_remarks(&mut rows.sheet, &self.problems);
            match next? {
                Some((place, Ok(values))) => {
                    let outline = (!self.has_given_outline).then(|| rows.sheet.outline());
                    self.has_given_outline = true;
                    return Ok(Some(SheetRow {
                        place,
                        values,
                        outline,
                    }));
                }
                Some((place, Err(cause))) => self.problems.refusal(&place, cause),
                None => {
                    if rows.has_line && !rows.sheet.has_columns() {
                        self.problems
                            .failure(&anyhow!("no row of numbers in {}", rows.name));
                    }
                    self.reader = None;
                }
            }
        }
    }
}

impl Readings for Rows {
    fn read(
        &mut self,
        idle: &mut dyn FnMut() -> Result<()>,
    ) -> Result<Option<(Place, Result<Timed>)>> {
        let Some(row) = self.next(idle)? else {
            return Ok(None);
        };
        if row.values.time.is_some() {
            self.spacing = None;
            self.needs_times = false;
        }
        ensure!(
            !self.needs_times,
            "the rows have no times, so they cannot be matched with the recording of the GPS. Give --every"
        );
        let spaced = self
            .spacing
            .and_then(|spacing| Stamp::from_seconds(spacing.as_secs_f64() * f64::from(self.count)));
        if spaced.is_some() && self.count == 1 {
            report::note(
                "the rows have no times, so they are taken to be as far apart as --every says",
            );
        }
        self.count = self.count.saturating_add(1);
        let time = row.values.time.or(spaced);
        Ok(Some((
            row.place.clone(),
            Ok(Timed {
                time,
                input: Input::Row(Box::new(row)),
            }),
        )))
    }
}

impl Args {
    /// The rows of all inputs. If the equations come from the values, and opening an input `may_wait`, the files up to
    /// the first pipe are read twice.
    pub(super) fn rows(&self, encoding: &mut Encoding, may_wait: bool) -> Result<Rows> {
        let new_sheet = self.new_sheet(encoding.encoder.meaning);
        let mut sources = Inputs::new(&self.files())?.peekable();
        let mut surveyed = Vec::new();
        if let Some(own) = encoding
            .to_make
            .as_mut()
            .filter(|_| self.send_defs && may_wait)
        {
            while let Some(source) =
                sources.next_if(|source| source.as_ref().is_ok_and(|source| !source.is_piped))
            {
                surveyed.push(survey(source?, new_sheet(), &mut own.ranges)?);
            }
        }
        Ok(Rows::new(
            surveyed.into_iter().map(Ok).chain(sources),
            new_sheet,
            encoding.problems.clone(),
        ))
    }
}

/// Adds a sheet's values to `ranges`, and returns it to be read again. Bad rows are reported in that second pass.
fn survey(source: Source, sheet: Sheet, ranges: &mut Ranges) -> Result<Source> {
    let name = source.name.clone();
    let mut copy = source.into_file()?;
    let mut rows = SheetReader::new(Source::new(&name, copy.try_clone()?), sheet, false);
    while let Some((_, row)) = rows.next(|| Ok(()))? {
        rows.sheet.take_remarks();
        if let Ok(row) = row {
            ranges.add(&row);
        }
    }
    copy.rewind()?;
    Ok(Source::new(&name, copy))
}
