//! Turns command-line values and CSV rows into telemetry frames.

use anyhow::{Context, Result, anyhow};

use crate::aprs::Message;
use crate::ax25::Frame;
use crate::format::{Record, Stamp};
use crate::io::report::{self, Problems};
use crate::io::telemetry_files::say_remarks;
use crate::io::{FrameWriter, LineReader, Source};
use crate::telemetry::{Announcement, Definitions, Encoder, Meaning, SensorRow, Sheet};
use crate::util::text::to_text;

/// The state of a run.
pub struct Encoding<'a> {
    pub encoder: Encoder<'a>,
    pub envelope: Frame,
    /// Whether the definitions are still to be sent.
    pub owes_definitions: bool,
    pub writer: FrameWriter,
    pub problems: Problems,
}

impl Encoding<'_> {
    /// Sends one report of the values on the command line.
    pub fn send_values(&mut self, values: &[String], mut sheet: Sheet) -> Result<()> {
        let row = sheet.read_values(values)?;
        say_remarks(&mut sheet, &self.problems);
        self.send_row(&row, &sheet)
    }

    /// Sends a report for each row.
    pub fn send_sheet(&mut self, source: Source, mut sheet: Sheet) -> Result<()> {
        let name = source.name.clone();
        let mut lines = LineReader::new(source);
        let mut has_line = false;
        let mut has_row = false;
        while let Some((place, line)) = lines.next(|| self.writer.flush())? {
            has_line = true;
            let row = line.map(|line| sheet.read_line(&to_text(&line)));
            say_remarks(&mut sheet, &self.problems);
            let outcome = match row {
                Ok(Ok(None)) => continue,
                Ok(Ok(Some(row))) => self.send_row(&row, &sheet),
                Ok(Err(error)) if error.is_fatal() => return Err(error).context(name),
                Ok(Err(error)) => Err(error.into()),
                Err(error) => Err(error.into()),
            };
            has_row = true;
            if let Err(cause) = outcome {
                self.problems.refusal(&place, cause);
            }
        }
        if has_line && !has_row {
            self.problems
                .failure(&anyhow!("no row of numbers in {name}"));
        }
        Ok(())
    }

    /// Sends the definitions if they are still due, and flushes the output.
    pub fn finish(mut self) -> Result<()> {
        self.send_definitions(self.encoder.meaning)?;
        self.writer.flush()?;
        self.problems.finish()
    }

    /// Sends a row, after any definitions that are due. Without `--defs` or `--cal`, those come from the CSV header.
    fn send_row(&mut self, row: &SensorRow, sheet: &Sheet) -> Result<()> {
        let meaning = self.encoder.meaning;
        if self.owes_definitions
            && meaning.definitions == Definitions::NONE
            && meaning.calibration.rules.is_empty()
        {
            let definitions = &Definitions::of_labels(&sheet.labels());
            self.send_definitions(Meaning {
                definitions,
                ..meaning
            })?;
        }
        self.send_definitions(meaning)?;
        let info = self.encoder.encode(row)?;
        self.send(row.time, info.into())
    }

    fn send_definitions(&mut self, meaning: Meaning) -> Result<()> {
        if !std::mem::take(&mut self.owes_definitions) {
            return Ok(());
        }
        let Announcement { texts, warnings } = Announcement::new(meaning, self.encoder.style);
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
}
