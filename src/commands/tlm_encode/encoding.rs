//! Turns rows of sensor values into telemetry frames.

use std::cell::OnceCell;

use anyhow::{Context, Result, anyhow, ensure};
use itertools::{Itertools, izip};

use super::rows::Rows;
use crate::aprs::telemetry::{ANALOG, Channel};
use crate::aprs::{Form, Message};
use crate::ax25::Frame;
use crate::commands::options::usage;
use crate::format::{Record, Stamp};
use crate::io::FrameWriter;
use crate::io::report::{self, Problems};
use crate::io::telemetry_files::report_remarks;
use crate::telemetry::{
    Announcement, Definitions, EncodeError, Encoder, NamedRange, Quantity, Ranges, ReportStyle,
    RowPosition, SensorRow, Sheet, SheetError,
};
use crate::util::text::counted;

/// What is needed to make definitions when the user has given none.
pub struct DefinitionsToMake<'a> {
    /// The ranges of the values, as far as they are known before the first row is sent.
    pub ranges: Ranges,
    pub given_ranges: &'a [NamedRange],
    /// Holds the definitions once the header has been read.
    pub made: &'a OnceCell<Definitions>,
}

/// The state of a run.
pub struct Encoding<'a> {
    pub encoder: Encoder<'a>,
    pub envelope: Frame,
    /// Whether the definitions are still to be sent.
    pub must_send_definitions: bool,
    /// Set until the definitions have been made, if the user gave none.
    pub to_make: Option<DefinitionsToMake<'a>>,
    /// The columns that those definitions were made from.
    pub made_from: Vec<Quantity<'static>>,
    /// What to add to the message about a value that is out of range.
    pub range_hint: &'static str,
    /// The symbol of the rows' own positions.
    pub symbol: [char; 2],
    pub writer: FrameWriter,
    pub problems: Problems,
}

impl Encoding<'_> {
    /// Sends one report of the values on the command line.
    pub fn send_values(&mut self, values: &[String], mut sheet: Sheet) -> Result<()> {
        let row = sheet.read_values(values)?;
        report_remarks(&mut sheet, &self.problems);
        self.make_definitions(&sheet)?;
        self.send_row(&row)
    }

    /// Sends a report for each row.
    pub fn send_rows(&mut self, mut rows: Rows) -> Result<()> {
        let mut has_row = false;
        let mut is_checked = false;
        loop {
            let next = rows.next(|| self.writer.flush());
            report_remarks(&mut rows.sheet, &self.problems);
            let Some((place, row)) = next? else { break };
            has_row = true;
            if row.is_ok() {
                self.make_definitions(&rows.sheet)?;
                if !std::mem::replace(&mut is_checked, true) {
                    self.check_columns(&rows.sheet)
                        .with_context(|| rows.name.clone())?;
                }
            }
            if let Err(cause) = row.and_then(|row| self.send_row(&row)) {
                if let Some(&SheetError::BesidePosition { time, position, .. }) =
                    cause.downcast_ref()
                {
                    self.send(time, self.position_info(position)?)?;
                }
                self.problems.refusal(&place, cause);
            }
        }
        if rows.has_line && !has_row {
            self.problems
                .failure(&anyhow!("no row of numbers in {}", rows.name));
        }
        Ok(())
    }

    /// Sends the definitions if they are still due, and flushes the output.
    pub fn finish(mut self, sheet: &Sheet) -> Result<()> {
        if let Some(to_make) = &self.to_make
            && !self.problems.has_failed()
        {
            // Empty definitions would replace those that receivers already have.
            ensure!(
                !to_make.given_ranges.is_empty(),
                "--send-defs has nothing to send: give a CSV file with values, or --defs, --cal or --range"
            );
            self.make_definitions(sheet)?;
        }
        if self.to_make.is_none() {
            self.send_definitions()?;
        }
        self.writer.flush()?;
        self.report_clamping();
        self.problems.finish()
    }

    /// Makes the definitions from the header and the ranges, if that is still to be done.
    fn make_definitions(&mut self, sheet: &Sheet) -> Result<()> {
        let Some(mut own) = self.to_make.take() else {
            return Ok(());
        };
        for given in own.given_ranges {
            let channel = sheet.analog_channel(&given.name).ok_or_else(|| {
                usage(format!(
                    "--range: {:?} is not A1 to A5, or the heading of a column that goes to one of them. \
                    A position and its altitude need no range. The names are: {}",
                    given.name, sheet.analog_names().join(", ")
                ))
            })?;
            own.ranges.set(channel, given);
        }
        let labels = sheet.labels();
        let style = self.encoder.style;
        let equations = own.ranges.equations(
            style,
            style.allows_decimals() && !self.encoder.clamp,
            &labels,
        );
        for resolution in equations.resolutions {
            report::note(resolution);
        }
        self.encoder.meaning.definitions = own
            .made
            .get_or_init(|| Definitions::of_labels(&labels, equations.list));
        self.made_from = labels;
        Ok(())
    }

    /// Refuses a sheet whose values would be sent under the names of an earlier sheet's columns.
    fn check_columns(&self, sheet: &Sheet) -> Result<()> {
        let labels = sheet.labels();
        ensure!(
            self.made_from.is_empty() || labels.iter().all(|label| self.made_from.contains(label)),
            "its columns are not those of the first file, from which the definitions were made. Send each file \
             alone, or give --defs"
        );
        Ok(())
    }

    /// Sends a row, after any definitions that are due. Only base91 carries a position in the same frame.
    fn send_row(&mut self, row: &SensorRow) -> Result<()> {
        self.send_definitions()?;
        let Some(place) = row.position else {
            let report = self.encode(row)?;
            return self.send(row.time, report);
        };
        let position = self.position_info(place)?;
        if row.analog == [None; ANALOG] && row.bits.is_none() {
            return self.send(row.time, position);
        }
        let own = String::from_utf8_lossy(&position).into_owned();
        let fixed = std::mem::replace(&mut self.encoder.position, own);
        let report = self.encode(row);
        self.encoder.position = fixed;
        // A sensor that has failed must not stop the positions too.
        let needs_own_frame = match &report {
            Ok(_) => self.encoder.style != ReportStyle::Base91,
            Err(error) => matches!(error.downcast_ref(), Some(EncodeError::Missing(_))),
        };
        if needs_own_frame {
            self.send(row.time, position)?;
        }
        self.send(row.time, report?)
    }

    fn position_info(&self, place: RowPosition) -> Result<Vec<u8>> {
        let form = Form::Position {
            position: place.position,
            symbol: self.symbol,
            metres: place.metres.map(|metres| metres as f32),
            compressed: true,
        };
        Ok(form.info(b"")?)
    }

    fn encode(&mut self, row: &SensorRow) -> Result<Vec<u8>> {
        let clamped_before = self.encoder.clamped;
        let report = self.encoder.encode(row);
        // A live run may never end, so this cannot wait for the summary.
        for (channel, before, after) in izip!(Channel::all(), clamped_before, self.encoder.clamped)
        {
            if before == 0 && after > 0 {
                report::warning(format_args!(
                    "a value of {} is out of range, and --clamp changes it. If that is not expected, check that the \
                     definitions were made for this --style",
                    channel.name()
                ));
            }
        }
        match report {
            Ok(report) => Ok(report.into()),
            Err(error @ (EncodeError::Range { .. } | EncodeError::Fraction(..))) => {
                Err(anyhow!("{error}{}", self.range_hint))
            }
            Err(error) => Err(error.into()),
        }
    }

    fn send_definitions(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.must_send_definitions) {
            return Ok(());
        }
        let Announcement { texts, warnings } =
            Announcement::new(self.encoder.meaning, self.encoder.style);
        for warning in warnings {
            report::note(warning);
        }
        for text in texts {
            let message = Message {
                addressee: self.envelope.source(),
                text: text.as_bytes(),
                id: None,
            };
            self.send(None, message.to_info())?;
        }
        Ok(())
    }

    fn send(&mut self, time: Option<Stamp>, info: Vec<u8>) -> Result<()> {
        let frame = self.envelope.with_info(info);
        frame.to_bytes()?;
        let mut record = Record::from(frame);
        record.time = time;
        Ok(self.writer.write(&record)?)
    }

    fn report_clamping(&self) {
        let total: u64 = self.encoder.clamped.iter().sum();
        let channels = Channel::all()
            .zip(self.encoder.clamped)
            .filter(|&(_, count)| count > 0);
        let mut each = channels.map(|(channel, count)| format!("{count} in {}", channel.name()));
        if total > 0 {
            report::warning(format_args!(
                "--clamp changed {}: {}",
                counted(total, "value"),
                each.join(", ")
            ));
        }
    }
}
