mod run;

use std::path::PathBuf;

use anyhow::Result;

use super::recordings::options::Recordings;
use crate::format::TableFormat;
use crate::io::report::Problems;
use run::Inspection;

/// Measure a transmitter, and show why a recording does not decode
///
/// Takes all the input that demod does, and tries all common modes unless it is told one. For each burst it prints the
/// speed, tones, twist, level, SNR, preamble and tail, from I/Q the deviation and offset, and the frames. Steady tones are
/// measured too, for setting levels. It ends with a summary and advice for each station, also after Ctrl-C.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  rec -q -t wav - | sattnc inspect
  sattnc inspect --plot pass.svg pass.wav
  sattnc inspect --baud 9600 --to json pass9600.wav
  sattnc mod --tone mark --for 2s | sattnc inspect")]
#[command(
    mut_arg("baud", |arg| arg.help("Symbols a second, from 300 to 57600, as 9600 or 9k6 [default: all that are common]")),
    mut_arg("modem", |arg| arg.help("The modulation [default: auto]")),
    mut_arg("framing", |arg| arg.help("How frames are marked off and checked [default: all, or ax25 if the modem is given]"))
)]
pub struct Args {
    #[command(flatten)]
    input: Recordings,
    /// The output's format; JSON ends with the summary, and with CSV that goes to stderr
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    to: TableFormat,
    /// Also draw the waterfall, the SNR of each burst, and the eye and spectrum of the best one
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Draw the eye and spectrum of this burst instead, as the output numbers them
    #[arg(long, value_name = "N", requires = "plot", value_parser = clap::value_parser!(u64).range(1..))]
    burst: Option<u64>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let listening = self.input.listening(self.input.mode.modes_or_auto()?)?;
        let inspection = Inspection {
            format: self.to,
            plot: self.plot,
            shown_burst: self.burst,
        };
        inspection.run(
            listening,
            &self.input.files,
            &Problems::new(self.input.strict),
        )
    }
}
