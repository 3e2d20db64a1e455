use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::options::{ReadingArgs, usage};
use crate::format::{Record, TableFormat};
use crate::io::early_end::{self, Reads};
use crate::io::output::{self, Content};
use crate::io::report::{self, Problems};
use crate::io::{FrameReader, files, print};
use crate::logs::comparison::{Comparison, Logged};
use crate::util::text::counted;
use crate::views::comparison;

/// Both logs are held in memory. Each may have this many frames, and this many bytes of them as text.
const MAX_FRAMES: usize = 1_000_000;
const MAX_BYTES: usize = 256 << 20;

/// Compare the frames that were sent with those that were heard
///
/// Reports the frames that were lost, changed, duplicated or never sent, and the packet error rate. The logs may be in
/// any format. For a sweep, give it the file that `mod --log` wrote. It then gives the rate at each level, and the
/// threshold.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  sattnc demod pass.wav | sattnc compare --max-loss 1% frames.txt -
  sattnc mod --noise 2..10 --log sent.jsonl frames.txt | sattnc demod --time > heard.txt
  sattnc compare --plot curve.svg sent.jsonl heard.txt")]
pub struct Args {
    /// The frames that were sent; those marked [rx] are left out
    sent: PathBuf,
    /// The receiver's log, or - for stdin; its own transmissions are left out
    heard: PathBuf,
    #[command(flatten)]
    reading: ReadingArgs,
    /// Exit 1 if more than this share of all the frames was lost or changed, as 1% or 0.01
    #[arg(long, value_name = "SHARE", value_parser = share)]
    max_loss: Option<f64>,
    /// The output format
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    to: TableFormat,
    /// Also draw the error rate against the level of a sweep
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

/// A bare 1 is refused, because it could mean 1 % or all.
fn share(text: &str) -> Result<f64, &'static str> {
    let share = match text.strip_suffix('%') {
        Some(percent) => percent
            .trim()
            .parse()
            .ok()
            .map(|percent: f64| percent / 100.0),
        None => text.parse().ok().filter(|&share| share < 1.0),
    };
    share
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a share, as 1% or 0.01")
}

impl Args {
    pub fn run(self) -> Result<()> {
        if self.sent == self.heard && self.sent == Path::new("-") {
            return Err(usage("only one of the logs can be stdin"));
        }
        output::reserve(self.plot.as_deref(), Content::Svg)?;
        output::announce(self.to.into())?;
        early_end::on_interruption(Reads::Frames)?;
        let problems = Problems::new(self.reading.strict);
        // The heard frames come first: if they are piped from `mod`, its log is whole only when they have ended.
        let heard = self.read(
            &self.heard,
            &problems,
            |record| !record.is_own(),
            "that this station sent",
        )?;
        let sent = self.read(&self.sent, &problems, Record::is_outgoing, "marked [rx]")?;
        ensure!(
            !sent.is_empty(),
            "{} has no frame that was sent",
            self.sent.display()
        );

        let result = Comparison::new(&sent, &heard);
        ensure!(
            self.plot.is_none() || !result.levels.is_empty(),
            "--plot needs a sweep: give the file that `mod --noise 4..14 --log FILE` wrote"
        );
        print(&comparison::report(&result, self.to))?;
        if result.has_guessed_levels {
            report::note(
                "some frames have no time, so their order was used to find their levels. That is less exact",
            );
        }
        if result.has_assumed_end {
            report::note(
                "the last frame that was heard is taken to be from the last level. The levels are wrong if the \
                 receiver stopped early, or if the sweep was played more than once",
            );
        }
        if result.levels.is_empty() && result.total.duplicated >= result.total.sent {
            report::note(
                "if this was a sweep, give the file that `mod --log` wrote as the frames that were sent",
            );
        }
        if let Some(path) = &self.plot {
            files::replace(path, comparison::chart(&result).to_svg()?.as_bytes())?;
        }
        // The margin keeps a rate that equals the limit from failing by a rounding error.
        let is_within = |most: f64| result.total.error_rate() <= most + f64::EPSILON;
        ensure!(
            self.max_loss.is_none_or(is_within),
            "the packet error rate is over --max-loss"
        );
        problems.finish()
    }

    fn read(
        &self,
        path: &PathBuf,
        problems: &Problems,
        is_wanted: impl Fn(&Record) -> bool,
        unwanted: &str,
    ) -> Result<Vec<Logged>> {
        let mut reader = FrameReader::new(
            std::slice::from_ref(path),
            self.reading.dialect(),
            problems.clone(),
        )?;
        let mut frames = Vec::new();
        let mut bytes = 0;
        let mut others = 0;
        while let Some(record) = reader.next(|| Ok(()))? {
            if !is_wanted(&record) {
                others += 1;
                continue;
            }
            let frame = Logged::from(record);
            bytes += frame.text.len();
            frames.push(frame);
            ensure!(
                frames.len() <= MAX_FRAMES && bytes <= MAX_BYTES,
                "{} has more than {MAX_FRAMES} frames, or more than {} MiB of them",
                path.display(),
                MAX_BYTES >> 20
            );
        }
        if others > 0 {
            let others = counted(others, "frame");
            report::note(format_args!(
                "{}: left out {others} {unwanted}",
                path.display()
            ));
        }
        // A receiver that heard nothing leaves an empty file.
        let is_empty = path
            .metadata()
            .is_ok_and(|about| about.is_file() && about.len() == 0);
        ensure!(
            is_empty || !reader.has_only_junk(),
            "no frame in {}, which looks like {}",
            path.display(),
            reader.looks_like()
        );
        Ok(frames)
    }
}
