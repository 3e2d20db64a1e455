//! The rows of several sheets in turn.

use std::time::Duration;

use anyhow::{Result, anyhow};

use crate::format::Stamp;
use crate::io::Source;
use crate::io::driver::{Readings, Timed};
use crate::io::report::{Place, Problems};
use crate::io::sheet_reader::{SheetReader, report_remarks};
use crate::station::Input;
use crate::telemetry::{Sheet, SheetRow};

pub struct Rows {
    sources: Box<dyn Iterator<Item = Result<Source>> + Send>,
    new_sheet: Box<dyn Fn() -> Sheet<'static> + Send>,
    problems: Problems,
    reader: Option<SheetReader<'static>>,
    has_given_outline: bool,
    /// If rows have no times, they are taken to be this far apart.
    pub spacing: Option<Duration>,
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
        self.spacing.take_if(|_| row.values.time.is_some());
        let spaced = self
            .spacing
            .and_then(|spacing| Stamp::from_seconds(spacing.as_secs_f64() * f64::from(self.count)));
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
