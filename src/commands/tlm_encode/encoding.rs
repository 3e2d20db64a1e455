//! Values and sheets to telemetry frames.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};

use crate::aprs::telemetry::Bits;
use crate::aprs::{Message, Position};
use crate::ax25::{Call, Frame};
use crate::format::{Packet, Record, Stamp};
use crate::io::report::{self, Problems};
use crate::io::telemetry_files::{load_meanings, say_remarks};
use crate::io::{FrameWriter, Inputs, LineReader, Source};
use crate::logs::Calendar;
use crate::telemetry::{
    Announcement, Definitions, Encoder, Library, Meaning, ReportStyle, SensorRow, Sheet,
};
use crate::util::text::to_text;

/// The APRS symbol of a position that only carries telemetry.
const HOUSE: [char; 2] = ['/', '-'];

/// How to turn values into telemetry frames.
pub struct EncodeOptions {
    /// The addresses of the frames; its info is not used.
    pub envelope: Frame,
    pub style: ReportStyle,
    /// Files of PARM, UNIT, EQNS and BITS messages.
    pub definitions: Vec<PathBuf>,
    /// The name or the file of a calibration.
    pub calibration: Option<PathBuf>,
    /// What the user has said of a sheet's columns.
    pub columns: Vec<String>,
    pub calendar: Calendar,
    pub sends_definitions: bool,
    pub clamp: bool,
    /// The first sequence number.
    pub sequence: u32,
    /// For rows that have none.
    pub bits: Option<Bits>,
    pub comment: String,
    /// The position that carries base91 telemetry.
    pub position: Option<Position>,
}

impl EncodeOptions {
    /// `arguments` are the values of one report, or else the files of sheets. With none, the sheet is stdin.
    pub fn run(self, arguments: &[String], writer: FrameWriter, problems: Problems) -> Result<()> {
        let (library, calibration) = load_meanings(&self.definitions, self.calibration.as_deref())?;
        let meaning = Meaning {
            definitions: own_definitions(&library, self.envelope.source())?,
            calibration: &calibration,
        };
        let encoder = Encoder {
            style: self.style,
            meaning,
            clamp: self.clamp,
            sequence: self.sequence,
            bits: self.bits,
            comment: self.comment,
            position: self
                .position
                .map_or(Position::UNKNOWN.to_owned(), |position| {
                    position.plain(HOUSE)
                }),
            last_block: None,
        };
        let mut encoding = Encoding {
            encoder,
            envelope: self.envelope,
            owes_definitions: self.sends_definitions,
            writer,
            problems,
        };
        let sheet = || {
            Sheet::new(
                meaning,
                self.style.analog_channels(),
                self.columns.clone(),
                self.calendar.clone(),
            )
        };

        let wants_only_definitions =
            arguments.is_empty() && self.sends_definitions && std::io::stdin().is_terminal();
        if arguments.iter().any(|argument| Sheet::is_value(argument)) {
            encoding.send_values(arguments, sheet())?;
        } else if !wants_only_definitions {
            let files: Vec<PathBuf> = arguments.iter().map(PathBuf::from).collect();
            for source in Inputs::new(&files)? {
                let sent = source.and_then(|source| encoding.send_sheet(source, sheet()));
                // The frames of the rows before a failure are still good.
                encoding.writer.flush()?;
                sent?;
            }
        }
        encoding.finish()
    }
}

/// Our station's definitions, or else those that name no station.
fn own_definitions(library: &Library, call: Call) -> Result<&Definitions> {
    if library.is_empty() {
        return Ok(Definitions::NONE);
    }
    let found = library.of(Some(call)).or_else(|| library.of(None));
    found.with_context(|| {
        format!("--defs has definitions for several stations, and none for {call}")
    })
}

/// The state of a run.
struct Encoding<'a> {
    encoder: Encoder<'a>,
    envelope: Frame,
    /// Whether the definitions are still to be sent.
    owes_definitions: bool,
    writer: FrameWriter,
    problems: Problems,
}

impl Encoding<'_> {
    fn send_values(&mut self, values: &[String], mut sheet: Sheet) -> Result<()> {
        let row = sheet.read_values(values)?;
        say_remarks(&mut sheet, &self.problems);
        self.send_row(&row, &sheet)
    }

    fn send_sheet(&mut self, source: Source, mut sheet: Sheet) -> Result<()> {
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

    fn finish(mut self) -> Result<()> {
        self.send_definitions(self.encoder.meaning)?;
        self.writer.flush()?;
        self.problems.finish()
    }

    /// With no definitions and no calibration, the names and units are the header's.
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
        Ok(self.writer.write(&Record {
            time,
            ..Record::new(Packet::Frame(frame))
        })?)
    }
}
