use std::io::IsTerminal;
use std::path::Path;

use anyhow::{Context, Result, anyhow};

use super::args::{Output, Route, Units};
use crate::aprs::{Message, Position};
use crate::format::encoding::to_text;
use crate::format::{Packet, Record, Stamp};
use crate::io::report::{self, Problems};
use crate::io::{FrameWriter, LineReader, Source};
use crate::telemetry::{Bits, Definitions, Encoder, Meaning, SensorTable, Style, announce};

/// Make telemetry frames of values or of sensor CSV
///
/// With no values on the command line, each CSV row on stdin becomes a frame as it comes. With --defs or --cal the
/// values are in engineering units. One that is out of range is refused, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc tlm-encode --call N0CALL-11 199 0 255 73 123 01101001
  sattnc tlm-encode --call N0CALL-11 --style hires --cal satt4 7.2 135 21 -4 18
  sattnc tlm-encode --call N0CALL-11 --defs balloon.defs --send-defs < sensors.csv \\
    | sattnc mod -o flight.wav")]
pub struct Args {
    /// Up to five values, then the bits as 0s and 1s
    #[arg(value_name = "VALUE", allow_negative_numbers = true)]
    values: Vec<String>,
    #[command(flatten)]
    route: Route,
    /// The form of the frames
    #[arg(long, default_value = "aprs")]
    style: Style,
    #[command(flatten)]
    units: Units,
    /// Begin with the PARM, UNIT, EQNS and BITS messages
    #[arg(long)]
    send_defs: bool,
    /// Send the nearest value that fits instead of refusing
    #[arg(long)]
    clamp: bool,
    /// The first sequence number; it wraps after 999, or 8280 in base91
    #[arg(long, value_name = "N", default_value_t = 1)]
    seq: u32,
    /// The bits of rows that have none, B1 first
    #[arg(long)]
    bits: Option<Bits>,
    /// Text to go with each report
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "",
        hide_default_value = true
    )]
    comment: String,
    /// The position that carries base91 telemetry [default: unknown]
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    position: Option<Position>,
    #[command(flatten)]
    output: Output,
}

impl Args {
    fn send(
        &self,
        writer: &mut FrameWriter,
        time: Option<Stamp>,
        info: impl Into<Vec<u8>>,
    ) -> Result<()> {
        let frame = self.route.frame(info);
        frame.to_bytes()?;
        Ok(writer.write(&Record {
            time,
            ..Record::new(Packet::Frame(frame))
        })?)
    }

    pub fn run(self) -> Result<()> {
        let (library, calibration) = self.units.load()?;
        let definitions = match library
            .of(Some(self.route.call))
            .or_else(|| library.of(None))
        {
            None if library.is_empty() => Definitions::NONE,
            found => found.with_context(|| {
                format!(
                    "--defs has definitions for several stations, and none for {}",
                    self.route.call
                )
            })?,
        };
        let meaning = Meaning {
            definitions,
            calibration: &calibration,
        };
        let position = self
            .position
            .map_or(Position::UNKNOWN.to_owned(), |position| {
                position.plain(['/', '-'])
            });
        let mut encoder = Encoder {
            style: self.style,
            meaning,
            clamp: self.clamp,
            sequence: self.seq,
            bits: self.bits,
            comment: self.comment.clone(),
            position,
        };
        let mut table = SensorTable::new(meaning, self.style.analog_channels());
        let (mut writer, problems) = (self.output.writer()?, Problems::new(true));

        if self.send_defs {
            let (texts, warnings) = announce::messages(meaning, self.style);
            warnings.into_iter().for_each(report::note);
            for text in texts {
                self.send(
                    &mut writer,
                    None,
                    Message {
                        addressee: self.route.call,
                        text: text.as_bytes(),
                        id: None,
                    }
                    .to_info(),
                )?;
            }
        }
        if !self.values.is_empty() {
            self.send(
                &mut writer,
                None,
                encoder.encode(&table.read_values(&self.values)?)?,
            )?;
        } else if !(self.send_defs && std::io::stdin().is_terminal()) {
            let (mut lines, mut any_line, mut any_row) =
                (LineReader::new(Source::open(Path::new("-"))?), false, false);
            while let Some((place, line)) = lines.next(|| writer.flush())? {
                any_line = true;
                let encode = || {
                    let Some(row) = table.read_line(&to_text(&line?)).transpose() else {
                        return Ok(());
                    };
                    any_row = true;
                    let row = row?;
                    self.send(&mut writer, row.time, encoder.encode(&row)?)
                };
                encode().unwrap_or_else(|cause| problems.bad_record(&place, cause));
            }
            if any_line && !any_row {
                problems.failure(&anyhow!("no row of numbers in the input"));
            }
        }
        writer.flush()?;
        problems.finish()
    }
}
