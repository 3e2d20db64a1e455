use std::path::PathBuf;

use anyhow::{Context, Result};

use super::options::{InputArgs, SelectionArgs};
use crate::format::TableFormat;
use crate::io::early_end::{self, Reads};
use crate::io::output::{self, Content};
use crate::io::{files, print, report};
use crate::logs::selection::Selector;
use crate::util::text::{counted, remarks};
use crate::views::heard::Summary;

/// Summarise a log: which satellites and stations were heard, when and how well
///
/// Prints a row for each satellite that `identify` has named, or else for each station, or else for each frequency.
/// For a live stream the table comes at Ctrl-C.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc heard flight.log
  sattnc heard --plot day.svg day.jsonl")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    choice: SelectionArgs,
    /// The output format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    to: TableFormat,
    /// Also draw frequency against time, with a colour for each satellite
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut selector = Selector::new(self.choice.selection(&self.input.reading)?);
        output::reserve(self.plot.as_deref(), Content::Svg)?;
        let mut reader = self.input.reader()?;
        output::announce(self.to.into())?;
        early_end::on_interruption(Reads::Frames)?;
        let mut summary = Summary::default();
        let mut count = 0;
        let mut sent = 0;
        while let Some(record) = reader.next(|| Ok(()))? {
            if record.is_own() {
                sent += 1;
            } else if selector.admits(&record) {
                summary.add(&record);
                count += 1;
            }
        }
        let others = [
            (sent, "sent by us"),
            (summary.others, "left out, because the table is full"),
        ];
        let left_out = remarks(selector.dropped()) + &remarks(others);
        if !left_out.is_empty() {
            report::note(counted(count, "frame") + &left_out);
        }
        let drawn = self.plot.as_deref().map(|path| {
            let chart = summary.chart().context(
                "no frame has both a time and a frequency, so there is nothing to plot. `demod --iq --to json` gives \
                 both",
            );
            files::replace(path, chart?.to_svg()?.as_bytes())
        });
        print(&summary.table(self.to))?;
        drawn.transpose()?;
        reader.finish()
    }
}
