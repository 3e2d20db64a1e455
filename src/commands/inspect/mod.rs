mod command_line;
mod listener;

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use itertools::Itertools;

use super::recordings::options::Recordings;
use super::recordings::{Listener, Setup};
use crate::format::{Stamp, TableFormat};
use crate::io::early_end::{self, Reads};
use crate::io::files;
use crate::io::output::{self, Content, print};
use crate::io::report::{self, Problems};
use crate::modem::measure::Figure;
use crate::util::text::to_text;
use crate::views::inspection::{BurstEntry, BurstPrinter, Limits, MAX_STATIONS, SignalPlot};
use command_line::demod_command;
use listener::{Finding, Inspectors};

/// Measure a transmitter, and show why a recording does not decode
///
/// Reads the same input as demod, and tries all common modes unless you name one. For each burst it prints the
/// speed, tones, twist, level, SNR, preamble and tail, the frames, and the demod command that decodes them. From I/Q it
/// also prints the deviation and the offset. Steady tones are measured too, for setting levels. It ends with a summary
/// and advice for each station, also after Ctrl-C.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  rec -q -t wav - | sattnc inspect
  sattnc inspect --plot pass.svg pass.wav
  sattnc inspect --check --plot report.svg pass.wav
  sattnc inspect --baud 9600 --to json pass9600.wav
  sattnc mod --tone mark --for 2s | sattnc inspect")]
#[command(
    mut_arg("baud", |arg| arg.help(
        "Symbols a second, from 200 to 57600, as 9600 or 9k6 [default: all that are common]"
    )),
    mut_arg("modem", |arg| arg.help("The modulation [default: auto]")),
    mut_arg("framing", |arg| arg.help(
        "How frames are delimited and checked [default: all, or ax25 if the modem is given]"
    ))
)]
pub struct Args {
    #[command(flatten)]
    input: Recordings,
    /// The output format; with JSON the summary is the last line, and with CSV it goes to stderr
    #[arg(long, value_name = "FORMAT", default_value = "table")]
    to: TableFormat,
    /// Also draw the waterfall, the SNR of each burst, and the eye and spectrum of the best one
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Draw the eye and spectrum of the burst with this number instead
    #[arg(long, value_name = "N", requires = "plot", value_parser = clap::value_parser!(u64).range(1..))]
    burst: Option<u64>,
    /// Give a verdict on each figure, and exit 1 if one is outside its usual range, a burst is damaged, or there is no
    /// frame
    #[arg(long)]
    check: bool,
    /// Check with your own limits, and the number of frames that you expect
    #[arg(long, value_name = "FILE.toml")]
    limits: Option<PathBuf>,
}

impl Args {
    fn limits(&self) -> Result<Option<Limits>> {
        let Some(path) = &self.limits else {
            return Ok(self.check.then(Limits::default));
        };
        let limits = to_text(&files::read_text(path)?).parse().map(Some);
        limits.with_context(|| format!("cannot use the limits in {}", path.display()))
    }

    /// Prints each burst as it ends, and then the summary. Ctrl-C ends the input, so that a live run has one too.
    pub fn run(self) -> Result<()> {
        output::reserve(self.plot.as_deref(), Content::Svg)?;
        let options = self
            .input
            .listening(self.input.mode.placed_modes_or_auto()?)?;
        let paths = &self.input.files;
        let limits = self.limits()?;
        let problems = &Problems::new(self.input.strict);
        output::announce(self.to.into())?;
        if self.plot.is_some() {
            early_end::outlive_stdout();
        }
        early_end::on_interruption(Reads::Samples)?;

        let mut printer = BurstPrinter::new(self.to);
        let mut plot = self.plot.is_some().then(|| SignalPlot::new(self.burst));
        let keeps_plot_data = plot.is_some();
        let mut count = 0;
        let inspector = move |setup: &Setup| Inspectors::new(setup, keeps_plot_data);
        options.run(paths, problems, inspector, |finding, origin| {
            let time = origin.time.unwrap_or(Stamp::Offset(
                Inspectors::time_of(&finding).unwrap_or_default(),
            ));
            match (finding, &mut plot) {
                (Finding::Burst(burst), plot) => {
                    count += 1;
                    let file = origin.file.as_deref();
                    let entry = BurstEntry {
                        number: count,
                        time,
                        file,
                        command: burst.working_mode().map(|mode| {
                            demod_command(
                                &self.input,
                                mode,
                                burst.figures.get(Figure::Offset),
                                file,
                            )
                        }),
                        burst: &burst,
                    };
                    if let Some(plot) = plot {
                        plot.add(&entry);
                    }
                    print(&printer.add(&entry))?;
                }
                (Finding::Waterfall(waterfall), Some(plot)) => plot.add_waterfall(&waterfall, time),
                (Finding::Activity(activity), Some(plot)) => plot.add_activity(activity),
                (Finding::Waterfall(_) | Finding::Activity(_), None) => {}
            }
            Ok(())
        })?;
        if count == 0 && problems.has_failed() {
            return problems.finish();
        }

        print(&printer.finish(limits.as_ref()))?;
        for note in printer.notes() {
            report::note(note);
        }
        if printer.left_out() > 0 {
            problems.loss(format_args!(
                "the summary holds {MAX_STATIONS} stations, and {} bursts of others are not \
                 in it",
                printer.left_out()
            ));
        }
        if let (Some(path), Some(plot)) = (&self.plot, plot) {
            if !plot.has_chosen_burst() {
                bail!(
                    "there is no burst {} to plot: the input has {count}",
                    self.burst.unwrap_or(0)
                );
            }
            files::replace(path, plot.to_svg(printer.check.as_ref())?.as_bytes())?;
        }
        let failed = printer
            .check
            .iter()
            .flat_map(|check| check.failed())
            .unique()
            .join(", ");
        if !failed.is_empty() {
            problems.failure(&anyhow!("the check has failed: {failed}"));
        }
        problems.finish()
    }
}
