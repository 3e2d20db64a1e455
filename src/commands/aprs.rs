use anyhow::Result;

use super::options::{InputArgs, SelectionArgs};
use crate::io::early_end::{self, Reads};
use crate::io::output::{self, Content, print};
use crate::io::report;
use crate::views::aprs::{AprsOutput, AprsPrinter, MAX_POINTS};

/// Decode APRS frames, or make tracks for a map
///
/// Decodes positions (plain, compressed, Mic-E and NMEA), objects, items, weather, messages, status and telemetry,
/// from any frame stream or log. Units are metric. A frame that cannot be decoded is shown with the reason, and does
/// not change the exit status.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc demod pass.wav | sattnc aprs
  sattnc aprs --to json flight.log
  sattnc aprs --call N0CALL-11 --unique --to kml -o flight.kml flight.log")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    choice: SelectionArgs,
    /// The output format
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    to: AprsOutput,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let content = match self.to {
            AprsOutput::Text => Content::Text,
            AprsOutput::Json | AprsOutput::GeoJson => Content::Json,
            AprsOutput::Csv => Content::Csv,
            AprsOutput::Gpx => Content::Gpx,
            AprsOutput::Kml => Content::Kml,
        };
        let reading = &self.input.reading;
        let mut printer = AprsPrinter::new(self.to, self.choice.selection(reading)?);
        let mut reader = self.input.reader()?;
        output::announce(content)?;
        if let AprsOutput::Gpx | AprsOutput::Kml | AprsOutput::GeoJson = self.to {
            early_end::on_interruption(Reads::Frames)?;
        } else {
            early_end::finish_pipe_before_dying(&self.input.files)?;
        }
        while let Some(record) = reader.next(|| print(&printer.take()))? {
            printer.add(&record);
        }
        print(&printer.finish())?;
        report::note(printer.summary());
        if printer.lost() > 0 {
            reader.problems().loss(format_args!(
                "the tracks hold {MAX_POINTS} points, and {} more were left out: choose some with --call",
                printer.lost()
            ));
        }
        reader.finish()
    }
}
