//! Recordings through the inspector, to the output and to a plot.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail};

use crate::commands::recordings::{Listener, ReceiveOptions};
use crate::format::{Stamp, TableFormat};
use crate::io::output::{self, Content, print};
use crate::io::report::{self, Problems};
use crate::io::{early_end, files};
use crate::modem::measure::{Burst, Inspector, Waterfall};
use crate::views::inspection::{BurstEntry, BurstPrinter, MAX_STATIONS, SignalPlot};

/// What an inspector gives of a stretch of samples.
pub enum Finding {
    Burst(Box<Burst>),
    /// It comes after the stretch's bursts.
    Waterfall(Waterfall),
}

impl Listener for Inspector {
    type Finding = Finding;

    const SOUGHT: &str = "signal";
    const LAST_RESORT: &str = "";

    fn push(&mut self, samples: &[f32]) -> Vec<Finding> {
        let bursts = Inspector::push(self, samples);
        bursts
            .into_iter()
            .map(Box::new)
            .map(Finding::Burst)
            .collect()
    }

    fn finish(self) -> Vec<Finding> {
        let (bursts, waterfall) = Inspector::finish(self);
        let bursts = bursts.into_iter().map(Box::new).map(Finding::Burst);
        bursts.chain(waterfall.map(Finding::Waterfall)).collect()
    }

    fn time_of(finding: &Finding) -> Option<Duration> {
        match finding {
            Finding::Burst(burst) => Some(Duration::from_millis(
                (burst.time.start * 1000.0).round() as u64,
            )),
            Finding::Waterfall(_) => None,
        }
    }

    fn is_success(finding: &Finding) -> bool {
        matches!(finding, Finding::Burst(_))
    }
}

/// What the user wants of an inspection.
pub struct Inspection {
    pub format: TableFormat,
    /// Where to write a plot.
    pub plot: Option<PathBuf>,
    /// The number of the burst whose eye and spectrum the plot shows.
    pub shown_burst: Option<u64>,
}

impl Inspection {
    /// Prints each burst as it ends, and then the summary. Ctrl-C ends the input, so that a live run has one too.
    pub fn run(
        self,
        options: ReceiveOptions,
        paths: &[PathBuf],
        problems: &Problems,
    ) -> Result<()> {
        output::announce(self.format.into())?;
        if let Some(path) = &self.plot {
            crate::io::refuse_to_overwrite(Some(path), paths)?;
            output::check_writable(path)?;
            Content::Svg.check_name(path);
            early_end::outlive_stdout();
        }
        early_end::on_interruption()?;

        let mut printer = BurstPrinter::new(self.format);
        let mut plot = self
            .plot
            .is_some()
            .then(|| SignalPlot::new(self.shown_burst));
        let takes_pictures = plot.is_some();
        let mut count = 0;
        let inspector = move |receiver| Inspector::new(receiver, takes_pictures);
        options.run(paths, problems, inspector, |finding, origin| {
            let time = origin.time.unwrap_or(Stamp::Offset(
                Inspector::time_of(&finding).unwrap_or_default(),
            ));
            match (finding, &mut plot) {
                (Finding::Burst(burst), plot) => {
                    count += 1;
                    let entry = BurstEntry {
                        number: count,
                        time,
                        file: origin.file.as_deref(),
                        burst: &burst,
                    };
                    if let Some(plot) = plot {
                        plot.add(&entry);
                    }
                    print(&printer.add(&entry))?;
                }
                (Finding::Waterfall(waterfall), Some(plot)) => plot.add_waterfall(&waterfall, time),
                (Finding::Waterfall(_), None) => {}
            }
            Ok(())
        })?;
        if count == 0 && problems.has_failed() {
            return problems.finish();
        }

        print(&printer.finish())?;
        for note in printer.notes() {
            report::note(note);
        }
        if printer.left_out() > 0 {
            problems.loss(format_args!(
                "the summary holds {MAX_STATIONS} stations, and {} bursts of others were left out of it", printer.left_out()
            ));
        }
        if let (Some(path), Some(plot)) = (&self.plot, plot) {
            if !plot.has_chosen_burst() {
                bail!(
                    "there is no burst {} to plot: the input has {count}",
                    self.shown_burst.unwrap_or(0)
                );
            }
            files::replace(path, plot.to_svg()?.as_bytes())?;
        }
        problems.finish()
    }
}
